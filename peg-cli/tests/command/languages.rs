//! Each subcommand, on a grammar with skipping, precedence, left recursion, spans and nodes.

use crate::diagram::labels;
use crate::shell::Shell;
use repeg_compiler::Generator;
use serde_json::{Value, json};

const GRAMMAR: &str = include_str!("language.peg");

fn shell() -> Shell {
    Shell::new(&[("language.peg", GRAMMAR)])
}

#[test]
fn check_accepts_each_form_and_reports_its_misuse() {
    let shell = shell();
    shell.run(&["check", "--deny-warnings", "language.peg"], "").prints(0, "");
    shell.run(&["check", "--deny-warnings", "--no-rust", "language.peg"], "").prints(0, "");
    for (attribute, message) in [
        ("#[left_recursive]", "is left recursive"),
        ("#[none]", "comes before the first level"),
        ("#[token]", "skipped between the characters"),
        ("#[skip]", "`#[spaced]` does nothing"),
    ] {
        shell.write("without.peg", GRAMMAR.replace(attribute, ""));
        shell.run(&["check", "--deny-warnings", "without.peg"], "").says(1, message);
    }
}

#[test]
fn gen_declares_the_kinds_of_node() {
    let shell = shell();
    let code = Generator::new(shell.0.path().join("language.peg")).generate().unwrap().code;
    shell.run(&["gen", "language.peg"], "").prints(0, &code);
    let (_, kinds) = code.split_once("pub enum LanguageKind {").unwrap();
    let lines = kinds.lines().take_while(|&line| line != "}");
    let kinds = Vec::from_iter(lines.filter_map(|line| line.trim().strip_suffix(',')));
    assert_eq!(kinds, ["Program", "Expr", "Field", "Name"]);
}

#[test]
fn match_groups_operators_and_gives_their_spans() {
    let shell = shell();
    let span = |start: u8, end: u8, items: Value| json!({ "items": items, "fields": { "start": start, "end": end } });
    let factorial = span(8, 10, json!([span(8, 9, json!(["c"])), "!"]));
    let negation = span(7, 10, json!(["-", factorial]));
    let sum = span(1, 10, json!([span(1, 4, json!(["a", "b"])), "+", negation]));
    let values = json!([span(1, 10, json!([sum])), span(13, 20, json!(["d"]))]);
    let run = shell.run(&["match", "--json", "language.peg"], " a.b + -c! ; \"{ d }\" # e\n");
    assert_eq!(serde_json::from_str(&run.out).ok(), Some(values), "{run:?}");
    shell.run(&["match", "language.peg"], "a < b < c").says(1, "cannot be chained");
}

#[test]
fn a_trace_shows_a_seed_grow_and_leaves_skipping_out() {
    let run = shell().run(&["match", "--trace", "language.peg"], "a . b.c");
    let ends = run.err.lines().filter_map(|line| line.trim().strip_prefix("path matched up to "));
    assert_eq!(Vec::from_iter(ends), ["1", "5", "7", "7"], "{}", run.err);
    assert!(run.code == 0 && !run.err.contains("space"), "{run:?}");
}

#[test]
fn a_diagram_shows_attributes_and_levels() {
    let shell = shell();
    let image = shell.run(&["diagram", "language.peg"], "").out;
    let mut marks = labels(&image);
    marks.retain(|label| label.starts_with(['#', 'l']) || *label == "span");
    let expected = [
        "span",
        "level: no chains",
        "level: left",
        "level: right",
        "level: left",
        "#[left_recursive] path",
        "#[token] name",
        "#[token] string",
        "#[spaced] hole",
        "#[skip] space",
    ];
    assert_eq!(marks, expected);
    let page = shell.run(&["diagram", "language.peg", "--format", "html"], "").out;
    assert!(page.contains("<section id=\"name\">\n<h2>#[token] name</h2>"), "{page}");
}
