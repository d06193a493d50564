//! On random patterns, every engine gives the naive matcher's answers.

use crate::irregex::spans;
use crate::oracle::{Oracle, Spans};
use crate::random::{self, Dialect, Random, Re};
use repeg::{
    ErrorKind, Groups, Input, Limits, Pattern, Regex, RegexOptions, Sre, Syntax, dao, regex,
};

#[derive(Debug, PartialEq)]
struct Answers {
    all: Vec<Spans>,
    whole: Option<Spans>,
    prefix: Option<usize>,
}

const COMPILED: &[fn(&str) -> Answers] = include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn answers<P>(pattern: &P, subject: &str) -> Answers
where
    P: for<'i> Pattern<Subject = str, Output<'i> = Groups<'i>>,
{
    let whole =
        pattern.parse(subject).inspect_err(|error| assert_eq!(error.kind(), ErrorKind::NoMatch));
    let (mut all, mut ranges) = (Vec::new(), Vec::new());
    for (found, groups) in pattern.captures_iter(subject).map(Result::unwrap) {
        all.push(spans(&groups));
        ranges.push(found.range());
    }
    assert!(pattern.find_iter(subject).map(|found| found.unwrap().range()).eq(ranges));
    Answers {
        all,
        whole: whole.ok().as_ref().map(spans),
        prefix: pattern.match_len(subject).unwrap(),
    }
}

/// `None` if the pattern has too many paths to walk, or no one answer.
fn expected(oracle: &Oracle<'_>) -> Option<Answers> {
    let prefix = oracle.at(0, false).and_then(|spans| Some(spans[0].as_ref()?.end));
    let answers = Answers { all: oracle.all(), whole: oracle.at(0, true), prefix };
    (oracle.fuel.get() > 0).then_some(answers)
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("REPEG_REGEX_SEEDS").map_or(600, |count| count.parse().unwrap())
}

fn options(dialect: Dialect) -> RegexOptions {
    RegexOptions::new().syntax(if dialect == Dialect::Dao { Syntax::Dao } else { Syntax::Posix })
}

fn compile(dialect: Dialect, pattern: &Re) -> Regex {
    options(dialect).compile(&pattern.source(dialect)).unwrap()
}

#[test]
fn generated_code_agrees_with_the_oracle() {
    for (seed, compiled) in (0..).zip(COMPILED) {
        let ((dialect, pattern), mut random) = (random::pattern(seed, true), Random::new(!seed));
        for subject in (0..150).map(|_| random.subject()) {
            if let Some(expected) = expected(&Oracle::new(&pattern, dialect, &subject)) {
                assert_eq!(
                    compiled(&subject),
                    expected,
                    "{:?} on {subject:?}",
                    pattern.source(dialect)
                );
            }
        }
    }
}

#[test]
fn automata_and_the_backtracker_agree_with_the_oracle() {
    for seed in seeds() {
        let ((dialect, pattern), mut random) = (random::pattern(seed, false), Random::new(!seed));
        let (regex, source) = (compile(dialect, &pattern), pattern.source(dialect));
        let backtracking = options(dialect).backtrack(true).compile(&source).unwrap();
        let eager = options(dialect).fast(true).compile(&source).unwrap();
        let eager_first = options(dialect).fast(true).backtrack(true).compile(&source).unwrap();
        // POSIX syntax writes a Unicode boundary out as lookarounds, which take the first match.
        let converted = (dialect != Dialect::Dao && !source.contains("(?u")).then(|| {
            let sre = Sre::from_regex(&source).unwrap();
            [sre.compile().unwrap(), Regex::new(&sre.to_regex().unwrap()).unwrap()]
        });
        for subject in (0..12).map(|_| random.subject()) {
            let mut oracle = Oracle::new(&pattern, dialect, &subject);
            let Some(wanted) = expected(&oracle) else { continue };
            for regex in converted.iter().flatten().chain([&regex, &eager]) {
                assert_eq!(
                    answers(regex, &subject),
                    wanted,
                    "{regex:?}, from {source:?}, on {subject:?}"
                );
            }
            // A budget of steps leaves all the work to the backtracker.
            let counted =
                regex.captures_iter(Input::new(&subject).limits(Limits::new().steps(1 << 40)));
            assert!(
                counted.map(|found| spans(&found.unwrap().1)).eq(wanted.all),
                "{regex:?} on {subject:?}"
            );
            oracle.takes_first = true;
            if let Some(wanted) = expected(&oracle).filter(|_| dialect != Dialect::Dao) {
                for regex in [&backtracking, &eager_first] {
                    assert_eq!(
                        answers(regex, &subject),
                        wanted,
                        "the first of {regex:?} on {subject:?}"
                    );
                }
            }
        }
    }
}

