//! Includes the parsers that the build script generates.
#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]

use repeg::{self as runtime, Pattern};

include!(concat!(env!("OUT_DIR"), "/list.rs"));
include!(concat!(env!("OUT_DIR"), "/calc.rs"));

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

fn main() {
    let calculator = Calculator::new(&7);
    println!("{:?}", List.parse("a,b"));
    println!("{:?}", calculator.parse("2*(3+x)"));
    println!("{:?}", calculator.number().parse("42"));
    println!("{:?}", calculator.parse("2**").map_err(|error| error.column()));
    println!("{:?}", settings::SettingParser.parse("größe=7"));
}
