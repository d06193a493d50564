//! The generated code of the grammars that the build script wrote.
#![deny(warnings)]

use crate::compare::{PLAIN, Tally, compile, setting};
use repeg::Limits;
use repeg_properties::answer::{Engine, Method};
use repeg_properties::grammar::{Capture, Dialect, Expr, Grammar, Random, Spacing};
use repeg_properties::naive;

/// A grammar's seed and dialect, the rule at which a pattern of it starts, and that pattern.
type Compiled = (u64, Dialect, usize, fn() -> Box<dyn Engine>);

#[allow(clippy::type_complexity, reason = "the types are random")]
mod items {
    #[allow(unused_imports, reason = "a few grammars may not name them all")]
    use {
        repeg::{Spanned, Value, Values, peg},
        repeg_properties::{actions::*, definitions::*, grammar::Dialect, record},
        std::borrow::Cow,
    };

    use super::Compiled;

    include!(concat!(env!("OUT_DIR"), "/compiled.rs"));
}

fn compiled() -> impl Iterator<Item = (Grammar, Box<dyn Engine>)> {
    let draw = |&(seed, dialect, start, pattern): &Compiled| {
        (Grammar { start, ..Grammar::new(seed, dialect) }, pattern())
    };
    items::COMPILED.iter().map(draw)
}

#[test]
fn generated_code_answers_as_the_naive_interpreter_and_both_machines() {
    let mut tally = Tally::default();
    for (grammar, engine) in compiled() {
        let (engine, is_untyped) = (&*engine, grammar.dialect == Dialect::Full);
        // At run time another pattern is copied in, which shows in the words of errors: its literals
        // count as the grammar's tokens, it can make the grammar binary, and its failures are kept.
        let mut rules = grammar.embedded.iter().chain([&grammar]).flat_map(|each| &each.rules);
        let has_tokens = rules.any(|rule| rule.spacing == Spacing::Token);
        let shows = has_tokens || grammar.bytes || grammar.has(&|it| matches!(it, Expr::Throw(_)));
        let is_alike = is_untyped && (grammar.embedded.is_empty() || !shows);
        let dynamic = (is_alike && grammar.start == 0).then(|| compile(&grammar, ""));
        let mut entrants = vec![("watched", engine, PLAIN), ("generated", engine, Limits::new())];
        entrants.extend(dynamic.as_deref().map(|dynamic| ("fast", dynamic, Limits::new())));
        if is_untyped && grammar.embedded.is_empty() {
            entrants.push(("handed over", engine, Limits::new().native_stack(0)));
        }
        tally.check(&grammar, setting("REPEG_SUBJECTS", 20) as usize, &entrants);
    }
    tally.conclude();
}

#[test]
fn the_machine_can_take_over_at_every_depth() {
    // No frame is smaller than a step. Nearly all are smaller than the allowance for a level.
    let (step, level) = if cfg!(debug_assertions) { (64, 768) } else { (16, 192) };
    let (mut tally, mut deep) = (Tally::default(), 0);
    // The same limit refuses a pattern that calls another.
    for (grammar, engine) in compiled().filter(|(grammar, _)| grammar.embedded.is_empty()) {
        let (engine, mut random) = (&*engine, Random::new(grammar.seed));
        let builds = |expr: &Expr| {
            matches!(expr, Expr::Capture(Capture::Guard(_), _) | Expr::Same(_) | Expr::Counted(..))
        };
        let builds_to_match = grammar.has(&builds);
        for method in
            [Method::Prefix, Method::Length, Method::Recover, Method::Captures, Method::Tree]
        {
            // A typed builder recurses too, and the same limit refuses it.
            if grammar.dialect == Dialect::Typed
                && (!matches!(method, Method::Length | Method::Tree) || builds_to_match)
            {
                continue;
            }
            let deepest = (0..12)
                .map(|_| grammar.subject(&mut random, 16))
                .filter_map(|subject| {
                    Some((naive::expect(&grammar, method, &subject).ok()?, subject))
                })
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
    assert!(deep >= items::COMPILED.len() / 8, "only {deep} subjects nest deeply");
}
