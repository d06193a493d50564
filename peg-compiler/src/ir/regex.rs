//! A regular expression as a tree, and what can be read off it.

use crate::set::{CharSet, Symbols, named};
use repeg_runtime::__private::regex::{Anchor, Side};

/// A whole regular expression.
#[derive(Debug)]
pub struct Tree {
    pub root: Node,
    /// The name of each group from 1 on; empty if it has none.
    pub names: Vec<String>,
    /// It has an operator whose meaning depends on the order in which paths are tried.
    pub takes_first: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// One character, or one byte in a byte pattern.
    Set(CharSet),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
    Group(u32, Box<Node>),
    Assert(Anchor),
    Look {
        body: Box<Node>,
        behind: bool,
        negated: bool,
    },
    Atomic(Box<Node>),
    /// A back reference.
    Same {
        group: u32,
        /// Set if it ignores case.
        folding: Option<Folding>,
    },
    /// The first branch if the test holds, and else the second.
    If {
        test: Test,
        branches: Box<[Node; 2]>,
    },
    Commit,
    /// From the first pattern to the second that balances it.
    Balanced(Box<[Node; 2]>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// One of these groups has matched.
    Groups(Vec<u32>),
    /// This matches here.
    Ahead(Box<Node>),
}

/// Which characters are cases of one another, for literals, sets and back references alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Folding {
    /// The letters of ASCII.
    Ascii,
    /// As `Unicode`, but none across the border of ASCII, as `k` and the Kelvin sign are.
    Apart,
    /// Those of Unicode's simple case folding.
    Unicode,
}

impl Folding {
    /// `set` with every other case of its members.
    pub fn apply(self, set: &CharSet) -> CharSet {
        let (fold, ascii) = (named::ignoring_case, CharSet::range(0, 0x7F));
        match self {
            Folding::Apart if !set.is_within(&ascii) => {
                fold(set, true).union(&fold(&set.minus(&ascii), false).minus(&ascii))
            }
            _ => fold(set, self != Folding::Unicode),
        }
    }
}

/// A length with no bound.
pub const ENDLESS: usize = usize::MAX;

/// The symbols that make `side`.
pub fn symbols_of(side: Side) -> Symbols {
    let word = [*b"09", *b"AZ", *b"az", *b"__"];
    let word =
        word.iter().fold(Symbols::NONE, |set, &[first, last]| set | Symbols::range(first, last));
    match side {
        Side::Word => word,
        Side::Newline => Symbols::byte(b'\n'),
        Side::Edge => Symbols::END,
        _ => Symbols::BYTES - word - Symbols::byte(b'\n'),
    }
}

impl Node {
    pub const EMPTY: Node = Node::Sequence(Vec::new());

    /// The parts in turn, with no sequence directly inside another.
    pub fn sequence(parts: Vec<Node>) -> Node {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Node::Sequence(mut inner) => flat.append(&mut inner),
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Node::Sequence(flat) }
    }

    /// One of the alternatives, where neighbouring sets become one.
    pub fn choice(alternatives: Vec<Node>) -> Node {
        if alternatives == [Anchor::WordStart, Anchor::WordEnd].map(Node::Assert) {
            return Node::Assert(Anchor::Boundary);
        }
        let (mut merged, mut ranges) = (Vec::new(), None::<Vec<_>>);
        for alternative in alternatives {
            if let Node::Set(set) = &alternative {
                ranges.get_or_insert_default().extend(set.ranges());
            } else {
                merged.extend(ranges.take().map(|ranges| Node::Set(CharSet::new(ranges))));
                merged.push(alternative);
            }
        }
        merged.extend(ranges.map(|ranges| Node::Set(CharSet::new(ranges))));
        match merged.len() {
            0 => Node::Set(CharSet::default()),
            1 => merged.remove(0),
            _ => Node::Choice(merged),
        }
    }

    /// The parts of a sequence, or else the node alone.
    pub fn steps(&self) -> &[Node] {
        if let Node::Sequence(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// The nodes directly inside this one, except the test of a conditional.
    pub fn children(&self) -> &[Node] {
        match self {
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat { body, .. } | Node::Look { body, .. } => std::slice::from_ref(body),
            Node::Group(_, body) | Node::Atomic(body) => std::slice::from_ref(body),
            Node::If { branches: pair, .. } | Node::Balanced(pair) => &pair[..],
            _ => &[],
        }
    }

    /// Calls `visit` on this node and on everything inside it.
    pub fn visit(&self, visit: &mut dyn FnMut(&Node)) {
        visit(self);
        if let Node::If { test: Test::Ahead(test), .. } = self {
            test.visit(visit);
        }
        for child in self.children() {
            child.visit(visit);
        }
    }

    /// Whether `test` holds for this node or for one inside it.
    pub fn any(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        let mut holds = false;
        self.visit(&mut |node| holds = holds || test(node));
        holds
    }

    pub fn has_groups(&self) -> bool {
        self.any(&|node| matches!(node, Node::Group(..)))
    }

    /// Bounds on the number of characters that it takes.
    pub fn length(&self) -> (usize, usize) {
        let (mut sum, mut range) = ((0_usize, 0_usize), (ENDLESS, 0));
        for child in self.children() {
            let (least, most) = child.length();
            sum = (sum.0.saturating_add(least), sum.1.saturating_add(most));
            range = (range.0.min(least), range.1.max(most));
        }
        match *self {
            Node::Set(_) => (1, 1),
            Node::Choice(_) | Node::If { .. } => range,
            Node::Repeat { min, max, .. } => (
                sum.0.saturating_mul(min as usize),
                sum.1.saturating_mul(max.map_or(ENDLESS, |max| max as usize)),
            ),
            Node::Look { .. } => (0, 0),
            Node::Same { .. } | Node::Balanced(_) => (sum.0, ENDLESS),
            _ => sum,
        }
    }

    pub fn is_nullable(&self) -> bool {
        self.length().0 == 0
    }

    /// The number of characters that it takes, if that is always the same.
    pub fn fixed_length(&self) -> Option<u32> {
        let (least, most) = self.length();
        least.try_into().ok().filter(|_| least == most)
    }

    /// The bytes that it may take, and the most of them.
    pub fn footprint(&self, bytes: bool) -> (Symbols, usize) {
        let mut taken = Symbols::NONE;
        self.visit(&mut |node| match node {
            Node::Set(set) => {
                taken = taken | set.run_bytes(bytes).unwrap_or(set.ascii() | Symbols::HIGH)
            }
            Node::Same { .. } | Node::Balanced(_) => taken = Symbols::BYTES,
            _ => {}
        });
        let width = if !bytes && taken.meets(Symbols::HIGH) { 4 } else { 1 };
        (taken, self.length().1.saturating_mul(width))
    }

    /// The most bytes before the start of a match that it can look at. Beyond the least length of
    /// a lookbehind that has no bound, a stream's own limit on history decides.
    pub fn lookbehind(&self) -> usize {
        let mut inner = match self {
            Node::If { test: Test::Ahead(test), .. } => test.lookbehind(),
            _ => 0,
        };
        for child in self.children() {
            inner = inner.max(child.lookbehind());
        }
        match self {
            Node::Assert(Anchor::End | Anchor::LineEnd) => 0,
            Node::Assert(_) => 4,
            Node::Look { body, behind: true, .. } => match body.length() {
                (least, ENDLESS) | (_, least) => least.saturating_mul(4).saturating_add(inner),
            },
            _ => inner,
        }
    }
}
