//! A row's count, by repeg and by the regex crate.

use crate::rows::{Model, Row};
use regex::bytes::{Regex, RegexBuilder};
use regex_automata::{Anchored, Input, MatchKind, meta, util::syntax};
use repeg::{Pattern, Subject};

/// The text to search, with its lines found beforehand so that no contestant is timed for that.
pub struct Haystack<'t> {
    pub text: &'t str,
    pub lines: Vec<&'t str>,
}

impl Haystack<'_> {
    /// The sum of `count` over the subjects that `model` searches.
    #[inline(always)]
    fn sum(&self, model: Model, mut count: impl FnMut(&str) -> usize) -> usize {
        match model {
            Model::GroupsByLine | Model::Lines => self.lines.iter().map(|line| count(line)).sum(),
            _ => count(self.text),
        }
    }
}

/// The count by one of repeg's patterns.
#[inline(always)]
pub fn count<S, P>(pattern: &P, model: Model, haystack: &Haystack<'_>) -> usize
where
    S: Subject + ?Sized + 'static,
    P: for<'i> Pattern<Subject = S, Output<'i> = repeg::Groups<'i, S>>,
    str: AsRef<S>,
{
    const WITHIN: &str = "no limit is reached";
    haystack.sum(model, |text| {
        let input = repeg::Input::<S>::new(text.as_ref());
        match model {
            Model::Matches => {
                pattern.find_iter(input).map(|found| found.map(|_| 1).expect(WITHIN)).sum()
            }
            Model::Spans => {
                pattern.find_iter(input).map(|found| found.expect(WITHIN).range().len()).sum()
            }
            Model::Lines => pattern.find(input).expect(WITHIN).is_some().into(),
            Model::Groups | Model::GroupsByLine => {
                let all = pattern.captures_iter(input);
                all.map(|found| found.expect(WITHIN).1.iter().flatten().count()).sum()
            }
        }
    })
}

/// The row's pattern, compiled by the regex crate.
pub fn peer(row: &Row) -> Regex {
    let mut builder = RegexBuilder::new(&row.pattern);
    builder.unicode(row.unicode).case_insensitive(row.case_insensitive).size_limit(1 << 28);
    builder.build().expect("the regex crate takes every row")
}

/// The count by the regex crate, which reuses one set of groups.
pub fn by_peer(regex: &Regex, model: Model, haystack: &Haystack<'_>) -> usize {
    let mut groups = regex.capture_locations();
    haystack.sum(model, |text| match model {
        Model::Matches => regex.find_iter(text.as_bytes()).count(),
        Model::Spans => regex.find_iter(text.as_bytes()).map(|found| found.len()).sum(),
        Model::Lines => regex.is_match(text.as_bytes()).into(),
        Model::Groups | Model::GroupsByLine => {
            let (mut total, mut at) = (0, 0);
            while let Some(found) = regex.captures_read_at(&mut groups, text.as_bytes(), at) {
                assert!(!found.is_empty(), "no row with groups matches the empty string");
                total += (0..groups.len()).filter_map(|group| groups.get(group)).count();
                at = found.end();
            }
            total
        }
    })
}

/// The count where each match is the longest at its start, by the regex crate's engines. `None`
/// if that changes a match whose groups are counted, which those engines cannot say.
pub fn longest(row: &Row, first: &Regex, haystack: &Haystack<'_>) -> Option<usize> {
    let syntax = syntax::Config::new().utf8(false).unicode(row.unicode);
    let all = meta::Regex::builder()
        .syntax(syntax.case_insensitive(row.case_insensitive))
        .configure(meta::Config::new().match_kind(MatchKind::All).nfa_size_limit(None))
        .build(&row.pattern)
        .expect("the regex crate takes every row");
    let mut differs = false;
    let total = haystack.sum(row.model, |text| {
        let (mut total, mut at) = (0, 0);
        while let Some(found) = first.find_at(text.as_bytes(), at) {
            let input = Input::new(text).range(found.start()..).anchored(Anchored::Yes);
            at = all.search_half(&input).expect("a match starts here").offset();
            assert!(at > found.start(), "no row matches the empty string");
            differs |= at != found.end();
            total += if row.model == Model::Spans { at - found.start() } else { 1 };
        }
        total
    });
    match row.model {
        Model::Matches | Model::Spans => Some(total),
        Model::Groups | Model::GroupsByLine if differs => None,
        _ => Some(by_peer(first, row.model, haystack)),
    }
}
