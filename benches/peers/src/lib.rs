//! The parsers that repeg is measured against, one module per workload.
//!
//! They are a crate of their own, so that an edit to repeg rebuilds none of them. A parser
//! returns `None` or `false` for a subject that it refuses.

pub mod date;
pub mod digest;
pub mod expression;
pub mod failures;
pub mod http;
pub mod json;
pub mod lua;
pub mod msgpack;
pub mod plain;
pub mod records;
pub mod search;
pub mod tokens;
