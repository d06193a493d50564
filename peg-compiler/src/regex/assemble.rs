//! Assembles the backtracker's program. Counted repeats are written out, and each place where
//! paths join gets bits of the memo.

use crate::ir::regex::{Folding, Node, Test};
use crate::limits;
use crate::set::{CharSet, Form, named};
use repeg_runtime::__private::regex::current::{Code, MOST_PEEKED, NONE, Op, Rule, Set};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The owned form of the runtime's [`Code`].
#[derive(Clone, Debug)]
pub struct Assembled {
    pub(super) ops: Vec<Op>,
    sets: Vec<Set>,
    ranges: Vec<(u32, u32)>,
    text: String,
    groups: usize,
    bits: usize,
    tested: Vec<u32>,
    is_budgeted: bool,
    rule: Rule,
    bytes: bool,
    /// The members of each set.
    pub(super) classes: Vec<CharSet>,
}

impl Assembled {
    /// Whether the lazy automaton can run it.
    pub fn is_regular(&self) -> bool {
        let mut peeked = HashSet::new();
        self.ops.iter().all(|op| match *op {
            Op::Peek(set, ..) => !peeked.insert(set) || peeked.len() <= MOST_PEEKED,
            Op::Accept | Op::One(_) | Op::Run(..) | Op::Assert(_) => true,
            Op::Jump(_) | Op::Split(..) | Op::Enter | Op::Leave(_) => true,
            Op::Join(_) | Op::JoinScored(_) | Op::Open(_) | Op::Close(_) => true,
            _ => false,
        })
    }

    /// The same program, with the words for each set that errors need.
    pub fn described(mut self) -> Assembled {
        for (set, class) in self.sets.iter_mut().zip(&self.classes) {
            let start = self.text.len() as u32;
            if !class.is_empty() {
                self.text += &class.describe(self.bytes).join("\n");
            }
            set.text = (start, self.text.len() as u32);
        }
        self
    }

    /// Adds a set, and gives its index.
    pub(super) fn add_set(&mut self, set: &CharSet, accepts: bool) -> u32 {
        let start = self.ranges.len() as u32;
        if set.form(self.bytes) == Form::Decoded {
            self.ranges.extend(set.ranges());
        }
        let bytes = set.first_bytes(self.bytes).to_byte_set();
        self.sets.push(Set::new(&bytes, (start, self.ranges.len() as u32), (0, 0), accepts));
        self.classes.push(set.clone());
        self.sets.len() as u32 - 1
    }

    /// The program, as the runtime takes it.
    #[inline]
    pub fn code(&self) -> Code<'_> {
        let Assembled { ops, sets, ranges, text, tested, .. } = self;
        let Assembled { groups, bits, is_budgeted, rule, .. } = *self;
        Code { ops, sets, ranges, text, groups, bits, tested, is_budgeted, rule }
    }
}

/// What surrounds a node.
#[derive(Clone, Copy, Default)]
struct Place {
    leftwards: bool,
    /// Choices may be dropped here, so a state that has been entered has not always failed.
    is_cut: bool,
    /// The number of loops around it that can iterate without consuming.
    loops: u32,
    /// Its groups are not recorded.
    is_silent: bool,
}

struct Assembler<'t> {
    root: &'t Node,
    out: Assembled,
    indices: HashMap<CharSet, u32>,
    /// Where the table of each folding lies among the ranges.
    foldings: HashMap<Folding, (u32, u32)>,
    size: usize,
}

/// The program for `root`, with no guards and no words for errors; `None` if it is over the limit.
pub fn assemble(root: &Node, groups: usize, rule: Rule, bytes: bool) -> Option<Assembled> {
    let (mut tested, mut is_budgeted, mut is_cut) = (Vec::new(), false, false);
    root.visit(&mut |node| match node {
        Node::If { test: Test::Groups(groups), .. } => tested.extend(groups),
        Node::Same { .. } => is_budgeted = true,
        Node::Balanced(_) => is_budgeted |= node.has_groups(),
        Node::Commit => is_cut = true,
        _ => {}
    });
    tested.sort_unstable();
    tested.dedup();
    is_budgeted |= tested.len() > limits::TESTED_GROUPS;
    tested.retain(|_| !is_budgeted);
    let (ops, sets, ranges, text, bits, classes, indices, foldings) = Default::default();
    let out = Assembled {
        ops,
        sets,
        ranges,
        text,
        groups,
        bits,
        tested,
        is_budgeted,
        rule,
        bytes,
        classes,
    };
    let mut assembler = Assembler { root, out, indices, foldings, size: 0 };
    assembler.node(root, Place { is_cut, ..Place::default() })?;
    assembler.push(Op::Accept);
    Some(assembler.out)
}

