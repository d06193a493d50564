//! Splitting, pieces and masks.

use crate::texts;
use repeg::{ErrorKind, Input, Limits, Pattern, peg};

fn split<'i>(pattern: &impl Pattern<Subject = str>, input: impl Into<Input<'i>>) -> Vec<&'i str> {
    pattern.split(input).map(Result::unwrap).collect()
}

#[test]
fn split_gives_what_the_standard_library_does() {
    for subject in ["", ",", "a", "a,b", ",a,,é,", ", , ", "aé"] {
        assert_eq!(split(&peg!("','"), subject), subject.split(',').collect::<Vec<_>>());
        assert_eq!(split(&peg!("', '"), subject), subject.split(", ").collect::<Vec<_>>());
    }
    assert_eq!(split(&peg!("''"), "aé"), "aé".split("").collect::<Vec<_>>());
}

#[test]
fn an_empty_match_at_the_end_of_another_does_not_split() {
    assert_eq!(split(&peg!("' '*"), "a  b"), ["", "a", "b", ""]);
}

#[test]
fn split_keeps_to_the_range() {
    assert_eq!(split(&peg!("','"), Input::new("a,bc,de").range(3..6)), ["c", "d"]);
    let comma = peg!("','");
    let kinds: Vec<_> =
        comma.split(Input::new("a").range(5..)).map(|piece| piece.map_err(|e| e.kind())).collect();
    assert_eq!(kinds, [Err(ErrorKind::InvalidInput)]);
}

#[test]
fn a_byte_pattern_splits_between_bytes() {
    let nothing = peg!(
        #[bytes]
        "''"
    );
    let pieces: Vec<&[u8]> = nothing.split("é").map(Result::unwrap).collect();
    assert_eq!(pieces, [&b""[..], b"\xC3", b"\xA9", b""]);
}

#[test]
fn pieces_cover_the_range_and_only_a_match_is_empty() {
    let xs = peg!("'x'*");
    let pieces = xs.pieces(Input::new("-xxéx-").range(1..)).map(Result::unwrap);
    let pieces: Vec<_> = pieces.map(|piece| (piece.range(), piece.is_match())).collect();
    assert_eq!(pieces, [(1..3, true), (3..5, false), (5..6, true), (6..7, false), (7..7, true)]);
    assert_eq!(peg!("'x'").pieces("").count(), 0);
}

#[test]
fn an_error_ends_the_pieces() {
    let pair = peg!("'(' ')'^close");
    let pieces: Vec<_> =
        pair.split("a()b(c()").map(|piece| piece.map_err(|e| e.offset())).collect();
    assert_eq!(pieces, [Ok("a"), Err(5)]);
    assert_eq!(
        pair.pieces("a()b(c()").map(|piece| piece.is_ok()).collect::<Vec<_>>(),
        [true, true, false]
    );
}

#[test]
fn a_match_under_a_mask_does_not_cross_its_edge() {
    let (word, mask) = (peg!("%w+"), peg!("%d+"));
    assert_eq!(texts(word.find_inside("ab12cd 3", &mask)), ["12", "3"]);
    assert_eq!(texts(word.find_outside("ab12cd 3", &mask)), ["ab", "cd"]);
    assert_eq!(texts(word.find_outside(Input::new("ab12cd 3").range(1..5), &mask)), ["b", "c"]);
}

#[test]
fn an_empty_match_between_two_masked_pieces_is_reported_once() {
    let (nothing, letter) = (peg!("''"), peg!("%a"));
    let starts: Vec<_> =
        nothing.find_inside("ab c", &letter).map(|m| m.unwrap().range().start).collect();
    assert_eq!(starts, [0, 1, 2, 3, 4]);
}

#[test]
fn an_error_in_the_mask_or_under_it_ends_the_search() {
    let (strict, any) = (peg!("'(' ')'^close"), peg!(".+"));
    for results in [
        any.find_inside("()(x()", &strict).collect::<Vec<_>>(),
        strict.find_inside("()(x()", &any).collect(),
    ] {
        let offsets: Vec<_> =
            results.iter().map(|r| r.as_ref().err().map(|e| e.offset())).collect();
        assert_eq!(offsets, [None, Some(3)]);
    }
}

#[test]
fn the_budget_of_steps_covers_all_the_pieces_of_a_mask() {
    let (slow, word) = (peg!("(%a '!'?)+ '?'"), peg!("%a+"));
    let subject = "abcdefghij ".repeat(40);
    let search = |end| {
        let input = Input::new(&subject).range(..end).limits(Limits::new().steps(3000));
        slow.find_inside(input, &word).next().map(|result| result.unwrap_err().kind())
    };
    assert_eq!((search(11), search(subject.len())), (None, Some(ErrorKind::OutOfSteps)));
}
