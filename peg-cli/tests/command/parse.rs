//! `repeg match`.

use crate::shell::Shell;

const PAIR: &str = "pair <- {| {:key: name :} '=' {} {%d+} |}\nname <- %a+";

fn shell() -> Shell {
    Shell::new(&[("pair.peg", PAIR), ("a.txt", "a=1"), ("b.txt", "b=")])
}

#[test]
fn values_are_a_tree_or_json() {
    let tree = "[\n  {\n    2,\n    \"80\",\n    key = \"w\"\n  }\n]\n";
    shell().run(&["match", "pair.peg"], "w=80").prints(0, tree);
    let json = "[{\"items\":[2,\"80\"],\"fields\":{\"key\":\"w\"}}]\n";
    shell().run(&["match", "--json", "-e", PAIR, "-"], "w=80").prints(0, json);
}

#[test]
fn an_error_has_its_place_and_a_caret() {
    let run = shell().run(&["match", "pair.peg", "b.txt"], "");
    run.prints(1, "");
    assert_eq!(
        run.err,
        "error: expected a digit, found end of input\n --> b.txt:1:3\n  |\n1 | b=\n  |   ^\n"
    );
}

#[test]
fn the_whole_input_must_match_unless_a_prefix_is_asked_for() {
    shell().run(&["match", "-e", "{%d+}"], "12\n").says(1, "pass `--prefix`");
    let run = shell().run(&["match", "-e", "{%d+}", "--prefix", "--json"], "12\n");
    run.prints(0, "[\"12\"]\n");
    run.says(0, "matched 2 of the 3 bytes");
}

#[test]
fn each_of_several_inputs_is_named_and_all_must_match() {
    let run = shell().run(&["match", "-e", "{.} '=' .", "--json", "b.txt", "a.txt"], "");
    run.prints(1, "{\"file\":\"a.txt\",\"values\":[\"a\"]}\n");
}

#[test]
fn a_trace_shows_each_rule() {
    let trace = "pair at 0\n  name at 0\n  name matched up to 1\npair failed at 0\n";
    shell().run(&["match", "pair.peg", "b.txt", "--trace"], "").says(1, trace);
}

#[test]
fn rust_is_left_out_and_the_command_says_so() {
    let sum = "sum: i64 <- number (('+' number) >> { |a, b| a + b })*\nnumber: i64 <- %d+ -> parse => small";
    let run = shell().run(&["match", "--json", "-e", sum], "1+22");
    run.prints(0, "[\"1\",\"22\"]\n");
    for note in ["the captures beneath them", "taken to succeed", "types are ignored"] {
        run.says(0, note);
    }
    shell().run(&["match", "-e", "%Other"], "").says(1, "a pattern from a Rust program");
}

#[test]
fn a_limit_is_trouble_rather_than_no_match() {
    let deep = "(".repeat(5000) + &")".repeat(5000);
    shell().run(&["match", "-e", "s <- {| '(' s? ')' |}"], &deep).says(2, "limit");
    shell().run(&["match", "-e", "s <- '(' s? ')'", "--steps", "100"], &deep).says(2, "steps");
}

#[test]
fn flags_choose_bytes_and_unicode() {
    shell().run(&["match", "-e", "{.} .", "--bytes", "--json"], "é").prints(0, "[[195]]\n");
    shell().run(&["match", "-e", "#![bytes] . .", "--json"], b"\xFF\xFE").prints(0, "[]\n");
    shell().run(&["match", "-e", "{%a}", "--unicode", "--json"], "é").prints(0, "[\"é\"]\n");
}
