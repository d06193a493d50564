//! The methods of `Pattern`, and the range and limits of an `Input`.

use repeg::{ErrorKind, Input, Limits, Pattern, peg};
use std::ops::Range;

fn ranges<'i>(
    pattern: impl Pattern<Subject = str>,
    input: impl Into<Input<'i>>,
) -> Vec<Range<usize>> {
    pattern.find_iter(input).map(|found| found.unwrap().range()).collect()
}

#[test]
fn only_parse_needs_the_whole_subject() {
    let word = peg!("{%a+}");
    assert_eq!(word.parse("ab1").unwrap_err().offset(), 2);
    assert_eq!(word.parse_prefix("ab1").unwrap().1, 2);
    assert_eq!(word.match_len(&String::from("ab1")), Ok(Some(2)));
    assert_eq!(word.match_len("1ab"), Ok(None));
    let (found, values) = word.captures("1ab").unwrap().unwrap();
    assert_eq!((found.text(), values == ["ab"]), ("ab", true));
}

#[test]
fn empty_matches_neither_split_a_character_nor_touch_the_match_before() {
    assert_eq!(ranges(peg!("'x'*"), "aéxxb"), [0..0, 1..1, 3..5, 6..6]);
    assert_eq!(ranges(peg!("!."), "é"), [Range { start: 2, end: 2 }]);
}

#[test]
fn a_range_keeps_positions_and_the_text_before_it() {
    let input = || Input::new("ab cd ef").range(1..7);
    assert_eq!(ranges(peg!("%a+"), input()), [1..2, 3..5, 6..7]);
    assert_eq!(ranges(peg!("<! %a %a+"), input()), [3..5, 6..7]);
    assert_eq!(peg!("{} .* {} !.").parse(input()).unwrap(), [1, 7]);
    assert_eq!(peg!("..").match_len(input()), Ok(Some(2)));
    assert_eq!(peg!("..").parse_prefix(input()).unwrap().1, 3);
    let error = peg!("'x'").parse(Input::new("a\nbc").range(3..=3)).unwrap_err();
    assert_eq!((error.offset(), error.line(), error.column()), (3, 2, 2));
}

#[test]
fn a_range_that_does_not_fit_is_an_error_of_every_method() {
    let any = peg!(".*");
    for (start, end) in [(0, 4), (4, 4), (2, 0), (1, 3), (0, 1), (usize::MAX, usize::MAX)] {
        let input = || Input::new("éa").range(start..end);
        let kinds = [
            any.parse(input()).err(),
            any.parse_prefix(input()).err(),
            any.match_len(input()).err(),
            any.find(input()).err(),
            any.captures(input()).err(),
            any.trace(input()).0.err(),
            any.parse_recovering(input()).errors.pop(),
        ]
        .map(|error| error.map(|error| error.kind()));
        assert_eq!(kinds, [Some(ErrorKind::InvalidInput); 7], "{start}..{end}");
        assert_eq!(any.find_iter(input()).count(), 1);
    }
}

#[test]
fn a_budget_of_steps_ends_a_long_call() {
    let (pattern, subject) = (peg!("('a' 'b'?)* 'c'"), "a".repeat(1000));
    let input = |steps| Input::new(&subject).limits(Limits::new().steps(steps));
    assert_eq!(pattern.match_len(input(100)).unwrap_err().kind(), ErrorKind::OutOfSteps);
    assert_eq!(pattern.find(input(100_000)).unwrap_err().kind(), ErrorKind::OutOfSteps);
    assert_eq!(pattern.parse(input(100_000)).unwrap_err().kind(), ErrorKind::NoMatch);
}
