//! Validates JSON and summarises it: `cargo run --release --example json [FILE]`.

mod input;

use repeg::{Error, Pattern, peg};
use std::process::ExitCode;

const SAMPLE: &str = r#"{
  "name": "repeg",
  "keywords": ["peg", "parser", "caf\u00e9"],
  "limits": {"depth": 4e3, "steps": null, "strict": true}
}"#;

#[derive(Clone, Copy)]
enum Token {
    Object,
    Array,
    Key,
    String,
    Number,
    Boolean,
    Null,
    Close,
}

/// What the summary calls each token that it counts.
const NOUNS: [&str; 7] = ["object", "array", "key", "string", "number", "boolean", "null"];

peg! {
    grammar Json = file("examples/grammars/json.peg");

    /// The tokens of a document that is known to be valid. A flat scan works at any depth.
    grammar Tokens {
        token: Token <- "{" -> { Token::Object }
                      / "[" -> { Token::Array }
                      / ("}" / "]") -> { Token::Close }
                      / string (%s* ":" -> { Token::Key } / "" -> { Token::String })
                      / ([0-9] [0-9 '.' 'e' 'E' '+' '-']*) -> { Token::Number }
                      / ("true" / "false") -> { Token::Boolean }
                      / "null" -> { Token::Null }
        string       <- '"' ([^ '"' '\\'] / '\\' .)* '"'
    }
}

fn summarise(text: &str) -> Result<String, Error> {
    Json.parse(text)?;
    let (mut counts, mut depth, mut deepest) = ([0_usize; NOUNS.len()], 0, 0);
    for found in Tokens.captures_iter(text) {
        match found?.1 {
            Token::Close => depth -= 1,
            token => {
                counts[token as usize] += 1;
                depth += usize::from(matches!(token, Token::Object | Token::Array));
                deepest = deepest.max(depth);
            }
        }
    }
    let present = counts.into_iter().zip(NOUNS).filter(|&(count, _)| count > 0);
    let counts: Vec<String> = present
        .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
        .collect();
    Ok(format!("valid JSON, {deepest} deep: {}", counts.join(", ")))
}

fn main() -> ExitCode {
    input::run(SAMPLE, |text| summarise(text).map_err(|error| format!("{error:#}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_summary_counts_each_kind_of_value() {
        for (text, summary) in [
            (SAMPLE, "2 deep: 2 objects, 1 array, 6 keys, 4 strings, 1 number, 1 boolean, 1 null"),
            (r#" "[\"1\": null]" "#, "0 deep: 1 string"),
            ("[-1.5e-3,[false]]", "2 deep: 2 arrays, 1 number, 1 boolean"),
        ] {
            assert_eq!(summarise(text), Ok(format!("valid JSON, {summary}")));
        }
    }

    #[test]
    fn a_very_deep_document_is_valid() {
        let text = "[".repeat(200_000) + &"]".repeat(200_000);
        assert_eq!(summarise(&text).unwrap(), "valid JSON, 200000 deep: 200000 arrays");
    }

    #[test]
    fn an_error_has_its_place() {
        let error = summarise("[1,\n 2,]").unwrap_err();
        assert_eq!((error.line(), error.column(), error.found()), (2, 4, Some(']')));
    }

    #[test]
    fn a_file_is_decoded_or_the_cause_is_named() {
        assert_eq!(input::decode(b"\xEF\xBB\xBF[]"), Ok("[]"));
        for utf16 in [&b"\xFF\xFE[\0]\0"[..], b"[\0]\0", b"\0[\0]"] {
            assert!(input::decode(utf16).unwrap_err().contains("UTF-16"));
        }
        for invalid in [&b"[\n\"\xE9\"]"[..], b"[\n\"\xED\xA0\x80\"]", b"[\n\"\xF4\x90\x80\x80\"]"]
        {
            let error = input::decode(invalid).unwrap_err();
            assert!(error.starts_with("line 2, column 2: expected UTF-8 text"), "{error}");
            assert!(error.contains('^'), "{error}");
        }
    }

    /// A name that starts with `y` must be accepted, and one with `n` refused; `i` may be either.
    #[test]
    fn the_json_test_suite_passes() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/cases/json-test-suite");
        let Ok(files) = std::fs::read_dir(folder) else {
            let note = format!("skipped: there is no {folder}\n");
            return std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
        };
        let mut checked = 0;
        for file in files.map(Result::unwrap) {
            let (name, bytes) =
                (file.file_name().display().to_string(), std::fs::read(file.path()));
            let is_valid = input::decode(&bytes.unwrap()).is_ok_and(|text| summarise(text).is_ok());
            if name.starts_with(['y', 'n']) {
                assert_eq!(is_valid, name.starts_with('y'), "{name}");
                checked += 1;
            }
        }
        assert!(checked > 250);
    }
}
