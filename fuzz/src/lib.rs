//! What the fuzz targets check, beyond the absence of panics and hangs.
//!
//! An input is a pattern, then a NUL, then a subject.

use repeg::tree::Step;
use repeg::{Error, ErrorKind, Input, Limits, Pattern, RegexOptions, Sre, Syntax};

/// The budget of a match. Every unbounded call comes after a bounded one that has ended in time.
const STEPS: u64 = 20_000;

/// The pattern and the subject of a fuzzer's input.
pub fn split(data: &[u8]) -> Option<(&str, &[u8])> {
    let end = data.iter().position(|&byte| byte == 0).unwrap_or(data.len());
    Some((std::str::from_utf8(&data[..end]).ok()?, data.get(end + 1..).unwrap_or(&[])))
}

fn is_limit<T>(result: &Result<T, Error>) -> bool {
    result
        .as_ref()
        .is_err_and(|error| matches!(error.kind(), ErrorKind::OutOfSteps | ErrorKind::TooDeep))
}

/// Asserts that the counting engine, the fast one and a stream of single bytes agree on `subject`.
pub fn engines_agree<P: Pattern>(pattern: &P, subject: &P::Subject)
where
    for<'i> P::Output<'i>: std::fmt::Debug,
{
    let bytes: &[u8] = subject.as_ref();
    let bounded = || Input::new(subject).limits(Limits::new().steps(STEPS));
    let ranges = |input: Input<'_, P::Subject>| -> Result<Vec<_>, _> {
        pattern.find_iter(input).map(|found| found.map(|found| found.range())).collect()
    };
    let (parsed, found) = (pattern.parse(bounded()), ranges(bounded()));
    if is_limit(&parsed) || is_limit(&found) {
        return;
    }
    if let Err(error) = &parsed {
        assert!(error.offset() <= bytes.len() && format!("{error:#}").contains('^'));
    }
    assert_eq!(format!("{parsed:?}"), format!("{:?}", pattern.parse(subject)));
    assert_eq!(found, ranges(Input::new(subject)));
    if let Ok(found) = found {
        let streamed: Result<Vec<_>, _> = pattern
            .find_in_chunks(bytes.chunks(1))
            .map(|found| found.map(|found| found.range()))
            .collect();
        assert_eq!(
            streamed,
            Ok(found.into_iter().map(|range| range.start as u64..range.end as u64).collect())
        );
    }
}

/// Asserts that a tree loses no text, and that trees, recovery and partial input agree with `parse`.
pub fn methods_agree<P: Pattern>(pattern: &P, subject: &P::Subject) {
    let bounded = || Input::new(subject).limits(Limits::new().steps(STEPS));
    let (parsed, tree) = (pattern.parse(bounded()), pattern.tree(bounded()));
    if is_limit(&parsed) || is_limit(&tree) {
        return;
    }
    if parsed.is_ok() {
        assert!(tree.is_ok());
        assert_eq!(pattern.parse_recovering(subject).errors, []);
    }
    if let Some(tree) = pattern.tree_recovering(bounded()).output {
        let mut text = Vec::<u8>::new();
        for step in tree.root().walk() {
            if let Step::Text(node) = step {
                text.extend_from_slice(node.text().as_ref());
            }
        }
        assert_eq!(text, AsRef::<[u8]>::as_ref(subject));
    }
    if let Ok((_, end)) = pattern.parse_prefix(bounded().partial()) {
        assert_eq!(pattern.match_len(subject), Ok(Some(end)));
    }
}

/// Compiles a regular expression for text and for bytes, and matches it.
pub fn regex(syntax: Syntax, data: &[u8]) {
    let Some((source, subject)) = split(data) else { return };
    let options = RegexOptions::new().syntax(syntax);
    match (options.compile(source), std::str::from_utf8(subject)) {
        (Ok(regex), Ok(text)) => engines_agree(&regex, text),
        (Ok(_), _) => {
            options.compile_bytes(source).iter().for_each(|regex| engines_agree(regex, subject))
        }
        (Err(error), _) => assert!(!error.to_string().is_empty()),
    }
    let converted =
        if syntax == Syntax::Sre { Sre::parse(source) } else { Sre::from_regex(source) };
    if let Ok(sre) = converted {
        let _ = sre.to_regex();
    }
}
