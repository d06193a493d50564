//! The Rust that a name in a pattern can stand for.

use repeg::{Cursor, ErrorKind, Pattern, Table, Value, Values, peg};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::error::Error as _;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

#[test]
fn parameters_are_converted_from_values() {
    fn mixed(text: &str, unit: char, small: u8, real: f32, rest: Values<'_>) -> String {
        format!("{text}{unit}{small}{real}{rest}")
    }
    fn optional(first: String, second: Option<&str>) -> String {
        first + second.unwrap_or("?")
    }
    rows! {
        ("{.}* -> mixed") "ab12cd" => r#"["ab12[\"c\", \"d\"]"]"#,
            "abc" => "Conversion: a function takes `u8`, but was given 'c'",
            "a" => "Conversion: a function takes `char`, but was given no value";
        ("{.}* -> optional") "abc" => r#"["ab"]"#, "a" => r#"["a?"]"#;
        ("{| {.}* |} -> { |table: Table| table.items().len() }") "abc" => "[3]";
        ("{| |} -> { |text: String| text }") "" => "Conversion: a function takes `String`, but was given a table";
        (#[bytes] ".* -> { |bytes| bytes[0] }") b"\xff" => "[255]";
    }
}

#[test]
fn a_closure_need_not_say_that_a_parameter_is_text_or_a_position() {
    rows! {
        ("({} {.} {~ . ~}) -> { |at, a, b| at + a.len() + b.len() }") "aé" => "[3]";
        ("s <- (w / {%d}) -> { |text| text.repeat(2) }  w <- {%a+}") "ab" => r#"["abab"]"#;
        ("%a+ -> { |text| &text[1..] }") "abc" => r#"["bc"]"#;
        ("{||} -> { |value| value.as_table().is_some() }") "" => "[true]";
        ("%a+ -> f", f = |text| text.len()) "abc" => "[3]";
        ("%a+ -> f", f = move |text| text.len()) "abc" => "[3]";
    }
}

#[test]
fn results_become_none_one_or_several_values() {
    rows! {
        (". -> { |_| None::<i32> }") "a" => 1;
        (". -> { |text| Some(text) }") "a" => r#"["a"]"#;
        (".* -> { |text| text.split(',').collect::<Vec<_>>() }") "a,b" => r#"["a", "b"]"#;
        (". -> { |_| ('x', 2.5, Value::Nil, u64::MAX) }") "a" => r#"["x", 2.5, nil, 18446744073709551615]"#;
        (".* -> { |text| text.chars().collect::<Table>() }") "ab" => r#"[{"a", "b"}]"#;
    }
}

#[test]
fn unchanged_text_is_borrowed_from_the_subject() {
    let pattern = peg!("{.} {~ . ('x' -> 'y')? ~} {.} -> '%1' . -> str::trim {~ . -> '%0' ~}");
    for value in pattern.parse("abcde").unwrap() {
        assert!(matches!(value, Value::Text(Cow::Borrowed(_))), "{value}");
    }
}

#[test]
fn a_function_can_return_and_take_the_users_own_type() {
    #[derive(Debug, PartialEq)]
    struct Metres(u32);
    struct Opaque(u32);
    let pattern = peg!(
        "%d -> Metres (%d >> { |sum: &Metres, more: u32| Metres(sum.0 + more) })* ' ' %d -> Opaque"
    );
    let mut values = pattern.parse("123 4").unwrap().into_vec();
    assert_eq!(values[0].to_string(), "Metres(6)");
    assert_eq!(values[0], pattern.parse("6 0").unwrap()[0]);
    assert_eq!(values[1].downcast_ref::<Opaque>().unwrap().0, 4);
    assert!(values[1].downcast_ref::<Metres>().is_none());
    let Value::Custom(custom) = values.remove(0) else { panic!("not the user's own type") };
    assert_eq!(custom.downcast(), Ok(Metres(6)));
}

#[test]
fn a_name_can_be_any_kind_of_map_or_a_template() {
    static LAZY: LazyLock<HashMap<&str, char>> = LazyLock::new(|| HashMap::from([("a", 'L')]));
    const SLICE: &[(&str, bool)] = &[("a", true)];
    let (hash, tree) = (HashMap::from([("a".to_string(), 1)]), BTreeMap::from([("a", "T")]));
    let list = Vec::from([("a", 2)]);
    let template = String::from("<%1%0>");
    rows! {
        (". -> hash . -> tree . -> LAZY . -> SLICE . -> list") "aaaaa" => r#"[1, "T", "L", true, 2]"#, "bbbbb" => 5;
        ("({.} .) -> template") "ab" => r#"["<aab>"]"#;
        ("({.} {.}) -> t ({.} {.}) -> n", t = "%2%1", n = 2) "abcd" => r#"["ba", "d"]"#;
    }
}

#[test]
fn a_map_can_be_keyed_by_what_the_pattern_captures() {
    let (units, numbers) = (HashMap::from([('a', 1)]), BTreeMap::from([(12_u8, "dozen")]));
    let bytes = [(&b"\xff"[..], 1)];
    rows! {
        (". -> units") "a" => "[1]", "b" => 1;
        ("%d+ -> numbers") "12" => r#"["dozen"]"#, "999" => 3;
        (#[bytes] ". -> bytes") b"\xff" => "[1]";
    }
}

#[test]
fn a_name_after_percent_can_be_another_pattern() {
    peg! {
        grammar Pair = "pair <- {:k: %a :} '=' {%d} =k  #[entry] digit <- {%d}";
    }
    let suffix = String::from("!");
    let word = peg!("%a+ -> { |text| text.to_owned() + &suffix }");
    rows! {
        ("{| %word (',' %word)* |}") "a,b" => r#"[{"a!", "b!"}]"#;
        ("{:k: . :} %Pair =k") "xa=1ax" => r#"["1"]"#, "xa=1aa" => "fails";
        ("{| %Pair |}") "a=1a" => r#"[{"1", k = "a"}]"#;
        ("{~ %word ' ' %Pair::digit ~}") "a 1" => r#"["a! 1"]"#;
        ("(%word %Pair::digit) -> '%2%1'") "a1" => r#"["1a!"]"#;
        ("({.} %many) ~> { |a: &str, b: &str| format!(\"({a}{b})\") }", many = peg!("{.}*"))
        "abc" => r#"["((ab)c)"]"#, "a" => r#"["a"]"#;
        ("!%word . / %three", three = 3) "1" => 1, "abé" => 4;
        ("%number", number = peg!("{%d+}" as u8)) "12" => "[12]";
    }
}

#[test]
fn a_fallible_action_ends_the_parse_at_its_own_text() {
    let pattern = peg!("' '* %d+ ->? { |text| text.parse::<u8>() }");
    assert_eq!(pattern.parse(" 12").unwrap(), [12]);
    let error = pattern.parse("  300").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..5));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn a_panic_in_an_action_unwinds_and_leaves_the_pattern_usable() {
    fn refuse(text: &str) -> bool {
        text != "!" || std::panic::resume_unwind(Box::new("refused"))
    }
    fn guard(_: &mut Cursor<'_>, text: &str) -> bool {
        refuse(text)
    }
    let pattern = peg!("{| . -> refuse . => guard |}");
    for subject in ["!a", "a!"] {
        let panic = catch_unwind(AssertUnwindSafe(|| pattern.parse(subject))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"refused"));
        assert_eq!(pattern.parse("aa").unwrap().to_string(), "[{true}]");
    }
}

