//! `repeg fmt`.

mod files;
mod generator;
mod properties;
mod style;
