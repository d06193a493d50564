//! Between them, these files name everything that the first release's generated code can.

use alloc::{string::String, vec::Vec};
use repeg::Cursor;

mod bytes;
mod embedding;
mod fields;
mod plain;
mod regexes;
mod scans;
mod trees;
mod typed;
mod values;

pub use self::{bytes::*, embedding::*, fields::*, plain::*, regexes::*};
pub use self::{scans::*, trees::*, typed::*, values::*};

const DASH: &str = "--";
const NAMES: [(&str, i64); 2] = [("one", 1), ("two", 2)];

/// A struct that named groups fill.
#[derive(Debug, PartialEq)]
pub struct Address<'i> {
    host: &'i str,
    port: Option<u16>,
    path: Vec<String>,
}

/// A recursive output.
#[derive(Debug, PartialEq)]
pub enum Tree {
    /// Trees in brackets.
    Branch(Vec<Tree>),
    /// A digit.
    Leaf(u8),
}

#[derive(Debug, PartialEq)]
struct Point(i32, i32);

fn double(number: i64) -> i64 {
    2 * number
}

fn add(left: i64, right: i64) -> i64 {
    left + right
}

fn counted<'i>(cursor: &mut Cursor<'i>, length: usize) -> Option<&'i str> {
    cursor.take(length)
}
