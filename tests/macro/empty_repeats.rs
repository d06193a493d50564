//! A counted loop over another pattern that matches nothing ends early, with an error.

use repeg::{Error, ErrorKind, Input, Limits, Pattern, peg};

fn is_over<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| {
        (error.kind(), error.offset()) == (ErrorKind::Capture, 0)
            && error.message().contains("the limit of 4000000 times")
    })
}

/// Generated code refuses, and so does the machine, well within a budget.
fn is_refused(pattern: &impl Pattern<Subject = str>) -> bool {
    let counted = Input::new("a").limits(Limits::new().steps(1_000_000));
    is_over(pattern.parse(counted)) && is_over(pattern.parse("a")) && is_over(pattern.find("a"))
}

#[test]
fn a_huge_count_is_an_error_with_any_capture() {
    let e = "";
    assert!(is_refused(&peg!("%e^1000000000 'a'")));
    assert!(is_refused(&peg!("%e^1000000000 'a'" as Vec<&str>)));
    assert!(is_refused(&peg!("{| {%e}^-1000000000 |} 'a'")));
    assert!(is_refused(&peg!("{~ (%e -> 'x')^1000000000 ~} 'a'")));
    assert!(is_refused(&peg!("s <- &(r^1000000000) 'a'  r <- 'a' %e 'b' / %e")));
    assert!(is_refused(&peg!("%p^1000000000 'a'", p = peg!("'b'?"))));
}

#[test]
fn nested_counts_multiply() {
    let e = "";
    assert!(is_refused(&peg!("((%e^100)^100)^1000 'a'")));
    assert!(is_refused(&peg!("s <- r^100000 'a'  r <- {| %e^1000 |}")));
    assert!(is_refused(&peg!("%inner^100000 'a'", inner = peg!("%e^1000"))));
    assert!(is_over(peg!("%inner^100000 'a'", inner = peg!("{}^1000")).parse("a")));
}

#[test]
fn a_count_within_the_limit_is_kept_exactly() {
    let (e, one) = ("", "a");
    assert_eq!(peg!("%e^3 'a'" as Vec<&str>).parse("a").unwrap(), ["", "", ""]);
    assert_eq!(peg!("({%e}^300)^300 'a'").parse("a").unwrap().len(), 90_000);
    assert_eq!(peg!("%one^-1000000000").match_len("aaab"), Ok(Some(3)));
}
