//! Grammars on which a careless engine takes quadratic or exponential time. Each has a budget of
//! steps that is linear in its subject, so such an engine fails at once rather than hanging.

use crate::compare::{BEFORE_MEMOISING, compile};
use repeg::{ErrorKind, Input, Limits, Pattern, Peg, peg};
use repeg_properties::answer::{Engine, Method, ask};
use repeg_properties::grammar::{Dialect, Grammar, Random};
use repeg_properties::naive::{self, Skip};

/// Far less than the subjects' length, which is what a quadratic engine would need.
const STEPS_PER_BYTE: u64 = 200;
const LENGTH: usize = 5000;

fn is_within(engine: &dyn Engine, method: Method, subject: &[u8], steps: u64) -> bool {
    let answer = ask(engine, method, subject, Limits::new().steps(steps));
    !answer.results.iter().any(|result| result == "OutOfSteps")
}

#[test]
fn backtracking_takes_linear_time() {
    let nested = |open: &str, middle: &str| format!("{}{middle}", open.repeat(LENGTH));
    macro_rules! rows {
        ($($source:literal, $subject:expr;)*) => {[$({
            let generated = peg!(#[allow(exponential_backtracking)] $source);
            ($source, Box::new(generated) as Box<dyn Engine>, $subject)
        }),*]};
    }
    let rows = rows! {
        "s <- '(' s ')' / '(' s ']' / 'x'", nested("(", "x");
        "s <- '(' s ')' / . s ']' / 'x'", nested("(", "x");
        "s <- &('(' s) '(' s / 'x'", nested("(", "x?");
        "e <- {t} '+' e / t  t <- '(' e ')' / 'x'", nested("(", "x?");
        "e <- t '+' e / t  #[expected = 'a term'] t <- '(' e ')' / 'x'", nested("(", "x?");
        "e <- t<'x'> '+' e / t<'x'>  #[memo] t<leaf> <- '(' e ')' / leaf", nested("(", "x?");
    };
    for (source, generated, subject) in rows {
        let steps = STEPS_PER_BYTE * subject.len() as u64;
        for engine in [&*generated, &Peg::new(source).unwrap()] {
            for method in [Method::Length, Method::Parse, Method::Recover] {
                assert!(
                    is_within(engine, method, subject.as_bytes(), steps),
                    "{source} {method:?}"
                );
            }
        }
    }
}

#[test]
fn a_budget_that_is_linear_stops_a_quadratic_match() {
    let subject = "a".repeat(LENGTH);
    let input = Input::new(&subject).limits(Limits::new().steps(STEPS_PER_BYTE * LENGTH as u64));
    assert_eq!(
        peg!("(&((. .)* .? !.) .)*").parse(input).unwrap_err().kind(),
        ErrorKind::OutOfSteps
    );
}

#[test]
fn what_exhausts_the_naive_interpreter_takes_the_machine_quadratic_time_at_most() {
    let mut tried = 0;
    for seed in 0..300 {
        let (grammar, mut random) = (Grammar::new(seed, Dialect::Full), Random::new(seed));
        if !grammar.rules[0].recurses || !grammar.is_pure(0) {
            continue;
        }
        let engine = compile(&grammar, "");
        for subject in (0..3).map(|_| grammar.subject(&mut random, 60)) {
            if naive::expect(&grammar, Method::Length, &subject).err() == Some(Skip::Exhausted) {
                let steps = BEFORE_MEMOISING + STEPS_PER_BYTE * (subject.len() as u64).pow(2);
                assert!(is_within(&*engine, Method::Parse, &subject, steps), "seed {seed}");
                tried += 1;
            }
        }
    }
    assert!(tried >= 5, "only {tried} subjects exhaust it");
}
