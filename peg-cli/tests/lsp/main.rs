//! Drives the real `repeg lsp` over standard input and output, as an editor does.

mod diagnostics;
mod editor;
mod navigation;
mod protocol;
mod writing;
