//! Alternatives that start alike take few steps, also where a rule refers back to a group.

use repeg::{Cursor, ErrorKind, Input, Limits, Pattern, peg};

const DEPTH: usize = 40;

/// Parses `inner` in brackets after `prefix`, and explains a failure after them, within a budget.
fn is_bounded(pattern: &impl Pattern<Subject = str>, prefix: &str, inner: &str) {
    let good = format!("{prefix}{}{inner}{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    let limits = Limits::new().steps(500_000);
    assert_eq!(pattern.parse(Input::new(&good).limits(limits)).err(), None);
    let bad = good.clone() + "?";
    for limits in [limits, Limits::new()] {
        let error = pattern.parse(Input::new(&bad).limits(limits)).err().unwrap();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::NoMatch, good.len()));
    }
}

#[test]
fn a_rule_that_refers_back_is_memoised() {
    is_bounded(&peg!("s <- {:q: '' :} e  e <- t '+' e / t  t <- '(' e ')' / 'x' =q"), "", "x");
    is_bounded(&peg!("s <- {:q: . :} e  e <- t '+' e / t  t <- '(' e ')' / 'x' $q"), "a", "x");
    is_bounded(
        &peg!("s <- {:q: {.} -> '%1%1' :} e  e <- t '+' e / t  t <- {| '(' e ')' |} / =q"),
        "a",
        "aa",
    );
}

#[test]
fn a_group_may_be_captured_again_at_each_level() {
    let pattern = peg!("e <- {:q: '' :} t '+' e / {:q: '' :} t  t <- '(' e ')' / 'x' =q");
    is_bounded(&pattern, "", "x");
}

#[test]
fn a_guard_elsewhere_does_not_prevent_it() {
    let twice = |_: &mut Cursor, text: &str| Some(text.repeat(2));
    let pattern = peg!("s <- {:q: . => twice :} e  e <- t '+' e / t  t <- '(' e ')' / =q");
    is_bounded(&pattern, "a", "aa");
}

#[test]
fn a_memoised_result_holds_only_for_the_same_groups() {
    let pattern = peg!(
        "s <- {:q: . :} . e / . {:q: . :} e / {:q: .. :} e  e <- t '+' e / t  t <- '(' e ')' / =q"
    );
    for inner in ["a", "b", "ab"] {
        let subject = format!("ab{}{inner}{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
        let input = Input::new(&subject).limits(Limits::new().steps(500_000));
        assert_eq!(pattern.match_len(input), Ok(Some(subject.len())));
    }
}
