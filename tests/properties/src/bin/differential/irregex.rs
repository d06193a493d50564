//! The comparison with irregex. Where the two differ, Python's `re` says which is right.

use crate::Report;
use crate::oracle::{Case, Verdict, consult};
use repeg::{ErrorKind, Groups, Pattern, Regex};
use repeg_properties::grammar::Random;

const LETTERS: &[u8] = b"aaabbbcA1 \n-";

/// A part of a pattern.
#[derive(Default)]
struct Piece {
    source: String,
    /// Text that it probably matches.
    example: String,
    is_nullable: bool,
}

struct Generator {
    random: Random,
    /// It draws the operators that make a pattern take its first match.
    is_full: bool,
    opened: usize,
    /// The number and the example of each closed group.
    groups: Vec<(usize, String)>,
}

impl Generator {
    fn single(&mut self) -> Piece {
        let classes = [
            (".", "c"),
            ("[ab]", "b"),
            ("[^a]", " "),
            ("[a-c1]", "1"),
            ("[^b-c ]", "\n"),
            ("[a-]", "-"),
            (r"\w", "A"),
            (r"\W", "-"),
            (r"\d", "1"),
            (r"\s", " "),
            (r"\S", "a"),
            ("(?i:a)", "A"),
        ];
        let letter = char::from(self.random.pick(LETTERS)).to_string();
        let (source, example) =
            if self.random.one_in(3) { self.random.pick(&classes) } else { (&*letter, &*letter) };
        Piece { source: source.into(), example: example.into(), is_nullable: false }
    }

    fn alternatives(&mut self, depth: usize) -> Piece {
        let mut all = self.sequence(depth);
        for _ in 0..self.random.pick(&[0, 0, 1, 1, 2]) {
            let next = self.sequence(depth);
            all.source += &format!("|{}", next.source);
            all.is_nullable |= next.is_nullable;
            if self.random.one_in(2) {
                all.example = next.example;
            }
        }
        all
    }

    fn sequence(&mut self, depth: usize) -> Piece {
        let mut all = Piece { is_nullable: true, ..Piece::default() };
        for _ in 0..=self.random.below(3) {
            let next = self.term(depth);
            all.source += &next.source;
            all.example += &next.example;
            all.is_nullable &= next.is_nullable;
        }
        all
    }

    fn term(&mut self, depth: usize) -> Piece {
        let empty = |source: String| Piece { source, example: String::new(), is_nullable: true };
        let around = |opening: &str, body: Piece| Piece {
            source: format!("{opening}{})", body.source),
            ..body
        };
        let atom = match self.random.below(24) {
            0 => return empty(self.random.pick(&["^", "$", r"\b", r"\B", r"\<", r"\>"]).into()),
            1..=4 if depth > 0 => {
                self.opened += 1;
                let (number, body) = (self.opened, self.alternatives(depth - 1));
                self.groups.push((number, body.example.clone()));
                around("(", body)
            }
            5 | 6 if depth > 0 => around("(?:", self.alternatives(depth - 1)),
            7 if depth > 0 && self.is_full => around("(?>", self.alternatives(depth - 1)),
            8 if depth > 0 && self.is_full => {
                let opening = self.random.pick(&["(?=", "(?!"]);
                return empty(around(opening, self.alternatives(depth - 1)).source);
            }
            9 if self.is_full => {
                let opening = self.random.pick(&["(?<=", "(?<!"]);
                return empty(around(opening, self.single()).source);
            }
            10 | 11 if self.is_full && (1..10).contains(&self.groups.len()) && self.opened < 10 => {
                let (number, example) = self.random.pick(&self.groups);
                Piece { source: format!(r"(?:\{number})"), example, is_nullable: true }
            }
            _ => self.single(),
        };
        // irregex refuses most loops over what may match nothing.
        if atom.is_nullable || !self.random.one_in(3) {
            return atom;
        }
        let repeats =
            [("*", 0, 3), ("+", 1, 3), ("?", 0, 1), ("{2}", 2, 2), ("{1,2}", 1, 2), ("{2,}", 2, 3)];
        let kinds = self.random.pick(&[3, 3, repeats.len()]);
        let (suffix, min, max) = self.random.pick(&repeats[..kinds]);
        let lazy = if self.is_full && self.random.one_in(3) { "?" } else { "" };
        Piece {
            source: format!("{}{suffix}{lazy}", atom.source),
            example: atom.example.repeat(min + self.random.below(max - min + 1)),
            is_nullable: min == 0,
        }
    }
}

