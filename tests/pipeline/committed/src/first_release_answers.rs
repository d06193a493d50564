//! What the files that the first release generated must answer.

use committed::first_release::*;
use repeg::{ErrorKind, Groups, Input, Pattern};
use std::fmt::Debug;

#[track_caller]
fn gives(result: Result<impl Debug, repeg::Error>, expected: &str) {
    assert_eq!(format!("{:?}", result.unwrap()), expected);
}

/// Checks the matches in memory, after a long stretch without any, and in chunks of one byte.
#[track_caller]
fn finds(pattern: impl Pattern<Subject = str>, subject: &str, expected: &[&str]) {
    let padded = format!("{}\n{}", "~".repeat(700), subject);
    for subject in [subject, &padded] {
        let found: Vec<_> = pattern.find_iter(subject).map(|found| found.unwrap().text()).collect();
        assert_eq!(found, expected);
        let text = |range: std::ops::Range<u64>| &subject[range.start as usize..range.end as usize];
        let streamed = pattern.stream_chunks(subject.as_bytes().chunks(1)).find_iter();
        let found: Vec<_> = streamed.map(|found| text(found.unwrap().range())).collect();
        assert_eq!(found, expected);
    }
}

/// The groups of the first match, with `-` for one that took no part.
fn groups<P>(pattern: P, subject: &str) -> Vec<&str>
where
    P: for<'i> Pattern<Subject = str, Output<'i> = Groups<'i>>,
{
    let (_, groups) = pattern.captures(subject).unwrap().unwrap();
    groups.iter().map(|group| group.map_or("-", |group| group.text())).collect()
}

pub fn check() {
    untyped_captures();
    typed_builders();
    recursion_and_recovery();
    embedded_patterns();
    scans_and_searches();
    regular_expressions();
}

