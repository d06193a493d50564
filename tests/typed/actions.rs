//! Functions, constructors, closures and constants.

use repeg::{Error, ErrorKind, Pattern, peg};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::error::Error as _;
use std::num::ParseIntError;

#[derive(Debug, PartialEq)]
enum Token<'i> {
    End,
    F64(f64),
    Name(String),
    Word(&'i str),
    Text(Cow<'i, str>),
    Pair(char, Option<u8>),
    List(Vec<Token<'i>>),
    Not(Box<Token<'i>>),
}

#[test]
fn a_constructor_takes_the_values_converted_to_its_fields() -> Result<(), Error> {
    peg! {
        grammar Tokens {
            token: Token<'i> <- "." -> { Token::End }
                / %d+ -> Token::F64
                / "$" { %a+ } -> Token::Name
                / { %l+ } -> Token::Word
                / '"' {~ ("\\\"" -> "\"" / [^'"'])* ~} -> Token::Text '"'
                / ({ %u } { %d }?) -> Token::Pair
                / "[" (token " "?)* -> Token::List "]"
                / "!" token -> Box::new -> Token::Not
        }
    }
    let wanted = vec![
        Token::End,
        Token::F64(1.0),
        Token::Name("a".into()),
        Token::Word("b"),
        Token::Text("c\"".into()),
        Token::Pair('D', Some(4)),
        Token::Not(Box::new(Token::End)),
    ];
    assert_eq!(Tokens.parse(r#"[. 1 $a b "c\"" D4 !.]"#)?, Token::List(wanted));
    Ok(())
}

#[test]
fn a_path_may_be_generic_or_a_method() -> Result<(), Error> {
    let pattern = peg!(
        "%a -> String::from %a -> str::to_uppercase %d -> Some %d ->? str::parse::<u8>"
            as (_, _, Option<&str>, _)
    );
    assert_eq!(pattern.parse("ab12")?, ("a".into(), "B".into(), Some("1"), 2));
    let map = peg!("({%a} '=' {%d} ','?)* -> BTreeMap::from_iter" as BTreeMap<&str, &str>);
    assert_eq!(map.parse("a=1,b=2")?, BTreeMap::from([("a", "1"), ("b", "2")]));
    Ok(())
}

#[test]
fn closures_infer_their_parameters_or_convert_to_them() -> Result<(), Error> {
    peg! {
        grammar Closures {
            all: (usize, u32, i8, Vec<&'i str>, u8, bool, Option<u8>) <-
                ({ %a+ } {}) -> { |word, end| word.len() + end }
                ({ %d } { %d }*) -> { |a: u32, rest: Vec<u32>| a + rest.iter().sum::<u32>() }
                "-" -> { || -1 }
                ({ %a } { %a }*) -> { |first, mut rest| { rest.push(first); rest } }
                {: { %d } { %d } :} -> { |(a, b): (u8, u8)| -> u8 { if a > b { return a; } b } }
                "!"? -> { |mark| !mark.is_empty() }
                .* -> { move |rest| Some(rest.strip_prefix('+')?.len() as u8) }
        }
    }
    assert_eq!(Closures.parse("ab123-xy49!+..")?, (4, 6, -1, vec!["y", "x"], 9, true, Some(2)));
    Ok(())
}

#[test]
fn a_constant_is_evaluated_for_each_match() -> Result<(), Error> {
    let pattern =
        peg!("('a' -> { Vec::new() } / 'b' -> { let one = 1; vec![one] })*" as Vec<Vec<u8>>);
    assert_eq!(pattern.parse("aba")?, [vec![], vec![1], vec![]]);
    Ok(())
}

#[test]
fn a_fallible_action_keeps_its_error_as_the_source() {
    let pattern = peg!("'#' %w+ ->? { |hex| u8::from_str_radix(hex, 16) } ';'" as u8);
    assert_eq!(pattern.parse("#ff;"), Ok(255));
    let error = pattern.parse("#fg;").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..3));
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn a_fallible_closure_may_use_the_question_mark_or_never_fail() {
    let pattern = peg!("%w+ ->? { |text| { let n: u8 = text.parse()?; Ok(n / 2) } }" as u8);
    assert_eq!(pattern.parse("8"), Ok(4));
    assert!(pattern.parse("x").unwrap_err().source().unwrap().is::<ParseIntError>());
    let checked = peg!(
        "{%d+} ->? { |n: u8| if n < 13 { Ok(n) } else { Err(format!(\"no month {n}\")) } }" as u8
    );
    assert_eq!(checked.parse("13").unwrap_err().to_string(), "line 1, column 1: no month 13");
}

#[test]
fn an_accumulator_changes_the_previous_value() -> Result<(), Error> {
    peg! {
        grammar Sum {
            sum: i32    <- number (plus / ("-" number) >> i32::wrapping_sub / "!" >> { |n| -n })*
            plus        <- ("+" number) >> { |a, b| a + b }
            number: i32 <- { %d+ }
        }
    }
    assert_eq!(Sum.parse("1+5-2!+1")?, -3);
    let texts = peg!("{%d+} ('+' {%d+} >> { |a: u32, b: u32| a + b })*" as u32);
    assert_eq!((texts.parse("1")?, texts.parse("1+2+30")?), (1, 33));
    let list = peg!("s <- {| (n ('*' n >> { |a, b| a * b })* ','?)* |}  n: u8 <- {%d}");
    assert_eq!(list.parse("2*3,4")?, [6, 4]);
    let counted = peg!("'' -> { 0 } (. >> { |n| n + 1 })*" as usize);
    assert_eq!(counted.parse("añb")?, 3);
    Ok(())
}

#[test]
fn an_accumulator_that_may_fail_ends_the_parse_at_its_pattern() {
    let typed = peg!(
        "{%d+} (('+' {%d+}) >>? { |a: u8, b: u8| a.checked_add(b).ok_or(\"overflow\") })*" as u8
    );
    let untyped =
        peg!("{%d+} (('+' {%d+}) >>? { |a: u8, b: u8| a.checked_add(b).ok_or(\"overflow\") })*");
    assert_eq!(
        (typed.parse("1+2+3"), untyped.parse("1+2+3").unwrap()[0].as_i64()),
        (Ok(6), Some(6))
    );
    for error in [typed.parse("1+255+3").unwrap_err(), untyped.parse("1+255+3").unwrap_err()] {
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..5));
    }
}

#[test]
fn a_fold_of_no_values_is_an_error() {
    let pattern = peg!("{%d}* ~> { |a: u8, b: u8| a + b }" as u8);
    assert_eq!(
        (pattern.parse("123"), pattern.parse("").unwrap_err().kind()),
        (Ok(6), ErrorKind::Capture)
    );
}

#[test]
fn a_fold_starts_from_the_first_value() -> Result<(), Error> {
    let pattern = peg!(
        "s <- (n {: {[+-]} n :}*) ~> { |a, (sign, b)| if sign == \"+\" { a + b } else { a - b } }  n: i32 <- {%d}"
            as i32
    );
    assert_eq!(pattern.parse("1-5+2")?, -2);
    let spread = peg!("s <- (n {: {[+-]} n :}*) ~> apply  n: i32 <- {%d}" as i32);
    fn apply(a: i32, sign: &str, b: i32) -> i32 {
        if sign == "+" { a + b } else { a - b }
    }
    assert_eq!(spread.parse("1-5+2")?, -2);
    assert_eq!(peg!("({%d} (',' {%d})*) ~> { |a: u8, b: u8| a.max(b) }" as u8).parse("1,7,3")?, 7);
    assert_eq!(peg!("s <- n+ ~> u8::max  n: u8 <- {%d}" as u8).parse("173")?, 7);
    assert_eq!(peg!("s <- (n ','?)+ ~> u8::max  n: u8 <- {%d}" as u8).parse("1")?, 1);
    Ok(())
}

#[test]
fn return_and_the_question_mark_leave_only_the_action() -> Result<(), Error> {
    let early = true;
    let pattern = peg!("('a' -> { if early { return 7; } 1 } {%d})*" as Vec<(u8, char)>);
    assert_eq!(pattern.parse("a1a2")?, [(7, '1'), (7, '2')]);
    let result = peg!(
        "('a' -> { if early { return Ok(7); } Err(()) } {%d})*" as Vec<(Result<u8, ()>, char)>
    );
    assert_eq!(result.parse("a1a2")?, [(Ok(7), '1'), (Ok(7), '2')]);
    let none: Option<u8> = None;
    assert_eq!(
        peg!("'a' -> { Some(none? + 1) } {.}" as (Option<u8>, char)).parse("ab")?,
        (None, 'b')
    );
    let untyped = peg!("'a' -> { if early { return 7; } 1 } {.}");
    assert_eq!(untyped.parse("ab")?.to_string(), r#"[7, "b"]"#);
    Ok(())
}

#[test]
fn the_first_value_of_a_fold_may_come_from_a_choice_and_differ_from_the_rest() {
    let pattern = peg!(
        "(('a' -> { 1 } / 'b' -> { 2 }) {: {.} {.} :}*) ~> { |n, x, y| n + x.len() + y.len() }"
            as usize
    );
    assert_eq!(pattern.parse("bxy"), Ok(4));
}
