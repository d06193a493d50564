//! The intermediate form: what to match, and which marks to log on the way. Captures are gone from
//! it; they survive as marks, and as the descriptions that the marks' tags refer to.

pub mod builder;
pub mod interface;
pub mod regex;
pub mod shape;

use crate::code::Code;
use crate::diagnostic::Span;
use crate::graph::Graph;
use crate::set::{CharSet, Symbols};
use repeg_runtime::__private::{Binary, program::flag};

/// A step of a match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// These bytes; with none, it always succeeds.
    Literal(Vec<u8>),
    /// One character, or one byte in a byte pattern.
    Class(CharSet),
    /// Each in turn.
    Sequence(Vec<Node>),
    /// The first that matches; with none, it always fails.
    Choice(Vec<Node>),
    /// A loop.
    Repeat(Box<Repeat>),
    /// A loop whose count a group gives.
    Counted(Box<Counted>),
    /// Matches a node, and keeps the count that it gives for the loop after it.
    Measure(Measure, Box<Node>),
    /// A predicate.
    Look {
        /// What is tested.
        body: Box<Node>,
        /// It must not match.
        negated: bool,
        /// For a lookbehind, how many characters back the test starts.
        behind: Option<usize>,
    },
    /// A rule.
    Call(usize),
    /// Logs the position with this tag.
    Mark(u32),
    /// Calls the match-time function at this site, and closes its capture.
    Guard(u32),
    /// Matches the text of the group with this description.
    BackReference(u32),
    /// Matches another pattern.
    Embed {
        /// Where the pattern is named.
        site: u32,
        /// Its captures are wanted.
        logs: bool,
    },
    /// Raises a label.
    Throw {
        /// The label, which a line feed and a message may follow.
        label: String,
        /// The rule that recovers from it.
        recovery: Option<usize>,
    },
    /// Matches `body`, which errors report by `name`. The optimiser removes these.
    Named {
        /// What is expected where `body` fails, a line for each thing.
        name: String,
        /// Which failures inside it are hidden: a constant of `program::quiet`.
        hides: u32,
        /// What is matched.
        body: Box<Node>,
    },
    /// As `Mark`, only where a syntax tree is being made. The optimiser removes these.
    Outline(u32),
    /// Skipped text, and then a node. If that consumes nothing, nor does the whole.
    Retreat(Box<[Node; 2]>),
    /// The body of a left-recursive rule.
    Grow(Box<Growth>),
    /// The longest of many words. Only the optimiser makes these.
    Trie(std::sync::Arc<Trie>),
    /// Everything up to these bytes, or up to the end. Only the optimiser makes these.
    Until(Vec<u8>),
    /// Keeps the position under this number, for later steps of the same sequence. Only generated
    /// code has these, and the next two.
    Hold(u32),
    /// Calls the guard at `site` on the text since a [`Node::Hold`].
    Test {
        /// Where the function is.
        site: u32,
        /// The number of the hold.
        from: u32,
        /// It logs the value that the guard yields.
        logs: bool,
    },
    /// Matches the text between the [`Node::Hold`] of this number and that of the next.
    Again(u32),
    /// The whole run of a class, if it is one of these words. Only generated code has these.
    Keywords(Box<Keywords>),
}

/// Words, and their table as the runtime's `Keywords` has it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Keywords {
    /// The bytes that a word is a run of.
    pub class: Symbols,
    /// Each word, and the tags of its marks.
    pub words: Vec<(u128, [u32; repeg_runtime::__private::Keywords::MOST_TAGS])>,
    /// They are symbols: the run starts after their first byte, and near the end none is found.
    pub are_symbols: bool,
    /// For each mark that is logged, whether it is at the end of the word, and not at the start.
    pub marks: Vec<bool>,
    /// For each hash, the index of a word.
    pub slots: Vec<u8>,
    /// What the hash multiplies by.
    pub multiplier: u64,
}

/// As many of `body` as match, between the bounds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repeat {
    /// What is repeated.
    pub body: Node,
    /// The least count.
    pub min: u32,
    /// The greatest count, if there is one.
    pub max: Option<u32>,
    /// A note before the iterations' entries is given their number.
    pub counted: bool,
    /// What to do after an iteration that consumed nothing: a constant of `program::stall`.
    pub stall: u8,
    /// A search may skip the iterations that a failed attempt has made.
    pub retraced: bool,
    /// What tells its laps from those of other loops.
    pub track: Track,
}

/// Words, and the table that matches them.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Trie {
    /// Each word, as literals and classes.
    pub words: Vec<Node>,
    /// The bytes that they start with.
    pub first: crate::set::Symbols,
    /// The table, in the format of the runtime's `trie`.
    pub cells: Vec<u8>,
}

/// Exactly as many of `body` as a group says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Counted {
    /// What is repeated.
    pub body: Node,
    /// The description of the group, unless a [`Node::Measure`] has kept its count.
    pub group: Option<u32>,
    /// The fewest bytes that an iteration takes.
    pub least: u32,
    /// The count is logged before the iterations' entries.
    pub is_logged: bool,
}

