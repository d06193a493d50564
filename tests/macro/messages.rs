//! Messages for the users of a language: labels, tokens, refusals and notes.

use repeg::{Error, Pattern, peg};

/// The span and the message of an error, and the same of each note.
fn told(error: &Error) -> String {
    let notes = error.notes().iter().map(|note| format!(" | {:?} {}", note.span(), note.message()));
    format!("{:?} {}{}", error.span(), error.message(), String::from_iter(notes))
}

#[track_caller]
fn check(pattern: &impl Pattern<Subject = str>, rows: &[(&str, &str)]) {
    for (subject, right) in rows {
        assert_eq!(told(&pattern.parse(*subject).err().unwrap()), *right, "{subject}");
    }
}

#[test]
fn a_failure_beyond_a_label_wins_and_keeps_the_label() {
    let sum = peg!("%d ('+' %d)* ';'^semi");
    let rows = [
        ("1+;", "2..3 expected a digit, found ';'"),
        ("1?", "1..2 semi: expected ';' or '+', found '?'"),
    ];
    check(&sum, &rows);
    assert_eq!(sum.parse("1+;").unwrap_err().label(), Some("semi"));
    let statement = peg!("'let ' (%a '=' %d ';')^'a binding must follow'");
    let rows =
        [("let a=1x", "7..8 expected ';', found 'x'"), ("let 1", "4..5 a binding must follow")];
    check(&statement, &rows);
}

#[test]
fn a_message_needs_no_name_and_a_recovery_rule_may_have_one() {
    peg! {
        grammar Pair {
            pair <- ("0" %d %{"no leading zeros"} / %d+) ","^"a comma is missing" %d+^second
            #[message = "the second number is missing"]
            second <- ""
        }
    }
    let rows = [
        ("01,2", "2..3 no leading zeros"),
        ("1;", "1..2 a comma is missing"),
        ("1,", "2..2 the second number is missing"),
    ];
    check(&Pair, &rows);
    assert_eq!(Pair.parse("1;").unwrap_err().label(), None);
    assert_eq!(Pair.match_len("1;").unwrap_err().message(), "a comma is missing");
    let errors = Pair.parse_recovering("1,").errors;
    assert_eq!((errors[0].label(), &*errors[0].message()), (Some("second"), &rows[2].1[5..]));
}

#[test]
fn what_is_required_comes_first_and_is_never_cut() {
    let most = "expected ';', '!', '%', '&', '*', '+', '-', '.', '/' or one of 3 more";
    let labelled = peg!("'x' ('!'/'%'/'&'/'*'/'+'/'-'/'.'/'/'/':'/'#!'/'$$')? ';'^semi");
    let message = labelled.parse("x").unwrap_err().message();
    assert!(message.starts_with("semi: expected ';', '!', '#!', "), "{message}");
    let plain = peg!("'x' ('!'/'%'/'&'/'*'/'+'/'-'/'.'/'/'/'::'/':='/':')* ';'");
    check(&plain, &[("x", &format!("1..1 {most}, found end of input"))]);
    assert!(plain.parse("x").unwrap_err().expected().is_sorted());
}

#[test]
fn a_guard_says_what_it_refused_unless_another_alternative_takes_it() {
    let small = |text: &str| text.len() < 3;
    let setting = peg!("'n=' %d+ => { |_, n: &str| small(n) } ';'");
    check(&setting, &[("n=300;", "2..5 '300' was refused")]);
    let either = peg!("(%a+ => { |_, word: &str| small(word) } / %a+) ';'");
    check(&either, &[("abc?", "3..4 expected ';' or a letter, found '?'")]);
    let labelled = peg!("'n=' (%d+ => { |_, n: &str| small(n) })^'too large' ';'");
    check(&labelled, &[("n=300;", "2..5 too large")]);
    let spaced = peg!(
        "s <- (n 'k'?) => { |_, n: &str| small(n) } ';'  #[token] n <- %d+  #[skip] space <- ' '"
    );
    check(&spaced, &[("300 ;", "0..3 '300' was refused")]);
}

#[test]
fn json_without_any_annotation_reads_well() {
    peg! { grammar Json = file("examples/grammars/json.peg"); }
    let values = r#"'"', '-', '0', '[', ']', 'false', 'null', 'true', '{' or [1-9]"#;
    let character = r#"any character except a control character, '"' and '\'"#;
    check(
        &Json,
        &[
            ("[tru]", &format!("1..2 expected {values}, found 'tru'")),
            (
                "\"abc",
                &format!(
                    r#"4..4 expected '"', '\' or {character}, found end of input | 0..1 this '"' is not closed"#
                ),
            ),
            ("[[], {} x]", "8..9 expected ',' or ']', found 'x'"),
            ("{\"a\": [[]}", "9..10 expected ',' or ']', found '}' | 6..7 this '[' is not closed"),
        ],
    );
}

