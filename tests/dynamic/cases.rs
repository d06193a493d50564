//! LPeg's own answers, through `Peg`, with every optimisation on, each one off, and all off.

use repeg::{Cursor, Definitions, ErrorKind, Input, Limits, Pattern, Peg, Value, Values};
use repeg_compiler::optimise::Passes;
use serde_json::{Value as Json, json};

fn lines(file: &str) -> impl Iterator<Item = Json> {
    file.lines().map(|line| serde_json::from_str(line).unwrap())
}

/// The pattern of `line` under each setting of the passes.
fn sources(line: &Json) -> impl Iterator<Item = String> {
    let pattern = line["pattern"].as_str().unwrap();
    let without = Passes::NAMES.into_iter().chain(["all"]);
    without.map(move |name| format!("#![without_passes({name})] {pattern}")).chain([pattern.into()])
}

fn twice(first: Value<'_>) -> (Value<'_>, Value<'_>) {
    (first.clone(), first)
}

fn skip<'i>(cursor: &mut Cursor<'i>, values: Values<'i>) -> Option<Values<'i>> {
    cursor.take(1).map(|_| values)
}

fn definitions() -> Definitions {
    let join = |values: Values| values.iter().map(Value::to_string).collect::<Vec<_>>().join("+");
    Definitions::new()
        .function("join", join)
        .function("drop", || ())
        .function("twice", twice)
        .function("map", [("a", "A"), ("ab", "AB"), ("", "none")])
        .match_time("even", |cursor: &mut Cursor| cursor.position().is_multiple_of(2))
        .match_time("skip", skip)
        .pattern("vowel", Peg::new("[aeiou]").unwrap())
}

/// What `peg` makes of `input`, in the form of a case.
fn answer(peg: &Peg, subject: &str, limits: Limits) -> Json {
    let input = || Input::new(subject).limits(limits);
    let find = peg.find(input()).unwrap().map(|found| [found.range().start, found.range().end]);
    let mut answer =
        json!({ "subject": subject, "end": peg.match_len(input()).unwrap(), "find": find });
    match peg.parse_prefix(input()) {
        Ok((values, end)) => (answer["values"], answer["parsed"]) = (json!(values), json!(end)),
        Err(error) => assert_eq!(error.kind(), ErrorKind::NoMatch, "{error}"),
    }
    let parsed = answer.as_object_mut().unwrap().remove("parsed");
    assert_eq!(parsed.unwrap_or_default(), answer["end"]);
    answer
}

fn check(file: &str, definitions: &Definitions, count: usize) {
    assert_eq!(lines(file).count(), count);
    for line in lines(file) {
        for source in sources(&line) {
            let peg = Peg::with_definitions(&source, definitions).unwrap();
            for case in line["cases"].as_array().unwrap() {
                let subject = case["subject"].as_str().unwrap();
                assert_eq!(answer(&peg, subject, Limits::new()), *case, "{source}");
                if source == line["pattern"] {
                    let budget = Limits::new().steps(1_000_000);
                    assert_eq!(answer(&peg, subject, budget), *case, "with a budget: {source}");
                }
            }
        }
    }
}

#[test]
fn patterns_match_as_in_lpeg() {
    check(include_str!("../cases/data/re-match.jsonl"), &Definitions::new(), 800);
}

#[test]
fn patterns_with_definitions_match_as_in_lpeg() {
    check(include_str!("../cases/data/re-defs.jsonl"), &definitions(), 198);
}

#[test]
fn byte_patterns_match_as_in_lpeg() {
    for line in lines(include_str!("../cases/data/re-match.jsonl")) {
        let peg = Peg::bytes(line["pattern"].as_str().unwrap()).unwrap();
        for case in line["cases"].as_array().unwrap() {
            let subject = case["subject"].as_str().unwrap().as_bytes();
            let find = peg.find(subject).unwrap().map(|at| [at.range().start, at.range().end]);
            let found = json!([peg.match_len(subject).unwrap(), find]);
            assert_eq!(found, json!([case["end"], case["find"]]), "{}", line["pattern"]);
        }
    }
}

#[test]
fn patterns_that_lpeg_refuses_are_refused() {
    for line in lines(include_str!("../cases/data/re-reject.jsonl")) {
        for source in sources(&line) {
            let error = Peg::new(&source).expect_err(&source);
            let is_cause = |cause| error.message().contains(cause);
            assert!(is_cause("left recursi") || is_cause("never end"), "{error}");
        }
    }
}