impl Counted {
    /// Whether it only steps over so many bytes.
    pub fn is_skip(&self, bytes: bool) -> bool {
        bytes && !self.is_logged && self.body == Node::Class(CharSet::any(true))
    }
}

/// How the text of a group gives a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    /// It is decimal.
    Text,
    /// It is this number.
    Binary(Binary),
    /// Through the code at this site.
    Site(u32),
}

/// The number of a loop whose iterations depend only on the position, so that an explanation may
/// pass over them; 0 for any other. It is no part of what the loop means, so all compare equal.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Track(pub u32);

impl PartialEq for Track {
    fn eq(&self, _: &Track) -> bool {
        true
    }
}

impl std::hash::Hash for Track {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

impl Repeat {
    /// A plain loop over a `body` that always consumes input.
    pub fn new(body: Node, min: u32, max: Option<u32>) -> Repeat {
        Repeat { body, min, max, counted: false, stall: 0, retraced: false, track: Track(0) }
    }
}

/// Matches `body` again and again, with its last match as the result of its call of itself, for as
/// long as that gets longer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Growth {
    /// What is matched.
    pub body: Node,
    /// The rule whose body it is.
    pub rule: usize,
    /// The same for all the rules that can call each other without consuming input.
    pub cycle: usize,
    /// The result, once it has grown, depends only on the position.
    pub is_pure: bool,
}

impl Node {
    /// Always succeeds, and consumes nothing.
    pub const EMPTY: Node = Node::Literal(Vec::new());

    /// [`Repeat::new`] as a node.
    pub fn repeat(body: Node, min: u32, max: Option<u32>) -> Node {
        Node::Repeat(Box::new(Repeat::new(body, min, max)))
    }

    /// Raises a label, either of whose name and message may be empty.
    pub fn throw(name: &str, message: &str, recovery: Option<usize>) -> Node {
        let label = if message.is_empty() { name.into() } else { format!("{name}\n{message}") };
        Node::Throw { label, recovery }
    }

    /// The nodes directly inside this one.
    pub fn children(&self) -> &[Node] {
        match self {
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            Node::Counted(counted) => std::slice::from_ref(&counted.body),
            Node::Look { body, .. } | Node::Named { body, .. } | Node::Measure(_, body) => {
                std::slice::from_ref(body)
            }
            Node::Retreat(parts) => &parts[..],
            Node::Grow(growth) => std::slice::from_ref(&growth.body),
            _ => &[],
        }
    }

    /// The nodes directly inside this one, to be changed.
    pub fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat(repeat) => std::slice::from_mut(&mut repeat.body),
            Node::Counted(counted) => std::slice::from_mut(&mut counted.body),
            Node::Look { body, .. } | Node::Named { body, .. } | Node::Measure(_, body) => {
                std::slice::from_mut(body)
            }
            Node::Retreat(parts) => &mut parts[..],
            Node::Grow(growth) => std::slice::from_mut(&mut growth.body),
            _ => &mut [],
        }
    }

    /// The steps of this node in order: the parts of a sequence, or else the node itself.
    pub fn steps(&self) -> &[Node] {
        match self {
            Node::Sequence(parts) => parts,
            Node::Literal(text) if text.is_empty() => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Calls `visit` on this node and on everything inside it, outermost first.
    pub fn visit<'n>(&'n self, visit: &mut impl FnMut(&'n Node)) {
        visit(self);
        for child in self.children() {
            child.visit(visit);
        }
    }

    /// Calls `rewrite` on everything inside this node, innermost first, and then on the node.
    pub fn rewrite(&mut self, rewrite: &mut impl FnMut(&mut Node)) {
        for child in self.children_mut() {
            child.rewrite(rewrite);
        }
        rewrite(self);
    }

    /// Moves the node out, leaving an empty one.
    pub fn take(&mut self) -> Node {
        std::mem::replace(self, Node::EMPTY)
    }

    /// The number of nodes. A long literal counts as several, or copying and joining literals could
    /// double one without end.
    pub fn size(&self) -> usize {
        let text = if let Node::Literal(text) = self { text.len() } else { 0 };
        1 + text / crate::limits::NODE_BYTES + self.children().iter().map(Node::size).sum::<usize>()
    }

    /// Whether this node itself looks up a group in the log.
    pub fn refers_back(&self) -> bool {
        matches!(self, Node::BackReference(_))
            || matches!(self, Node::Counted(counted) if counted.group.is_some())
    }

    /// The rule that matching this node itself calls.
    pub fn callee(&self) -> Option<usize> {
        match *self {
            Node::Call(rule) => Some(rule),
            Node::Throw { recovery, .. } => recovery,
            _ => None,
        }
    }
}

/// How a rule's results are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// They are not.
    None,
    /// The last one is, because alternatives start with the same call.
    Last,
    /// All are.
    All,
}

