//! What stands around a pattern in the macro.

use repeg::{Pattern, peg};
use std::cell::Cell;

#[test]
fn an_argument_is_evaluated_once() {
    let count = Cell::new(0);
    let make = || {
        count.set(count.get() + 1);
        peg!("'a'")
    };
    let pattern = peg!("%one %one", one = make(),);
    assert_eq!((pattern.match_len("aa"), pattern.match_len("a")), (Ok(Some(2)), Ok(None)));
    assert_eq!(count.get(), 1);
}

#[test]
fn an_argument_can_hold_commas() {
    rows! {
        ("({.} {.}) -> f . -> m", f = |a, b| format!("{b}{a}"), m = std::collections::BTreeMap::<&str, u8>::new())
        "abc" => r#"["ba"]"#;
    }
}

#[test]
fn an_item_has_entry_points_attributes_and_visibility() {
    mod inner {
        repeg::peg! {
            /// A list.
            #[derive(Clone, Copy, PartialEq, Debug)]
            pub(crate) grammar List = "list <- item (',' item)*  #[entry] item <- {%a+}";
            #[cfg(any())]
            pub grammar List = "'never'";
        }
    }
    static LIST: inner::List = inner::List;
    assert_eq!(LIST, inner::List);
    assert_eq!(LIST.parse("a,b").unwrap(), ["a", "b"]);
    assert_eq!(inner::List::item().find_iter("a,b c").count(), 3);
}

#[test]
fn the_fields_of_an_item_are_visible_to_its_actions() {
    peg! {
        grammar Lookup(names: &'a [(&'a str, i64)], scale: i64) {
            value <- %a+ -> names -> { |n: i64| n * scale }
        }
    }
    assert_eq!(Lookup::new(&[("two", 2)], 10).parse("two").unwrap(), [20]);
}

#[test]
fn a_pattern_can_be_returned_and_passed_on() {
    fn word() -> impl for<'i> Pattern<Subject = str, Output<'i> = repeg::Values<'i>> + Copy {
        peg!("{%a+}")
    }
    fn count(pattern: impl Pattern<Subject = str>, subject: &str) -> usize {
        pattern.find_iter(subject).count()
    }
    assert_eq!(count(word(), "a b"), 2);
    assert_eq!(word().parse("ab").unwrap(), ["ab"]);
}

#[test]
fn every_kind_of_fragment_passes_through_a_users_macro() {
    macro_rules! item {
        ($(#[$meta:meta])* $vis:vis $name:ident, $source:expr, $action:path) => {
            peg! { $(#[$meta])* $vis grammar $name = $source, f = $action; }
        };
    }
    macro_rules! tokens {
        ($name:ident, $rule:ident, $text:literal, $value:expr) => {
            peg! { grammar $name { start <- $rule+  $rule <- $text -> { $value * 2 } } }
        };
    }
    macro_rules! local {
        ($action:expr) => {
            peg!("%a+ -> f", f = $action)
        };
    }
    fn length(bytes: &[u8]) -> usize {
        bytes.len()
    }
    item!(
        #[bytes]
        Private,
        ". -> f",
        length
    );
    item!(#[doc = "Upper case."] pub(crate) Upper, ". -> f", str::to_uppercase);
    tokens!(Twice, one, "a", 1 + 2);
    assert_eq!(Private.parse(b"\xff").unwrap(), [1]);
    assert_eq!(Upper.parse("a").unwrap(), ["A"]);
    assert_eq!(Twice.parse("aa").unwrap(), [6, 6]);
    let f = 10;
    assert_eq!(local!(|text| text.len() + f).parse("ab").unwrap(), [12]);
}

#[test]
fn the_users_names_do_not_clash_with_the_macros() {
    let (s, st, p, cx, host, sink, values, result) = (1, 2, 3, 4, 5, 6, 7, 8);
    rows! {
        (". -> { s + st + p + cx + host + sink + values + result }") "a" => "[36]";
    }
}

#[test]
fn an_expression_without_rust_code_outlives_its_statement() {
    fn numbers<T: std::str::FromStr>(text: &str) -> impl Iterator<Item = Option<T>> {
        peg!("{%d+}" as &str).captures_iter(text).map(|found| found.ok()?.1.parse().ok())
    }
    let words = peg!("%a+").find_iter("a b");
    assert_eq!(words.count(), 2);
    assert_eq!(numbers("1 300").collect::<Vec<_>>(), [Some(1_u8), None]);
}

#[test]
fn code_that_reads_alike_is_told_apart_by_its_place() {
    let mut words = ["ab", "cd"].into_iter();
    let pair = peg!("%a ' ' %b", a = words.next().unwrap(), b = words.next().unwrap());
    assert_eq!((pair.match_len("ab cd"), pair.match_len("ab ab")), (Ok(Some(5)), Ok(None)));

    peg! {
        grammar Lines {
            lines <- "a" -> { line!() }
                     "b" -> { line!() }
        }
    }
    let lines = Lines.parse("ab").unwrap();
    assert_eq!(lines[0].as_i64().unwrap() + 1, lines[1].as_i64().unwrap());

    macro_rules! scaled {
        ($other:expr) => {{
            let factor = 10;
            peg!(". -> f . -> g", f = |n: i64| n * factor, g = $other)
                .parse("11")
                .unwrap()
                .to_string()
        }};
    }
    let factor = 2;
    assert_eq!(scaled!(|n: i64| n * factor), "[10, 2]");
}
