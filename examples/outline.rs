//! Reads an outline whose nesting is its indentation, and numbers it:
//! `cargo run --example outline [FILE]`.

mod input;

use repeg::{Pattern, peg};
use std::process::ExitCode;

const SAMPLE: &str = "Fruit\n  Apple\n  Citrus\n      Lime\n\n      Orange\nNuts\n  Pecan\n";

struct Item<'i> {
    title: &'i str,
    children: Vec<Item<'i>>,
}

peg! {
    /// A block remembers its indentation as a group, and `=indent` matches the same text again.
    grammar Outline {
        outline: Vec<Item<'i>> <- {| blank* block? |} space*
        block <- {:indent: space* :} item (=indent item)*
        item: Item<'i> <- {|
            {:title: title :} space* (newline / !.) blank*
            {:children: {| (&(=indent space) block)? |} :}
        |}
        #[expected = "a title that lines up with an earlier one"]
        title   <- word (space+ word)*
        word    <- [^ ' ' '\t' '\r' '\n']+
        blank   <- space* newline
        space   <- [' ' '\t']
        newline <- "\r"? "\n"
    }
}

fn number(items: &[Item<'_>], prefix: &str, lines: &mut Vec<String>) {
    for (index, item) in (1..).zip(items) {
        let label = format!("{prefix}{index}.");
        lines.push(format!("{label} {}", item.title));
        number(&item.children, &label, lines);
    }
}

fn report(text: &str) -> Result<String, String> {
    let mut lines = Vec::new();
    number(&Outline.parse(text).map_err(|error| format!("{error:#}"))?, "", &mut lines);
    Ok(lines.join("\n"))
}

fn main() -> ExitCode {
    input::run(SAMPLE, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indentation_is_nesting() {
        for (text, numbered) in [
            (
                SAMPLE,
                "1. Fruit|1.1. Apple|1.2. Citrus|1.2.1. Lime|1.2.2. Orange|2. Nuts|2.1. Pecan",
            ),
            ("\n a b \r\n \tc\r\n  \r\n d", "1. a b|1.1. c|2. d"),
            ("a\n  ", "1. a"),
            (" \n", ""),
        ] {
            assert_eq!(report(text), Ok(numbered.replace('|', "\n")));
        }
    }

    #[test]
    fn a_line_that_lines_up_with_nothing_is_an_error() {
        for text in ["a\n    b\n  c\n", "a\n\tb\n c\n"] {
            assert_eq!(Outline.parse(text).err().map(|error| error.line()), Some(3));
        }
    }
}
