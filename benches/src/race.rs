//! One race: checks that the contestants agree on an input, then times them in turns.

use crate::Result;
use crate::inputs::Input;
use crate::lpeg::{self, Lpeg, Mode};
use cpu_time::ThreadTime;
use std::hint::black_box;
use std::time::Duration;

/// The name of the contestant whose ratios are reported.
pub const REPEG: &str = "repeg";

/// How long to measure.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many samples of each contestant to take the median of.
    pub rounds: usize,
    /// A sample repeats the work until it lasts about this long.
    pub sample: Duration,
}

/// A parser in a race.
pub trait Contestant<'i> {
    /// The digest of the result for one subject, or `None` if the subject is refused.
    fn digest(&mut self, subject: &'i str) -> Result<Option<u64>>;

    /// The CPU time of so many passes over all of the race's subjects.
    fn time(&mut self, passes: u32) -> Result<Duration>;
}

struct Native<'i, Run, Digest> {
    subjects: &'i [String],
    run: Run,
    digest: Digest,
}

impl<'i, T, Run, Digest> Contestant<'i> for Native<'i, Run, Digest>
where
    Run: FnMut(&'i str) -> Option<T>,
    Digest: Fn(&T) -> u64,
{
    fn digest(&mut self, subject: &'i str) -> Result<Option<u64>> {
        Ok((self.run)(subject).as_ref().map(&self.digest))
    }

    fn time(&mut self, passes: u32) -> Result<Duration> {
        let start = ThreadTime::now();
        for _ in 0..passes {
            for subject in self.subjects {
                black_box((self.run)(black_box(subject)));
            }
        }
        Ok(start.elapsed())
    }
}

struct Entry<'i> {
    name: &'static str,
    contestant: Box<dyn Contestant<'i> + 'i>,
    /// False for a limit, which does other work than the rest.
    checked: bool,
}

/// The contestants for one input.
pub struct Race<'i> {
    input: &'i Input,
    entries: Vec<Entry<'i>>,
    lpeg: Option<(Mode, &'static str)>,
}

impl<'i> Race<'i> {
    /// A race with no contestant yet.
    pub fn new(input: &'i Input) -> Self {
        Self { input, entries: Vec::new(), lpeg: None }
    }

    /// Enters a parser that builds a value. Dropping the value is timed, and `digest` is not.
    pub fn builder<T>(
        &mut self,
        name: &'static str,
        run: impl FnMut(&'i str) -> Option<T> + 'i,
        digest: impl Fn(&T) -> u64 + 'i,
    ) {
        let contestant = Box::new(Native { subjects: &self.input.subjects, run, digest });
        self.entries.push(Entry { name, contestant, checked: true });
    }

    /// Enters a parser that folds its results into a digest as it goes.
    pub fn reader(&mut self, name: &'static str, run: impl FnMut(&'i str) -> Option<u64> + 'i) {
        self.builder(name, run, |&digest| digest);
    }

    /// Enters a parser that only accepts or refuses.
    pub fn recogniser(&mut self, name: &'static str, run: impl Fn(&'i str) -> bool + 'i) {
        self.reader(name, move |subject| run(subject).then_some(0));
    }

    /// Enters `memchr` scanning the subjects, which no parser can beat.
    pub fn limit(&mut self) {
        self.builder("memchr", peers::search::memchr, |_| 0);
        self.entries.last_mut().expect("just entered").checked = false;
    }

    /// Enters LPeg, if it is installed.
    pub fn lpeg(&mut self, mode: Mode, grammar: &'static str) {
        self.lpeg = lpeg::version().map(|_| (mode, grammar));
    }

    /// Each contestant's name and median speed in MB/s, or how the results differ.
    pub fn run(mut self, effort: Effort) -> Result<Vec<(&'static str, f64)>> {
        if let Some((mode, grammar)) = self.lpeg {
            let contestant = Box::new(Lpeg::start(mode, grammar, &self.input.subjects)?);
            self.entries.push(Entry { name: "LPeg", contestant, checked: true });
        }
        self.check()?;

        let mut first_passes = Vec::new();
        for entry in &mut self.entries {
            first_passes.push(entry.contestant.time(1)?.max(Duration::from_micros(1)));
        }
        let mut samples = vec![Vec::new(); self.entries.len()];
        for _ in 0..effort.rounds {
            for (n, entry) in self.entries.iter_mut().enumerate() {
                // A short pass would pay for the caches and the heap that the last contestant left.
                if first_passes[n] < 3 * effort.sample {
                    entry.contestant.time(1)?;
                }
                let passes = effort.sample.div_duration_f64(first_passes[n]).ceil() as u32;
                samples[n].push(entry.contestant.time(passes)?.as_secs_f64() / f64::from(passes));
            }
        }

        let megabytes = self.input.subjects.iter().map(String::len).sum::<usize>() as f64 / 1e6;
        let speeds = samples.into_iter().map(|mut seconds| {
            seconds.sort_by(f64::total_cmp);
            megabytes / seconds[seconds.len() / 2]
        });
        Ok(self.entries.iter().map(|entry| entry.name).zip(speeds).collect())
    }

    fn check(&mut self) -> Result<()> {
        let mut entries: Vec<_> = self.entries.iter_mut().filter(|entry| entry.checked).collect();
        for (n, subject) in (1..).zip(&self.input.subjects) {
            let mut first = None;
            for Entry { name, contestant, .. } in &mut entries {
                let digest = contestant.digest(subject)?;
                let digest = digest.ok_or_else(|| format!("{name} refuses subject {n}"))?;
                let (other, expected) = *first.get_or_insert((*name, digest));
                if digest != expected {
                    let digests = format!("{name} gives {digest}, {other} gives {expected}");
                    return Err(format!("results differ on subject {n}: {digests}").into());
                }
            }
        }
        for subject in &self.input.invalid {
            for Entry { name, contestant, .. } in &mut entries {
                if contestant.digest(subject)?.is_some() {
                    return Err(format!("{name} accepts the invalid subject {subject:?}").into());
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contestant_with_another_result_stops_the_race() {
        type Run = fn(&str) -> Option<u64>;
        let right: Run = |subject| subject.parse().ok();
        let cases: [(Run, Option<&str>); 4] = [
            (right, None),
            (|_| None, Some("b refuses subject 1")),
            (|_| Some(2), Some("results differ on subject 1: b gives 2, a gives 1")),
            (|_| Some(1), Some("b accepts the invalid subject \"x\"")),
        ];
        let input = Input::new("numbers", vec!["1".into()]).refusing(&["x"]);
        for (run, expected) in cases {
            let mut race = Race::new(&input);
            race.reader("a", right);
            race.reader("b", run);
            assert_eq!(race.check().err().map(|error| error.to_string()).as_deref(), expected);
        }
    }
}
