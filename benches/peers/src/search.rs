//! Searches with the regex crate and with PCRE2's JIT, and `memchr` as the limit of any scan.
//!
//! Both engines run on bytes with ASCII classes, which is their fastest setting. Each search
//! sums [`digest::span`] over what it finds.

use crate::digest;

/// Scans the whole subject for a byte that UTF-8 never holds.
pub fn memchr(subject: &str) -> Option<usize> {
    memchr::memchr(std::hint::black_box(0xFF), subject.as_bytes())
}

/// A pattern compiled by the regex crate.
pub struct Regex(regex::bytes::Regex);

impl Regex {
    /// Compiles `pattern`, and panics if it is invalid.
    pub fn new(pattern: &str) -> Self {
        let regex = regex::bytes::RegexBuilder::new(pattern).unicode(false).build();
        Self(regex.expect("a valid expression"))
    }

    /// The digest of every match.
    pub fn matches(&self, subject: &str) -> u64 {
        self.0.find_iter(subject.as_bytes()).map(|found| digest::span(found.range())).sum()
    }

    /// The digest of every match and of its groups' lengths.
    pub fn groups(&self, subject: &str) -> u64 {
        let (mut total, mut at) = (0, 0);
        let mut locations = self.0.capture_locations();
        while let Some(found) = self.0.captures_read_at(&mut locations, subject.as_bytes(), at) {
            total += groups_digest(found.range(), (1..locations.len()).map(|n| locations.get(n)));
            at = found.end();
        }
        total
    }
}

/// A pattern compiled by PCRE2's JIT.
pub struct Pcre2(pcre2::bytes::Regex);

impl Pcre2 {
    /// Compiles `pattern`, and panics if it is invalid or the platform has no JIT.
    pub fn new(pattern: &str) -> Self {
        let mut builder = pcre2::bytes::RegexBuilder::new();
        builder.jit(true).max_jit_stack_size(Some(64 << 20));
        Self(builder.build(pattern).expect("a valid expression, and a JIT"))
    }

    /// Whether there is a match.
    pub fn is_match(&self, subject: &str) -> bool {
        self.0.is_match(subject.as_bytes()).unwrap_or(false)
    }

    /// The digest of every match.
    pub fn matches(&self, subject: &str) -> Option<u64> {
        let found = self.0.find_iter(subject.as_bytes());
        found.map(|found| found.ok().map(|found| digest::span(found.start()..found.end()))).sum()
    }

    /// The digest of every match and of its groups' lengths.
    pub fn groups(&self, subject: &str) -> Option<u64> {
        let (mut total, mut at) = (0, 0);
        let mut locations = self.0.capture_locations();
        let subject = subject.as_bytes();
        while let Some(found) = self.0.captures_read_at(&mut locations, subject, at).ok()? {
            let groups = (1..locations.len()).map(|n| locations.get(n));
            total += groups_digest(found.start()..found.end(), groups);
            at = found.end();
        }
        Some(total)
    }
}

/// The match must not be empty, or the loops that call this would not advance.
fn groups_digest(
    whole: std::ops::Range<usize>,
    groups: impl Iterator<Item = Option<(usize, usize)>>,
) -> u64 {
    assert!(!whole.is_empty(), "a search for groups matched the empty string");
    digest::span(whole) + digest::record(groups.flatten().map(|(start, end)| end - start))
}
