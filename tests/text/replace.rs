//! Replacing with templates, closures and maps.

use repeg::{ErrorKind, Input, Match, Pattern, Values, peg};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

#[test]
fn a_template_inserts_the_match_its_captures_and_its_named_groups() {
    let setting = peg!("{ {%a+} '=' {%d+} } {:unit: 'px' :}?");
    for (template, expected) in [
        ("", "(, )"),
        ("x", "(x, x)"),
        ("<%0>", "(<a=1px>, <bc=23>)"),
        ("%1", "(a=1, bc=23)"),
        ("%3→%2", "(1→a, 23→bc)"),
        ("%2%2%{2}0", "(aaa0, bcbcbc0)"),
        ("%3%%", "(1%, 23%)"),
        ("%%1", "(%1, %1)"),
        ("[%{unit}]", "([px], [])"),
        ("$1\\1", "($1\\1, $1\\1)"),
    ] {
        assert_eq!(setting.replace_all("(a=1px, bc=23)", template).unwrap(), expected);
    }
    let owned = String::from("%2");
    assert_eq!(setting.replace("a=1 b=2", &owned).unwrap(), "a b=2");
    assert_eq!(setting.replace("a=1 b=2", owned).unwrap(), "a b=2");
}

#[test]
fn a_template_takes_the_values_of_captures() {
    assert_eq!(peg!("{} %a+ {}").replace_all("ab cd", "%1-%2").unwrap(), "0-2 3-5");
    assert_eq!(peg!("{~ ('a' -> 'A' / %a)+ ~}").replace_all("bab c", "%1!").unwrap(), "bAb! c!");
    assert_eq!(peg!("{:k: %a -> '<%0>' :} {%d}").replace("a1", "%2%{k}%1").unwrap(), "1<a><a>");
    assert_eq!(peg!("{| {:k: %a :} |}").replace("a1", "%{k}%{k}").unwrap(), "aa1");
    assert_eq!(peg!("{%a}+").replace("abcdefghijkl", "%{12}%9").unwrap(), "li");
}

#[test]
fn the_captures_of_an_embedded_pattern_count_as_the_callers() {
    let (pair, gap) = (peg!("{%a} '=' {%d}"), peg!("' '+"));
    let entry = peg!("{'#'} %gap %pair {';'}");
    assert_eq!(entry.replace("# a=1;", "%4%3%2%1").unwrap(), ";1a#");
}

#[test]
fn an_action_runs_once_however_often_the_template_uses_it() {
    let calls = std::cell::Cell::new(0);
    let count = |_: &str| calls.replace(calls.get() + 1) as i64;
    assert_eq!(peg!("%a -> count").replace_all("ab", "%1%1,").unwrap(), "00,11,");
}

#[test]
fn a_template_sees_the_captures_beneath_a_typed_grammars_actions() {
    let date = peg!("{%d^4} '-' {%d^2} '-' {%d^2}" as (u16, u8, u8));
    assert_eq!(date.replace("on 2026-01-09.", "%3/%2/%1").unwrap(), "on 09/01/2026.");
    peg! {
        grammar Sum {
            sum: u32 <- (number "+" number) -> { |a: u32, b: u32| a + b }
            number: u32 <- { [0-9]+ }
        }
    }
    assert_eq!(Sum.replace_all("1+20 3+4", "%2+%1").unwrap(), "20+1 4+3");
    assert_eq!(Sum.replace_all("1+20 3+4", |_: Match, n: u32| n.to_string()).unwrap(), "21 7");
}

#[test]
fn a_bad_template_is_an_error_even_when_nothing_matches() {
    let pair = peg!("pair <- word '=' {:value: %d+ :}  word <- {%a+}");
    for (template, offset, cause) in [
        ("100%", 3, "`%` must be followed"),
        ("é%s", 2, "`%` must be followed"),
        ("%{value", 0, "no closing `}`"),
        ("a%{}", 1, "names no group"),
        ("%1%3", 2, "the pattern has no capture 3"),
        ("%{key}", 0, "the pattern has no group named `key`"),
    ] {
        for subject in ["", "a=1"] {
            let error = pair.replace_all(subject, template).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::Template, offset), "{template}");
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
    let nested = peg!("p <- '(' p* ')'");
    assert_eq!(nested.replace("", "%1").unwrap_err().kind(), ErrorKind::Template);
}

#[test]
fn a_capture_that_gives_no_text_is_an_error_at_its_match() {
    let error = peg!("{%a}+").replace_all("ab\n c", "%2").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Capture, 2, 2));
    let error = peg!("{%a}+").replace_all("a", format!("%{{{}}}", usize::MAX)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Capture);
    let error = peg!("{| %a |}").replace_all(" a", "%1").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Capture, 1));
}

