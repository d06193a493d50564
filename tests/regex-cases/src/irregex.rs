//! The cases whose answers come from irregex.

use crate::oracle::Spans;
use crate::random::ACCEPTED;
use repeg::{Groups, Pattern, Regex, regex};
use serde_json::{Value, json};
use std::io::Write;

type First = fn(&str) -> Option<Spans>;

const COMPILED: &[(&str, First)] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

pub fn spans(groups: &Groups<'_>) -> Spans {
    groups.iter().map(|group| Some(group?.range())).collect()
}

fn first<P>(pattern: &P, subject: &str) -> Option<Spans>
where
    P: for<'i> Pattern<Subject = str, Output<'i> = Groups<'i>>,
{
    pattern.captures(subject).unwrap().map(|(_, groups)| spans(&groups))
}

/// The first match, on which the macro and `Regex` must agree.
fn search(pattern: &str, regex: &Regex, subject: &str) -> Option<Spans> {
    let compiled = COMPILED.iter().find(|row| row.0 == pattern).expect("the build saw this case");
    let found = first(regex, subject);
    assert_eq!(compiled.1(subject), found, "the macro, `{pattern}` on {subject:?}");
    found
}

#[test]
fn searches_find_what_irregex_finds() {
    for line in include_str!("../data/regex-search.jsonl").lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let pattern = row["pattern"].as_str().unwrap();
        let regex = Regex::new(pattern).unwrap();
        for case in row["cases"].as_array().unwrap() {
            let subject = case["subject"].as_str().unwrap();
            let found = search(pattern, &regex, subject).map(|spans| {
                let pairs: Vec<_> =
                    spans.into_iter().map(|span| span.map(|span| [span.start, span.end])).collect();
                json!({ "subject": subject, "find": pairs[0], "groups": pairs[1..] })
            });
            assert_eq!(
                &found.unwrap_or(json!({ "subject": subject, "find": null })),
                case,
                "`{pattern}`"
            );
        }
    }
}

/// Fills in a template of the suite, where `&` is the match and `\n` a group.
fn expand(template: &str, subject: &str, spans: &Spans) -> String {
    let text = |group: usize| spans.get(group).cloned().flatten().map_or("", |span| &subject[span]);
    let (mut out, mut rest) = (String::new(), template.chars().peekable());
    while let Some(next) = rest.next() {
        let digits =
            std::iter::from_fn(|| rest.next_if(|digit| next == '\\' && digit.is_ascii_digit()));
        match (next, digits.collect::<String>().parse()) {
            ('&', _) => out += text(0),
            (_, Ok(group)) => out += text(group),
            ('\\', _) => out.extend(rest.next()),
            _ => out.push(next),
        }
    }
    out
}

#[test]
fn irregexs_own_suite_passes() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/cases/irregex-re-tests.txt");
    let Ok(suite) = std::fs::read_to_string(path) else {
        // The harness captures only what the printing macros write.
        return writeln!(std::io::stderr(), "skipped: {path} is absent").unwrap();
    };
    for line in suite.lines() {
        let [pattern, subject, outcome, template, value] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("not five fields: {line}");
        };
        let regex = Regex::new(pattern);
        assert_eq!(regex.is_ok(), outcome != "c" || ACCEPTED.contains(&pattern), "{line}");
        if let Ok(regex) = regex {
            let found =
                search(pattern, &regex, subject).map(|spans| expand(template, subject, &spans));
            assert_eq!(found.as_deref(), (outcome != "n").then_some(value), "{line}");
        }
    }
}
