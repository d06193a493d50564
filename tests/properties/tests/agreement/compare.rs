//! Runs engines beside the naive interpreter, and collects where they differ.

use repeg::Limits;
use repeg_properties::answer::{Answer, Engine, Method, ask};
use repeg_properties::definitions::{for_bytes, for_text};
use repeg_properties::grammar::{Capture, Expr, Grammar, Random};
use repeg_properties::naive::{self, Expected};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Any budget of steps selects the plain machine.
pub const PLAIN: Limits = Limits::new().steps(1 << 40);

/// An engine, with its name and its limits.
pub type Entrant<'e> = (&'e str, &'e dyn Engine, Limits);

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a setting is a number"))
}

/// The run-time pattern of `grammar`, after these attributes.
pub fn compile(grammar: &Grammar, attributes: &str) -> Box<dyn Engine> {
    let source = format!("{attributes}{}", grammar.source());
    let engine = match grammar.bytes {
        true => for_bytes(&source).map(|peg| Box::new(peg) as Box<dyn Engine>),
        false => for_text(&source).map(|peg| Box::new(peg) as _),
    };
    engine.unwrap_or_else(|error| panic!("seed {}: {source:?} is refused: {error}", grammar.seed))
}

#[derive(Default)]
pub struct Tally {
    /// For each grammar with a difference, the shortest account of one.
    differences: std::collections::BTreeMap<u64, String>,
    /// How many times a method was tried on a subject.
    questions: usize,
    /// The subjects that were too much for the naive interpreter.
    skipped: usize,
}

impl Tally {
    /// Checks each method on `count` subjects.
    pub fn check(&mut self, grammar: &Grammar, count: usize, entrants: &[Entrant<'_>]) {
        use Method::*;
        // A stream calls a function again when more input arrives.
        let has_guards =
            grammar.has(|expr| matches!(expr, Expr::Capture(Capture::Most | Capture::Skip, _)));
        let mut random = Random::new(!grammar.seed);
        for _ in 0..count {
            let room = random.pick(&[4, 12, 12, 40, 40, 150, 150, 400]);
            let subject = grammar.subject(&mut random, room);
            let chunks = Chunks(random.pick(&[1, 3, 17, 70]));
            for method in [Length, Parse, Prefix, Recover, Find, Captures, chunks] {
                if method == chunks && has_guards {
                    continue;
                }
                let Some(expected) = naive::expect(grammar, method, &subject) else {
                    self.skipped += 1;
                    break;
                };
                self.compare(grammar, method, &subject, &expected, entrants);
            }
        }
    }

    /// The first entrant must answer as `expected`, and the others exactly as the first.
    pub fn compare(
        &mut self,
        grammar: &Grammar,
        method: Method,
        subject: &[u8],
        expected: &Expected,
        entrants: &[Entrant<'_>],
    ) {
        self.questions += 1;
        let mut right = expected.answer.clone();
        for (index, &(name, engine, limits)) in entrants.iter().enumerate() {
            let answer = catch_unwind(AssertUnwindSafe(|| ask(engine, method, subject, limits)))
                .unwrap_or(Answer { results: vec!["a panic".into()], ..Answer::default() });
            if index == 0 {
                right.errors.clone_from(&answer.errors);
                if right.results == ["no output"] && answer.results.len() > 1 {
                    right.results.extend_from_slice(&answer.results[1..]);
                }
            }
            if answer != right {
                let account = format!(
                    "{:?}, bytes: {}\n  {method:?} of \"{}\"\n  right: {right:?}\n  {name}: {answer:?}",
                    grammar.source(),
                    grammar.bytes,
                    subject.escape_ascii()
                );
                let known = self.differences.entry(grammar.seed).or_insert(account.clone());
                if account.len() < known.len() {
                    *known = account;
                }
                return;
            }
        }
    }

    /// Fails if anything differed, or if too little was compared.
    pub fn conclude(self) {
        let Tally { differences, questions, skipped } = self;
        println!("{questions} questions, {skipped} subjects skipped in part");
        let mut accounts: Vec<_> =
            differences.iter().map(|(seed, account)| format!("seed {seed}: {account}")).collect();
        accounts.sort_by_key(String::len);
        accounts.truncate(8);
        assert!(accounts.is_empty(), "{} differ:\n{}", differences.len(), accounts.join("\n"));
        assert!(questions > 0 && skipped <= questions / 40);
    }
}
