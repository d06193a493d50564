//! JSON into a typed tree. A string is borrowed from the subject unless it has escapes.

use repeg::peg;
use std::borrow::Cow;

/// A JSON value.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'i> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// Any number.
    Number(f64),
    /// A string, with its escapes decoded.
    String(Cow<'i, str>),
    /// An array's elements.
    Array(Vec<Json<'i>>),
    /// An object's members, in order.
    Object(Vec<(Cow<'i, str>, Json<'i>)>),
}

/// The character of a `\u` escape, or of two that are a surrogate pair.
fn decode(first: u16, second: Option<u16>) -> Result<char, std::char::DecodeUtf16Error> {
    char::decode_utf16([first].into_iter().chain(second)).next().unwrap_or(Ok('\0'))
}

fn hex(digits: &str) -> Result<u16, std::num::ParseIntError> {
    u16::from_str_radix(digits, 16)
}

peg! {
    /// A JSON document.
    pub grammar JsonTree {
        json: Json<'i>  <- ws value ws
        value: Json<'i> <- "{" ws {| list<member>? |} -> Json::Object "}"
                         / "[" ws {| list<value>? |} -> Json::Array "]"
                         / string -> Json::String
                         / number -> Json::Number
                         / "true" -> { Json::Bool(true) }
                         / "false" -> { Json::Bool(false) }
                         / "null" -> { Json::Null }
        member     <- {: string ws ":" ws value :}
        list<item> <- item ws ("," ws item ws)*

        string: Cow<'i, str> <- '"' {~ ([^ '"' '\\' '\0'-'\x1F'] / escape)* ~} '"'
        escape: char <- '\\' ( { ['"' '\\' '/'] }
                             / "b" -> { '\x08' } / "f" -> { '\x0C' }
                             / "n" -> { '\n' } / "r" -> { '\r' } / "t" -> { '\t' }
                             / "u" (unit (<& ([dD] [89abAB] %x %x) "\\u" unit)?) ->? decode )
        unit: u16 <- %x^4 ->? hex

        #[expected = "a number"]
        number: f64 <- { "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? }
        ws <- [' ' '\t' '\r' '\n']*
    }
}
