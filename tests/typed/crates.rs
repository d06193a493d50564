//! Grammars that another crate uses, and that rustdoc shows.

use std::path::Path;
use std::process::{Command, Output};

const LIBRARY: &str = r#"
//! Numbers.
#![deny(warnings, missing_docs)]
repeg::peg! {
    /// Reads a whole number.
    pub grammar Number {
        number: u32 <- { %d+ }
        /// Reads any run of letters.
        #[entry]
        letters: &'i str <- { %a* }
    }
}
"#;

const USER: &str = r#"
use repeg::{Pattern, peg};

peg! {
    grammar Sizes {
        sizes: Vec<(u32, &'i str)> <- (%numbers::Number %numbers::Number::letters)*
    }
    #[cfg(feature = "endless")]
    grammar Endless {
        units: Vec<&'i str> <- %numbers::Number::letters*
    }
}

fn main() {
    print!("{:?}", Sizes.parse("12kg3"));
}
"#;

fn cargo(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).args(["--offline", "--quiet"]).current_dir(folder);
    command.env("CARGO_TARGET_DIR", folder.join("target")).output().unwrap()
}

#[test]
fn a_grammar_is_called_checked_and_documented_across_crates() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("typed-crates");
    let manifest = format!(
        "[package]\nname = 'numbers'\nedition = '2024'\n[workspace]\n[features]\nendless = []\n\
         [profile.dev]\ndebug = false\n[dependencies]\nrepeg.path = '{}'\n",
        env!("CARGO_MANIFEST_DIR")
    );
    std::fs::create_dir_all(folder.join("src")).unwrap();
    for (name, text) in [("Cargo.toml", &*manifest), ("src/lib.rs", LIBRARY), ("src/main.rs", USER)]
    {
        std::fs::write(folder.join(name), text).unwrap();
    }
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"), folder.join("Cargo.lock"))
        .unwrap();
    let errors = |output: &Output| String::from_utf8_lossy(&output.stderr).into_owned();

    let run = cargo(&folder, "run");
    assert_eq!(run.stdout, br#"Ok([(12, "kg"), (3, "")])"#, "{}", errors(&run));

    let check = cargo(&folder, "check --features endless");
    assert!(
        !check.status.success() && errors(&check).contains("can match nothing"),
        "{}",
        errors(&check)
    );

    let doc = cargo(&folder, "doc --lib --no-deps");
    assert!(doc.status.success(), "{}", errors(&doc));
    let page =
        std::fs::read_to_string(folder.join("target/doc/numbers/struct.Number.html")).unwrap();
    assert!(page.contains("Reads a whole number.") && page.contains("Reads any run of letters."));
}
