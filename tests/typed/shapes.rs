//! What each operator yields.

use repeg::{Input, Pattern, Value, peg};
use std::borrow::Cow;

/// Checks a pattern's inferred type and its values: as an expression, and as an item with the
/// optimiser off.
macro_rules! yields {
    ($($name:ident: $source:literal as $type:ty { $($subject:literal => $value:expr),+ })*) => {$(
        #[test]
        fn $name() {
            peg! { #[without_passes(all)] grammar Item = $source as $type; }
            let inferred = peg!($source as _);
            $(
                let output: $type = inferred.parse($subject).unwrap();
                assert_eq!(output, $value);
                assert_eq!(Item.parse($subject).unwrap(), output);
            )+
        }
    )*};
}

yields! {
    no_capture_is_unit: "'a'+" as () { "aa" => () }
    a_capture_is_text_and_then_its_values: "{ {%a} %d } {}" as (&str, &str, usize) {
        "a1" => ("a1", "a", 2)
    }
    an_option_holds_a_value_or_a_tuple: "{%a}? ({%d} {%d})? '.'?" as (Option<&str>, Option<(&str, &str)>) {
        "a" => (Some("a"), None), "12." => (None, Some(("1", "2")))
    }
    a_loop_is_a_vec: "{%a}* ({%d} {})+ !." as (Vec<&str>, Vec<(&str, usize)>) {
        "ab1" => (vec!["a", "b"], vec![("1", 3)])
    }
    a_counted_loop_is_a_vec: "{.}^2 {.}^-2" as (Vec<&str>, Vec<&str>) { "abc" => (vec!["a", "b"], vec!["c"]) }
    loops_nest: "({%a}+ ';')*" as Vec<Vec<&str>> { "ab;c;" => [vec!["a", "b"], vec!["c"]] }
    alternatives_agree: "{%a} {%d} / {%d} {%a}" as (&str, &str) { "a1" => ("a", "1"), "1a" => ("1", "a") }
    an_alternative_without_a_value_makes_an_option: "{%a} / '-' / {%d}" as Option<&str> {
        "a" => Some("a"), "-" => None, "1" => Some("1")
    }
    an_alternative_without_a_value_adds_no_item: "((({%a} {}) / %d) ',' / ' ')*" as Vec<(&str, usize)> {
        "a, 1,b," => [("a", 1), ("b", 6)]
    }
    an_optional_item_stays_an_option: "({%a}? ',')*" as Vec<Option<&str>> { "a,," => [Some("a"), None] }
    a_table_is_flat: "{| {%a} (',' {%a} {%d}?)* |}" as Vec<&str> { "a,b1,c" => ["a", "b", "1", "c"] }
    a_table_may_be_empty: "{| ({%a} (',' {%a})*)? |}" as Vec<&str> { "" => [""; 0], "a,b" => ["a", "b"] }
    a_table_is_flat_through_rules: "s <- {| x (';' x)* |}  x <- {%a} (',' {%a})*" as Vec<&str> {
        "a,b;c" => ["a", "b", "c"]
    }
    tables_nest: "{| {| {%a}* |} (';' {| {%a}* |})* |}" as Vec<Vec<&str>> { "ab;" => [vec!["a", "b"], vec![]] }
    an_arrow_makes_a_table_too: "({%a} {%a}) -> {}" as Vec<&str> { "ab" => ["a", "b"] }
    a_group_is_one_tuple: "{| {: {%a} {} :} (',' {: {%a} {} :})* |} {: %d :}" as (Vec<(&str, usize)>, &str) {
        "a,b1" => (vec![("a", 1), ("b", 3)], "1")
    }
    a_number_selects_a_value: "({%a} {}) -> 2 {%d} -> 0" as usize { "a1" => 1 }
    a_predicate_yields_nothing: "&{%a} !{%d} {.} <&%a" as &str { "a" => "a" }
    a_template_is_a_cow: "({%a} {%d}) -> '%2%1'" as Cow<'_, str> { "a1" => "1a" }
    text_beside_built_text_becomes_a_cow: "{| ({%a} / %d -> '#')* |}" as Vec<Cow<'_, str>> { "a1" => ["a", "#"] }
    a_label_does_not_make_an_option: "{%a}^letter ({%d} / %{digit})" as (&str, &str) { "a1" => ("a", "1") }
    a_back_reference_adds_no_value: "{:q: ['`] :} {(!=q .)*} =q" as &str { "`a'b`" => "a'b" }
    a_back_capture_is_text: "{:k: %a :} '=' $k {%d}" as (Cow<'_, str>, &str) { "a=1" => (Cow::from("a"), "1") }
    a_nested_grammar_yields_its_first_rule: "{%d} (a <- {%a} b  b <- {})" as (&str, &str, usize) {
        "1a" => ("1", "a", 2)
    }
}

#[test]
fn a_substitution_borrows_where_nothing_changed() {
    let pattern = peg!("{~ (%a / %d -> '#')* ~}" as _);
    assert!(matches!(pattern.parse("ab"), Ok(Cow::Borrowed("ab"))));
    assert!(matches!(pattern.parse("a1"), Ok(Cow::Owned(text)) if text == "a#"));
}

#[test]
fn typed_values_go_into_substitutions_and_templates() {
    peg! {
        grammar Text {
            text: String <- {~ (escape / twice / swapped / .)* ~}
            escape: char <- "\\n" -> { '\n' } / "\\" { . }
            twice        <- number -> { |n| n * 2 }
            swapped      <- ("<" number "," { %a } ">") -> "%2%1"
            number: u32  <- { %d+ }
        }
    }
    assert_eq!(Text.parse(r"a\n\é21<07,x>").unwrap(), "a\né42x7");
}

#[test]
fn an_argument_is_a_value() {
    let output = peg!("{%a} $1" as _).parse(Input::new("a").argument(7));
    assert_eq!(output.unwrap(), ("a", Value::from(7)));
}

#[test]
fn a_rule_of_type_unit_yields_nothing() {
    let pattern = peg!("s <- skip {%a} skip  skip: () <- {%d}*" as _);
    assert_eq!(pattern.parse("1a23").unwrap(), "a");
}

#[test]
fn a_rule_that_recovers_gives_the_missing_value() {
    peg! {
        grammar Numbers {
            list: Vec<i32> <- {| number^bad ("," number^bad)* |} ";"^unended
            number: i32    <- { %d+ }
            bad: i32       <- [^,;]* -> { -1 }
            unended        <- ""
        }
    }
    let recovered = Numbers.parse_recovering("1,x,3");
    assert_eq!(recovered.output, Some(vec![1, -1, 3]));
    let errors = recovered.errors.iter().map(|error| (error.label(), error.offset()));
    assert_eq!(Vec::from_iter(errors), [(Some("bad"), 2), (Some("unended"), 5)]);
    assert_eq!(Numbers.parse("1,x;").unwrap_err().label(), Some("bad"));
}