/// The table of [`Op::SameFolded`], for the characters that the groups of `root` can hold.
fn cases(root: &Node, folding: Folding) -> BTreeMap<u32, u32> {
    let mut taken = HashSet::new();
    root.visit(&mut |node| match node {
        Node::Set(set) => _ = taken.insert(set.clone()),
        Node::Balanced(_) => _ = taken.insert(CharSet::any(false)),
        _ => {}
    });
    let taken = CharSet::new(taken.iter().flat_map(CharSet::ranges).copied());
    let codes = |set: CharSet| Vec::from_iter(set.ranges().iter().flat_map(|&(a, b)| a..=b));
    let mut table = BTreeMap::new();
    for code in codes(Folding::Unicode.apply(&taken.intersection(named::cased()))) {
        if !table.contains_key(&code) {
            let all = codes(folding.apply(&CharSet::range(code, code)));
            table.extend(all[1..].iter().map(|&other| (other, all[0])));
        }
    }
    table
}

impl Assembler<'_> {
    fn here(&self) -> u32 {
        self.out.ops.len() as u32
    }

    fn push(&mut self, op: Op) -> usize {
        self.out.ops.push(op);
        self.out.ops.len() - 1
    }

    /// Fills in the address of the instruction at `index`, with that of the next to be pushed.
    fn patch(&mut self, index: usize) {
        let here = self.here();
        match &mut self.out.ops[index] {
            Op::Split(to @ NONE, ..) | Op::Split(_, _, to, _) | Op::Jump(to) => *to = here,
            Op::Barrier(to, _) | Op::Leave(to) | Op::IfSet(_, to) => *to = here,
            _ => {}
        }
    }

    /// A choice between the next instruction and one that is patched in later.
    fn split(&mut self, prefers_later: bool) -> usize {
        let next = self.here() + 1;
        let (first, second) = if prefers_later { (NONE, next) } else { (next, NONE) };
        self.push(Op::Split(first, NONE, second, NONE))
    }

    fn take_bits(&mut self, count: u32) -> u32 {
        self.out.bits += count as usize;
        self.out.bits as u32 - count
    }

    fn join(&mut self, place: Place) {
        let op = match (self.out.rule, place.is_cut) {
            _ if self.out.is_budgeted => return,
            (Rule::Heaviest, false) => Op::JoinScored(self.take_bits(64 * (place.loops + 1))),
            // The words of scores stay aligned.
            (Rule::Heaviest, true) => {
                Op::JoinLate(self.take_bits((place.loops + 1).next_multiple_of(64)))
            }
            (_, true) => Op::JoinLate(self.take_bits(place.loops + 1)),
            (_, false) => Op::Join(self.take_bits(place.loops + 1)),
        };
        self.push(op);
    }

    fn set(&mut self, set: &CharSet) -> u32 {
        *self.indices.entry(set.clone()).or_insert_with(|| self.out.add_set(set, false))
    }

    fn node(&mut self, node: &Node, place: Place) -> Option<()> {
        self.size += 1;
        if self.size > limits::REGEX_NODES {
            return None;
        }
        match node {
            Node::Set(set) => {
                let set = self.set(set);
                self.push(if place.leftwards { Op::OneBack(set) } else { Op::One(set) });
            }
            Node::Sequence(parts) => {
                for index in 0..parts.len() {
                    self.node(
                        &parts[if place.leftwards { parts.len() - 1 - index } else { index }],
                        place,
                    )?;
                }
            }
            Node::Choice(alternatives) => {
                let (last, others) = alternatives.split_last()?;
                let mut exits = Vec::new();
                for alternative in others {
                    let split = self.split(false);
                    self.node(alternative, place)?;
                    exits.push(self.push(Op::Jump(NONE)));
                    self.patch(split);
                }
                self.node(last, place)?;
                self.converge(exits, place);
            }
            &Node::Repeat { ref body, min, max, lazy } => {
                self.repeat(body, min, max, lazy, place)?
            }
            Node::Group(_, body) if place.is_silent => self.node(body, place)?,
            Node::Group(group, body) => {
                self.push(Op::Open(*group));
                self.node(body, place)?;
                self.push(Op::Close(*group));
            }
            &Node::Assert(anchor) => _ = self.push(Op::Assert(anchor)),
            &Node::Same { group, folding } => self.same(group, folding, place.leftwards),
            Node::Commit => _ = self.push(Op::Commit),
            Node::Look { body, behind, negated } => match &**body {
                Node::Set(set) => {
                    let set = self.set(set);
                    self.push(Op::Peek(set, *behind, !negated));
                }
                _ => self.with_barrier(node, place)?,
            },
            _ => self.with_barrier(node, place)?,
        }
        Some(())
    }

    fn same(&mut self, group: u32, folding: Option<Folding>, leftwards: bool) {
        let Some(folding) = folding.filter(|_| !self.out.bytes) else {
            self.push(Op::Same(group, folding.is_some(), leftwards));
            return;
        };
        let (start, end) = *self.foldings.entry(folding).or_insert_with(|| {
            let start = self.out.ranges.len() as u32;
            self.out.ranges.extend(cases(self.root, folding));
            (start, self.out.ranges.len() as u32)
        });
        self.push(Op::SameFolded(group, start, end, leftwards));
    }

    fn converge(&mut self, exits: Vec<usize>, place: Place) {
        exits.into_iter().for_each(|exit| self.patch(exit));
        self.join(place);
    }

    /// Matches `body` on its own. Gives the barrier, whose address is where to go if it fails.
    fn alone(&mut self, body: &Node, back: u32, returns: bool, place: Place) -> Option<usize> {
        let barrier = self.push(Op::Barrier(NONE, returns));
        if back > 0 {
            self.push(Op::Back(back));
        }
        self.node(body, Place { is_cut: true, ..place })?;
        self.push(Op::Cut(returns));
        Some(barrier)
    }

    /// Makes the failure of `barrier` a plain one.
    fn require(&mut self, barrier: usize) {
        self.push(Op::Jump(self.here() + 2));
        self.patch(barrier);
        self.push(Op::Fail);
    }

    fn with_barrier(&mut self, node: &Node, place: Place) -> Option<()> {
        let rightwards = Place { leftwards: false, ..place };
        match node {
            Node::Look { body, behind, negated } => {
                let back = if *behind { body.fixed_length() } else { Some(0) };
                let inside = Place { leftwards: back.is_none(), ..place };
                let barrier = self.alone(body, back.unwrap_or(0), true, inside)?;
                if *negated {
                    self.push(Op::Fail);
                    self.patch(barrier);
                } else {
                    self.require(barrier);
                }
            }
            Node::Atomic(body) => {
                let barrier = self.alone(body, 0, false, place)?;
                self.require(barrier);
                self.join(place);
            }
            Node::If { test, branches } => {
                let (jumps, first) = match test {
                    Test::Ahead(test) => (vec![self.alone(test, 0, true, rightwards)?], 0),
                    Test::Groups(groups) => {
                        (groups.iter().map(|&group| self.push(Op::IfSet(group, NONE))).collect(), 1)
                    }
                };
                self.node(&branches[first], place)?;
                let exit = self.push(Op::Jump(NONE));
                jumps.into_iter().for_each(|jump| self.patch(jump));
                self.node(&branches[1 - first], place)?;
                self.converge(vec![exit], place);
            }
            Node::Balanced(ends) => {
                let barrier = self.alone(&ends[0], 0, false, place)?;
                self.require(barrier);
                let again = self.push(Op::Deeper) as u32 + 1;
                let no_close = self.alone(&ends[1], 0, false, place)?;
                self.push(Op::Shallower(again));
                let exit = self.push(Op::Jump(NONE));
                self.patch(no_close);
                let no_open = self.alone(&ends[0], 0, false, place)?;
                self.push(Op::Jump(again - 1));
                self.patch(no_open);
                self.node(&Node::Set(CharSet::any(self.out.bytes)), place)?;
                self.push(Op::Jump(again));
                self.converge(vec![exit], place);
            }
            _ => {}
        }
        Some(())
    }

    fn repeat(
        &mut self,
        body: &Node,
        min: u32,
        max: Option<u32>,
        lazy: bool,
        place: Place,
    ) -> Option<()> {
        if max == Some(0) {
            // It is never assembled, but each copy of a loop around it reads it.
            body.visit(&mut |_| self.size += 1);
        }
        let is_scored = self.out.rule == Rule::Heaviest && !self.out.is_budgeted;
        // Only the last iteration counts towards the sum. With that one apart, no group is entered
        // twice, so what a state adds to the sum does not depend on the way to it.
        if is_scored && !place.is_silent && max.is_none_or(|max| max > 1) && body.has_groups() {
            let skip = (min == 0).then(|| self.split(false));
            let (min, max) = (min.saturating_sub(1), max.map(|max| max - 1));
            self.repeat(body, min, max, lazy, Place { is_silent: true, ..place })?;
            self.node(body, place)?;
            self.converge(skip.into_iter().collect(), place);
            return Some(());
        }
        let run = match body {
            Node::Set(set) if max.is_none() && !lazy && !place.leftwards && !is_scored => {
                set.run_bytes(self.out.bytes).map(|_| self.set(set))
            }
            _ => None,
        };
        let copies = if max.is_none() && run.is_none() { min.saturating_sub(1) } else { min };
        for _ in 0..copies {
            self.node(body, place)?;
        }
        let mut exits = Vec::new();
        if let Some(set) = run {
            let bit = if self.out.is_budgeted { NONE } else { self.take_bits(1) };
            self.push(Op::Run(set, NONE, bit));
        } else if let Some(max) = max {
            for _ in min..max {
                exits.push(self.split(lazy));
                self.node(body, place)?;
            }
        } else {
            exits.extend((min == 0).then(|| self.split(lazy)));
            let start = self.here();
            self.join(place);
            if body.is_nullable() {
                self.push(Op::Enter);
                self.node(body, Place { loops: place.loops + 1, ..place })?;
                exits.push(self.push(Op::Leave(NONE)));
            } else {
                self.node(body, place)?;
            }
            let (first, second) = if lazy { (NONE, start) } else { (start, NONE) };
            exits.push(self.push(Op::Split(first, NONE, second, NONE)));
        }
        if !exits.is_empty() {
            self.converge(exits, place);
        }
        Some(())
    }
}