/// Long subjects make searches switch engines, and the memo slide.
#[test]
fn searches_and_streams_agree_with_trying_each_start() {
    for seed in seeds().step_by(2) {
        let ((dialect, pattern), mut random) = (random::pattern(seed, false), Random::new(!seed));
        // With a rare ending, most attempts fail.
        let pattern =
            Re::Sequence(vec![pattern, Re::Set(["c!", "! "][seed as usize / 2 % 2], false)]);
        let regex =
            options(dialect).fast(seed / 4 % 2 == 0).compile(&pattern.source(dialect)).unwrap();
        let mut subject: String =
            (0..250).map(|_| random.subject().replace(['c', ' '], "")).collect();
        subject.extend((0..20).map(|_| random.subject()));
        let input = |start| Input::new(&subject).range(start..);
        if dialect == Dialect::Full {
            // Back references may run out of steps on a long subject.
            if regex.source().contains(r"\1")
                || regex.source().contains(r"\2")
                || regex.group_count() > 2
            {
                continue;
            }
        }
        let found: Vec<_> = regex.find_iter(&subject).map(|found| found.unwrap().range()).collect();
        let (mut wanted, mut from) = (Vec::new(), 0);
        for (start, _) in subject.char_indices() {
            if let Some(length) =
                (start >= from).then(|| regex.match_len(input(start)).unwrap()).flatten()
            {
                from = start + length;
                wanted.push(start..from);
            }
        }
        assert_eq!(found, wanted, "{regex:?} on {subject:?}");
        let streamed =
            regex.find_in_chunks(subject.as_bytes().chunks([1, 7, 600][seed as usize % 3]));
        let streamed = streamed
            .map(|found| found.unwrap().range())
            .map(|range| range.start as usize..range.end as usize);
        assert_eq!(Vec::from_iter(streamed), wanted, "a stream, {regex:?} on {subject:?}");
    }
}

/// The least limit that allows a cache gives it 1 KiB, which is about ten states.
#[test]
fn a_cache_that_keeps_overflowing_agrees_with_the_backtracker() {
    let (mut with_groups, mut too_deep) = (0, 0);
    for seed in seeds() {
        let ((dialect, pattern), mut random) = (random::pattern(seed, false), Random::new(!seed));
        if !matches!(dialect, Dialect::Plain | Dialect::Lazy) {
            continue;
        }
        // The ending multiplies the states.
        let source =
            pattern.source(dialect) + ["", "(?:.{0,4}a.{3})?", ".{0,3}c"][seed as usize % 3];
        // A large program finds the start of a match in another way.
        let source = source + if seed % 5 == 0 { "|x{2500}" } else { "" };
        let regex = options(dialect).backtrack(seed % 2 == 0).compile(&source).unwrap();
        let subject: String = (0..60).map(|_| random.subject()).collect();
        let input = |limits| Input::new(&subject).limits(limits);
        let backtracked = regex.captures_iter(input(Limits::new().steps(1 << 40)));
        let wanted = Vec::from_iter(backtracked.map(|found| spans(&found.unwrap().1)));
        for entries in [16, 50, 200] {
            // With so little stack, the backtracker could not have stepped in unseen.
            let limits = Limits::new().stack(entries);
            let found = regex.find_iter(input(limits)).map(|found| Some(found.unwrap().range()));
            assert!(found.eq(wanted.iter().map(|all| all[0].clone())), "{regex:?} on {subject:?}");
            // It does find the groups of a match during which the cache overflowed.
            let groups = regex.captures_iter(input(limits)).map(|found| Ok(spans(&found?.1)));
            match groups.collect::<Result<Vec<_>, repeg::Error>>() {
                Ok(groups) => {
                    assert_eq!(groups, wanted, "{regex:?} on {subject:?}");
                    with_groups += 1;
                }
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::TooDeep);
                    too_deep += 1;
                }
            }
        }
    }
    assert!(with_groups > 4 * too_deep, "{with_groups} compared, and {too_deep} not");
}
