//! Turns a page of the manual, which is written to be read in the repository, into one for rustdoc.
//!
//! A link to another page becomes a link to its module, and each example gains the hidden line that
//! lets it use `?`. Markdown has no hidden lines, so a page cannot hold that line itself.

use proc_macro2::TokenStream;
use quote::quote;
use std::path::Path;

/// The documentation of the page whose path, from the crate's folder, is the literal `input`.
pub fn expand(input: TokenStream) -> TokenStream {
    let path = input.to_string();
    let path = path.trim_matches('"');
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let text = std::fs::read_to_string(Path::new(&folder).join(path));
    match text.map_err(|cause| cause.to_string()).and_then(|text| convert(&text)) {
        Ok(page) => quote!(#page),
        Err(cause) => {
            let message = format!("{path}: {cause}");
            quote!(::core::compile_error!(#message))
        }
    }
}

fn convert(text: &str) -> Result<String, String> {
    let mut page = String::new();
    // Inside a block of code: its language, and where it starts in `page`.
    let mut block: Option<(&str, usize)> = None;
    for (number, line) in (1..).zip(text.lines()) {
        let is_rust = block.is_some_and(|(language, _)| language.starts_with("rust"));
        match (line.trim_start().strip_prefix("```"), block) {
            (Some(language), None) => block = Some((language, page.len())),
            (Some(_), Some((_, start))) => {
                if is_rust && !page[start..].contains("fn main(") {
                    page += "# Ok::<(), Box<dyn std::error::Error>>(())\n";
                }
                block = None;
            }
            (None, Some(_)) if is_rust && line.starts_with("# ") => {
                return Err(format!("remove line {number}, which only rustdoc would hide"));
            }
            (None, _) => {}
        }
        page += &if block.is_some() { line.into() } else { relink(line) };
        page.push('\n');
    }
    Ok(page)
}

/// `line` with its links to pages leading to their modules. Rustdoc has no other file of the
/// repository, so of a link to one only the text is left.
fn relink(mut line: &str) -> String {
    let mut linked = String::new();
    while let Some((before, after)) = line.split_once("](")
        && let Some((target, rest)) = after.split_once(')')
    {
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        let file = file.strip_prefix("docs/").unwrap_or(file);
        let is_code = (linked.matches('`').count() + before.matches('`').count()) % 2 == 1;
        linked += &match (file.strip_suffix(".md"), before.rsplit_once('[')) {
            (Some(page), _) if !page.contains('/') => {
                format!("{before}](crate::manual::{}{anchor})", page.replace('-', "_"))
            }
            (_, Some((start, text))) if !is_code && !file.is_empty() && !file.contains("://") => {
                format!("{}{text}", start.trim_end_matches('!'))
            }
            _ => format!("{before}]({target})"),
        };
        line = rest;
    }
    linked + line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_lead_to_modules() {
        for (line, linked) in [
            ("[a](from-pest.md#b) c", "[a](crate::manual::from_pest#b) c"),
            ("[a](docs/sre.md), [b](#c)", "[a](crate::manual::sre), [b](#c)"),
            ("![a](b.svg) [c](../d/README.md)", "a c"),
            ("[a](https://b.c/d.md) `[a](b)`", "[a](https://b.c/d.md) `[a](b)`"),
        ] {
            assert_eq!(relink(line), linked);
        }
    }

    #[test]
    fn only_an_example_without_a_main_gains_a_line() {
        let page = convert("```rust\r\nf()?;\r\n```\r\n").unwrap();
        assert_eq!(page, "```rust\nf()?;\n# Ok::<(), Box<dyn std::error::Error>>(())\n```\n");
        for kept in ["```rust\nfn main() {}\n```\n", "```sh\n# [a](b.md)\n```\n"] {
            assert_eq!(convert(kept).unwrap(), kept);
        }
    }

    #[test]
    fn a_hidden_line_is_refused() {
        assert!(convert("```rust\n# use a;\n```\n").unwrap_err().contains("line 2"));
    }
}
