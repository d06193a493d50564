//! `repeg find`.

use crate::shell::Shell;
use std::io::{BufRead, BufReader, Write};

const TEXT: &str = "one 1 and 22\ntwo\n\nthree (3\n4) four\r\nlast 5";

fn find(flags: &str, pattern: &str, input: &str) -> crate::shell::Run {
    let arguments = ["find", "-e", pattern].into_iter().chain(flags.split_whitespace());
    Shell::new(&[("a", "x1\n"), ("b", "y\n")]).run(&Vec::from_iter(arguments), input)
}

#[test]
fn output_is_laid_out_as_by_grep() {
    let cases = [
        ("", "%d+", "one 1 and 22\nthree (3\n4) four\r\nlast 5\n"),
        ("-n", "'t' [wh]", "2:two\n4:three (3\n"),
        ("-n", "'(' [^)]* ')'", "4:three (3\n5:4) four\r\n"),
        ("-n", "'two' %nl", "2:two\n"),
        ("-n", "<& %nl &%nl", "3:\n"),
        ("-n", "!.", "6:last 5\n"),
        ("-o", "%d+", "1\n22\n3\n4\n5\n"),
        ("-on", "%d*", "1:1\n1:22\n4:3\n5:4\n6:5\n"),
        ("-c", "%d+", "4\n"),
        ("-c", "''", "6\n"),
        ("-co", "%d+", "5\n"),
        ("-Hn", "'two'", "<stdin>:2:two\n"),
        ("a b", "%d", "a:x1\n"),
        ("-c a b", "%d", "a:1\nb:0\n"),
        ("-l b a", "%d", "a\n"),
        ("-l0 a b", "%a", "a\0b\0"),
        ("-n0 a b", "%d", "a\x001:x1\n"),
        ("-I a b", "%d", "x1\n"),
        ("-q a absent", "%d", ""),
        ("-n --color always", "'w'", "\x1B[32m2\x1B[0m:t\x1B[1;31mw\x1B[0mo\n"),
    ];
    for (flags, pattern, expected) in cases {
        find(flags, pattern, TEXT).prints(0, expected);
    }
}

#[test]
fn context_is_laid_out_as_by_grep() {
    let cases = [
        ("-nA1", "'two' / 'four'", "2:two\n3-\n--\n5:4) four\r\n6-last 5\n"),
        ("-nB1", "'one' / 'four'", "1:one 1 and 22\n--\n4-three (3\n5:4) four\r\n"),
        ("-nC1", "'one' / '('", "1:one 1 and 22\n2-two\n3-\n4:three (3\n5-4) four\r\n"),
        ("-n -C9 -B0", "'(' [^)]* ')'", "4:three (3\n5:4) four\r\n6-last 5\n"),
        ("-nA1", "'two' %nl", "2:two\n3-\n"),
        ("-C1 a b", "%a", "a:x1\n--\nb:y\n"),
        ("-HB1", "'two'", "<stdin>-one 1 and 22\n<stdin>:two\n"),
        ("-cC1", "'two'", "1\n"),
    ];
    for (flags, pattern, expected) in cases {
        find(flags, pattern, TEXT).prints(0, expected);
    }
}

#[test]
fn context_reaches_across_many_buffers() {
    let lines = |range: std::ops::RangeInclusive<u32>| range.map(|n| format!("{n}\n")).collect();
    let (input, expected): (String, String) = (lines(1..=90_000), lines(20_000..=80_000));
    find("-C30000", "'50000'", &input).prints(0, &expected);
}

#[test]
fn a_line_is_printed_as_soon_as_the_input_pauses() {
    for (flags, expected) in [("-n", "2:b 1"), ("-o", "1"), ("--json", r#""line":2"#)] {
        let shell = Shell::new(&[]);
        let mut child = shell.command(&["find", "-e", "%d+", flags]).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(b"a\nb 1\nc").unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.next().unwrap().unwrap().contains(expected));
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_a_search_of_input_that_goes_on() {
    let shell = Shell::new(&[]);
    let mut child = shell.command(&["find", "-e", "%d"]).spawn().unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    // Another test's child may hold the pipe open for a moment.
    while input.write_all(b"1\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn the_status_follows_grep() {
    find("", "'absent'", TEXT).prints(1, "");
    find("-c", "'absent'", TEXT).prints(1, "0\n");
    find("-c", "''", "").prints(1, "0\n");
    find("-c", "''", "a\n").prints(0, "1\n");
    find("absent a", "%d", "").prints(2, "a:x1\n");
}

#[test]
fn json_has_the_place_and_the_values_of_each_match() {
    let expected = concat!(
        r#"{"file":"<stdin>","line":1,"column":3,"start":3,"end":6,"text":"a=1","values":["a","1"]}"#,
        "\n",
        r#"{"file":"<stdin>","line":3,"column":1,"start":8,"end":11,"text":"b=2","values":["b","2"]}"#,
        "\n",
    );
    find("--json", "{%a} '=' {%d}", "é a=1\n\nb=2").prints(0, expected);
}

#[test]
fn lines_are_numbered_across_many_buffers() {
    let line = |number: usize| format!("{} {number}", "é".repeat(number % 50));
    let input: String = (1..=30_000).map(|number| line(number) + "\n").collect();
    let chosen = || (1000..=30_000).step_by(1000);
    let pattern = "' ' (!('000' %nl) %d)+ '000'";
    find("-n", pattern, &input)
        .prints(0, &String::from_iter(chosen().map(|n| format!("{n}:{}\n", line(n)))));
    find("-no", pattern, &input)
        .prints(0, &String::from_iter(chosen().map(|n| format!("{n}: {n}\n"))));
}

#[test]
fn a_line_past_the_limit_is_not_kept() {
    find("", "'x'", &"a".repeat((256 << 20) + 1)).says(2, "line 1 is longer than the limit");
}
