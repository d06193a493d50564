//! A date read into three numbers, which shows the cost of one short match.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::date::{Date, DateRegex};
use repeg::{Pattern, peg};

fn digest(&(year, month, day): &Date) -> u64 {
    u64::from(year) * 10_000 + u64::from(month) * 100 + u64::from(day)
}

pub fn typed(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Dates to numbers", &[Each("regex captures", 3.0)]);
    bench.race(&inputs.dates, |race| {
        let date = peg!("{%d^4} '-' {%d^2} '-' {%d^2}" as (u16, u8, u8));
        race.builder(REPEG, move |subject| date.parse(subject).ok(), digest);
        let (regex, mut reused) = (DateRegex::default(), DateRegex::default());
        race.builder("regex captures", move |subject| regex.captures(subject), digest);
        race.builder("regex captures_read", move |subject| reused.captures_read(subject), digest);
    })
}
