//! The generated code of the grammars that the build script wrote.
#![deny(warnings)]

use crate::compare::{PLAIN, Tally, compile, setting};
use repeg::{Limits, peg};
use repeg_properties::answer::{Engine, Method};
use repeg_properties::definitions::*;
use repeg_properties::grammar::{Dialect, Grammar, Random};
use repeg_properties::naive;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

#[test]
fn generated_code_answers_as_the_naive_interpreter_and_both_machines() {
    let mut tally = Tally::default();
    for &(seed, dialect, engine) in COMPILED {
        let grammar = Grammar::new(seed, dialect);
        let dynamic = (dialect == Dialect::Full).then(|| compile(&grammar, ""));
        let mut entrants = vec![("plain", engine, PLAIN), ("generated", engine, Limits::new())];
        if let Some(dynamic) = dynamic.as_deref() {
            entrants.push(("fast", dynamic, Limits::new()));
            entrants.push(("handed over", engine, Limits::new().native_stack(0)));
        }
        tally.check(&grammar, setting("REPEG_SUBJECTS", 25) as usize, &entrants);
    }
    tally.conclude();
}

#[test]
fn the_machine_can_take_over_at_every_depth() {
    // No frame is smaller than a step. Nearly all are smaller than the allowance for a level.
    let (step, level) = if cfg!(debug_assertions) { (64, 768) } else { (16, 192) };
    let (mut tally, mut deep) = (Tally::default(), 0);
    for &(seed, dialect, engine) in COMPILED {
        let (grammar, mut random) = (Grammar::new(seed, dialect), Random::new(seed));
        for method in [Method::Prefix, Method::Length, Method::Recover, Method::Captures] {
            // A typed builder recurses too, and the same limit refuses it.
            if dialect == Dialect::Typed && method != Method::Length {
                continue;
            }
            let deepest = (0..12)
                .map(|_| grammar.subject(&mut random, 16))
                .filter_map(|subject| Some((naive::expect(&grammar, method, &subject)?, subject)))
                .filter(|(expected, _)| (3..16).contains(&expected.depth) && expected.steps < 2000)
                .max_by_key(|(expected, _)| expected.depth);
            let Some((expected, subject)) = deepest else { continue };
            let entrants: Vec<_> = (0..(expected.depth + 2) * level)
                .step_by(step)
                .map(|bytes| ("handed over", engine, Limits::new().native_stack(bytes)))
                .collect();
            tally.compare(&grammar, method, &subject, &expected, &entrants);
            deep += usize::from(expected.depth > 6);
        }
    }
    tally.conclude();
    assert!(deep >= COMPILED.len() / 4, "only {deep} subjects nest deeply");
}
