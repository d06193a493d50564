//! Includes the parsers that the build script generates.
#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]

use repeg::{self as runtime, Pattern};

include!(concat!(env!("OUT_DIR"), "/list.rs"));
include!(concat!(env!("OUT_DIR"), "/calc.rs"));
include!(concat!(env!("OUT_DIR"), "/language.rs"));

/// What `Language` builds.
#[derive(Debug)]
pub enum Term {
    /// A digit, and one more for each `!`.
    Count(u8),
    /// `-`.
    Negate(Box<repeg::Spanned<Term>>),
    /// `<`.
    Less(Box<repeg::Spanned<Term>>, Box<repeg::Spanned<Term>>),
}

mod ast {
    #[derive(Debug, PartialEq)]
    pub struct Setting {
        pub key: String,
        pub value: u8,
    }
}

mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings/setting.rs"));
}

fn multiply(a: i64, b: i64) -> i64 {
    a * b
}

/// A token.
pub enum Word<'s> {
    /// A word and its number.
    Text(&'s str, u8),
    /// A comma.
    Comma,
}

include!(concat!(env!("OUT_DIR"), "/words.rs"));
include!(concat!(env!("OUT_DIR"), "/packet.rs"));

fn main() {
    let calculator = Calculator::new(&7);
    println!("{:?}", List.parse("a,b"));
    println!("{:?}", calculator.parse("2*(3+x)"));
    println!("{:?}", calculator.number().parse("42"));
    println!("{:?}", calculator.parse("2**").map_err(|error| error.column()));
    println!("{:?}", settings::SettingParser.parse("größe=7"));
    println!("{:?}", Language.parse("- 1 ! # two").map(|term| term.value));
    println!("{:?}", Language.tree("1 < 2").map(|tree| LanguageKind::of(tree.root())));
    println!("{:?}", Words.parse(&[Word::Text("a", 0), Word::Comma, Word::Text("b", 1)]));
    println!("{:?}", Packet.parse(b"\x01\x01\x41z"));
}
