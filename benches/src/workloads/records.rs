//! Lines of `;`-separated fields, read one record at a time.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::lpeg::Mode;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::digest;
use repeg::{Pattern, Peg, Value, peg};

const RECORD: &str = include_str!("../../grammars/record.peg");

peg! {
    grammar Record = file("grammars/record.peg") as Vec<&str>;
}

/// Sums the digests of the records. `next` gives the first one's digest and its length.
fn read_all(mut rest: &str, next: impl Fn(&str) -> Option<(u64, usize)>) -> Option<u64> {
    let mut total = 0;
    while !rest.is_empty() {
        let (digest, length) = next(rest)?;
        total += digest;
        rest = &rest[length..];
    }
    Some(total)
}

pub fn typed(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("CSV records of fields", &[Each("csv", 1.5)]);
    bench.race(&inputs.records, |race| {
        race.reader(REPEG, |subject| {
            let lengths =
                |fields: Vec<&str>| digest::record(fields.iter().map(|field| field.len()));
            Record.captures_iter(subject).map(|record| Some(lengths(record.ok()?.1))).sum()
        });
        race.reader("csv", peers::records::csv);
    })
}

pub fn run_time(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Run-time pattern, CSV with captures", &[Each("LPeg", 1.5)]);
    let record = Peg::new(RECORD)?;
    bench.race(&inputs.records, |race| {
        race.reader(REPEG, |subject| {
            read_all(subject, |rest| {
                let (values, length) = record.parse_prefix(rest).ok()?;
                let Value::Table(fields) = &values[0] else {
                    return None;
                };
                let lengths = fields.items().iter().filter_map(Value::as_str).map(str::len);
                Some((digest::record(lengths), length))
            })
        });
        race.lpeg(Mode::Records, RECORD);
    })
}
