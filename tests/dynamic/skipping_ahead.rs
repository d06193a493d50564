//! Large choices of words, and searches that go by something inside a match, against plain loops.

use repeg::{Pattern, Peg, Regex};
use std::ops::Range;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    fn word(&mut self, alphabet: &[char], least: usize) -> String {
        (0..least + self.below(6)).map(|_| self.pick(alphabet)).collect()
    }
}

/// The matches that a search finds with `end_at`, which gives the end of the match at one start.
fn each_start(subject: &str, end_at: impl Fn(usize) -> Option<usize>) -> Vec<Range<usize>> {
    let mut all: Vec<Range<usize>> = Vec::new();
    for (start, _) in subject.char_indices() {
        if all.last().is_none_or(|last| last.end <= start) {
            all.extend(end_at(start).map(|end| start..end));
        }
    }
    all
}

fn found(pattern: &impl Pattern<Subject = str>, subject: &str) -> Vec<Range<usize>> {
    pattern.find_iter(subject).map(|found| found.unwrap().range()).collect()
}

/// The length of `word` at the start of `text`.
fn length_of(word: &str, text: &str, is_caseless: bool) -> Option<usize> {
    let mut rest = text.chars();
    let are_same =
        |a: char, b: char| a == b || is_caseless && a.to_uppercase().eq(b.to_uppercase());
    let matches = word.chars().all(|letter| rest.next().is_some_and(|next| are_same(letter, next)));
    matches.then(|| text.len() - rest.as_str().len())
}

/// Lists of words, each with whether it ignores case and a subject that has many of them.
fn lists() -> impl Iterator<Item = (Vec<String>, bool, String)> {
    // Some cases of `s`, `в` and `о` are longer than the others.
    let alphabets = ["abcs-", "abcdefghilmnoprsuvwxyz", "аворя-", "σπαάω", "一丁中文字😀é"];
    let mut random = Random(1);
    (0..100).map(move |round| {
        let alphabet = Vec::from_iter(alphabets[round % 5].chars());
        let (count, least) = ([2, 12, 40, 300][round / 5 % 4], random.pick(&[1, 2, 3, 5, 9, 20]));
        let words = Vec::from_iter((0..count).map(|_| random.word(&alphabet, least)));
        let mut piece = |_| {
            let word = words[random.below(count)].clone();
            match random.below(8) {
                0 => word.to_uppercase(),
                1 => word.replace('s', "ſ").replace('о', "ᲂ").replace('σ', "ς"),
                2 => word.chars().skip(1).collect(),
                3 | 4 => random.word(&alphabet, 1),
                5 => word,
                _ => word + random.pick(&[" ", "!", "-"]),
            }
        };
        let subject = (0..30).map(&mut piece).collect();
        (words, round / 20 % 2 == 1, subject)
    })
}

#[test]
fn a_grammar_takes_the_first_word_after_which_the_rest_matches() {
    type Tail = fn(&str) -> Option<usize>;
    let tails: [(&str, Tail); 4] = [
        ("", |_| Some(0)),
        ("![a-zа-я]", |rest| {
            (!rest.starts_with(|next| matches!(next, 'a'..='z' | 'а'..='я'))).then_some(0)
        }),
        ("' '*", |rest| Some(rest.len() - rest.trim_start_matches(' ').len())),
        ("[^!]", |rest| rest.chars().next().filter(|&next| next != '!').map(char::len_utf8)),
    ];
    let mut count = 0;
    for (words, is_caseless, subject) in lists() {
        for (tail, length_of_tail) in tails {
            let flag = if is_caseless { "%i" } else { "" };
            let source = Vec::from_iter(words.iter().map(|word| format!("{flag} '{word}' {tail}")))
                .join(" / ");
            let expected = each_start(&subject, |start| {
                words.iter().find_map(|word| {
                    let end = start + length_of(word, &subject[start..], is_caseless)?;
                    Some(end + length_of_tail(&subject[end..])?)
                })
            });
            assert_eq!(
                found(&Peg::new(&source).unwrap(), &subject),
                expected,
                "{source} in {subject}"
            );
            count += expected.len();
        }
    }
    assert!(count > 4000, "{count}");
}

#[test]
fn each_word_of_a_large_choice_may_be_a_capture() {
    let source =
        Vec::from_iter((0..400).rev().map(|number| format!("{{'w{number}'}}"))).join(" / ");
    let words = Peg::new(&format!("(({source}) ' '?)*")).unwrap();
    assert_eq!(format!("{:?}", words.parse("w399 w3w40").unwrap()), r#"["w399", "w3", "w40"]"#);
}

#[test]
fn a_regular_expression_takes_the_longest_word() {
    let mut count = 0;
    for (words, is_caseless, subject) in lists() {
        // Here no case of a letter crosses the border of ASCII.
        let (source, subject) = (words.join("|"), subject.replace('ſ', "S"));
        let pattern =
            Regex::new(&format!("{}{source}", if is_caseless { "(?i)" } else { "" })).unwrap();
        let expected = each_start(&subject, |start| {
            let lengths =
                words.iter().filter_map(|word| length_of(word, &subject[start..], is_caseless));
            Some(start + lengths.max()?)
        });
        assert_eq!(found(&pattern, &subject), expected, "{source} in {subject}");
        count += expected.len();
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn a_search_by_an_inner_part_finds_what_trying_each_start_finds() {
    let common =
        ["[a-e]+", "[a-e]*", "[a-eé]", "' '?", "[^ ]^-3", "('a' / 'be')+", "word", "{[a-e ]^2}"];
    let others =
        ["!'a'", "&[a-c]", "(word ' ')*", "[a-e]^+5", "nest", "(!'Q' .)*", "!(<& 'e')", "."];
    let rare = ["'Q'", "'Q@'", "('@' / 'QZ')", "[QZ] 'a'", "('Z' word)+", "%i 'éq'"];
    let pieces = ["a", "be", "abcde", "e", " ", " ", "é", "Q", "Q@", "Z", "@", "(a)", "dd "];
    let (mut random, mut count) = (Random(2), 0);
    for _ in 0..600 {
        let step =
            |_| if random.below(4) == 0 { random.pick(&others) } else { random.pick(&common) };
        let mut steps = Vec::from_iter((0..4).map(step));
        steps.truncate(1 + random.below(4));
        steps.extend([random.pick(&rare), random.pick(&["", "[a-e]+", "!' '"])]);
        let source =
            format!("all <- {}  word <- [a-e]+  nest <- '(' nest ')' / 'a'", steps.join(" "));
        let pattern = Peg::new(&source).unwrap();
        let subject = String::from_iter((0..120).map(|_| random.pick(&pieces)));
        let expected = each_start(&subject, |start| {
            let length = pattern.match_len(repeg::Input::new(&*subject).range(start..)).unwrap();
            Some(start + length?)
        });
        assert_eq!(found(&pattern, &subject), expected, "{source} in {subject}");
        count += expected.len();
    }
    assert!(count > 500, "{count}");
}
