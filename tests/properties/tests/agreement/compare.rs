//! Runs engines beside the naive interpreter, and collects where they differ.

use crate::watchdog::Watchdog;
use repeg::{Limits, Peg};
use repeg_properties::answer::{Answer, Engine, Method, ask};
use repeg_properties::definitions::{byte_definitions, text_definitions};
use repeg_properties::grammar::{Capture, Dialect, Expr, Grammar, Random};
use repeg_properties::naive::{self, Expected, Skip};
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Any budget of steps selects the plain machine, or generated code that counts them.
/// A [`Tally`] lowers this one for each question.
pub const PLAIN: Limits = Limits::new().steps(1 << 30);

/// The machine keeps results only once it has repeated itself for a while; this many steps at most.
pub const BEFORE_MEMOISING: u64 = 1_000_000;

/// For each reason to skip a subject, the most that may be skipped in a thousand.
const MOST_SKIPPED: [(Skip, usize); 2] = [(Skip::Exhausted, 100), (Skip::Unspecified, 10)];

/// After this many of the oracle's steps, an engine may have started to keep results.
const LONG: usize = 5000;

/// An engine, with its name and its limits.
pub type Entrant<'e> = (&'e str, &'e dyn Engine, Limits);

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a setting is a number"))
}

/// The run-time pattern of an untyped grammar, after these attributes.
pub fn compile(grammar: &Grammar, attributes: &str) -> Box<dyn Engine> {
    macro_rules! compile {
        ($subject:ty, $definitions:ident, $new:ident) => {{
            fn peg(grammar: &Grammar, attributes: &str) -> Peg<$subject> {
                let source = format!("{attributes}{}", grammar.source());
                Peg::$new(&source, &with_embedded(grammar, $definitions()))
                    .unwrap_or_else(|error| panic!("seed {}: {source:?}: {error}", grammar.seed))
            }
            fn with_embedded(grammar: &Grammar, so_far: repeg::Definitions) -> repeg::Definitions {
                grammar.embedded.iter().fold(so_far, |so_far, inner| match inner.is_nested {
                    true => with_embedded(inner, so_far),
                    false => so_far.pattern(&inner.item_name(), peg(inner, "")),
                })
            }
            Box::new(peg(grammar, attributes))
        }};
    }
    match grammar.bytes {
        true => compile!([u8], byte_definitions, bytes_with_definitions),
        false => compile!(str, text_definitions, with_definitions),
    }
}

/// The most steps that the plain machine may take where the naive interpreter tried this many
/// patterns. An engine that is slower than it by more than a constant factor runs out.
fn budget(method: Method, subject: &[u8], expected: &Expected) -> u64 {
    let once = 40 * (expected.steps + subject.len()) + 1000;
    let Method::Chunks(size) = method else { return once as u64 };
    // A stream makes an attempt again when more input arrives. Until then it has a shorter
    // subject, on which it may backtrack where the oracle never did, and it has memoised nothing.
    let attempts = (1 + subject.len() / size) as u64;
    (once as u64 + BEFORE_MEMOISING) * attempts + 100 * subject.len().pow(2) as u64
}

/// Takes from `answer` what the oracle cannot know, once the rest of it is seen to be `right`.
fn excuse(right: &mut Answer, answer: &Answer, method: Method, expected: &Expected) {
    let kind = |result: &String| match result.split(" at ").next() {
        Some("chained") => Some("NoMatch".to_owned()),
        kind => kind.map(str::to_owned),
    };
    let kinds = |answer: &Answer| {
        let mut kinds = Vec::from_iter(answer.results.iter().map(kind));
        kinds.dedup();
        kinds
    };
    let is_refusal = |result: &String| {
        // A label is shown with only the start of the text.
        let starts = |text: &std::ops::Range<usize>| {
            result.split(' ').nth(2) == Some(&text.start.to_string())
        };
        let is_labelled = !result.starts_with("NoMatch");
        let is_at =
            |text| result.ends_with(&format!(" at {text:?}")) || is_labelled && starts(text);
        expected.refusals.iter().any(is_at)
    };
    let is_placed = |result: &String| !result.starts_with("Action");
    if (expected.is_vague || answer.results.iter().any(is_refusal))
        && right.results.iter().all(is_placed)
        && kinds(right) == kinds(answer)
    {
        right.results.clone_from(&answer.results);
    }
    // Recovery goes on to build the later items of a list.
    let is_unbuilt = method.recovers() && right.results == ["no output"];
    if is_unbuilt && (answer.actions.starts_with(&right.actions) || answer.actions.is_empty()) {
        right.actions.clone_from(&answer.actions);
    }
}

#[derive(Default)]
pub struct Tally {
    /// For each grammar with a difference, the shortest account of one.
    differences: BTreeMap<u64, String>,
    /// How many times a method was tried on a subject.
    questions: usize,
    subjects: usize,
    /// The subjects on which the oracle left some method unanswered.
    skipped: BTreeMap<Skip, usize>,
    /// The seeds that subjects were drawn for, and those that built an output on none of them.
    seeds: BTreeSet<u64>,
    productive: BTreeSet<u64>,
    watchdog: Watchdog,
}

