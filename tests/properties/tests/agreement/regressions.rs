//! What random grammars have found, each in its smallest form.
#![deny(warnings)]

use repeg::{Limits, Pattern, Peg, peg};
use repeg_properties::definitions::{for_text, most, skip};

#[test]
fn an_alternative_that_is_never_tried_leaves_no_unreachable_code() {
    let pattern = peg!(
        #[allow(hidden_alternative)]
        "'a' / 'bx' / 'cx' / { 'a' } 'y' / 'dx'"
    );
    assert_eq!(pattern.match_len("ay"), Ok(Some(1)));
    assert_eq!(pattern.match_len("dx"), Ok(Some(2)));
}

#[test]
fn a_match_time_capture_without_values_is_not_counted_by_a_template_or_a_fold() {
    assert_eq!(peg!("((. => most) {.}) -> '%1'").parse("ab").unwrap()[0], "b");
    for (source, value) in [
        ("((. => most) {.}) -> '%1'", "b"),
        ("((. => most) {.}) ~> join", "b"),
        ("({.} ('' => most) .) ~> join", "a"),
    ] {
        assert_eq!(for_text(source).unwrap().parse("ab").unwrap()[0], value, "{source}");
    }
}

#[test]
fn a_stream_that_is_cut_inside_deep_nesting_does_not_backtrack_exponentially() {
    peg! {
        #[allow(exponential_backtracking)]
        grammar Nested = "s <- '(' s ')' / { '(' s } ']' / {:k: 'a' :} =k";
    }
    let dynamic = Peg::new("s <- '(' s ')' / { '(' s } ']' / {:k: 'a' :} =k").unwrap();
    let chunks = ["(".repeat(60), "aa".into(), ")".repeat(60)];
    // With a budget, exponential time is an error. Only then is it safe to go without.
    for limits in [Limits::new().steps(1_000_000), Limits::new()] {
        let generated = Nested.stream_chunks(&chunks).limits(limits).find_iter().next();
        assert_eq!(generated.unwrap().unwrap().range(), 0..122);
        let interpreted = dynamic.stream_chunks(&chunks).limits(limits).find_iter().next();
        assert_eq!(interpreted.unwrap().unwrap().range(), 0..122);
    }
}

#[test]
fn alternatives_that_start_with_one_match_time_capture_each_get_their_own() {
    let generated = peg!("(({.} {.}) => skip) 'x' / (({.} {.}) => skip) 'y'");
    let dynamic = for_text("(({.} {.}) => skip) 'x' / (({.} {.}) => skip) 'y'").unwrap();
    for values in [generated.parse("ab-y"), dynamic.parse("ab-y")] {
        assert_eq!(values.unwrap().to_string(), r#"["a", "b"]"#);
    }
}

#[test]
fn a_back_capture_in_a_guard_sees_earlier_groups_past_nodes_and_operators() {
    let nodes = peg!("s <- {:j: . :} (inner => skip)  #[node] inner <- . $j");
    assert_eq!(nodes.tree("abc").unwrap().to_string(), "s 0..3\n  inner 1..2 'b'\n");
    let row = peg!("s <- {:j: . :} (e => skip)  e <- #[left] { e '+' e } / 'b' $j");
    assert_eq!(row.parse("ab+bc").unwrap(), ["b+b", "a", "a"]);
}

#[test]
fn text_that_a_guard_takes_is_not_skipped_text() {
    let tree = peg!("s <- 'a'+ => skip  #[skip] space <- ' '").tree("a a ").unwrap();
    assert_eq!(format!("{tree:#}"), "s 0..4 'a a '\n  space 1..2 ' '\n");
}

#[test]
fn an_empty_node_stays_inside_a_guard_that_takes_the_text_before_it() {
    let tree =
        peg!("s <- (t '>')+  t <- ('a' none) => skip  none <- 'x'?  #[skip] space <- '<>' / ' '");
    let nodes =
        "s 0..7\n  t 0..2\n    none 1..1 ''\n  space 3..4 ' '\n  t 4..6\n    none 5..5 ''\n";
    assert_eq!(format!("{:#}", tree.tree("a<> a<>").unwrap()), nodes);
}

#[test]
fn a_marked_rule_that_is_never_reached_still_leaves_the_others_without_nodes() {
    let pattern = Peg::new("s <- (a? / m<'x'>)  a <- 'a'  #[node] m<p> <- p").unwrap();
    assert_eq!(pattern.tree("a").unwrap().to_string(), "s 0..1 'a'\n");
}

#[test]
fn a_character_or_a_string_may_be_all_of_the_bytes_that_are_built() {
    let pattern = peg!(
        "#![bytes] s: (Vec<u8>, Vec<u8>) <- (c -> '%1') {:w: w :} $w  c: char <- {.}  w: String <- {.+}"
    );
    assert_eq!(pattern.parse(b"abc"), Ok((b"a".into(), b"bc".into())));
}
