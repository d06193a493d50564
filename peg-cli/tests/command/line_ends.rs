//! To `find` and `replace` with a regular expression, CRLF is a line end, and ends are not lines.

use crate::shell::{Run, Shell};

fn regex(command: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Shell::new(&[]).run(&[&[command, "--syntax", "regex", "-e"], arguments].concat(), input)
}

#[test]
fn a_search_is_the_same_with_crlf_as_with_lf() {
    regex("find", &["c$"], "abc\r\ncd\r\n").prints(0, "abc\r\n");
    regex("find", &["^$", "-n"], "a\r\n\r\n").prints(0, "2:\r\n");
    regex("find", &["b.*", "-o"], "abc\r\n").prints(0, "bc\n");
    regex("find", &[r"a\nb", "-c"], "a\r\nb\r\n").prints(0, "2\n");
    let json =
        r#"{"file":"<stdin>","line":2,"column":2,"start":4,"end":5,"text":"c","values":["c"]}"#;
    regex("find", &["c$", "--json"], "a\r\nbc\r\n").prints(0, &format!("{json}\n"));
}

#[test]
fn a_replacement_keeps_each_line_end() {
    for (pattern, template, input, expected) in [
        ("$", ";", "a\nb\n", "a;\nb;\n"),
        ("$", ";", "a\r\nb\nc\r\r\nd\r", "a;\r\nb;\nc\r;\r\nd\r;"),
        ("^", "> ", "a\r\n\r\n", "> a\r\n> \r\n"),
        ("b.*", "x", "abc\r\n", "ax\r\n"),
        ("[ ]+$", "", "a  \r\nb \r\n", "a\r\nb\r\n"),
        (",", "\n", "a,b\r\nc,d", "a\r\nb\r\nc\r\nd"),
        (r"a\n\n", "<%0>", "\r\na\n\r\n", "\r\n<a\n\r\n>"),
        (r"\n", "", "a\r\nb\r\n", "ab"),
        // A pattern or a template that names CR sees it.
        (r"\r$", "", "a\r\nb\r\n", "a\nb\n"),
        (r"[\r\n]+", "\n", "a\r\n\r\nb", "a\nb"),
        (r"\r?\n", "\r\n", "a\nb\r\n", "a\r\nb\r\n"),
        // So does one that names the end of the input.
        (r"\z", "end\n", "a\n", "a\nend\n"),
    ] {
        regex("replace", &[pattern, template], input).prints(0, expected);
    }
}

#[test]
fn crlf_may_be_cut_by_a_buffer_or_be_utf_16() {
    for start in ["", "b", "bb"] {
        let text = |line: &str| start.to_string() + &line.repeat(50_000);
        regex("replace", &["a$", "c"], text("a\r\n")).prints(0, &text("c\r\n"));
    }
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(regex("replace", &["$", ";"], wide("\u{FEFF}é\r\n")).bytes, wide("\u{FEFF}é;\r\n"));
}

#[test]
fn nothing_matches_on_a_line_after_the_last() {
    assert_eq!(regex("find", &["$", "--json"], "a\nb\n").out.lines().count(), 2);
    regex("find", &["^", "-co"], "a\n\n").prints(0, "2\n");
    regex("find", &["^$", "-l"], "a\n").prints(1, "");
    regex("replace", &["^$", "x"], "").prints(1, "");
}

#[test]
fn lines_that_end_with_cr_alone_draw_a_warning() {
    regex("find", &["a$"], "a\rb\r").says(1, "it has CR and no LF");
    assert_eq!(regex("find", &["a$"], "a\rb\n").err, "");
}
