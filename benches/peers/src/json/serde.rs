//! The parsers written by hand: serde_json and sonic-rs, each with its own tree.

use crate::digest::{list, member, number, text};
use serde::de::IgnoredAny;
use sonic_rs::{JsonNumberTrait, ValueRef};

/// Whether serde_json takes the subject for JSON.
pub fn serde_json_recognise(subject: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(subject).is_ok()
}

/// Whether sonic-rs takes the subject for JSON.
pub fn sonic_recognise(subject: &str) -> bool {
    sonic_rs::from_str::<IgnoredAny>(subject).is_ok()
}

/// serde_json's tree, which owns its strings.
pub fn serde_json_tree(subject: &str) -> Option<serde_json::Value> {
    serde_json::from_str(subject).ok()
}

/// sonic-rs's tree, which lives in one arena.
pub fn sonic_tree(subject: &str) -> Option<sonic_rs::Value> {
    sonic_rs::from_str(subject).ok()
}

/// The same digest as [`super::tree_digest`].
pub fn serde_json_digest(json: &serde_json::Value) -> u64 {
    use serde_json::Value;
    match json {
        Value::Null => 0,
        Value::Bool(value) => 1 + u64::from(*value),
        Value::Number(value) => value.as_f64().map_or(0, number),
        Value::String(value) => text(value),
        Value::Array(items) => list(items.iter().map(serde_json_digest)),
        Value::Object(map) => list(map.iter().map(|(key, v)| member(key, serde_json_digest(v)))),
    }
}

/// The same digest as [`super::tree_digest`].
pub fn sonic_digest(json: &sonic_rs::Value) -> u64 {
    match json.as_ref() {
        ValueRef::Null => 0,
        ValueRef::Bool(value) => 1 + u64::from(value),
        ValueRef::Number(value) => value.as_f64().map_or(0, number),
        ValueRef::String(value) => text(value),
        ValueRef::Array(items) => list(items.iter().map(sonic_digest)),
        ValueRef::Object(map) => list(map.iter().map(|(key, v)| member(key, sonic_digest(v)))),
    }
}
