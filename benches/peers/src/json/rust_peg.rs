//! JSON in rust-peg.

use super::{Json, string};
use std::borrow::Cow;

/// Whether the subject is JSON.
pub fn recognise(subject: &str) -> bool {
    recogniser::json(subject).is_ok()
}

/// The subject's tree.
pub fn tree(subject: &str) -> Option<Json<'_>> {
    builder::json(subject).ok()
}

// A file of its own, which `build-cost.sh` also compiles.
include!("rust_peg_recogniser.rs");

peg::parser! {
    grammar builder() for str {
        pub rule json() -> Json<'input> = _ value:value() _ { value }

        rule value() -> Json<'input>
            = "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:(item:value() _ { item }) ** ("," _) "]" { Json::Array(items) }
            / text:string() { Json::String(text) }
            / text:$(number()) {? text.parse().map(Json::Number).or(Err("a number")) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (Cow<'input, str>, Json<'input>)
            = key:string() _ ":" _ value:value() _ { (key, value) }

        rule string() -> Cow<'input, str>
            = "\"" plain:$(plain()) rest:$((escape() plain())*) "\""
              {? string::decode(plain, rest).ok_or("a surrogate pair") }
        rule plain() = [^ '"' | '\\' | '\0'..='\x1F']*
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "u" [digit if digit.is_ascii_hexdigit()]*<4>)

        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = [' ' | '\t' | '\r' | '\n']*
    }
}
