//! The workloads, a file each: their targets, repeg's contestants, and the peers to enter.

mod date;
mod failures;
mod http;
mod json;
mod languages;
mod lua;
mod msgpack;
mod plain;
mod records;
mod regex;
mod search;
mod tokens;

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;

type Workload = fn(&mut Bench, &Inputs) -> Result<()>;

/// Every workload, in the order of the report.
pub const ALL: &[Workload] = &[
    json::recognition,
    json::tree,
    json::values,
    date::typed,
    records::typed,
    http::heads,
    lua::recognition,
    languages::precedence,
    languages::left_recursion,
    languages::skipping,
    languages::trees,
    msgpack::tree,
    tokens::precedence,
    plain::files,
    plain::short,
    plain::lexer,
    plain::embedding,
    plain::notations,
    plain::fresh,
    failures::short,
    failures::long,
    failures::recovery,
    failures::steps,
    search::literals,
    search::classes,
    search::inner_parts,
    regex::searches,
    json::run_time,
    records::run_time,
    search::run_time,
    search::word_lists,
];
