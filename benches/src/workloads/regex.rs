//! Searches with `regex!`, beside the regex crate and PCRE2.
//!
//! In each pattern the longest match is also the one that Perl finds first, so all three agree.

use super::search::matches_digest;
use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use crate::table::Target::Mean;
use peers::digest;
use peers::search::{Pcre2, Regex};
use repeg::{Pattern, regex};

/// Races the three engines for every match, or for every match with so many groups.
macro_rules! search {
    ($bench:ident, $input:expr, $pattern:tt) => {
        $bench.labelled_race(&format!("`{}`, {}", $pattern, $input.name), $input, |race| {
            race.reader(REPEG, |subject| matches_digest!(regex!($pattern), subject));
            let (regex, pcre2) = (Regex::new($pattern), Pcre2::new($pattern));
            race.reader("regex", move |subject| Some(regex.matches(subject)));
            race.reader("PCRE2 JIT", move |subject| pcre2.matches(subject));
        })
    };
    ($bench:ident, $input:expr, $pattern:tt, groups = $groups:literal) => {
        $bench.labelled_race(&format!("`{}`, {}", $pattern, $input.name), $input, |race| {
            race.reader(REPEG, |subject| {
                let pattern = regex!($pattern);
                let digests = pattern.captures_iter(subject).map(|captured| {
                    let (found, groups) = captured.ok()?;
                    let lengths = (1..=$groups).filter_map(|n| Some(groups.get(n)?.range().len()));
                    Some(digest::span(found.range()) + digest::record(lengths))
                });
                digests.sum()
            });
            let (regex, pcre2) = (Regex::new($pattern), Pcre2::new($pattern));
            race.reader("regex", move |subject| Some(regex.groups(subject)));
            race.reader("PCRE2 JIT", move |subject| pcre2.groups(subject));
        })
    };
}

pub fn searches(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Regex search", &[Each("regex", 0.5), Mean("regex", 1.0)]);
    let (prose, records) = (&inputs.prose, &inputs.records);
    search!(bench, prose, "Sherlock Holmes")?;
    search!(bench, prose, "(?i)sherlock")?;
    search!(bench, prose, "Sherlock|Holmes|Watson|Irene|Adler")?;
    search!(bench, prose, "[a-zA-Z]+ing")?;
    search!(bench, prose, r"\b[a-z]{12,}\b")?;
    search!(bench, prose, r"\w+\s+Holmes")?;
    search!(bench, prose, r#""[^"]*[?!.]""#)?;
    search!(bench, prose, "([A-Z][a-z]+) ([A-Z][a-z]+)", groups = 2)?;
    search!(bench, records, "(?:LATIN|GREEK) (?:SMALL|CAPITAL) LETTER [A-Z]+")?;
    search!(bench, records, "<[a-z]+>(?: [0-9A-F]{4,5})+")?;
    search!(bench, records, "([0-9A-F]{4,6});([^;]*);(L[ul]);", groups = 3)
}
