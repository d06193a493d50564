//! Lowers a regular expression to a grammar, where the two mean the same.
//!
//! They do if the subject leaves no choice: at each loop and each alternative, the next bytes allow
//! only one way on, apart from stopping. Every match is then a prefix of one path, and a grammar,
//! which follows that path as far as it can, finds the longest, which is also Perl's first.

use crate::diagnostic::Span;
use crate::ir::regex::{ENDLESS, Node, symbols_of};
use crate::ir::{self, Matcher, Memory};
use crate::set::{CharSet, Form, Symbols};
use repeg_runtime::__private::log::{NOTE, tag};
use repeg_runtime::__private::regex::{Anchor, Side};

/// With more alternatives than this, an automaton is smaller and no slower.
const MOST_ALTERNATIVES: usize = 24;
/// A search remembers so many long runs, which it therefore scans only once.
const REMEMBERED_RUNS: usize = 4;

/// Whether the last byte may be outside a word, and whether it may be inside one.
type Behind = [bool; 2];

/// What the rest of the pattern can start with.
#[derive(Clone, Copy)]
struct Follow {
    /// The next symbols on which it may succeed, after a byte outside a word and after one inside.
    next: [Symbols; 2],
    /// It may also succeed whatever is next, by stopping.
    stops: bool,
}

impl Follow {
    const STOP: Follow = Follow { next: [Symbols::NONE; 2], stops: true };
    const NEVER: Follow = Follow { stops: false, ..Follow::STOP };

    fn or(self, other: Follow) -> Follow {
        Follow {
            next: [0, 1].map(|index| self.next[index] | other.next[index]),
            stops: self.stops || other.stops,
        }
    }

    fn meets(self, other: Follow, behind: Behind) -> bool {
        (0..2).any(|index| behind[index] && self.next[index].meets(other.next[index]))
    }

    /// After a test that passes only for these symbols.
    fn tested(self, allowed: [Symbols; 2]) -> Follow {
        let next = |index: usize| {
            allowed[index] & if self.stops { Symbols::ALL } else { self.next[index] }
        };
        Follow { next: [0, 1].map(next), stops: false }
    }
}

struct Lowerer {
    bytes: bool,
    word: Symbols,
}

/// The grammar for `root`, if it leaves no choice.
pub fn lower(root: &Node, bytes: bool) -> Option<Matcher> {
    let lowerer = Lowerer { bytes, word: symbols_of(Side::Word) };
    let body = marked(0, lowerer.node(root, [true; 2], Follow::STOP)?);
    let rule = ir::Rule {
        name: "regex".into(),
        span: Span::default(),
        body,
        memory: Memory::None,
        is_pure: true,
        refers_out: false,
        manner: ir::Manner::default(),
    };
    Some(Matcher { rules: vec![rule], entries: vec![0], bytes, ..Matcher::default() })
}

/// Whether trying the grammar at every start takes linear time.
pub fn searches_in_linear_time(root: &Node, bytes: bool) -> bool {
    /// How many long runs a failing attempt can read. Nothing can fail after a node that `is_last`.
    fn runs(node: &Node, is_last: bool, bytes: bool) -> usize {
        let parts = node.children().iter().rev().enumerate();
        let inner = parts.map(|(index, part)| match node {
            Node::Sequence(_) => runs(part, is_last && index == 0, bytes),
            Node::Repeat { min: 0, .. } if is_last => 0,
            &Node::Repeat { min, max, .. } => match (part, if is_last { Some(min) } else { max }) {
                (_, Some(count)) => runs(part, false, bytes).saturating_mul(count as usize),
                (Node::Set(set), None) if set.run_bytes(bytes).is_some() => 1,
                _ => ENDLESS,
            },
            _ => runs(part, is_last, bytes),
        });
        inner.fold(0, usize::saturating_add)
    }
    runs(root, true, bytes) <= REMEMBERED_RUNS
}

fn marked(group: u32, body: ir::Node) -> ir::Node {
    let mark = |number| ir::Node::Mark(tag(NOTE, number));
    ir::Node::Sequence(vec![mark(2 * group), body, mark(2 * group + 1)])
}

fn look(body: ir::Node, behind: Option<usize>, negated: bool) -> ir::Node {
    ir::Node::Look { body: Box::new(body), negated, behind }
}

impl Lowerer {
    /// What `node` and then `follow` can start with.
    fn first(&self, node: &Node, follow: Follow) -> Follow {
        match node {
            Node::Set(set) => Follow { next: [set.first_bytes(self.bytes); 2], stops: false },
            Node::Choice(alternatives) => alternatives
                .iter()
                .fold(Follow::NEVER, |all, node| all.or(self.first(node, follow))),
            Node::Repeat { body, min: 0, .. } => self.first(body, follow).or(follow),
            Node::Assert(anchor) => follow.tested(
                [&[Side::Other, Side::Newline, Side::Edge][..], &[Side::Word]].map(|befores| {
                    let passes =
                        |&after: &Side| befores.iter().any(|&before| anchor.holds(before, after));
                    Side::ALL
                        .into_iter()
                        .filter(passes)
                        .fold(Symbols::NONE, |set, side| set | symbols_of(side))
                }),
            ),
            Node::Look { body, behind, negated } => {
                follow.tested(match (&**body, behind, negated) {
                    (Node::Set(set), false, true) => [!set.ascii(); 2],
                    (_, false, false) => {
                        self.first(body, Follow::STOP).tested([Symbols::ALL; 2]).next
                    }
                    _ => [Symbols::ALL; 2],
                })
            }
            _ => node.children().iter().rev().fold(follow, |follow, part| self.first(part, follow)),
        }
    }