#[test]
fn an_action_can_match_its_own_grammar_again() {
    peg! { grammar Nested = "'[' [^]]* -> inner ']' / {%a*}"; }
    fn inner(text: &str) -> Values<'static> {
        Nested.parse(text).unwrap().to_static()
    }
    assert_eq!(Nested.parse("[ab]").unwrap(), ["ab"]);
}

#[test]
fn one_pattern_serves_many_threads() {
    let pattern = peg!("#[memo] s <- {| {:k: %d+ :} '(' s? ')' =k |}");
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let pattern = &pattern;
            scope.spawn(move || {
                for round in 0..100 {
                    let subject = format!("{thread}({round}(){round}){thread}");
                    assert_eq!(pattern.parse(&subject).unwrap()[0][0]["k"], round.to_string());
                    assert_eq!(
                        pattern.parse(&subject.replace("()", "(x)")).unwrap_err().found(),
                        Some('x')
                    );
                }
            });
        }
    });
}

#[test]
fn a_guard_may_give_its_cursor_and_its_text_one_lifetime() {
    fn counted<'i>(cursor: &mut Cursor<'i>, length: &'i str) -> Option<&'i str> {
        cursor.take(length.parse().ok()?)
    }
    fn kept<'i>(cursor: &mut Cursor<'i>, _: &str) -> Option<Value<'i>> {
        cursor.take(1).map(Value::from)
    }
    let values = peg!("%d => counted ':' => kept").parse("2ab:c").unwrap();
    assert_eq!(values, ["ab", "c"]);
    assert!(matches!(values[0], Value::Text(Cow::Borrowed(_))));
}

fn two<'i>(cursor: &mut repeg::Cursor<'i>) -> Option<&'i str> {
    cursor.take(2)
}

fn at_odd(cursor: &mut repeg::Cursor) -> bool {
    cursor.position() % 2 == 1
}

#[test]
fn a_name_after_percent_may_be_a_match_time_function() {
    rows! {
        (". %two {.}") "abcd" => r#"["bc", "d"]"#, "ab" => "fails";
        ("{| (. %at_odd {.} / .)* |}") "abcd" => r#"[{"b", "d"}]"#;
        ("{~ . %f . ~}", f = |c| c.take(2).map(str::len)) "abcd" => r#"["a2d"]"#;
        ("{~ . %two -> '<%1>' . ~}") "abcd" => r#"["a<bc>d"]"#;
        ("{:q: %two :} =q") "abab" => 4, "abac" => "fails";
        ("!%at_odd . &%two %f", f = &two) "abc" => r#"["bc"]"#;
    }
    assert_eq!(peg!(". %two {.}" as (&str, char)).parse("abcd"), Ok(("bc", 'd')));
}

#[test]
fn a_function_after_percent_may_stand_in_an_item_or_be_its_field() {
    peg! {
        grammar Pair = "%two";
        grammar Checked(check: fn(&mut repeg::Cursor) -> bool) = ". %check";
    }
    assert_eq!(Pair.parse("ab").unwrap(), ["ab"]);
    assert_eq!(Checked::new(at_odd).match_len("a"), Ok(Some(1)));
}

#[test]
fn a_function_after_percent_is_not_called_again_to_explain_a_failure() {
    let calls = std::cell::Cell::new(0);
    let skip = |cursor: &mut repeg::Cursor| {
        calls.set(calls.get() + 1);
        cursor.take(1).is_some()
    };
    let error = peg!("%skip '!'").parse("ab").unwrap_err();
    assert_eq!((error.offset(), calls.get()), (1, 1));
}
