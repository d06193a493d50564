//! Drives the real `repeg` binary, in a scratch folder for each test.

mod check;
mod completions;
mod diagram;
mod diff;
mod directories;
mod encodings;
mod find;
mod format;
mod generate;
mod imports;
mod languages;
mod line_ends;
mod manual;
mod parse;
mod replace;
mod shell;
mod syntaxes;
mod tree;
