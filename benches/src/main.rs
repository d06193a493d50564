//! Races repeg against other parsers, and prints the speeds and ratios as Markdown.

mod bench;
mod chart;
mod inputs;
mod lpeg;
mod plain;
mod race;
mod table;
mod workloads;

use bench::Bench;
use inputs::Inputs;
use race::Effort;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "\
usage: repeg-benches [CORPUS_DIR] [--only SUBSTRING] [--quick] [--chart FILE]

  CORPUS_DIR        holds canada.json, citm_catalog.json, twitter.json, sherlock.txt and
                    UnicodeData.txt; without it, inputs of the same shapes are generated
  --only SUBSTRING  runs the rows whose `table title: row label` contains this, in any case
  --quick           takes 3 short rounds in place of 11
  --chart FILE      also draws the ratios as SVG";

const FULL: Effort = Effort { rounds: 11, sample: Duration::from_millis(10) };
const QUICK: Effort = Effort { rounds: 3, sample: Duration::from_millis(3) };

struct Options {
    corpus: Option<PathBuf>,
    only: String,
    effort: Effort,
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    let outcome = match parse_options() {
        Ok(Some(options)) => run(&options),
        Ok(None) => writeln!(io::stdout(), "{USAGE}").map_err(Into::into),
        Err(error) => Err(format!("{error}\n\n{USAGE}").into()),
    };
    let closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match outcome {
        Err(error) if !error.downcast_ref().is_some_and(closed_pipe) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// `None` asks for the usage.
fn parse_options() -> Result<Option<Options>> {
    let mut options = Options { corpus: None, only: String::new(), effort: FULL, chart: None };
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        let word = argument.to_string_lossy();
        let mut value = || arguments.next().ok_or_else(|| format!("`{word}` needs a value"));
        match &*word {
            "-h" | "--help" => return Ok(None),
            "--only" => options.only = value()?.to_string_lossy().into_owned(),
            "--quick" => options.effort = QUICK,
            "--chart" => options.chart = Some(value()?.into()),
            _ if word.starts_with('-') || options.corpus.is_some() => {
                return Err(format!("unexpected argument `{word}`").into());
            }
            _ => options.corpus = Some(argument.into()),
        }
    }
    Ok(Some(options))
}

fn run(options: &Options) -> Result<()> {
    let inputs = Inputs::load(options.corpus.as_deref())?;
    let mut out = io::stdout().lock();
    let rounds = options.effort.rounds;
    writeln!(out, "Medians of {rounds} interleaved rounds, by thread CPU time.")?;
    match lpeg::version() {
        Some(version) => writeln!(out, "{version} runs in a Lua 5.4 process of its own.")?,
        None => writeln!(out, "LPeg is skipped: it needs `lua5.4` with `lpeg` and `re`.")?,
    }
    if cfg!(debug_assertions) {
        writeln!(
            out,
            "**This is a debug build. Only the plain grammars have targets for one; otherwise pass `--release`.**"
        )?;
    }

    let mut bench = Bench::new(&options.only, options.effort);
    let mut tables = Vec::new();
    for workload in workloads::ALL {
        workload(&mut bench, &inputs)?;
        for table in bench.take_tables() {
            write!(out, "\n{table}")?;
            tables.push(table);
        }
    }
    if tables.is_empty() {
        return Err(format!("no table title or row label contains `{}`", options.only).into());
    }

    let ratios = tables.iter().flat_map(|table| table.ratios());
    let aimed: Vec<_> = ratios.filter(|ratio| ratio.target.is_some()).collect();
    if !aimed.is_empty() {
        let met = aimed.iter().filter(|ratio| !ratio.missed()).count();
        writeln!(out, "\nTargets met: {met} of {}.", aimed.len())?;
    }
    if let Some(path) = &options.chart {
        std::fs::write(path, chart::draw(&tables))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}
