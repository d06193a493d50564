use repeg_compiler::{Error, Generator};

fn main() -> Result<(), Error> {
    Generator::new("grammars/list.peg").build()?;
    Generator::new("grammars/calc.peg").name("Calculator").field("x", "&'a i64").build()?;
    Generator::new("grammars/language.peg").build()?;
    Generator::new("grammars/words.peg").build()?;
    Generator::new("grammars/packet.peg").build()?;
    Generator::new("grammars/setting.peg")
        .visibility("pub(crate)")
        .crate_path("super::runtime")
        .import("crate::ast::*")
        .output("settings/setting.rs")
        .name("SettingParser")
        .build()
}
