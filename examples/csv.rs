//! Reads CSV as in RFC 4180, and prints its records: `cargo run --example csv [FILE]`.

mod input;

use repeg::{Pattern, peg};
use std::borrow::Cow;
use std::process::ExitCode;

const SAMPLE: &str = "name,motto\nPEG,\"first match wins, always\"\nLua,\"say \"\"moon\"\"\"\n";

/// The offset at which a record starts, and its fields.
type Record<'i> = (usize, Vec<Cow<'i, str>>);

peg! {
    /// Blank lines are skipped. A field is borrowed unless it has a doubled quote.
    grammar Csv {
        file: Vec<Record<'i>> <- newline* {| (record (newline+ record)*)? |} newline*
        record <- &. {: {} {| field ("," field)* |} :}
        field  <- '"' {~ ([^'"'] / "\"\"" -> "\"")* ~} '"'^unclosed_quote
                / { [^ ',' '"' '\r' '\n']* }
        #[expected = "a line end"]
        newline <- "\r\n" / "\n" / "\r"
    }
}

fn report(text: &str) -> Result<String, String> {
    let records = Csv.parse(text).map_err(|error| format!("{error:#}"))?;
    let line = |start: usize| text[..start].matches('\n').count() + 1;
    let Some((start, header)) = records.first() else { return Ok("no records".into()) };
    if let [only] = header.as_slice()
        && let Some(separator) = only.chars().find(|unit| [';', '\t', '|'].contains(unit))
    {
        return Err(format!(
            "line {}: fields must be separated by commas, not {separator:?}",
            line(*start)
        ));
    }
    if let Some((start, fields)) = records.iter().find(|record| record.1.len() != header.len()) {
        let (found, wanted) = (fields.len(), header.len());
        return Err(format!(
            "line {}: the number of fields is {found}, but the first record has {wanted}",
            line(*start)
        ));
    }
    Ok(Vec::from_iter(records.iter().map(|(_, fields)| format!("{fields:?}"))).join("\n"))
}

fn main() -> ExitCode {
    input::run(SAMPLE, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_unquoted() {
        for (text, printed) in [
            ("", "no records"),
            ("a,,\"\"", r#"["a", "", ""]"#),
            ("\"a,\n\"\"b\"\"\"", r#"["a,\n\"b\""]"#),
            ("a,b\r\n\r\nc,d\r\n", "[\"a\", \"b\"]\n[\"c\", \"d\"]"),
        ] {
            assert_eq!(report(text).as_deref(), Ok(printed));
        }
        assert!(matches!(Csv.parse("\"a,b\"").unwrap()[0].1[0], Cow::Borrowed("a,b")));
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (text, start) in [
            ("a\n\"b", "line 2, column 3: unclosed_quote"),
            ("a\nb\"c", "line 2, column 2: expected"),
            ("a,b\nc", "line 2: the number of fields is 1"),
            ("a;b\nc;d", "line 1: fields must be separated by commas, not ';'"),
        ] {
            let error = report(text).unwrap_err();
            assert!(error.starts_with(start), "{error}");
        }
    }
}
