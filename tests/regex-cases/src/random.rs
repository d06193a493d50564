//! Draws patterns and subjects from a seed.

/// The patterns that irregex refuses in its own tests, and whose meaning is clear.
pub const ACCEPTED: [&str; 8] =
    ["()*", "(a*)*", "(a*)+", "(a|)*", "(a*|b)*", "(^)*", "(ab|)*", "((a*|b))*"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// Only what an automaton can match.
    Plain,
    /// Lazy repeats and lookarounds of one character too.
    Lazy,
    /// Everything.
    Full,
    Dao,
}

#[derive(Clone, Debug)]
pub enum Re {
    /// Its members, or if negated all else.
    Set(&'static str, bool),
    Sequence(Vec<Re>),
    Choice(Vec<Re>),
    /// The bounds, and whether it is lazy.
    Repeat(Box<Re>, usize, Option<usize>, bool),
    Group(usize, Box<Re>),
    Anchor(&'static str),
    /// A lookaround or an atomic group, by its opening.
    Look(&'static str, Box<Re>),
    Same(usize),
    If(usize, Box<[Re; 2]>),
    Commit,
}

pub struct Random {
    state: u64,
    groups: usize,
}

/// The pattern with this seed. A `simple` one is more often a grammar too.
pub fn pattern(seed: u64, simple: bool) -> (Dialect, Re) {
    let mut random = Random::new(seed);
    let dialect =
        random.pick(&[Dialect::Plain, Dialect::Plain, Dialect::Lazy, Dialect::Full, Dialect::Dao]);
    let depth = if simple { 2 } else { 2 + random.below(3) };
    let parts = (0..=random.below(4)).map(|_| random.re(dialect, depth, false)).collect();
    (dialect, Re::Sequence(parts))
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random { state: seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1, groups: 0 }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 32) as usize % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn subject(&mut self) -> String {
        (0..self.below(9))
            .map(|_| self.pick(&['a', 'a', 'a', 'b', 'b', 'c', ' ', '\n', 'é', '語']))
            .collect()
    }

    /// Inside a lookbehind, `is_behind`, there is nothing that depends on the direction of matching.
    fn re(&mut self, dialect: Dialect, depth: usize, is_behind: bool) -> Re {
        let inner = |random: &mut Random| random.re(dialect, depth - 1, is_behind);
        let is_full = dialect == Dialect::Full;
        match if depth == 0 { 0 } else { self.below(16) } {
            3 | 4 => Re::Sequence((0..self.below(4)).map(|_| inner(self)).collect()),
            // Enough words to be factored.
            5 if dialect != Dialect::Dao && self.below(3) == 0 => {
                let word = |random: &mut Random| {
                    let mut steps = Vec::from_iter((0..random.below(4)).map(|_| random.letter()));
                    steps.extend((random.below(4) == 0).then(|| inner(random)));
                    Re::Sequence(steps)
                };
                Re::Choice((0..8 + self.below(4)).map(|_| word(self)).collect())
            }
            5 | 6 if dialect != Dialect::Dao => {
                Re::Choice((0..2 + self.below(2)).map(|_| inner(self)).collect())
            }
            7..=10 => {
                let bounds =
                    [(0, None), (1, None), (0, Some(1)), (2, None), (1, Some(3)), (2, Some(2))];
                let (min, max) = self.pick(&bounds);
                let is_lazy = (is_full || dialect == Dialect::Lazy) && self.below(3) == 0;
                let body = match dialect {
                    Dialect::Dao if self.below(2) == 0 => self.group(dialect, depth),
                    Dialect::Dao => self.re(dialect, 0, false),
                    _ => inner(self),
                };
                Re::Repeat(Box::new(body), min, max, is_lazy)
            }
            5 | 6 | 11 | 12 if !is_behind => self.group(dialect, depth),
            13 if dialect == Dialect::Dao => Re::Anchor(self.pick(&["^", "$"])),
            13 if self.below(4) == 0 => {
                Re::Anchor(self.pick(&[r"(?u:\b)", r"(?u:\B)", r"(?u:\<)", r"(?u:\>)"]))
            }
            14 if dialect == Dialect::Lazy => {
                let opening = self.pick(&["(?=", "(?!", "(?<=", "(?<!"]);
                Re::Look(opening, Box::new(self.re(dialect, 0, is_behind)))
            }
            13 => Re::Anchor(
                self.pick(&["^", "$", r"\b", r"\b", r"\B", r"\<", r"\>", "(?m:^)", "(?m:$)"]),
            ),
            14 | 2 if is_full => {
                let opening =
                    self.pick(&["(?=", "(?!", "(?<=", "(?<!", "(?>"][..5 - usize::from(is_behind)]);
                Re::Look(
                    opening,
                    Box::new(self.re(dialect, depth - 1, is_behind || opening.contains('<'))),
                )
            }
            15 if is_full && self.groups > 0 && !is_behind => {
                match (self.below(5), 1 + self.below(self.groups)) {
                    (0, _) => Re::Commit,
                    (1 | 2, group) => Re::Same(group),
                    (_, group) => Re::If(group, Box::new([inner(self), inner(self)])),
                }
            }
            _ => Re::Set(
                self.pick(&["a", "a", "b", "b", "c", " ", "ab", "abc", "é", "aé", "\n"]),
                self.below(5) == 0,
            ),
        }
    }

    fn letter(&mut self) -> Re {
        match self.pick(&["a", "a", "a", "b", "b", "c", "é", "ab", r"\b"]) {
            anchor @ r"\b" => Re::Anchor(anchor),
            members => Re::Set(members, false),
        }
    }

    fn group(&mut self, dialect: Dialect, depth: usize) -> Re {
        self.groups += 1;
        let number = self.groups;
        let alternatives =
            (0..=self.below(2)).map(|_| self.re(dialect, depth - 1, false)).collect();
        Re::Group(number, Box::new(Re::Choice(alternatives)))
    }
}

impl Re {
    pub fn source(&self, dialect: Dialect) -> String {
        let all = |parts: &[Re]| parts.iter().map(|part| part.source(dialect)).collect::<Vec<_>>();
        let bracketed =
            |text: String| if dialect == Dialect::Dao { text } else { format!("(?:{text})") };
        match self {
            Re::Set(members, negated) => format!("[{}{members}]", if *negated { "^" } else { "" }),
            Re::Sequence(parts) => all(parts).concat(),
            Re::Choice(alternatives) => bracketed(all(alternatives).join("|")),
            Re::Repeat(body, min, max, is_lazy) => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!(
                    "{}{{{min},{max}}}{}",
                    bracketed(body.source(dialect)),
                    if *is_lazy { "?" } else { "" }
                )
            }
            Re::Group(_, body) => format!("({})", body.source(dialect)),
            Re::Anchor(anchor) => anchor.to_string(),
            Re::Look(opening, body) => format!("{opening}{})", body.source(dialect)),
            Re::Same(group) => format!(r"\{group}"),
            Re::If(group, branches) => format!("(?({group}){})", all(&branches[..]).join("|")),
            Re::Commit => "(*COMMIT)".into(),
        }
    }
}