fn case(seed: u64) -> Case {
    let (random, is_full) = (Random::new(seed), seed.is_multiple_of(3));
    let mut generator = Generator { random, is_full, opened: 0, groups: Vec::new() };
    let depth = generator.random.pick(&[1, 1, 2]);
    let Piece { source, example, .. } = generator.alternatives(depth);
    let subject = |mutations: usize| {
        let mut subject = example.repeat(1 + mutations / 4).into_bytes();
        (0..mutations).for_each(|_| generator.random.mutate(&mut subject, LETTERS));
        subject.truncate(16);
        subject
    };
    Case { source, subjects: [0, 1, 1, 2, 4].map(subject).into() }
}

fn show(groups: Groups<'_>) -> String {
    let show = |group: Option<_>| group.map_or("-,".into(), |range| format!("{range:?},"));
    groups.iter().map(|group| show(group.map(|group| group.range()))).collect()
}

fn answers(regex: &Regex, subject: &[u8]) -> [String; 2] {
    let subject = &*String::from_utf8_lossy(subject);
    let first = regex.captures(subject).map(|found| found.map(|found| found.1));
    [first, regex.parse(subject).map(Some)].map(|result| match result {
        Ok(Some(groups)) => show(groups),
        Err(error) if error.kind() != ErrorKind::NoMatch => "error".into(),
        _ => "none".into(),
    })
}

fn start(answer: &str) -> Option<&str> {
    answer.split('.').next()
}

pub fn compare(seeds: &[u64], report: &mut Report) -> std::io::Result<()> {
    let cases: Vec<Case> = seeds.iter().map(|&seed| case(seed)).collect();
    let verdicts = consult(&["csi", "-s"], "irregex.scm", &Vec::from_iter(&cases))?;
    let mut disputes = Vec::new();
    for ((&seed, case), verdict) in seeds.iter().zip(&cases).zip(verdicts) {
        let ours: Vec<String> = match Regex::new(&case.source) {
            Ok(regex) => {
                case.subjects.iter().flat_map(|subject| answers(&regex, subject)).collect()
            }
            Err(error) => {
                report.differ(seed, &format!("{:?} is refused: {}", case.source, error.message()));
                continue;
            }
        };
        match verdict {
            Verdict::Answers(theirs) if theirs == ours => report.count("same answers", ""),
            Verdict::Answers(theirs) => disputes.push((seed, case, ours, theirs)),
            _ => disputes.push((seed, case, ours, Vec::new())),
        }
    }
    let disputed = Vec::from_iter(disputes.iter().map(|dispute| dispute.1));
    let rulings = consult(&["python3"], "referee.py", &disputed)?;
    for ((seed, case, ours, theirs), ruling) in disputes.iter().zip(rulings) {
        let Verdict::Answers(ruling) = ruling else {
            report.differ(*seed, &format!("Python has no answer for {:?}", case.source));
            continue;
        };
        let contested = || (0..ours.len()).filter(|&index| theirs.get(index) != Some(&ours[index]));
        let same_range =
            |index: usize| ours[index].split(',').next() == theirs[index].split(',').next();
        let account = |index: usize| {
            let theirs = theirs.get(index).map_or("no answer", String::as_str);
            let answers =
                [("irregex", theirs), ("Python", &ruling[index]), ("repeg", &ours[index])];
            case.account(index, &answers)
        };
        if let Some(index) = contested().find(|&index| ours[index] != ruling[index]) {
            report.differ(*seed, &account(index));
        } else if theirs.is_empty() {
            report.count("irregex refuses it or gives no answer", &account(0));
        } else if let Some(index) =
            contested().find(|&index| start(&ours[index]) != start(&theirs[index]))
        {
            report.count(
                "irregex differs on where a match starts, or whether there is one",
                &account(index),
            );
        } else if let Some(index) = contested().find(|&index| !same_range(index)) {
            report.count("irregex ends the match elsewhere", &account(index));
        } else if let Some(index) = contested().next() {
            report.count("irregex has other groups", &account(index));
        }
    }
    Ok(())
}
