//! Races `regex!` and `Regex::new` against the regex crate, and prints the ratios as Markdown.
//!
//! `CORPUS` names the corpus, and `ROWS` the rows to build; both are read at compile time.

mod count;
mod rows;

use count::{Haystack, count};
use cpu_time::ThreadTime;
use repeg::RegexOptions;
use rows::{Model, Row};
use std::hint::black_box;
use std::process::ExitCode;

type Count = fn(&Haystack<'_>) -> usize;

/// Each row's name, and its count by `regex!` without and with `#[backtrack]`.
const MACROS: &[(&str, [Count; 2])] = include!(concat!(env!("OUT_DIR"), "/macros.rs"));

/// Each column's heading, its least ratio in a row, and its least geometric mean.
const COLUMNS: [(&str, f64, f64); 5] = [
    ("`regex!`", 0.5, 1.5),
    ("with `#[backtrack]`", 0.5, 1.5),
    ("`Regex::new`", 0.4, 0.9),
    ("with `backtrack`", 0.4, 0.9),
    ("Compiling", 0.0, 0.33),
];

/// The median CPU time of each job, in seconds. They take turns.
fn race<const N: usize>(rounds: usize, jobs: [&dyn Fn() -> usize; N]) -> [f64; N] {
    const SAMPLE: f64 = 0.004;
    let time = |job: &dyn Fn() -> usize, passes: u32| {
        let start = ThreadTime::now();
        (0..passes).for_each(|_| _ = black_box(job()));
        start.elapsed().as_secs_f64() / f64::from(passes)
    };
    let passes = jobs.map(|job| (SAMPLE / time(job, 1).max(1e-6)).ceil() as u32);
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..rounds {
        (0..N).for_each(|n| samples[n].push(time(jobs[n], passes[n])));
    }
    samples.map(|mut seconds| {
        seconds.sort_by(f64::total_cmp);
        seconds[seconds.len() / 2]
    })
}

/// The row's pattern, compiled at run time, as a function that counts.
fn compile(row: &Row, backtrack: bool) -> Box<dyn Fn(&Haystack<'_>) -> usize> {
    let options = RegexOptions::new().case_insensitive(row.case_insensitive).backtrack(backtrack);
    let model = row.model;
    if row.unicode {
        let regex = options.unicode(true).compile(&row.pattern).expect("a valid pattern");
        Box::new(move |haystack| count(&regex, model, haystack))
    } else {
        let regex = options.compile_bytes(&row.pattern).expect("a valid pattern");
        Box::new(move |haystack| count(&regex, model, haystack))
    }
}

/// The regex crate's speed in MB/s and the ratio of each column, or how a count is wrong.
fn measure(row: &Row, macros: [Count; 2], rounds: usize) -> Result<(f64, [f64; 5]), String> {
    let text = std::fs::read_to_string(&row.haystack).map_err(|error| error.to_string())?;
    let length = text.split_inclusive('\n').take(row.lines.unwrap_or(usize::MAX)).map(str::len);
    let text = &text[..length.sum()];
    let haystack = &Haystack { text, lines: text.lines().collect() };
    let (peer, dynamic) = (count::peer(row), [false, true].map(|first| compile(row, first)));
    let jobs: [&dyn Fn() -> usize; 5] = [
        &|| count::by_peer(&peer, row.model, black_box(haystack)),
        &|| macros[0](black_box(haystack)),
        &|| macros[1](black_box(haystack)),
        &|| dynamic[0](black_box(haystack)),
        &|| dynamic[1](black_box(haystack)),
    ];
    let counts = jobs.map(|job| job());
    let first = row.count.unwrap_or(counts[0]);
    let longest = count::longest(row, &peer, haystack).ok_or("the longest match has no oracle")?;
    let expected = [first, longest, first, longest, first];
    if counts != expected {
        return Err(format!("the counts are {counts:?}, and should be {expected:?}"));
    }
    let [theirs, ours @ ..] = race(rounds, jobs);
    // The first search is timed too, so that nothing is gained by putting work off until then.
    let line = &Haystack { text: haystack.lines[0], lines: haystack.lines[..1].to_vec() };
    let compiling = race(
        rounds,
        [&|| count::by_peer(&count::peer(row), row.model, line), &|| compile(row, false)(line)],
    );
    let [a, b, c, d] = ours.map(|seconds| theirs / seconds);
    Ok((text.len() as f64 / 1e6 / theirs, [a, b, c, d, compiling[0] / compiling[1]]))
}

/// A ratio, rounded down, and in bold if it is below `least`.
fn cell(ratio: f64, least: f64) -> String {
    let (places, scale) = if ratio < 0.1 { (4, 1e4) } else { (2, 1e2) };
    let mark = if ratio < least { "**" } else { "" };
    format!(" {mark}{:.places$}×{mark} |", (ratio * scale).floor() / scale)
}

fn main() -> ExitCode {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    if flags.iter().any(|flag| flag != "--quick") {
        eprintln!("usage: repeg-bench-regex [--quick] [PART OF A ROW'S NAME]…");
        return ExitCode::from(2);
    }
    let rounds = if flags.is_empty() { 11 } else { 3 };
    let rows = rows::load(option_env!("CORPUS"), &words.join(","));
    let mut status = ExitCode::SUCCESS;
    for rows in rows.chunk_by(|a, b| a.is_outside == b.is_outside) {
        let title = if rows[0].is_outside { "Rows of rebar" } else { "The project's own rows" };
        let headings = COLUMNS.map(|column| column.0).join(" | ");
        println!("| {title} | regex, MB/s | {headings} |\n|---|{}", "--:|".repeat(6));
        let mut all = Vec::new();
        for row in rows {
            let Some(&(_, macros)) = MACROS.iter().find(|built| built.0 == row.name) else {
                continue;
            };
            match measure(row, macros, rounds) {
                Ok((speed, ratios)) => {
                    let cells = String::from_iter((0..5).map(|n| cell(ratios[n], COLUMNS[n].1)));
                    println!("| {} | {speed:.0} |{cells}", row.name);
                    all.push(ratios);
                }
                Err(error) => {
                    eprintln!("{}: {error}", row.name);
                    status = ExitCode::FAILURE;
                }
            }
        }
        let mean = |n: usize| all.iter().map(|row| row[n].ln()).sum::<f64>() / all.len() as f64;
        let cells = String::from_iter((0..5).map(|n| cell(mean(n).exp(), COLUMNS[n].2)));
        println!("| Geometric mean | |{cells}\n");
    }
    status
}
