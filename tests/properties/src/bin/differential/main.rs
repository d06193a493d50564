//! Compares `Peg` with LPeg, or `Regex` with irregex, on random patterns. See `docs/testing.md`.

mod irregex;
mod lpeg;
mod oracle;

use std::collections::BTreeMap;
use std::process::ExitCode;

/// How many patterns one process of an oracle is given.
const BATCH: usize = 2000;

type Compare = fn(&[u64], &mut Report) -> std::io::Result<()>;

#[derive(Default)]
struct Report {
    /// How many patterns came to each end, and the shortest example.
    counts: BTreeMap<&'static str, (usize, String)>,
    differences: usize,
}

impl Report {
    fn count(&mut self, outcome: &'static str, example: &str) {
        let (count, shortest) = self.counts.entry(outcome).or_default();
        if *count == 0 || example.len() < shortest.len() {
            *shortest = example.into();
        }
        *count += 1;
    }

    fn differ(&mut self, seed: u64, account: &str) {
        self.differences += 1;
        println!("seed {seed}: {account}");
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize| arguments.get(index).map(|number| number.parse::<u64>());
    let (compare, count, first): (Compare, _, _) =
        match (arguments.first().map(String::as_str), number(1), number(2).unwrap_or(Ok(0))) {
            (Some("lpeg"), Some(Ok(count)), Ok(first)) => (lpeg::compare, count, first),
            (Some("irregex"), Some(Ok(count)), Ok(first)) => (irregex::compare, count, first),
            _ => {
                eprintln!("usage: differential lpeg|irregex PATTERNS [FIRST_SEED]");
                return ExitCode::from(2);
            }
        };
    let (mut report, end) = (Report::default(), first.saturating_add(count));
    for start in (first..end).step_by(BATCH) {
        if let Err(error) = compare(&Vec::from_iter((start..end).take(BATCH)), &mut report) {
            eprintln!("error: {error}");
            return ExitCode::from(2);
        }
    }
    for (outcome, (count, example)) in &report.counts {
        println!("{count:>8}  {outcome}{}{example}", if example.is_empty() { "" } else { ": " });
    }
    println!("{:>8}  differ", report.differences);
    ExitCode::from(u8::from(report.differences > 0))
}