    /// What the last byte may be after `node`.
    fn last(&self, node: &Node, behind: Behind) -> Behind {
        let either = |a: Behind, b: Behind| [a[0] || b[0], a[1] || b[1]];
        match node {
            Node::Set(set) => {
                [!set.first_bytes(self.bytes).is_within(self.word), set.ascii().meets(self.word)]
            }
            Node::Choice(alternatives) => alternatives
                .iter()
                .fold([false; 2], |all, node| either(all, self.last(node, behind))),
            Node::Repeat { body, min: 0, .. } => either(behind, self.last(body, behind)),
            Node::Look { .. } => behind,
            _ => node.children().iter().fold(behind, |behind, part| self.last(part, behind)),
        }
    }

    fn node(&self, node: &Node, mut behind: Behind, follow: Follow) -> Option<ir::Node> {
        Some(match node {
            Node::Set(set) => match (set.single(), self.bytes) {
                (Some(code), true) => ir::Node::Literal(vec![code as u8]),
                (Some(code), false) => ir::Node::Literal(char::from_u32(code)?.to_string().into()),
                (None, _) => ir::Node::Class(set.clone()),
            },
            Node::Sequence(parts) => {
                let mut follows = vec![follow];
                for part in parts.iter().skip(1).rev() {
                    follows.push(self.first(part, follows[follows.len() - 1]));
                }
                let mut steps = Vec::new();
                for (part, follow) in parts.iter().zip(follows.into_iter().rev()) {
                    steps.push(self.node(part, behind, follow)?);
                    behind = self.last(part, behind);
                }
                ir::Node::Sequence(steps)
            }
            Node::Choice(alternatives) if self.are_exclusive(alternatives, behind, follow) => {
                let lowered = alternatives.iter().map(|node| self.node(node, behind, follow));
                ir::Node::Choice(lowered.collect::<Option<_>>()?)
            }
            &Node::Repeat { ref body, min, max, lazy: false }
                if !body.is_nullable() && max != Some(0) =>
            {
                let (again, after) = (self.first(body, Follow::NEVER), self.last(body, behind));
                let anywhere = [0, 1].map(|index| behind[index] || after[index]);
                if max != Some(min) && again.meets(follow, if min == 0 { anywhere } else { after })
                {
                    return None;
                }
                let inside = self.node(
                    body,
                    anywhere,
                    if max == Some(1) { follow } else { follow.or(again) },
                )?;
                match &**body {
                    // Only a run with at most one required character is scanned as bytes.
                    Node::Set(set)
                        if min > 1
                            && max.is_none()
                            && matches!(set.form(self.bytes), Form::Wide(_)) =>
                    {
                        let required = ir::Node::repeat(inside.clone(), min, Some(min));
                        ir::Node::Sequence(vec![required, ir::Node::repeat(inside, 0, None)])
                    }
                    _ => ir::Node::repeat(inside, min, max),
                }
            }
            Node::Group(group, body) => marked(*group, self.node(body, behind, follow)?),
            &Node::Assert(anchor) => self.anchor(anchor, behind, follow),
            Node::Look { body, behind, negated }
                if body.length().1 != ENDLESS && !body.has_groups() =>
            {
                let back = if *behind { Some(body.fixed_length()? as usize) } else { None };
                look(self.node(body, [true; 2], Follow::STOP)?, back, *negated)
            }
            _ => return None,
        })
    }

    /// Whether at most one of the alternatives can lead on. Only the last may be empty.
    fn are_exclusive(&self, alternatives: &[Node], behind: Behind, follow: Follow) -> bool {
        if alternatives.len() > MOST_ALTERNATIVES
            || alternatives.iter().rev().skip(1).any(Node::is_nullable)
        {
            return false;
        }
        let firsts: Vec<Follow> =
            alternatives.iter().map(|node| self.first(node, follow)).collect();
        let differ = |a: &Node, b: &Node| {
            let (Node::Sequence(a), Node::Sequence(b)) = (a, b) else { return false };
            let mut pairs = a.iter().zip(b).map_while(|pair| match pair {
                (Node::Set(a), Node::Set(b)) => Some(a.intersection(b)),
                _ => None,
            });
            pairs.any(|shared| shared.is_empty())
        };
        (0..firsts.len()).all(|a| {
            (0..a).all(|b| {
                !firsts[a].meets(firsts[b], behind) || differ(&alternatives[a], &alternatives[b])
            })
        })
    }

    fn anchor(&self, anchor: Anchor, behind: Behind, follow: Follow) -> ir::Node {
        let word = || ir::Node::Class(CharSet::from_symbols(self.word));
        let (before, after) =
            (|is: bool| look(word(), Some(1), !is), |is: bool| look(word(), None, !is));
        let between = |left, right| ir::Node::Sequence(vec![before(left), after(right)]);
        let any = ir::Node::Class(CharSet::any(self.bytes));
        let in_line = ir::Node::Class(CharSet::range(10, 10).complement(self.bytes));
        let word_follows = !follow.stops && (follow.next[0] | follow.next[1]).is_within(self.word);
        match anchor {
            Anchor::Start => look(any, Some(1), true),
            Anchor::End => look(any, None, true),
            Anchor::LineStart => look(in_line, Some(1), true),
            Anchor::LineEnd => look(in_line, None, true),
            Anchor::WordEnd | Anchor::Boundary if !behind[0] => after(false),
            Anchor::WordStart | Anchor::Boundary if word_follows => before(false),
            Anchor::WordStart => between(false, true),
            Anchor::WordEnd => between(true, false),
            Anchor::Boundary => ir::Node::Choice(vec![between(false, true), between(true, false)]),
            _ => ir::Node::Choice(vec![between(true, true), between(false, false)]),
        }
    }
}