/// A rule of the intermediate form. One written rule may become several, which log differently.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The written rule's name; empty for one that the compiler made.
    pub name: String,
    /// Where that name was written.
    pub span: Span,
    /// What it matches.
    pub body: Node,
    /// How its results are kept.
    pub memory: Memory,
    /// Its result depends only on the position.
    pub is_pure: bool,
    /// It has a back reference to a group that may be outside it.
    pub refers_out: bool,
    /// What its attributes say of skipping, trees and traces.
    pub manner: Manner,
}

/// Whether text is skipped inside a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    /// If it is in its caller.
    #[default]
    AsCalled,
    /// `#[token]`.
    Token,
    /// `#[spaced]`.
    Spaced,
    /// `#[skip]`.
    Skip,
    /// It is the loop over the `#[skip]` rules.
    Skipper,
}

/// What a rule adds to a syntax tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Makes {
    /// Nothing of its own.
    #[default]
    Nothing,
    /// A node for each call.
    Node,
    /// A node for each operand and each application of an operator, which its body logs.
    Applications,
    /// A node of skipped text for each call.
    Skipped,
}

/// What a rule is besides its body. Lowering gives the first seven fields, and `expand` the others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Manner {
    /// The number of the written rule.
    pub source: usize,
    /// Whether text is skipped inside it.
    pub spacing: Spacing,
    /// The [`Spacing::Skipper`] of its grammar, as lowering numbers it.
    pub skip: Option<usize>,
    /// Whether it is `#[node]`; `None` if no rule is.
    pub is_marked: Option<bool>,
    /// It is in a nested grammar.
    pub is_foreign: bool,
    /// It has operators, or is a part of a rule that has.
    pub has_operators: bool,
    /// An error may name a match of it as what was found.
    pub is_lexeme: bool,
    /// What it adds to a tree.
    pub makes: Makes,
    /// Traces leave it out.
    pub is_untraced: bool,
    /// Its result may depend on a seed of left recursion, so it is never kept.
    pub sees_seed: bool,
}

/// What a tag's number stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Description {
    /// A kind from `program::capture`, with an index or a site.
    Number(u8, u32),
    /// A kind from `program::capture`, with a name or a template.
    Text(u8, String),
}

/// The address in a program of its first description.
pub const FIRST_DESCRIPTION: u32 = 2;

/// What a parameter of an untyped pattern's closure is, where it does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hint {
    /// Text.
    Text,
    /// A position.
    Position,
}

/// A place where the match, or the building of its values, calls the user's code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    /// A function of LPeg's values.
    Function {
        /// The function.
        code: Code,
        /// How it is used.
        role: Role,
        /// What its first arguments are known to be.
        hints: Vec<Option<Hint>>,
    },
    /// `-> { value }`.
    Constant(Code),
    /// Another pattern.
    Pattern {
        /// The pattern.
        code: Code,
        /// Its output is taken as LPeg's values.
        gives_values: bool,
        /// A loop or a recursion would never end if it could match nothing.
        must_consume: bool,
    },
    /// A typed guard, or a typed value inside text: the builder with this index.
    Typed(usize),
}

/// How a function is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// After `->`, `>>` or `~>`.
    Plain,
    /// After `->?`.
    Fallible,
    /// After `=>`.
    Guard,
}

/// A whole pattern in the intermediate form.
#[derive(Clone, Debug, Default)]
pub struct Matcher {
    /// The rules. Their numbers are the same before and after optimisation.
    pub rules: Vec<Rule>,
    /// The rules that matching can start at; the first is rule 0. The rule for skipped text comes last.
    pub entries: Vec<usize>,
    /// The subject is bytes.
    pub bytes: bool,
    /// What the tags stand for, from [`FIRST_DESCRIPTION`] on.
    pub descriptions: Vec<Description>,
    /// The places that call the user's code.
    pub sites: Vec<Site>,
    /// The flags of the program's header.
    pub flags: u8,
}

impl Matcher {
    /// The rule that matches the text that a search from `entry` skips, if it skips any.
    pub fn skip_before(&self, entry: usize) -> Option<usize> {
        let skip = self.rules.len() - 1;
        (self.flags & flag::SKIPS != 0 && self.rules[entry].manner.is_untraced).then_some(skip)
    }

    /// Whether `body` reads the log while it matches, or calls a rule that reads what `body` logged.
    /// A seed counts, because any rule may be given it.
    pub fn reads_log(&self, body: &Node) -> bool {
        body.refers_back()
            || matches!(body, Node::Guard(_) | Node::Grow(_))
            || body.callee().is_some_and(|rule| self.rules[rule].refers_out)
            || body.children().iter().any(|child| self.reads_log(child))
    }

    /// Which rules call which.
    pub fn graph(&self) -> Graph {
        let callees = |rule: &Rule| {
            let mut callees = Vec::new();
            rule.body.visit(&mut |node| callees.extend(node.callee()));
            callees
        };
        Graph::new(self.rules.iter().map(callees).collect())
    }
}
