//! `repeg find`.

use crate::shell::Shell;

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
        ("-n --color always", "'w'", "\x1B[32m2\x1B[0m:t\x1B[1;31mw\x1B[0mo\n"),
    ];
    for (flags, pattern, expected) in cases {
        find(flags, pattern, TEXT).prints(0, expected);
    }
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
