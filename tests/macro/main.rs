//! Untyped `peg!`, through the public API.

#[macro_use]
mod rows;

mod allocation;
mod binary;
mod captures;
mod depth;
mod empty_repeats;
mod errors;
mod functions;
mod input;
mod invocation;
mod labels;
mod large_patterns;
mod long_subjects;
mod lpeg_manual;
mod messages;
mod partial;
mod pitfalls;
mod re_manual;
mod recovery;
mod repeated_work;
mod replay;
mod syntax;
mod trace;
mod twins;
mod values;
