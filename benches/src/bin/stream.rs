//! Searches a generated stream of 2 GB, for its peak memory and its speed beside a search of the
//! same text in memory.
//!
//! The stream repeats a block that stays in the processor's cache, so the search in memory is given
//! that block as often. A second table compares the two on one text that is too large for the cache.

use cpu_time::ThreadTime;
use fastrand::Rng;
use repeg::{Error, Pattern, peg};
use std::hint::black_box;
use std::io::{self, Read};

const STREAM: usize = 2_000_000_000;
const BLOCK: usize = 1_000_000;
const LARGE: usize = 250_000_000;
/// The contestants take turns of this many bytes, so that a noisy moment slows both.
const TURN: usize = 50_000_000;

/// Lines of words, with now and then a name, a number or a letter outside ASCII.
fn prose() -> String {
    let common: Vec<&str> = "the and of to a that in was it he you his is my have with had which \
        upon there said little door matter nothing street morning window question circumstances"
        .split_whitespace()
        .collect();
    let rare = ["Sherlock Holmes", "Holmes", "Irene Adler", "Watson", "It", "1891", "café", "—"];
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < BLOCK - 100 {
        let words = if rng.u8(..50) == 0 { &rare[..] } else { &common };
        text += words[rng.usize(..words.len())];
        text += if rng.u8(..12) == 0 { ".\n" } else { " " };
    }
    let padding = "\n".repeat(BLOCK - text.len());
    text + &padding
}

/// Reads a text several times over.
struct Repeated<'t> {
    text: &'t [u8],
    rest: &'t [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.text, self.times - 1);
        }
        self.rest.read(room)
    }
}

/// A search that gives the total length of what it finds, in memory and in a stream.
struct Search<'s> {
    name: &'static str,
    in_memory: &'s dyn Fn(&str) -> Result<usize, Error>,
    streamed: &'s dyn Fn(Repeated<'_>) -> Result<usize, Error>,
}

macro_rules! finding {
    ($name:literal, $pattern:expr) => {
        Search {
            name: $name,
            in_memory: &|text| $pattern.find_iter(text).map(|m| Ok(m?.range().len())).sum(),
            streamed: &|reader| {
                let pattern = $pattern;
                let ranges = pattern.stream_reader(reader).find_iter().map(|m| Ok(m?.range()));
                ranges.map(|range| range.map(|range| (range.end - range.start) as usize)).sum()
            },
        }
    };
}

/// The seconds of CPU time that `work` takes, and its result.
fn timed(work: impl FnOnce() -> Result<usize, Error>) -> Result<(f64, usize), Error> {
    let start = ThreadTime::now();
    let total = work()?;
    Ok((start.elapsed().as_secs_f64(), total))
}

/// Prints the median speeds over `rounds` turns, each of `times` passes over `text`.
fn race(searches: &[Search], text: &str, times: usize, rounds: usize) -> Result<(), Error> {
    println!("| Search | In memory, MB/s | Stream, MB/s | Ratio |\n|---|--:|--:|--:|");
    for search in searches {
        let mut seconds = [Vec::new(), Vec::new()];
        for _ in 0..rounds {
            let whole = timed(|| (0..times).map(|_| (search.in_memory)(black_box(text))).sum())?;
            let reader = Repeated { text: text.as_bytes(), rest: &[], times };
            let streamed = timed(|| (search.streamed)(reader))?;
            assert_eq!(whole.1, streamed.1, "the results of {} differ", search.name);
            seconds[0].push(whole.0);
            seconds[1].push(streamed.0);
        }
        let [whole, streamed] = seconds.map(|mut seconds| {
            seconds.sort_by(f64::total_cmp);
            (text.len() * times) as f64 / 1e6 / seconds[rounds / 2]
        });
        let ratio = streamed / whole;
        println!("| {} | {whole:.0} | {streamed:.0} | {ratio:.2} |", search.name);
    }
    Ok(())
}

/// The most memory that the process has had resident, as Linux reports it.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().to_owned())
}

fn main() -> Result<(), Error> {
    let names = peg!("{%u %l+} ' ' {%u %l+}" as _);
    let length = |(first, last): (&str, &str)| first.len() + last.len();
    let captures = |text: &str| names.captures_iter(text).map(|item| Ok(length(item?.1))).sum();
    let searches = [
        finding!("`'Sherlock Holmes'`", peg!("'Sherlock Holmes'")),
        finding!(
            "the same in bytes",
            peg!(
                #[bytes]
                "'Sherlock Holmes'"
            )
        ),
        finding!("`%u %l+`", peg!("%u %l+")),
        finding!("`%a+`", peg!("%a+")),
        Search {
            name: "`{%u %l+} ' ' {%u %l+}`, `fold`",
            in_memory: &captures,
            streamed: &|reader| names.stream_reader(reader).fold(0, |n, _, name| n + length(name)),
        },
        Search {
            name: "the same, `next_captures`",
            in_memory: &captures,
            streamed: &|reader| {
                let (mut stream, mut total) = (names.stream_reader(reader), 0);
                while let Some((_, name)) = stream.next_captures()? {
                    total += length(name);
                }
                Ok(total)
            },
        },
    ];

    let block = prose();
    if !std::env::args().any(|argument| argument == "--quick") {
        println!("| Search of one 2 GB stream | MB/s |\n|---|--:|");
        for search in &searches {
            let reader = Repeated { text: block.as_bytes(), rest: &[], times: STREAM / BLOCK };
            let (seconds, total) = timed(|| (search.streamed)(reader))?;
            assert_eq!(total, (search.in_memory)(&block)? * (STREAM / BLOCK));
            println!("| {} | {:.0} |", search.name, STREAM as f64 / 1e6 / seconds);
        }
        let mut reader = Repeated { text: block.as_bytes(), rest: &[], times: STREAM / BLOCK };
        let mut room = vec![0; 64 * 1024];
        let reads = std::iter::from_fn(|| reader.read(black_box(&mut room)).ok());
        let (seconds, _) = timed(|| Ok(reads.take_while(|&length| length > 0).sum()))?;
        println!("| none: reading alone | {:.0} |", STREAM as f64 / 1e6 / seconds);
        println!("\nPeak memory: {}\n", peak_memory().as_deref().unwrap_or("unknown here"));
    }
    println!("A block of 1 MB, repeated:\n");
    race(&searches, &block, TURN / BLOCK, 7)?;
    println!("\nOne text of 250 MB:\n");
    race(&searches, &block.repeat(LARGE / BLOCK), 1, 3)
}
