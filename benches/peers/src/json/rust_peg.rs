//! JSON in rust-peg, which is fastest on bytes.

use super::{Json, string};
use std::borrow::Cow;

/// Whether the subject is JSON.
pub fn recognise(subject: &str) -> bool {
    recogniser::json(subject.as_bytes()).is_ok()
}

/// The same over `str`, as most rust-peg grammars are written.
pub fn recognise_text(subject: &str) -> bool {
    text_recogniser::json(subject).is_ok()
}

/// The subject's tree.
pub fn tree(subject: &str) -> Option<Json<'_>> {
    builder::json(subject.as_bytes(), subject).ok()
}

// A file of its own, which `build-cost.sh` also compiles.
include!("rust_peg_recogniser.rs");

peg::parser! {
    grammar text_recogniser() for str {
        pub rule json() = _ value() _
        rule value() = object() / array() / string() / number() / "true" / "false" / "null"

        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"

        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\""
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']
        rule number() = "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)?
            (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?

        rule _ = [' ' | '\t' | '\r' | '\n']*
    }
}

peg::parser! {
    grammar builder(source: &'input str) for [u8] {
        pub rule json() -> Json<'input> = _ value:value() _ { value }

        rule value() -> Json<'input>
            = "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:(item:value() _ { item }) ** ("," _) "]" { Json::Array(items) }
            / text:string() { Json::String(text) }
            / text:text(<$(number())>) {? text.parse().map(Json::Number).or(Err("a number")) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (Cow<'input, str>, Json<'input>)
            = key:string() _ ":" _ value:value() _ { (key, value) }

        rule string() -> Cow<'input, str>
            = "\"" plain:text(<$(plain())>) rest:text(<$((escape() plain())*)>) "\""
              {? string::decode(plain, rest).ok_or("a surrogate pair") }
        rule plain() = [^ b'"' | b'\\' | b'\0'..=b'\x1F']*
        rule escape() = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [digit if digit.is_ascii_hexdigit()]*<4>)

        rule number() = "-"? ("0" / digits()) ("." digits())?
            ([b'e' | b'E'] [b'+' | b'-']? digits())?
        rule text(part: rule<&'input [u8]>) -> &'input str
            = start:position!() part() end:position!() { &source[start..end] }
        rule digits() = [b'0'..=b'9']+
        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}
