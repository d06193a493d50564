//! Input of which more may follow.

use repeg::{Error, ErrorKind, Input, Limits, Pattern, peg};

fn outcome<T>(result: Result<T, Error>) -> Result<T, (ErrorKind, usize)> {
    result.map_err(|error| (error.kind(), error.offset()))
}

/// The length of the shortest start of `subject` that decides, which must be as the whole does.
#[track_caller]
fn decided_at(pattern: &impl Pattern<Subject = str>, subject: &str) -> Option<usize> {
    let right = outcome(pattern.parse_prefix(subject).map(|found| found.1));
    let answers = Vec::from_iter((0..=subject.len()).map(|cut| {
        let input = Input::new(&subject[..cut]).partial();
        let answer = outcome(pattern.parse_prefix(input.clone()).map(|found| found.1));
        let counted = input.clone().limits(Limits::new().steps(10_000));
        assert_eq!(outcome(pattern.parse_prefix(counted).map(|found| found.1)), answer);
        let is_open = answer == Err((ErrorKind::Incomplete, cut));
        assert_eq!(outcome(pattern.match_len(input)) == Err((ErrorKind::Incomplete, cut)), is_open);
        assert!(is_open || answer == right, "{subject:?} cut at {cut}: {answer:?}");
        !is_open
    }));
    assert!(answers.is_sorted(), "{subject:?}: {answers:?}");
    answers.iter().position(|&is_decided| is_decided)
}

#[test]
fn the_answer_comes_with_the_first_byte_that_decides_it() {
    let line = peg!("('GET' / 'PUT') ' ' %d^3 '-' %x^2 ' ' {%a+} %cr %nl^end");
    for (subject, length) in [
        ("GET 123-ab key\r\nGET", Some(16)),
        ("GET 123-ab key", None),
        ("GEX 123-ab key\r\n", Some(3)),
        ("PUT 1x3-ab key\r\n", Some(6)),
        ("PUT 123-ab key\r?.", Some(16)),
    ] {
        assert_eq!(decided_at(&line, subject), length, "{subject:?}");
    }
    assert_eq!(decided_at(&peg!("'ab' / 'a'"), "ac"), Some(2));
    assert_eq!(decided_at(&peg!("'a' !."), "a"), None);
    assert_eq!(decided_at(&peg!("{:q: %a+ :} '=' =q"), "ab=abc"), Some(5));
    assert_eq!(decided_at(&peg!("%d+ => { |_, n: u32| n < 10 } ';'"), "12;"), Some(3));
    assert_eq!(decided_at(&peg!("%word ';'", word = peg!("%a+")), "ab;c"), Some(3));
    assert_eq!(decided_at(&repeg::regex!("a+b?"), "aabc"), Some(3));
}

#[test]
fn the_whole_subject_can_only_be_refused() {
    let list = peg!("s <- 'a' ','^comma 'b'  comma <- ''  #[skip] space <- ' '");
    for (subject, kind) in [
        ("a,b", ErrorKind::Incomplete),
        ("a,b ", ErrorKind::Incomplete),
        ("a ", ErrorKind::Incomplete),
        ("a,b c", ErrorKind::NoMatch),
    ] {
        let input = Input::new(subject).partial();
        assert_eq!(list.parse(input.clone()).unwrap_err().kind(), kind, "{subject}");
        assert_eq!(list.tree(input.clone()).unwrap_err().kind(), kind, "{subject}");
        let errors = list.parse_recovering(input).errors;
        assert_eq!(Vec::from_iter(errors.iter().map(Error::kind)), [kind], "{subject}");
    }
}

#[test]
fn a_search_gives_the_matches_that_are_sure_and_then_asks_for_more() {
    for subject in ["ab cd ef", "ab cd "] {
        let found = peg!("%a+").find_iter(Input::new(subject).partial());
        assert_eq!(
            Vec::from_iter(found.map(|found| outcome(found.map(|found| found.text())))),
            [Ok("ab"), Ok("cd"), Err((ErrorKind::Incomplete, subject.len()))]
        );
    }
}
