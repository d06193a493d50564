//! What a failed parse says.

use repeg::{Error, ErrorKind, Input, Limits, Pattern, peg};

/// Checks each message as the rules stand, with no passes, and with every rule memoised.
macro_rules! messages {
    ($({ $($(#[$attribute:meta])* $rule:ident <- $body:tt)+ } $($subject:literal => $message:literal),+;)*) => {$({
        peg! {
            grammar Usual { $($(#[$attribute])* $rule <- $body)+ }
            #[without_passes(all)]
            grammar Plain { $($(#[$attribute])* $rule <- $body)+ }
            grammar Memoised { $(#[memo] $(#[$attribute])* $rule <- $body)+ }
        }
        $(
            let error = Usual.parse($subject).unwrap_err();
            assert_eq!(format!("{}: {}", error.offset(), error.message()), $message);
            assert_eq!(Plain.parse($subject).unwrap_err(), error);
            assert_eq!(Memoised.parse($subject).unwrap_err(), error);
            let on_the_heap = Input::new($subject).limits(Limits::new().native_stack(0));
            assert_eq!(Usual.parse(on_the_heap).unwrap_err(), error);
        )+
    })*};
}

#[test]
fn the_error_is_at_the_farthest_position_with_a_sorted_set() {
    messages! {
        { S <- (Item* !.)  Item <- ([a-z]+ "=" [0-9]+ ";") }
        "a=1;bb=22x" => "9: expected ';' or a digit, found 'x'",
        "a=1;?" => "4: expected a lowercase letter or end of input, found '?'",
        "a" => "1: expected '=' or a lowercase letter, found end of input";
        { S <- (("a" / "bc") / [^b]) } "b" => "0: expected 'a', 'bc' or any character except 'b', found 'b'";
        { S <- (&"a" / "b") } "a" => "0: expected end of input, found 'a'";
        { S <- ("while" / "in" "x" / "if" / "in") } "ix" => "0: expected 'if', 'in' or 'while', found 'i'";
        { S <- (%i "select") } "zzzzzzzz" => "0: expected 'select', found 'z'";
        { S <- ("a"?) } "b" => "0: expected 'a' or end of input, found 'b'";
        { S <- ({:k: %a+ :} "-" =k) } "ab-ac" => "3: expected 'ab', found 'a'";
    }
}

#[test]
fn predicates_and_white_space_add_no_noise() {
    messages! {
        { S <- (!Kw [a-z]+ ";")  Kw <- ("let" [0-9]) }
        "let!" => "3: expected ';' or a lowercase letter, found '!'",
        "let1" => "0: unexpected 'l'";
        { S <- (W "a" W "," W "b")  W <- (%s*) } "a  b" => "3: expected ',', found 'b'";
        { S <- ("a" W ";")  W <- ((" " / "\t" / "\n")*) } "a b" => "2: expected ';', found 'b'";
        { S <- ("a" %s+ "b") } "ab" => "1: expected white space, found 'b'";
        { S <- ("/*" (!"*/" .)* "*/") } "/* a" => "4: expected '*/' or any character, found end of input";
    }
}

#[test]
fn an_expected_name_stands_for_the_insides_of_its_rule() {
    messages! {
        {
            S <- (Value !.)
            #[expected = "a value"] Value <- (Number / "[" Gap Value "]")
            #[expected = "a number"] Number <- ("-"? %d+ ("." %d+)?)
            #[expected = ""] Gap <- (("#" %a*)*)
        }
        "?" => "0: expected a value, found '?'",
        "[-?" => "1: expected a value, found '-'",
        "[12?" => "3: expected ']', found '?'",
        "[#a[1]" => "6: expected ']', found end of input";
    }
}

#[test]
fn a_long_set_is_cut_short_only_in_the_message() {
    let error =
        peg!("'aa'/'bb'/'cc'/'dd'/'ee'/'ff'/'gg'/'hh'/'ii'/'jj'/'kk'/'ll'").parse("").unwrap_err();
    assert_eq!(error.expected().len(), 12);
    assert!(error.message().ends_with("'ii' or one of 3 more, found end of input"), "{error}");
}

fn failure(subject: &str) -> Error {
    peg!("[^!]*").parse(subject).unwrap_err()
}

#[test]
fn lines_end_with_lf_or_crlf_and_columns_count_characters() {
    for (subject, place) in
        [("!", (1, 1)), ("a\n!", (2, 1)), ("a\r\n\r\né€!", (3, 3)), ("a\r!", (1, 3))]
    {
        let error = failure(subject);
        assert_eq!((error.line(), error.column()), place, "{subject:?}");
        assert_eq!((error.kind(), error.found()), (ErrorKind::NoMatch, Some('!')));
    }
    assert_eq!(peg!("'a'").parse("€").unwrap_err().span(), 0..3);
    let error = peg!(
        #[bytes]
        "..'a'"
    )
    .parse(b"\xc3\xa9\xff")
    .unwrap_err();
    assert_eq!(error.to_string(), r"line 1, column 3: expected 'a', found '\xFF'");
}

#[test]
fn the_alternate_form_draws_the_line() {
    let drawn = |subject| format!("{:#}", failure(subject)).split_once('\n').unwrap().1.to_owned();
    assert_eq!(drawn("a\r\nb!c\r\nd"), "  |\n2 | b!c\n  |  ^");
    assert_eq!(drawn("\t漢\x1b!"), "  |\n1 |     漢\\x1B!\n  |           ^");
    let long = format!("{0}!{0}", "é".repeat(100_000));
    let side = "é".repeat(30);
    assert_eq!(drawn(&long), format!("  |\n1 | ...{side}!{side}...\n  | {:33}^", ""));
    let at_the_end = peg!("'a' %cr 'b'").parse("a\r\n").unwrap_err();
    assert!(format!("{at_the_end:#}").ends_with("1 | a\n  |  ^"), "{at_the_end:#}");
}

#[test]
fn the_caret_is_under_its_character_after_wide_and_combining_ones() {
    let rows = [
        ("✅⭐⚡", 6),
        ("漢字ｶﾞ한", 8),
        ("น้ำที่", 3),
        ("שָׁלוֹם", 4),
        ("e\u{301}\u{200D}\u{A0}\u{3000}", 4),
        ("\u{1112}\u{1161}\u{11AB}🌡😀", 5),
    ];
    for (before, width) in rows {
        let drawn = format!("{:#}", peg!("[^!]*").parse(&format!("{before}!")).unwrap_err());
        assert!(drawn.ends_with(&format!("{before}!\n  | {:width$}^", "")), "{drawn}");
    }
}

#[test]
fn an_error_prints_on_one_line_and_outlives_its_subject() {
    let error = peg!("'a' %cr").parse(&String::from("a\n")).unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync + 'static> = error.into();
    assert_eq!(boxed.to_string(), r"line 1, column 2: expected '\r', found '\n'");
    let error = peg!(r#". ->? { |_| Err::<(), _>("one\r\ntwo") }"#).parse("a").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 1: one two");
}

#[test]
fn another_pattern_and_a_guard_take_part_in_the_explanation() {
    let number = peg!("%d+ ('.' %d+)?");
    let error = peg!("'(' %number ')'").parse("(1x").unwrap_err();
    assert_eq!(error.expected(), ["')'", "'.'", "a digit"]);
    let error = peg!("'(' %d+ => { |_, n: u32| n < 10 } ')'").parse("(12)").unwrap_err();
    assert_eq!(error.span(), 1..3);
}