impl Tally {
    /// Checks each method on `count` subjects.
    pub fn check(&mut self, grammar: &Grammar, count: usize, entrants: &[Entrant<'_>]) {
        use Method::*;
        // A stream calls a function again when more input arrives.
        let has_guards = grammar.has(&|expr| matches!(expr, Expr::Capture(Capture::Guard(_), _)));
        let mut random = Random::new(!grammar.seed);
        self.seeds.insert(grammar.seed);
        for _ in 0..count {
            let room = random.pick(&[4, 12, 12, 40, 40, 150, 150, 400]);
            let mut subject = grammar.subject(&mut random, room);
            // A typed grammar is there for its values, so its subjects get more chances to match.
            for _ in 0..if grammar.dialect == Dialect::Typed { random.pick(&[0, 4]) } else { 0 } {
                if !naive::expect(grammar, Prefix, &subject).is_ok_and(|right| right.has_output) {
                    subject = grammar.subject(&mut random, room);
                }
            }
            let chunks = Chunks(random.pick(&[1, 3, 17, 70]));
            let methods =
                [Length, Parse, Prefix, Recover, Tree, RecoverTree, Find, Captures, chunks];
            let mut skips = BTreeSet::new();
            let is_asked = |method: &Method| !(has_guards && matches!(method, Chunks(_)));
            for method in methods.into_iter().filter(is_asked) {
                match naive::expect(grammar, method, &subject) {
                    Ok(expected) => self.compare(grammar, method, &subject, &expected, entrants),
                    Err(reason) => _ = skips.insert(reason),
                }
                // The later methods take no fewer steps.
                if skips.contains(&Skip::Exhausted) {
                    break;
                }
            }
            if skips.is_empty() {
                self.check_cut(grammar, &subject, random.below(subject.len() + 1), entrants);
            }
            self.subjects += 1;
            skips.into_iter().for_each(|reason| *self.skipped.entry(reason).or_default() += 1);
        }
    }

    /// A part of `subject` that is said to be partial gives the answer of the whole, or asks for more.
    fn check_cut(
        &mut self,
        grammar: &Grammar,
        subject: &[u8],
        cut: usize,
        entrants: &[Entrant<'_>],
    ) {
        let is_whole = |&cut: &usize| grammar.bytes || str::from_utf8(&subject[..cut]).is_ok();
        let part = &subject[..(0..=cut).rfind(is_whole).unwrap_or(0)];
        self.watchdog.watch(grammar.seed, Method::Partial, part);
        for &(name, engine, limits) in entrants {
            let whole = ask(engine, Method::Prefix, subject, limits).results;
            let answer = ask(engine, Method::Partial, part, limits).results;
            if answer != whole && answer != ["Incomplete"] {
                let (items, subject, cut) = (grammar.items(""), subject.escape_ascii(), part.len());
                let account = format!(
                    "{items}  \"{subject}\" cut at {cut}\n  whole: {whole:?}\n  {name}: {answer:?}"
                );
                self.differences.entry(grammar.seed).or_insert(account);
            }
        }
    }

    /// The first entrant must answer as `expected`, and the others exactly as the first. With the
    /// plain machine first, a grammar that takes too long runs out of steps before any can hang.
    pub fn compare(
        &mut self,
        grammar: &Grammar,
        method: Method,
        subject: &[u8],
        expected: &Expected,
        entrants: &[Entrant<'_>],
    ) {
        self.questions += 1;
        self.productive.extend(expected.has_output.then_some(grammar.seed));
        self.watchdog.watch(grammar.seed, method, subject);
        let mut right = expected.answer.clone();
        for (index, &(name, engine, mut limits)) in entrants.iter().enumerate() {
            if limits == PLAIN {
                limits = limits.steps(budget(method, subject, expected));
            }
            let answer = catch_unwind(AssertUnwindSafe(|| ask(engine, method, subject, limits)))
                .unwrap_or(Answer { results: vec!["a panic".into()], ..Answer::default() });
            if index == 0 {
                right.errors.clone_from(&answer.errors);
                excuse(&mut right, &answer, method, expected);
                let is_ended = answer.results.last().is_some_and(|last| last != "OutOfSteps");
                if right.results == ["no output"] && is_ended {
                    right.results.extend_from_slice(&answer.results[1..]);
                    right.results.resize(right.results.len().max(2), "an error".into());
                }
            }
            // Without an output, the errors of abandoned branches are listed too. A rule whose result
            // is kept raises its own only once, and engines start to keep results at different times.
            if expected.is_vague
                && expected.steps > LONG
                && expected.answer.results == ["no output"]
            {
                (right.results, right.errors) = (answer.results.clone(), answer.errors.clone());
                right.results[0] = "no output".into();
            }
            if answer != right {
                let account = format!(
                    "from {}\n{}  {method:?} of \"{}\"\n  right: {right:?}\n  {name}: {answer:?}",
                    grammar.rule_name(grammar.start),
                    grammar.items(""),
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
        let Tally { differences, questions, subjects, skipped, seeds, productive, .. } = self;
        let (grammars, barren) = (seeds.len(), seeds.difference(&productive).count());
        println!("{questions} questions; of {subjects} subjects, skipped in part: {skipped:?}");
        println!("{barren} of {grammars} grammars built no output");
        let mut accounts: Vec<_> =
            differences.iter().map(|(seed, account)| format!("seed {seed}, {account}")).collect();
        accounts.sort_by_key(String::len);
        accounts.truncate(setting("REPEG_SHOWN", 8) as usize);
        let seeds = Vec::from_iter(differences.keys());
        assert!(accounts.is_empty(), "these seeds differ: {seeds:?}\n{}", accounts.join("\n"));
        assert!(questions > 0, "nothing was compared");
        // One odd grammar must not fail a short run, so the caps hold for at least a hundred.
        let scale = |total: usize| total.max(total * 100 / grammars.max(1));
        for (reason, most) in MOST_SKIPPED {
            let count = skipped.get(&reason).copied().unwrap_or(0);
            assert!(count * 1000 <= scale(subjects) * most, "too many are skipped as {reason:?}");
        }
        assert!(barren * 3 <= scale(grammars), "too many grammars never match");
    }
}
