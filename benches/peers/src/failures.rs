//! Small formats in rust-peg, whose errors the races read.

pub use grammar::{setting, settings, version};

/// A key and its values.
pub type Setting<'i> = (&'i str, Vec<&'i str>);

peg::parser! {
    grammar grammar() for str {
        pub rule version() -> (u32, u32, u32, Option<&'input str>)
            = a:number() "." b:number() "." c:number()
              tag:("-" tag:$(['a'..='z' | '0'..='9' | '.']+) { tag })? { (a, b, c, tag) }
        rule number() -> u32 = digits:$(['0'..='9']+) {? digits.parse().or(Err("a number")) }

        pub rule setting() -> (&'input str, u32) = key:key() "=" value:number() { (key, value) }
        rule key() -> &'input str = $(['a'..='z' | '_']+)

        pub rule settings() -> Vec<Setting<'input>> = _ all:line()* { all }
        rule line() -> Setting<'input> = key:key() _ "=" _ values:value() ++ ("," _) ";" _ { (key, values) }
        rule value() -> &'input str
            = text:$(['0'..='9']+ ("." ['0'..='9']+)? / "\"" [^ '"' | '\n']* "\"" / key()) _ { text }
        rule _ = quiet! { ([' ' | '\n'] / "#" [^ '\n']*)* }
    }
}
