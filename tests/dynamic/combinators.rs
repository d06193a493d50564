//! Each combinator on its own, and the mistakes that can be made with them.

use repeg::lpeg::*;
use repeg::{Cursor, Input, Pattern, Peg, Value};

#[test]
fn each_combinator_matches_as_in_lpeg() {
    let cases = [
        (P(2), "é€x", Some(5)),
        (P(2), "é", None),
        (P(0), "", Some(0)),
        (P(-2), "é", Some(0)),
        (P(-2), "ab", None),
        (P(true), "a", Some(0)),
        (P(false), "a", None),
        (P(false) + 'é', "é", Some(2)),
        (S("aé").repeat(..), "éaè", Some(3)),
        (R("azαω").repeat(..), "aβA", Some(3)),
        (R("za"), "m", None),
        (utfR(0x3B1, 0x3C9), "β", Some(2)),
        (P(1) * B("é") * "x", "éx", Some(3)),
        (P(1) * B("é"), "e", None),
        (P("a").ahead(), "a", Some(0)),
        (P("a").ahead(), "b", None),
        (!P("a"), "b", Some(0)),
        (-P("a"), "a", None),
        (R("az") - "q" - "r", "r", None),
        (P("a").repeat(2..=3), "aaaa", Some(3)),
        (P("a").repeat(2..4), "a", None),
        (P("a").repeat(..=0), "a", Some(0)),
        (P("a").repeat(..) * "a", "aa", None),
        (P(Peg::new("s <- 'a' s?").unwrap()) * "b", "aab", Some(3)),
        (Locale::unicode().upper * locale().digit, "É1", Some(3)),
        (locale().upper, "É", None),
    ];
    for (pattern, subject, end) in cases {
        assert_eq!(pattern.compile().unwrap().match_len(subject).unwrap(), end, "{pattern:?}");
    }
}

#[test]
fn a_byte_pattern_takes_bytes_one_by_one() {
    let cases: [(Expr, &[u8], _); 5] = [
        (P(2), "€".as_bytes(), Some(2)),
        (S("é"), b"\xA9", Some(1)),
        (R(b"\x80\xFF") * b"\0", b"\xFE\0", Some(2)),
        (utfR(0x80, 0x7FF), "é".as_bytes(), Some(2)),
        (utfR(0x80, 0x7FF), b"\xE9", None),
    ];
    for (pattern, subject, end) in cases {
        let peg = pattern.compile_bytes().unwrap();
        assert_eq!(peg.match_len(subject).unwrap(), end, "{pattern:?}");
    }
}

#[test]
fn each_capture_yields_as_in_lpeg() {
    let counted = |cursor: &mut Cursor, count: usize| cursor.take(count).map(str::to_string);
    let cases = [
        (C(C(1) * 1), r#"["2a", "2"]"#),
        (Carg(1), "[7]"),
        (C(1).named("n") * Cb("n") * Cb("n"), r#"["2", "2"]"#),
        (Cc(("x", 1, Value::Nil, true)), r#"["x", 1, nil, true]"#),
        (Cc(()), "[]"),
        (Cf(C(1).repeat(..), |a: &str, b: &str| format!("{b}{a}")), r#"["cba2"]"#),
        (Cg(P(2)), r#"["2a"]"#),
        (1 * Cp(), "[1]"),
        (Cs(1 * (P(1) / "-") * 1), r#"["2-b"]"#),
        (Ct(C(1) * C(1).named("k")), r#"[{"2", k = "a"}]"#),
        (C(1) * C(1) / "%2%1%%", r#"["a2%"]"#),
        (C(1) * C(1) / 2, r#"["a"]"#),
        (C(1) / 0, "[]"),
        (Cmt(R("09"), counted) * C(1), r#"["ab", "c"]"#),
    ];
    for (pattern, expected) in cases {
        let peg = pattern.compile().unwrap();
        let (values, _) = peg.parse_prefix(Input::new("2abc").argument(7)).unwrap();
        assert_eq!(values.to_string(), expected, "{pattern:?}");
    }
}

#[test]
fn a_mistake_names_its_cause_and_the_line_of_rust() {
    let for_bytes = |_: &mut Cursor<[u8]>| true;
    let cases = [
        (line!(), P("").repeat(..), "never end"),
        (line!(), grammar([("a", V("a") * "x")]), "left recursive"),
        (line!(), grammar([("a", P(1)), ("a", P(2))]), "defined twice"),
        (line!(), grammar::<&str>([]), "at least one rule"),
        (line!(), V("a"), "no rule named `a`"),
        (line!(), B(P(1).repeat(..)), "length"),
        (line!(), R("abc"), "pairs"),
        (line!(), utfR(2, 1), "not a range"),
        (line!(), utfR(0, 0x11_0000), "not a range"),
        (line!(), P(1).repeat(0..0), "is empty"),
        (line!(), P(i32::MIN), "over the limit"),
        (line!(), P(1) / u32::MAX, "over the limit"),
        (line!(), Carg(0), "numbered from 1"),
        (line!(), P(b"\xFF"), "compile_bytes"),
        (line!(), P(Peg::bytes(".").unwrap()), "cannot be joined"),
        (line!(), Cmt(1, for_bytes), "cursor over bytes"),
    ];
    for (line, pattern, cause) in cases {
        let error = (P("before") * pattern).compile().unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert!(error.to_string().contains(&format!("--> {}:{line}:", file!())), "{error}");
    }
}

#[test]
fn patterns_are_shared_between_threads() {
    let word = C(R("az").repeat(1..)) / action(str::len);
    let peg = word.compile().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(peg.parse("four").unwrap()[0], 4));
        scope.spawn(|| assert_eq!(word.compile().unwrap().parse("seven").unwrap()[0], 5));
    });
}
