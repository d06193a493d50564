//! Grammars and inputs as editors save them.

use crate::shell::Shell;

type Encode = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const ENCODINGS: [Encode; 6] = [
    |text| text.into(),
    |text| format!("\u{FEFF}{text}").into(),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
    |text| utf16(text, u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
];

#[test]
fn a_grammar_means_the_same_in_each_encoding() {
    let shell = Shell::new(&[]);
    for encode in ENCODINGS {
        shell.write("g.peg", encode("-- A comment.\r\ns <- {'é\r\n😀'}\r\n"));
        shell.run(&["match", "--json", "g.peg"], "é\n😀").prints(0, "[\"é\\n😀\"]\n");
    }
    shell.write("g.peg", b"s <-\n'\xE9'");
    shell.run(&["check", "g.peg"], "").says(2, "line 2 is not UTF-8");
}

#[test]
fn input_is_read_in_each_encoding_and_replaced_in_its_own() {
    let shell = Shell::new(&[]);
    // Long enough for characters to straddle the blocks that are read.
    let text = |word| {
        format!(
            "a line of plain text\r\n{}",
            format!("the {word} of it 😀\u{10F841}\n").repeat(9000)
        )
    };
    for encode in ENCODINGS {
        shell.write("in", encode(&text("café")));
        shell
            .run(
                &["match", "--json", "-e", "'a line of plain text' {.}"],
                encode("a line of plain text\u{10F841}"),
            )
            .prints(0, "[\"\u{10F841}\"]\n");
        shell
            .run(&["find", "-n", "-e", "<! . 'a'", "in"], "")
            .prints(0, "1:a line of plain text\r\n");
        shell.run(&["find", "-c", "-e", "'é of it 😀'", "in"], "").prints(0, "9000\n");
        shell.run(&["replace", "--in-place", "-e", "'café'", "thé", "in"], "").prints(0, "");
        assert!(shell.read("in") == encode(&text("thé")));
    }
}

#[test]
fn what_is_no_character_passes_through() {
    let shell = Shell::new(&[]);
    let cases: [(&[u8], &[u8]); 4] = [
        (b"caf\xE9 1 \xFF\0\xE2\x82", b"caf\xE9 <1> \xFF\0\xE2\x82"),
        (b"\xFF\xFE\0\xD81\0\0\xDCx", b"\xFF\xFE\0\xD8<\x001\0>\0\0\xDCx"),
        (b"\xFE\xFF\x001\xD8\0", b"\xFE\xFF\0<\x001\0>\xD8\0"),
        (b"\xEF\xBB\xBF", b"\xEF\xBB\xBF"),
    ];
    for (input, expected) in cases {
        assert_eq!(shell.run(&["replace", "-e", "%d", "<%0>"], input).bytes, expected);
    }
    assert_eq!(shell.run(&["replace", "-e", "'f' .", "<%0>"], b"caf\xE9!").bytes, b"ca<f\xE9>!");
    assert_eq!(shell.run(&["find", "-e", "%d"], b"\xE9\n\xE9 1\n").bytes, b"\xE9 1\n");
    let run = shell.run(&["find", "--json", "-e", "{. '!'}"], b"\xE9\xE9!");
    assert!(
        run.out.contains("\"start\":1,\"end\":3,\"text\":\"\u{FFFD}!\",\"values\":[\"\u{FFFD}!\"]"),
        "{run:?}"
    );
}

#[test]
fn the_lines_of_a_grammar_may_end_with_cr_alone() {
    let shell = Shell::new(&[]);
    for encode in ENCODINGS {
        for end in ["", "\r", "\n"] {
            shell.write("g.peg", encode(&format!("s <- t -- A comment.\rt <- {{'a\rb'}}{end}")));
            shell.run(&["match", "--json", "g.peg"], "a\nb").prints(0, "[\"a\\nb\"]\n");
        }
    }
    shell.write("g.peg", b"s <- t\rt <- missing\r");
    assert!(shell.run(&["check", "g.peg"], "").err.contains("g.peg:2:6"));
    shell.write("g.peg", b"{'a\rb'}\n");
    shell.run(&["match", "--json", "g.peg"], "a\rb").prints(0, "[\"a\\rb\"]\n");
}

#[test]
fn a_caret_in_a_grammar_is_under_its_character() {
    let run = Shell::new(&[]).run(&["check", "-e", "s <- '漢字e\u{301}✅' missing"], "");
    assert!(run.err.contains(&format!("\n  | {:15}^^^^^^^\n", "")), "{run:?}");
}

#[test]
fn input_that_would_be_misread_is_refused_or_warned_of() {
    let shell = Shell::new(&[]);
    shell
        .run(&["match", "-e", ".*"], b"a\ncaf\xE9")
        .says(2, "line 2 is not UTF-8 (it has the byte 0xE9)");
    shell.run(&["match", "-e", ".*"], b"\xFF\xFE\0\xD8").says(2, "not valid UTF-16");
    shell
        .run(&["find", "-e", "'café'"], b"a\ncaf\xE9")
        .says(1, "warning: <stdin>: line 2 is not UTF-8");
    shell.run(&["find", "-e", "."], b"\xFF\xFE\0\0a\0\0\0").says(2, "UTF-32");
}
