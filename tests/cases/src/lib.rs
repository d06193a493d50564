//! Compares `peg!` with LPeg on the patterns in `data/`, which the build script compiles.
#![cfg(test)]
#![deny(warnings)]

mod definitions;

use definitions::*;
use repeg::{Error, ErrorKind, Pattern, Values, peg};
use serde_json::{Value as Json, json};

/// A pattern, compiled in one way.
struct Compiled {
    line: usize,
    variant: &'static str,
    run: fn(&str) -> Answer<'_>,
}

struct Answer<'i> {
    parsed: Result<(Values<'i>, usize), Error>,
    length: Result<Option<usize>, Error>,
    found: Result<Option<[usize; 2]>, Error>,
}

/// All the code that is made once for each pattern, so it is kept small.
fn answer<'i, P>(pattern: &P, subject: &'i str) -> Answer<'i>
where
    P: Pattern<Output<'i> = Values<'i>>,
    str: AsRef<P::Subject>,
{
    Answer {
        parsed: pattern.parse_prefix(subject),
        length: pattern.match_len(subject),
        found: bounds(pattern.find(subject)),
    }
}

fn bounds<S: repeg::Subject + ?Sized>(
    found: Result<Option<repeg::Match<'_, S>>, Error>,
) -> Result<Option<[usize; 2]>, Error> {
    Ok(found?.map(|found| [found.range().start, found.range().end]))
}

impl Answer<'_> {
    /// The answer as the data files write it.
    fn into_case(self, subject: &str) -> Result<Json, Error> {
        let mut case = json!({ "subject": subject, "end": null, "find": self.found? });
        match self.parsed {
            Ok((values, end)) => (case["end"], case["values"]) = (json!(end), json!(values)),
            Err(error) if error.kind() == ErrorKind::NoMatch => {}
            Err(error) => return Err(error),
        }
        let length = json!(self.length?);
        if length != case["end"] {
            case["match_len"] = length;
        }
        Ok(case)
    }
}

fn check(data: &str, table: &[Compiled]) {
    let lines: Vec<Json> = data.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(table.len() >= 2 * lines.len());
    let mut wrong = Vec::new();
    for Compiled { line, variant, run } in table {
        let pattern = &lines[line - 1]["pattern"];
        for case in lines[line - 1]["cases"].as_array().unwrap() {
            let subject = case["subject"].as_str().unwrap();
            let got = match run(subject).into_case(subject) {
                Ok(got) if got == *case => continue,
                Ok(got) => got.to_string(),
                Err(error) => format!("{error:?}"),
            };
            wrong.push(format!("line {line}: {variant} {pattern}\n  LPeg: {case}\n  peg!: {got}"));
        }
    }
    assert!(wrong.is_empty(), "{} cases differ:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn plain_patterns_answer_as_lpeg_does() {
    const TABLE: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/re-match.rs"));
    check(include_str!("../data/re-match.jsonl"), TABLE);
}

#[test]
fn patterns_with_definitions_answer_as_lpeg_does() {
    const TABLE: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/re-defs.rs"));
    check(include_str!("../data/re-defs.jsonl"), TABLE);
}
