//! Labelled failures and recovery.

use repeg::{Error, ErrorKind, Pattern, peg};
use std::cell::Cell;

fn places(errors: &[Error]) -> Vec<(usize, &str)> {
    errors.iter().map(|error| (error.offset(), error.label().unwrap_or("-"))).collect()
}

#[test]
fn no_choice_or_loop_catches_a_label() {
    let pattern = peg!("('a' 'b'^no_b / 'ac')+ / 'abac'");
    let error = pattern.parse("abac").unwrap_err();
    assert_eq!((error.kind(), error.label()), (ErrorKind::NoMatch, Some("no_b")));
    assert_eq!(error.to_string(), "line 1, column 4: no_b: expected 'b', found 'c'");
    assert_eq!(pattern.match_len("abac").unwrap_err().label(), Some("no_b"));
    assert_eq!(peg!("'a' %{stop}").find("xa").unwrap_err().offset(), 2);
    assert_eq!(
        peg!("%inner / .*", inner = peg!("%{stop}")).parse("").unwrap_err().label(),
        Some("stop")
    );
}

#[test]
fn inside_a_predicate_a_label_only_fails() {
    let inner = peg!("'a' 'b'^no_b");
    rows! {
        ("!('a' %{stop}) .") "a" => 1;
        ("&('a' 'b'^no_b) {} / .") "ab" => "[0]", "ac" => 1;
        ("s <- !t .  t <- 'a' t^no_t") "aac" => 1;
        ("!%inner .") "ac" => 1;
    }
    let recovering = peg!("s <- !('a' 'b'^no_b) .*  no_b <- ''").parse_recovering("ac");
    assert!(recovering.output.is_some() && recovering.errors.is_empty());
}

macro_rules! statements {
    ($($(#[$outer:meta])* $name:ident $(#[$inner:meta])*;)*) => {peg! {$(
        $(#[$outer])*
        grammar $name {
            block <- statement* !.
            $(#[$inner])*
            statement <- {| {%a+} "=" value^no_value ";"^no_end |} %nl?
            $(#[$inner])*
            value <- {%d+} / "(" value^no_value ")"^fatal
            no_value <- [^ ';' ')']* -> "?"
            no_end <- ""
        }
    )*}};
}

statements! {
    Usual;
    #[without_passes(all)] Plain;
    Memoised #[memo];
}

#[test]
fn recovery_gives_the_output_with_every_error() {
    let subject = "a=1;\nb=x;\nc=(y)\nd=4;";
    for recovered in [
        Usual.parse_recovering(subject),
        Plain.parse_recovering(subject),
        Memoised.parse_recovering(subject),
    ] {
        let output = recovered.output.unwrap().to_string();
        assert_eq!(output, r#"[{"a", "1"}, {"b", "?"}, {"c", "?"}, {"d", "4"}]"#);
        assert_eq!(
            Vec::from_iter(recovered.errors.iter().map(Error::to_string)),
            [
                "line 2, column 3: no_value: expected '(' or a digit, found 'x'",
                "line 3, column 4: no_value: expected '(' or a digit, found 'y'",
                r"line 3, column 6: no_end: expected ';', found '\n'",
            ]
        );
    }
}

#[test]
fn no_other_method_reports_success_after_a_recovery() {
    let subject = "a=x;b=y;";
    let first = [
        Usual.parse(subject).err(),
        Usual.parse_prefix(subject).err(),
        Usual.match_len(subject).err(),
        Usual.find(subject).err(),
        Usual.trace(subject).0.err(),
    ];
    for error in first {
        assert_eq!(places(&[error.unwrap()]), [(2, "no_value")]);
    }
}

#[test]
fn the_error_that_ends_a_recovering_parse_comes_last() {
    for (subject, errors) in
        [("a=x;b=(1;", [(2, "no_value"), (8, "fatal")]), ("a=x;1", [(2, "no_value"), (4, "-")])]
    {
        let recovered = Usual.parse_recovering(subject);
        assert!(recovered.output.is_none());
        assert_eq!(places(&recovered.errors), errors);
        assert_eq!(Memoised.parse_recovering(subject).errors, recovered.errors);
    }
}

#[test]
fn a_recovery_in_an_abandoned_branch_is_no_error() {
    let pattern = peg!("s <- 'a' 'b'^no_b '!' / 'a' 'c'^no_c '?'  no_b <- ''  no_c <- ''");
    assert_eq!(places(&pattern.parse_recovering("a?").errors), [(1, "no_c")]);
}

#[test]
fn recovery_calls_no_function_twice() {
    let (guards, actions) = (Cell::new(0), Cell::new(0));
    let pattern = peg!(
        "s <- (('a' 'b'^no_b) => { |_| { guards.set(guards.get() + 1); true } })*
         no_b <- '' -> { actions.set(actions.get() + 1) }"
    );
    assert_eq!(places(&pattern.parse_recovering("aaba").errors), [(1, "no_b"), (4, "no_b")]);
    assert_eq!((guards.get(), actions.get()), (3, 2));
}
