//! What the names in a run-time pattern can stand for, and how its mistakes are reported.

use repeg::lpeg::{R, V};
use repeg::{Cursor, Custom, Definitions, ErrorKind, Pattern, Peg};
use std::collections::{BTreeMap, HashMap};

#[derive(Debug, PartialEq)]
struct Metres(u32);

fn definitions() -> Definitions {
    Definitions::new()
        .function("trim", str::trim)
        .function("byte", str::parse::<u8>)
        .function("metres", |count: u32| Custom::new(Metres(count)))
        .function("feet", |length: &Metres| length.0 * 3)
        .function("or_zero", |first: &str, second: Option<i64>| (first.len(), second.unwrap_or(0)))
        .function("hashed", HashMap::from([("a".to_string(), 1)]))
        .function("sorted", BTreeMap::from([("a", "first")]))
        .match_time("small", |_: &mut Cursor, number: u32| (number < 10).then_some(number))
        .text("both", "%1%1")
        .number("two", 2)
        .pattern("d", R("01"))
        .pattern("open", V("inner"))
}

#[test]
fn each_kind_of_definition_is_used() {
    let cases = [
        (".* -> trim", " a ", r#"["a"]"#),
        (".* ->? byte", "255", "[255]"),
        (".* -> metres", "2", "[Metres(2)]"),
        (".* -> metres -> feet", "2", "[6]"),
        ("{.*} -> or_zero", "ab", "[2, 0]"),
        ("(. -> hashed)*", "ab", "[1]"),
        ("(. -> sorted)*", "ba", r#"["first"]"#),
        (".* => small / {.*}", "7", "[7]"),
        (".* => small / {.*}", "70", r#"["70"]"#),
        ("{.} -> both %both", "a%1%1", r#"["aa"]"#),
        ("({%two} {.}) -> two", "abc", r#"["c"]"#),
        ("{%d*} {[2%d]*}", "0121", r#"["01", "21"]"#),
        ("outer <- %open  inner <- {.}", "x", r#"["x"]"#),
    ];
    for (source, subject, expected) in cases {
        let peg = Peg::with_definitions(source, &definitions()).unwrap();
        assert_eq!(peg.parse(subject).unwrap().to_string(), expected, "{source}");
    }
}

#[test]
fn a_function_that_fails_ends_the_parse_at_its_pattern() {
    let peg = Peg::with_definitions("'=' .* ->? byte", &definitions()).unwrap();
    let error = peg.parse("=256").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..4));
}

#[test]
fn patterns_keep_their_own_meanings_of_one_name() {
    let yielding = |number: i64| Definitions::new().function("f", move || number);
    let inner = |number| Peg::with_definitions(". -> f", &yielding(number)).unwrap();
    let definitions = yielding(3).pattern("one", inner(1)).pattern("two", inner(2));
    let outer = Peg::with_definitions("%one %two . -> f", &definitions).unwrap();
    assert_eq!(outer.parse("abc").unwrap().to_string(), "[1, 2, 3]");
}

#[test]
fn a_mistake_names_its_cause_and_place() {
    let cases = [
        ("a <- 'é' b", "there is no rule named `b`", (1, 10)),
        ("a <- b\nb <- ('x'?)*", "never end", (2, 6)),
        (". -> trin", "`trin` is not defined", (1, 6)),
        (". => trim", "`trim` follows `=>`, so it must be defined with `match_time`", (1, 1)),
        (". -> small", "`small` is a match-time function", (1, 1)),
        (". %trim", "`trim` must be a pattern", (1, 3)),
        (". -> d", "`d` must be a function", (1, 6)),
        (". -> { 1 }", "cannot hold Rust code", (1, 6)),
        ("#![bytes] .", "for bytes", (1, 1)),
    ];
    for (source, cause, place) in cases {
        let error = Peg::with_definitions(source, &definitions()).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!((error.line(), error.column()), place, "{error}");
    }
}

#[test]
fn an_error_prints_with_its_line_and_a_caret() {
    let error = Peg::new("list <- itme\nitem <- .").unwrap_err();
    let expected = "error: there is no rule named `itme`\n --> <pattern>:1:9\n  |\n\
                    1 | list <- itme\n  |         ^^^^\nhelp: did you mean `item`?";
    assert_eq!(error.to_string(), expected);
    assert_eq!(error.diagnostics()[0].range(), 8..12);
}

#[test]
fn warnings_are_kept_with_the_pattern() {
    let peg = Peg::new("a <- 'x'\nb <- 'y'").unwrap();
    let found: Vec<_> =
        peg.warnings().iter().map(|found| (found.warning(), found.line())).collect();
    assert_eq!(found, [(Some("unused_rule"), 2)]);
}

#[cfg(feature = "macros")]
#[test]
fn a_macro_calls_a_run_time_pattern() {
    let word = Peg::new("{%a+}").unwrap();
    assert_eq!(repeg::peg!("%word (',' %word)*").parse("a,bc").unwrap(), ["a", "bc"]);
}

#[test]
fn a_match_time_function_may_follow_percent() {
    let skip = |cursor: &mut repeg::Cursor| cursor.take(2).map(str::len);
    let definitions = Definitions::new().match_time("skip", skip);
    let peg = Peg::with_definitions(". %skip {.}", &definitions).unwrap();
    assert_eq!(peg.parse("abcd").unwrap().to_string(), r#"[2, "d"]"#);
    assert_eq!(peg.match_len("ab"), Ok(None));
    let endless = Peg::with_definitions("%skip*", &definitions).unwrap_err();
    assert!(endless.message().contains("would never end"), "{endless}");
}
