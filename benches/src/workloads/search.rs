//! Searches of prose with PEGs, beside the same searches in the regex crate and in LPeg.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::lpeg::Mode;
use crate::race::REPEG;
use crate::table::Target::{Each, Mean};
use peers::digest;
use peers::search::Regex;
use repeg::{Pattern, Peg, peg};
use std::collections::BTreeSet;

/// Sums the digests of all of a pattern's matches.
macro_rules! matches_digest {
    ($pattern:expr, $subject:expr) => {
        $pattern
            .find_iter($subject)
            .map(|found| Some(peers::digest::span(found.ok()?.range())))
            .sum::<Option<u64>>()
    };
}
pub(super) use matches_digest;

/// Races a PEG against a regular expression that finds the same matches.
macro_rules! search {
    ($bench:ident, $input:expr, $peg:tt, $regex:tt) => {
        $bench.labelled_race(concat!("`", $peg, "`"), $input, |race| {
            race.reader(REPEG, |subject| matches_digest!(peg!($peg), subject));
            let regex = Regex::new($regex);
            race.reader("regex", move |subject| Some(regex.matches(subject)));
        })
    };
}

pub fn literals(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("PEG search for literals", &[Each("regex", 0.9)]);
    let prose = &inputs.prose;
    search!(bench, prose, "'Sherlock Holmes'", "Sherlock Holmes")?;
    search!(
        bench,
        prose,
        "'Holmes' / 'Watson' / 'Lestrade' / 'Adler'",
        "Holmes|Watson|Lestrade|Adler"
    )
}

pub fn classes(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("PEG search for classes and captures", &[Each("regex", 1.5)]);
    let prose = &inputs.prose;
    search!(bench, prose, "%a+", "[A-Za-z]+")?;
    search!(bench, prose, "%d+", "[0-9]+")?;
    search!(bench, prose, "%u %l+", "[A-Z][a-z]+")?;
    bench.labelled_race("`{%u %l+} ' ' {%u %l+}`", prose, |race| {
        race.reader(REPEG, |subject| {
            let names = peg!("{%u %l+} ' ' {%u %l+}" as _);
            let digests = names.captures_iter(subject).map(|captured| {
                let (found, (first, last)) = captured.ok()?;
                Some(digest::span(found.range()) + digest::record([first.len(), last.len()]))
            });
            digests.sum()
        });
        let regex = Regex::new("([A-Z][a-z]+) ([A-Z][a-z]+)");
        race.reader("regex", move |subject| Some(regex.groups(subject)));
    })
}

pub fn inner_parts(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("PEG search by an inner part", &[Each("regex", 0.9), Mean("regex", 1.5)]);
    let (prose, records) = (&inputs.prose, &inputs.records);
    search!(bench, prose, "[A-Z] [a-z]+ '. ' [A-Z] [a-z]+", r"[A-Z][a-z]+\. [A-Z][a-z]+")?;
    search!(bench, prose, "%w+ %s+ 'Holmes'", r"[0-9A-Za-z]+\s+Holmes")?;
    search!(bench, prose, "%u %l* ' ' ('Street' / 'Road')", "[A-Z][a-z]* (?:Street|Road)")?;
    search!(bench, prose, "%u %l+ ', ' %l+", "[A-Z][a-z]+, [a-z]+")?;
    search!(bench, prose, "%l+ ' ' %l+ '?'", r"[a-z]+ [a-z]+\?")?;
    search!(bench, prose, "%l^+12", "[a-z]{12,}")?;
    search!(bench, records, "%x+ ';' [A-Z ]+ ';Nd;'", "[0-9A-Fa-f]+;[A-Z ]+;Nd;")
}

pub fn word_lists(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Run-time pattern, search for a list of words", &[Each("regex", 0.9)]);
    let words = inputs
        .prose
        .subjects
        .iter()
        .flat_map(|text| text.split(|unit: char| !unit.is_ascii_alphabetic()));
    let mut words = Vec::from_iter(BTreeSet::from_iter(words.filter(|word| word.len() >= 6)));
    fastrand::Rng::with_seed(1).shuffle(&mut words);
    for count in [30, 300, 3000] {
        let words = &words[..count.min(words.len())];
        let pattern = Peg::new(&format!("'{}'", words.join("' / '")))?;
        bench.labelled_race(&format!("{} words", words.len()), &inputs.prose, |race| {
            race.reader(REPEG, |subject| matches_digest!(pattern, subject));
            let regex = Regex::new(&words.join("|"));
            race.reader("regex", move |subject| Some(regex.matches(subject)));
        })?;
    }
    Ok(())
}

pub fn run_time(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Run-time pattern, word search", &[Each("LPeg", 1.5)]);
    // LPeg has no search. Its fastest form is one match that skips to each possible start.
    let searches =
        [("'Holmes'", "{| ([^H]* ({} 'Holmes' {} / .))* |}"), ("%a+", "{| ([^%a]* {} %a+ {})* |}")];
    for (source, lpeg) in searches {
        let pattern = Peg::new(source)?;
        bench.labelled_race(&format!("`{source}`"), &inputs.prose, |race| {
            race.reader(REPEG, |subject| matches_digest!(pattern, subject));
            race.lpeg(Mode::Spans, lpeg);
        })?;
    }
    Ok(())
}
