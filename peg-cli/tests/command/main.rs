//! Drives the real `repeg` binary, in a scratch folder for each test.

mod check;
mod diagram;
mod encodings;
mod find;
mod format;
mod generate;
mod imports;
mod languages;
mod parse;
mod replace;
mod shell;
mod syntaxes;
