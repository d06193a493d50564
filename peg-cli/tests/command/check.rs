//! `repeg check`, and the trouble that any subcommand can have.

use crate::shell::Shell;
use serde_json::{Value, json};

fn shell() -> Shell {
    Shell::new(&[
        ("good.peg", "number: u8 <- {%d+} -> parse"),
        ("unused.peg", "a <- 'x'\nb <- 'y'"),
        ("bad.peg", "list <- 'é' itme\nitem <- ."),
    ])
}

#[test]
fn the_status_is_that_of_the_worst_grammar() {
    let cases: [(&[&str], _); 8] = [
        (&["good.peg"], 0),
        (&["-e", "'a'"], 0),
        (&["unused.peg"], 0),
        (&["unused.peg", "--deny-warnings"], 1),
        (&["good.peg", "--no-rust"], 1),
        (&["bad.peg", "good.peg"], 1),
        (&["absent.peg", "bad.peg"], 2),
        (&[], 2),
    ];
    for (arguments, code) in cases {
        shell().run(&[&["check"], arguments].concat(), "").prints(code, "");
    }
}

#[test]
fn diagnostics_are_those_of_a_run_time_pattern() {
    let shell = shell();
    let expected = repeg::Peg::new(&shell.text("bad.peg")).unwrap_err().to_string();
    for subcommand in ["check", "gen", "match", "find", "diagram"] {
        let run = shell.run(&[subcommand, "bad.peg"], "");
        run.prints(1, "");
        assert_eq!(run.err.trim_end(), expected.replace("<pattern>", "bad.peg"));
    }
}

#[test]
fn colour_is_for_terminals_unless_it_is_asked_for() {
    assert!(!shell().run(&["check", "bad.peg"], "").err.contains('\x1B'));
    shell().run(&["check", "bad.peg", "--color=always"], "").says(1, "\x1B[1;31merror");
    shell().run(&["check", "unused.peg", "--colour=always"], "").says(0, "\x1B[1;33mwarning");
}

#[test]
fn json_places_each_diagnostic() {
    let shell = shell();
    let run = shell.run(&["check", "--json", "-", "unused.peg"], shell.text("bad.peg"));
    let records: Vec<Value> = serde_json::from_str(&run.out).unwrap();
    let keys = ["file", "severity", "code", "line", "column", "end_line", "end_column"];
    let found: Vec<_> = records.iter().map(|record| keys.map(|key| &record[key])).collect();
    let expected = json!([
        ["<stdin>", "error", null, 1, 13, 1, 17],
        ["unused.peg", "warning", "unused_rule", 2, 1, 2, 2]
    ]);
    assert_eq!((run.code, json!(found)), (1, expected));
    assert_eq!(records[0]["help"], json!(["did you mean `item`?"]));
    shell.run(&["check", "--json", "good.peg"], "").prints(0, "[]\n");
}

#[test]
fn trouble_names_its_cause() {
    let cases: [(&[&str], _); 6] = [
        (&["match"], "name a grammar file"),
        (&["find", "%d+"], "write `-e` before it"),
        (&["match", "-e", ".", "absent.txt"], "cannot read absent.txt"),
        (&["find", "."], "cannot read ."),
        (&["replace", "-e", "."], "give a template"),
        (&["diagram", "good.peg", "-o", "absent/out.svg"], "cannot write absent/out.svg"),
    ];
    for (arguments, cause) in cases {
        shell().run(arguments, "").says(2, cause);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let shell = shell();
    shell.write("long.txt", "line\n".repeat(100_000));
    shell.write(
        "long.peg",
        (0..300)
            .map(|rule| format!("r{rule} <- '{rule}' r{}?\n", (rule + 1) % 300))
            .collect::<String>(),
    );
    let cases: [&[&str]; 5] = [
        &["match", "-e", "{.}*", "long.txt"],
        &["find", "-e", "'line'", "long.txt"],
        &["replace", "-e", "'line'", "row", "long.txt"],
        &["gen", "long.peg"],
        &["diagram", "long.peg"],
    ];
    for arguments in cases {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = shell.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..]),
            "{arguments:?}"
        );
    }
}
