//! What a typed match allocates.

use repeg::{Pattern, peg};

fn allocations<T>(work: impl FnOnce() -> T) -> (u64, T) {
    let mut result = None;
    let counted = allocation_counter::measure(|| result = Some(work()));
    (counted.count_total, result.unwrap())
}

#[test]
fn the_date_pattern_allocates_nothing() {
    let date = peg!("{%d^4} '-' {%d^2} '-' {%d^2}" as (u16, u8, u8));
    assert_eq!(allocations(|| date.parse("2026-12-20")), (0, Ok((2026, 12, 20))));
}

#[test]
fn a_short_list_is_allocated_once() {
    let list = peg!("{| {%d} (',' {%d})* |}" as Vec<&str>);
    assert_eq!(allocations(|| list.parse("1,2,3,4,5").map(|list| list.len())), (1, Ok(5)));
}
