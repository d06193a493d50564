//! Large patterns, large alphabets and many threads, which the lazy automaton serves.

use crate::{captured, found};
use repeg::{ErrorKind, Input, Limits, Pattern, Regex, RegexOptions, regex};
use std::ops::Range;

/// Numbers below `bound` with no pattern to them.
fn noise(bound: u32) -> impl Iterator<Item = u32> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(next(&7), next).map(move |state| (state >> 33) as u32 % bound)
}

fn ranges(
    pattern: &impl Pattern<Subject = str>,
    subject: &str,
    limits: Limits,
) -> Vec<Range<usize>> {
    let all = pattern.find_iter(Input::new(subject).limits(limits));
    all.map(|found| found.unwrap().range()).collect()
}

/// A budget of steps leaves all the work to the backtracker.
fn backtracked(pattern: &impl Pattern<Subject = str>, subject: &str) -> Vec<Range<usize>> {
    ranges(pattern, subject, Limits::new().steps(1 << 40))
}

#[test]
fn a_list_of_words_finds_the_longest_or_the_first() {
    // The second alphabet has more characters than a row has columns.
    for (first, letters) in [('a', 6), ('\u{4E00}', 400)] {
        let mut letters = noise(letters).filter_map(|n| char::from_u32(u32::from(first) + n));
        let words: Vec<String> =
            (0..1500).map(|n| letters.by_ref().take(6 - n % 5).collect()).collect();
        let word = |n: u32| words[n as usize].clone() + ["", " ", "𝄞"][n as usize % 3];
        let subject: String = noise(1500).take(300).map(word).collect();
        for takes_first in [false, true] {
            let (mut wanted, mut from) = (Vec::new(), 0);
            for (start, _) in subject.char_indices() {
                let fitting = words.iter().filter(|word| subject[start..].starts_with(*word));
                let mut lengths = fitting.map(String::len);
                let length = if takes_first { lengths.next() } else { lengths.max() };
                if let Some(length) = length.filter(|_| start >= from) {
                    from = start + length;
                    wanted.push(start..from);
                }
            }
            let regex =
                RegexOptions::new().backtrack(takes_first).compile(&words.join("|")).unwrap();
            for entries in [16, 4_000_000] {
                assert_eq!(ranges(&regex, &subject, Limits::new().stack(entries)), wanted);
            }
        }
    }
}

#[test]
fn threads_share_a_pattern() {
    let subject: String = noise(9).take(3000).map(|n| ['a', 'b', 'é'][n as usize / 4]).collect();
    let (compiled, regex) = (regex!("a[ab]{14}é"), Regex::new("a[ab]{14}é").unwrap());
    let wanted = backtracked(&regex, &subject);
    assert!(wanted.len() > 10);
    // There are more threads than seats.
    let barrier = std::sync::Barrier::new(40);
    std::thread::scope(|scope| {
        for _ in 0..40 {
            scope.spawn(|| {
                barrier.wait();
                for _ in 0..5 {
                    assert_eq!(ranges(&regex, &subject, Limits::new()), wanted);
                    assert_eq!(ranges(&compiled, &subject, Limits::new()), wanted);
                }
            });
        }
    });
}

#[test]
fn a_cache_stays_within_its_room() {
    // Nearly every position has a state of its own, of over a hundred bytes.
    let subject: String = noise(2).take(30_000).map(|n| ['a', 'b'][n as usize]).collect();
    let regex = Regex::new("[ab]*a[ab]{30}c").unwrap();
    let input = Input::new(&subject).limits(Limits::new().stack(1000));
    let memory = allocation_counter::measure(|| assert_eq!(regex.match_len(input), Ok(None)));
    // A vector may have twice the room that it uses.
    assert!(memory.bytes_max < 3 * 64_000, "{memory:?}");
}

#[test]
fn a_cache_needs_sixteen_entries_of_the_stack_limit() {
    let (regex, subject) = (Regex::new("(?:a|aa)*").unwrap(), "a".repeat(100));
    let length =
        |entries| regex.match_len(Input::new(&subject).limits(Limits::new().stack(entries)));
    assert_eq!(length(16), Ok(Some(100)));
    assert_eq!(length(15).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn over_thirty_sets_in_lookarounds_need_the_backtracker() {
    for (count, is_lazy) in [(30, true), (31, false)] {
        let looks: String = ('α'..).take(count).map(|letter| format!("(?<!{letter})")).collect();
        let regex = Regex::new(&format!("{looks}(?:a|aa)+")).unwrap();
        assert_eq!(found(&regex, "αa ξa aa"), Some("aa"));
        let subject = "a".repeat(100);
        let input = Input::new(&subject).limits(Limits::new().stack(16));
        assert_eq!(regex.match_len(input).is_ok(), is_lazy);
    }
}

#[test]
fn a_warm_pattern_finds_groups_without_allocating() {
    let regex = Regex::new(r"^(.*) (\w+), (.*)$").unwrap();
    assert_eq!(captured(&regex, "a b, c d, e")[1..], ["a b, c", "d", "e"]);
    let memory = allocation_counter::measure(|| assert!(regex.captures("a b, c d, e").is_ok()));
    assert_eq!(memory.count_total, 0);
}
