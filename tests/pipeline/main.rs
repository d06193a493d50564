//! Builds real crates that use a build script, and a committed parser. Their sources are in the
//! folders beside this file.
#![cfg(feature = "dynamic")]

mod build_script;
mod committed_parser;
mod generator;
mod package;
mod snapshots;
mod structure;