#[test]
fn only_the_template_is_read_as_one() {
    let word = peg!("{%S+}");
    assert_eq!(word.replace_all("%1 %", "<%1>").unwrap(), "<%1> <%>");
    assert_eq!(word.replace_all("a", |_: Match| "%0%").unwrap(), "%0%");
    assert_eq!(word.replace_all("a", BTreeMap::from([("a", "%0%")])).unwrap(), "%0%");
}

#[test]
fn a_closure_takes_the_match_or_the_match_and_the_output() {
    let word = peg!("{%a} %a*");
    let replaced = [
        word.replace_all("ab cd", |m: Match| m.text().to_uppercase()),
        word.replace_all("ab cd", |m: &Match| m.text().to_uppercase()),
        word.replace_all("ab cd", |m: Match<'_>| format!("{:?}", m.range())),
        word.replace_all("ab cd", |_: Match, values: Values| values[0].to_string()),
        word.replace_all("ab cd", |_| "-"),
    ];
    assert_eq!(replaced.map(Result::unwrap), ["AB CD", "AB CD", "0..2 3..5", "a c", "- -"]);
}

#[test]
fn a_map_is_asked_for_the_first_capture_or_the_match_and_may_have_no_entry() {
    let names = HashMap::from([("user".to_owned(), "root"), ("<".to_owned(), "&lt;")]);
    assert_eq!(peg!("'$' {%a+}").replace_all("$user $other", &names).unwrap(), "root $other");
    assert_eq!(peg!("[<>]").replace_all("<a>", names).unwrap(), "&lt;a>");
    let numbers = BTreeMap::from([("one", String::from("1"))]);
    assert_eq!(peg!("%a+").replace("one one", &numbers).unwrap(), "1 one");
}

#[test]
fn a_byte_pattern_replaces_bytes() {
    peg! { #[bytes] grammar High = "{%x80-FF}"; }
    let subject = b"a\xFFb\x80";
    assert_eq!(*High.replace_all(subject, "[%1]").unwrap(), *b"a[\xFF]b[\x80]");
    assert_eq!(*High.replace(subject, b"\xFE%0").unwrap(), *b"a\xFE\xFFb\x80");
    let lower = |m: Match<[u8]>| [m.text()[0] & 0x7F];
    assert_eq!(*High.replace_all(subject, lower).unwrap(), *b"a\x7Fb\0");
    let table = HashMap::from([(vec![0x80], "€")]);
    assert_eq!(*High.replace_all(subject, &table).unwrap(), *b"a\xFFb\xE2\x82\xAC");
}

#[test]
fn chosen_matches_are_replaced_and_counted() {
    let digit = peg!("%d");
    assert_eq!(digit.replace_some("1 2 3", .., "x").unwrap(), ("x x x".into(), 3));
    assert_eq!(digit.replace_some("1 2 3", 1..=1, "x").unwrap(), ("1 x 3".into(), 1));
    assert_eq!(digit.replace_some("1 2 3", 1.., "x").unwrap(), ("1 x x".into(), 2));
    assert_eq!(digit.replace_some("1 2 3", ..0, "x").unwrap(), ("1 2 3".into(), 0));
    assert_eq!(digit.replace_some("1 2 3", 3.., "x").unwrap(), ("1 2 3".into(), 0));
}

#[test]
fn nothing_is_copied_when_nothing_matches() {
    assert!(matches!(peg!("%d").replace_all("abc", "x"), Ok(Cow::Borrowed("abc"))));
}

#[test]
fn text_outside_the_range_is_kept() {
    let digits = peg!("%d+");
    assert_eq!(digits.replace_all(Input::new("12 34 56").range(1..7), "x").unwrap(), "1x x x6");
    let error = digits.replace_all(Input::new("é").range(1..), "x").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
}

#[test]
fn an_empty_match_is_replaced_once_and_never_inside_a_character() {
    for (subject, expected) in [("aé", "-a-é-"), ("", "-"), ("axxb", "-a-b-"), ("x", "-")] {
        assert_eq!(peg!("'x'*").replace_all(subject, "-").unwrap(), expected);
    }
}

#[cfg(feature = "dynamic")]
#[test]
fn a_run_time_pattern_takes_the_same_templates() {
    let setting = repeg::Peg::new("{%a+} '=' {:value: %d+ :}").unwrap();
    assert_eq!(setting.replace_all("a=1 b=2", "%{value}=%1").unwrap(), "1=a 2=b");
    assert_eq!(setting.replace_all("", "%3").unwrap_err().kind(), ErrorKind::Template);
}
