//! Random grammars: their tree, their source, and subjects for them. The build script includes
//! this folder too, so it depends on nothing.

mod attributes;
mod compose;
mod counts;
mod generate;
mod item;
mod operators;
mod print;
mod random;
mod sample;
mod shapes;
mod spacing;
mod tree;
mod typed;
mod types;

pub use random::Random;
pub use tree::{Action, Binary, Capture, Expr, Function, Side};
pub use types::{Field, Plurality, Type};

/// The label that [`Grammar::recovery`] recovers from.
pub const RECOVERED: &str = "mend";
/// The label that nothing recovers from.
pub const FATAL: &str = "fatal";
/// The `#[message]` that some grammars give [`RECOVERED`].
pub const MESSAGE: &str = "mend this";
/// What the text of every `#[expected]` starts with, unless it is empty.
pub const EXPECTED: &str = "the rule ";
/// The class that is written `%a`, and so grows under `#[unicode]`.
const LETTERS: [(u32, u32); 2] = [(0x41, 0x5A), (0x61, 0x7A)];
/// The class `%w`.
const WORD: [(u32, u32); 3] = [(0x30, 0x39), (0x41, 0x5A), (0x61, 0x7A)];

/// What a grammar may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// Everything that an untyped pattern has.
    Full,
    /// Only what LPeg 1.0's `re` has, in ASCII.
    Lpeg,
    /// Everything that a typed pattern has.
    Typed,
}

/// Whether text is skipped inside a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spacing {
    /// As in its caller.
    Inherited,
    /// `#[token]`.
    Token,
    /// `#[spaced]`.
    Spaced,
    /// `#[skip]`.
    Skip,
}

/// The marker of a precedence level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Associativity {
    /// `#[left]`.
    Left,
    /// `#[right]`.
    Right,
    /// `#[none]`.
    Neither,
}

/// How a rule may start with itself. Unless it is plain, its body is mostly a choice.
#[derive(Clone, Debug, PartialEq)]
pub enum Recursion {
    /// It has no attribute or marker for that.
    Plain,
    /// It has precedence levels. These are the markers of its alternatives.
    Levels(Vec<Option<Associativity>>),
    /// It is `#[left_recursive]`, and its recursive alternatives come first and start with it.
    Suffixes,
    /// It is `#[left_recursive]` in any other way.
    Growth,
}

/// A rule or, if it has parameters, one use of it.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The index of the rule that is written for it: its own, or that of an earlier use.
    pub written: usize,
    /// Its pattern.
    pub body: Expr,
    /// The type that it declares, with the span that `#[spanned]` adds.
    pub declared: Option<Type>,
    /// It is recursive, or leads to a rule that is.
    pub recurses: bool,
    /// It is `#[memo]`.
    pub is_memoised: bool,
    /// It is `#[entry]`.
    pub is_entry: bool,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
    /// Whether text is skipped inside it.
    pub spacing: Spacing,
    /// How it may start with itself.
    pub recursion: Recursion,
    /// It is `#[spanned]`.
    pub is_spanned: bool,
    /// It is `#[node]`.
    pub is_node: bool,
}

impl Rule {
    /// The type that is written after its name.
    fn written_type(&self) -> Option<&Type> {
        match &self.declared {
            Some(Type::Spanned(inner)) if self.is_spanned => Some(inner),
            declared => declared.as_ref(),
        }
    }
}

/// A well-formed grammar: its left recursion is marked, and it has no loop over what may match nothing.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The seed that it came from.
    pub seed: u64,
    /// The name of its item, and of its definition in the grammar that embeds it.
    pub name: String,
    /// What it may use.
    pub dialect: Dialect,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The rule at which matching starts: the first, or an entry.
    pub start: usize,
    /// The call of the rule for the label [`RECOVERED`], if the grammar has labels.
    pub recovery: Option<Expr>,
    /// The patterns that [`Expr::Embed`] names.
    pub embedded: Vec<Grammar>,
    /// The fields of each struct that [`Type::Record`] names.
    pub records: Vec<Vec<Field>>,
    /// It is written in brackets where it is embedded, and so has no item of its own.
    pub is_nested: bool,
    /// It is a copy of the embedded pattern of its name, with one literal changed.
    pub is_twin: bool,
    /// It matches bytes.
    pub bytes: bool,
    /// It is `#[unicode]`.
    pub unicode: bool,
    /// The codes that it is mostly made of.
    pub alphabet: Vec<u32>,
}

impl Grammar {
    /// Whether any part of any rule, here or in an embedded pattern, passes `test`.
    pub fn has(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        self.rules.iter().any(|rule| rule.body.has(test))
            || self.embedded.iter().any(|grammar| grammar.has(test))
    }

    /// Whether any part of this rule, or of one that it leads to, passes `test`.
    pub fn reaches(&self, rule: usize, test: &impl Fn(&Expr) -> bool) -> bool {
        self.reached(rule).into_iter().any(|rule| self.rules[rule].body.has(test))
    }

    /// This rule, and those that it leads to.
    pub fn reached(&self, rule: usize) -> Vec<usize> {
        let (mut found, mut done) = (vec![rule], 0);
        while let Some(&rule) = found.get(done) {
            self.rules[rule].body.visit(&mut |expr| match expr {
                Expr::Call(callee) if !found.contains(callee) => found.push(*callee),
                _ => {}
            });
            done += 1;
        }
        found
    }

    /// The bytes of `codes`.
    pub fn encode(&self, codes: &[u32]) -> Vec<u8> {
        if self.bytes {
            codes.iter().map(|&code| code as u8).collect()
        } else {
            codes.iter().filter_map(|&code| char::from_u32(code)).collect::<String>().into()
        }
    }

    /// Whether `code` is in a class.
    pub fn holds(&self, ranges: &[(u32, u32)], negated: bool, code: u32) -> bool {
        if self.unicode && ranges == LETTERS {
            return char::from_u32(code).is_some_and(char::is_alphabetic) != negated;
        }
        ranges.iter().any(|&(first, last)| (first..=last).contains(&code)) != negated
    }

    /// `code` in every case. Beyond ASCII it knows only the letters that follow a `%i`.
    pub fn cases(&self, code: u32) -> Vec<u32> {
        const WIDE: [&[u32]; 5] = [
            &[0x4B, 0x6B, 0x212A],
            &[0x53, 0x73, 0x17F],
            &[0xC8, 0xE8],
            &[0xC9, 0xE9],
            &[0x391, 0x3B1],
        ];
        match WIDE.iter().find(|cases| !self.bytes && cases.contains(&code)) {
            Some(cases) => cases.to_vec(),
            None if matches!(code, 0x41..=0x5A | 0x61..=0x7A) => vec![code, code ^ 0x20],
            None => vec![code],
        }
    }
}
