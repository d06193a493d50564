//! MessagePack into a tree that borrows: rmpv's reader, and one in winnow.

use crate::digest::{list, number, sum, text};
use rmpv::ValueRef;
use winnow::binary::{self, be_f32, be_f64, be_u16, be_u32, length_take};
use winnow::combinator::{dispatch, empty, fail, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, take};

type Result<T> = winnow::Result<T, EmptyError>;

/// The same tree as repeg's example builds.
#[allow(missing_docs)]
pub enum Value<'i> {
    Nil,
    Boolean(bool),
    Unsigned(u64),
    Signed(i64),
    Single(f32),
    Double(f64),
    Text(&'i str),
    Bytes(&'i [u8]),
    Array(Vec<Value<'i>>),
    Map(Vec<(Value<'i>, Value<'i>)>),
    Extension(i8, &'i [u8]),
}

/// Defines `fn $name(&$value) -> u64` for an enum with the variants of [`Value`].
#[macro_export]
macro_rules! msgpack_digest {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident($value:ident)) => {
        $(#[$attribute])*
        $visibility fn $name(value: &$value<'_>) -> u64 {
            use $crate::digest::{list, number, sum, text};
            match *value {
                $value::Nil => 0,
                $value::Boolean(flag) => 1 + u64::from(flag),
                $value::Unsigned(value) => number(value as f64),
                $value::Signed(value) => number(value as f64),
                $value::Single(value) => number(value.into()),
                $value::Double(value) => number(value),
                $value::Text(value) => text(value),
                $value::Bytes(bytes) => bytes.len() as u64,
                $value::Extension(kind, bytes) => (kind as usize ^ bytes.len()) as u64,
                $value::Array(ref items) => list(items.iter().map($name)),
                $value::Map(ref all) => list(all.iter().map(|(a, b)| sum([$name(a), $name(b)]))),
            }
        }
    };
}

msgpack_digest!(
    /// The digest of winnow's tree.
    pub fn digest(Value)
);

/// The digest of rmpv's tree.
pub fn rmpv_digest(value: &ValueRef<'_>) -> u64 {
    match *value {
        ValueRef::Nil => 0,
        ValueRef::Boolean(flag) => 1 + u64::from(flag),
        ValueRef::Integer(value) => value.as_f64().map_or(0, number),
        ValueRef::F32(value) => number(value.into()),
        ValueRef::F64(value) => number(value),
        ValueRef::String(value) => value.as_str().map_or(0, text),
        ValueRef::Binary(bytes) => bytes.len() as u64,
        ValueRef::Ext(kind, bytes) => (kind as usize ^ bytes.len()) as u64,
        ValueRef::Array(ref items) => list(items.iter().map(rmpv_digest)),
        ValueRef::Map(ref all) => list(all.iter().map(|(a, b)| sum([a, b].map(rmpv_digest)))),
    }
}

/// A JSON document as MessagePack.
pub fn encode(json: &str) -> Vec<u8> {
    fn convert(json: &serde_json::Value) -> rmpv::Value {
        use serde_json::Value as Json;
        match json {
            Json::Null => rmpv::Value::Nil,
            Json::Bool(flag) => (*flag).into(),
            Json::Number(value) => {
                value.as_i64().map_or(value.as_f64().unwrap_or(0.0).into(), rmpv::Value::from)
            }
            Json::String(value) => value.as_str().into(),
            Json::Array(items) => Vec::from_iter(items.iter().map(convert)).into(),
            Json::Object(all) => {
                Vec::from_iter(all.iter().map(|(key, it)| (key.as_str().into(), convert(it))))
                    .into()
            }
        }
    }
    let (json, mut bytes) = (serde_json::from_str(json).expect("the input is JSON"), Vec::new());
    rmpv::encode::write_value(&mut bytes, &convert(&json)).expect("a `Vec` takes every write");
    bytes
}

/// rmpv's borrowing reader.
pub fn rmpv(mut bytes: &[u8]) -> Option<ValueRef<'_>> {
    rmpv::decode::read_value_ref(&mut bytes).ok().filter(|_| bytes.is_empty())
}

/// The reader in winnow.
pub fn winnow(mut bytes: &[u8]) -> Option<Value<'_>> {
    value(&mut bytes).ok().filter(|_| bytes.is_empty())
}

fn value<'i>(input: &mut &'i [u8]) -> Result<Value<'i>> {
    let string = |bytes| str::from_utf8(bytes).ok().map(Value::Text);
    dispatch! {any;
        byte @ 0x00..=0x7F => empty.map(|()| Value::Unsigned(byte.into())),
        byte @ 0x80..=0x8F => map((byte & 15).into()),
        byte @ 0x90..=0x9F => array((byte & 15).into()),
        byte @ 0xA0..=0xBF => take(byte & 31).verify_map(string),
        0xC0 => empty.map(|()| Value::Nil),
        byte @ (0xC2 | 0xC3) => empty.map(|()| Value::Boolean(byte == 0xC3)),
        0xC4 => length_take(binary::u8).map(Value::Bytes),
        0xC5 => length_take(be_u16).map(Value::Bytes),
        0xC6 => length_take(be_u32).map(Value::Bytes),
        0xC7 => binary::u8.flat_map(|count| extension(count.into())),
        0xC8 => be_u16.flat_map(|count| extension(count.into())),
        0xC9 => be_u32.flat_map(|count| extension(count as usize)),
        0xCA => be_f32.map(Value::Single),
        0xCB => be_f64.map(Value::Double),
        0xCC => binary::u8.map(|it| Value::Unsigned(it.into())),
        0xCD => be_u16.map(|it| Value::Unsigned(it.into())),
        0xCE => be_u32.map(|it| Value::Unsigned(it.into())),
        0xCF => binary::be_u64.map(Value::Unsigned),
        0xD0 => binary::i8.map(|it| Value::Signed(it.into())),
        0xD1 => binary::be_i16.map(|it| Value::Signed(it.into())),
        0xD2 => binary::be_i32.map(|it| Value::Signed(it.into())),
        0xD3 => binary::be_i64.map(Value::Signed),
        byte @ 0xD4..=0xD8 => extension(1 << (byte - 0xD4)),
        0xD9 => length_take(binary::u8).verify_map(string),
        0xDA => length_take(be_u16).verify_map(string),
        0xDB => length_take(be_u32).verify_map(string),
        0xDC => be_u16.flat_map(|count| array(count.into())),
        0xDD => be_u32.flat_map(|count| array(count as usize)),
        0xDE => be_u16.flat_map(|count| map(count.into())),
        0xDF => be_u32.flat_map(|count| map(count as usize)),
        byte @ 0xE0..=0xFF => empty.map(|()| Value::Signed((byte as i8).into())),
        _ => fail,
    }
    .parse_next(input)
}

fn array<'i>(count: usize) -> impl Parser<&'i [u8], Value<'i>, EmptyError> {
    repeat(count, value).map(Value::Array)
}

fn map<'i>(count: usize) -> impl Parser<&'i [u8], Value<'i>, EmptyError> {
    repeat(count, (value, value)).map(Value::Map)
}

fn extension<'i>(count: usize) -> impl Parser<&'i [u8], Value<'i>, EmptyError> {
    (binary::i8, take(count)).map(|(kind, bytes)| Value::Extension(kind, bytes))
}