#[test]
fn a_range_of_bytes_is_one_range_in_hexadecimal() {
    let error = peg!("#![bytes] %x00-7F").parse(b"\xFF").unwrap_err();
    assert_eq!(error.message(), r"expected [\x00-\x7F], found '\xFF'");
}

peg! {
    grammar Script {
        program   <- statement*
        statement <- word<"let"> name "=" expr ";" / word<"begin"> statement* word<"end">
        expr      <- #[left] expr ("==" / "+") expr / number / string / name / "(" expr ")"
        #[token] name   <- !word<"let" / "begin" / "end"> %a %w*
        #[token] number <- %d+ ("." %d+)?
        #[token] #[expected = "a string"] string <- '"' ("\\" ["n" '"'] / [^ '"' '\\' '\n'])* '"'
        #[token] word<text> <- text !%w
        #[skip] space <- %s / "//" [^'\n']* / "/*" (!"*/" .)* "*/"
    }
}

#[test]
fn tokens_are_named_and_shown_whole() {
    check(
        &Script,
        &[
            ("let a = ;", "8..9 expected '(', a string, name or number, found ';'"),
            (
                "let a = 1 2.5;",
                "10..13 expected ';', '+' or '==', found '2.5' | 9..9 ';' may be missing here",
            ),
            ("let a == 1;", "7..8 expected '(', a string, name or number, found '='"),
            ("let == 1;", "4..6 expected name, found '=='"),
            ("let \"a b\"", "4..9 expected name, found '\"a b\"'"),
            ("letter", "0..6 expected end of input, 'begin' or 'let', found 'letter'"),
            ("let größe", "6..11 expected '=', found 'öße'"),
            ("let end = 1;", "4..7 expected name, found the keyword 'end'"),
        ],
    );
}

#[test]
fn a_note_points_at_the_opener_or_at_the_end_of_the_token_before() {
    for (subject, notes) in [
        ("let a = 1 // one\n  let b = 2;", "9..9 ';' may be missing here"),
        ("let a = 1?", ""),
        ("let a = (1 + (2);", "8..9 this '(' is not closed"),
        ("let a = (1 + (2 +", "13..14 this '(' is not closed"),
        ("let a = (1 2);", ""),
        ("let a = \"one\nlet b = \"two\";", "8..9 this '\"' is not closed"),
        ("let a = \"\\q\";", ""),
        ("let a = 1; /* one", "11..13 this '/*' is not closed"),
        ("begin begin end let a = 1;", "0..5 the block that starts here is not closed"),
    ] {
        let told = told(&Script.parse(subject).unwrap_err());
        assert_eq!(told.split_once(" | ").map_or("", |both| both.1), notes, "{subject}: {told}");
    }
    let quoted = peg!(r#"{:q: ['"] :} (!=q .)* =q"#);
    assert_eq!(quoted.parse("'a\"").unwrap_err().notes()[0].span(), 0..1);
}

#[test]
fn the_alternate_form_draws_the_notes() {
    let drawn = "\
line 3, column 4: expected ')', '+' or '==', found ';'
  |
3 | + 2;
  |    ^
note: line 2, column 17: this '(' is not closed
  |
2 | /* é */ let a = (1
  |                 ^";
    let error = Script.parse("\n/* é */ let a = (1\n+ 2;").unwrap_err();
    assert_eq!(format!("{error:#}"), drawn);
    assert_eq!(Some(&*error.to_string()), drawn.lines().next());
    let error = Script.parse("/* é */ let a = (1 /* é */;").unwrap_err();
    assert_eq!(error.notes()[0].to_string(), "line 1, column 17: this '(' is not closed");
}

#[test]
fn a_note_in_a_stream_has_its_place_in_the_stream() {
    let (record, text) = (peg!("'(' %a* ')' %nl"), "(a)\n".repeat(100_000) + "(b;");
    let mut stream = record.stream_chunks(text.as_bytes().chunks(1000));
    let error = std::iter::repeat_with(|| stream.next_record().err()).flatten().next().unwrap();
    assert_eq!(error.notes()[0].span(), 400_000..400_001);
    assert!(error.notes()[0].to_string().starts_with("line 100001, column 1: "));
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_place_and_the_notes() {
    let error = peg!("'(' %a* ')'^close").parse("(ab;").unwrap_err();
    let diagnostic: &dyn miette::Diagnostic = &error;
    let labels =
        diagnostic.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary()));
    assert_eq!(Vec::from_iter(labels), [(3, 1, true), (0, 1, false)]);
    assert_eq!(diagnostic.code().unwrap().to_string(), "close");
}