fn untyped_captures() {
    gives(Values.parse("ab 12 34"), r#"[0, {"1", "2", "3", "4", key = "ab"}]"#);
    gives(Values::templates().parse("a1 <>"), r#"["1a >"]"#);
    gives(Values::functions().parse("21,abc,two,!,3,,p"), "[42, 3, 2, 7, 17, {}, Point(1, 2)]");
    gives(Values::fallible().parse("255"), "[255]");
    assert_eq!(Values::fallible().parse("256").unwrap_err().kind(), ErrorKind::Action);
    gives(Values::totals().parse(Input::new("10,30;123").argument(2)), "[42, 6]");
    gives(Values::guards().parse("2:ab3:c:dyes"), r#"["ab", "c:d"]"#);
    assert!(Values::guards().parse("no").is_err());
    gives(Values::back().parse(r#"'a"b'"#), r#"["a\"b", "'"]"#);
    gives(Plain.parse(&("(".repeat(100_000) + &")".repeat(100_000))), "[]");
}

fn typed_builders() {
    let address = r#"Address { host: "a.b", port: Some(80), path: ["x", "y"] }"#;
    gives(Typed.parse("//a.b:80/x/y"), address);
    gives(Typed::numbers().parse("1,2,=300"), "([1, 2], Some(300), 8)");
    assert_eq!(Typed::numbers().parse("1,256,").unwrap_err().span(), 2..5);
    gives(Typed::sparse().parse("a1b(23)"), r#"(["a", "b"], "23", "2")"#);
    gives(Typed::sum().parse("0x10+4-2"), "18");
    let error = Typed::sum().parse("5-2-7").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 3..5));
    gives(Typed::product().parse("2,3,7"), "42");
    gives(Typed::runs().parse("1+2,3+4+5"), "[3, 12]");
    gives(Typed::escaped().parse(r"\65 & b"), r#""\\A and b""#);
    gives(Typed::words().parse(Input::new("#1 ").argument(5)), r#"("n1", 5)"#);
    gives(Typed::words().parse(Input::new("ab ").argument(5)), r#"("ab", 5)"#);
    gives(Typed::record().parse("motto=5:a=b:c8"), r#"("motto", "a=b:c", 4)"#);
    assert!(Typed::record().parse("end=0:2").is_err() && Typed::record().parse("a=0:3").is_err());
    gives(Typed::tag().parse("<b>12</b>"), r#""12""#);
    assert!(Typed::tag().parse("<b>12</i>").is_err());
    assert_eq!(Bytes.parse(b"\x89PNG\0\x02ab\xFF").unwrap(), (&b"PNG"[..], &b"\xFF"[..]));
}

fn recursion_and_recovery() {
    gives(Trees.parse("(1-2())"), "Branch([Leaf(1), Branch([Leaf(2)]), Branch([])])");
    gives(Trees::depth().parse("[[[]]]"), "3");
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_eq!(Trees::depth().match_len(&deep), Ok(Some(200_000)));
    assert_eq!(Trees::depth().parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
    gives(Trees::power().parse("2^(3!)"), "64");
    gives(Trees::power().parse(&("(".repeat(60) + "7" + &")".repeat(60))), "7");
    gives(Trees::twice().parse("<<>>."), "2");
    gives(Trees::twice().parse("<<<>>>"), "3");

    let recovered = Trees::settings().parse_recovering("a=1;b=x;c=;");
    assert_eq!(recovered.output.unwrap(), [("a", Some(1)), ("b", None), ("c", None)]);
    let errors: Vec<_> = recovered.errors.iter().map(|e| (e.label(), e.offset())).collect();
    assert_eq!(errors, [(Some("no_value"), 6)]);
    assert_eq!(Trees::settings().parse("b=x;").unwrap_err().label(), Some("no_value"));
    assert!(Trees::depth().trace("[]").1.to_string().starts_with("depth at 0\n"));
}

fn embedded_patterns() {
    let fields = Fields::new(10, "; ");
    gives(fields.parse("4:1+2; 5; end."), r#"(40, [3, 5], ".")"#);
    gives(fields.embedded().parse("1+2"), "3");
    gives(fields.padding().parse("; ; "), "()");
    assert!(Fields::new(1, "").padding().parse("").is_err());
    assert_eq!(format!("{:?}", fields), "Fields { .. }");
    gives(Embedding.parse("a1"), r#"["1a"]"#);
    gives(Embedding::dated().parse("2026-12--end"), r#"["2026", "12", "end"]"#);
}

fn scans_and_searches() {
    let long = "x".repeat(100);
    let row = format!(r#"[{{"a", "", "{0}", "é"}}]"#, long);
    gives(Scans.parse(&format!("a,,{},é", long)), &row);
    finds(Scans::comment(), "a /* b * c */ /* d", &["/* b * c */"]);
    finds(Scans::retraced(), "ababc abc! c!", &["abc!", "c!"]);
    finds(Scans::address(), "write to me@home or @x", &["me@home"]);
    finds(Scans::call(), "a b (c d", &["b ("]);
    finds(Scans::rare(), "a Quiz, Z", &["Q", "Z"]);
    finds(Scans::keyword(), "repeat this until then", &["repeat", "until"]);
    finds(Scans::date(), "12026-12f 2026-12g", &["2026-12f"]);
    finds(Scans::wide(), "éλ-12 aλ1 éΛ1", &["éλ-12 "]);
    finds(Scans::tail(), "aab aa b", &["aab", "b"]);
    gives(Scans::empty().parse("a"), "[1, 1]");
    assert_eq!(Scans::date().parse("2026/").unwrap_err().offset(), 4);
}

fn regular_expressions() {
    finds(Word, "one 2 three", &["one", "three"]);
    finds(Month, "12-34 2026-12", &["2026-12"]);
    finds(Plural, "cats and dogs!", &["cats", "dogs"]);
    finds(Pairs, "abab ababc", &["ababc"]);
    finds(Tested, "abc aac", &["aac"]);
    finds(Line, "abc d\ne\nfg", &["abc", "fg"]);
    finds(Ending, "pasta pizza", &["pizza"]);
    finds(Mail, "a@b me@home", &["me@hom"]);
    finds(Suffix, "ing SINGing", &["SINGing"]);
    finds(Around, "aXc zzbXd", &["zzbXd"]);
    finds(Doubled, "aA bc dd", &["aA", "dd"]);
    finds(Behind, "xabc aabcc bc", &["c"]);
    finds(Mirror, "abbce abcx ace", &["abbce", "ace"]);
    finds(Empty, "abxyz x", &["abx"]);
    finds(Long, "a longer word", &["longer"]);
    finds(Quoted, "<a> <a", &["<a>", "a"]);
    finds(Never, "ba", &["a"]);
    finds(Greek, "ο λόγος", &["λόγος"]);
    finds(Balanced, "f(g(1), 2) h(", &["f(g(1), 2)"]);
    // So many attempts fail that the automata that scan take over.
    finds(Plural, &("ab ".repeat(3000) + "cats"), &["cats"]);
    finds(Pairs, &("ab".repeat(1000) + " abc"), &["abc"]);

    assert_eq!(groups(Month, "due 2026-12"), ["2026-12", "2026", "12"]);
    assert_eq!(groups(Plural, "the glasses"), ["glasses", "glasse"]);
    assert_eq!(groups(Pairs, "ababc"), ["ababc", "ab"]);
    assert_eq!(groups(Anchored, "ab\nc"), ["ab", "ab"]);
    assert_eq!(groups(Assignment, " x=-1"), ["x=-1", "x", "-1"]);
    assert_eq!(groups(Weighted, "1a2"), ["1a2", "1", "a2", "a2"]);
    assert_eq!(Binary.find(b"a\xFF\xFE\0\0b").unwrap().map(|found| found.range()), Some(1..5));
    assert_eq!(Assignment.replace_all("a=1, b=2", "%2=%{key}").unwrap(), "1=a, 2=b");
    assert_eq!((Month.group_count(), Month.names().collect::<Vec<_>>()), (2, vec![("year", 1)]));
    let error = Month.parse("2026-1x").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 7: expected a digit, found 'x'");
}
