//! First sets: what the next byte, or the end, says about a node before it is tried.

use super::Facts;
use crate::ir::Node;
use crate::set::{Form, Symbols};

/// On a symbol outside both `acts` and `passes`, the node fails and nothing else happens, so it
/// need not be tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct First {
    /// Where it may consume input, or do something that must not be skipped. Errs towards more.
    pub acts: Symbols,
    /// Where it may succeed without consuming input. Errs towards more.
    pub passes: Symbols,
    /// Where it surely does not fail. Errs towards fewer.
    pub sure: Symbols,
}

impl First {
    /// Of a node that always fails.
    pub const NEVER: First =
        First { acts: Symbols::NONE, passes: Symbols::NONE, sure: Symbols::NONE };
    const ALWAYS: First = First { acts: Symbols::NONE, passes: Symbols::ALL, sure: Symbols::ALL };
    const UNKNOWN: First = First { acts: Symbols::ALL, ..First::NEVER };

    /// Where the node is worth trying.
    pub fn viable(self) -> Symbols {
        self.acts | self.passes
    }

    /// Where the node is worth trying, if what comes after it is worth trying only on `follow`.
    pub fn followed_by(self, follow: Symbols) -> Symbols {
        self.acts | self.passes & follow
    }

    /// Whether the node may fail after it has been entered on a symbol of `others`, so that its
    /// position must be saved for them.
    pub fn needs_choice_point(self, others: Symbols) -> bool {
        (self.viable() - self.sure).meets(others)
    }
}

pub(super) fn of(node: &Node, facts: &Facts, rules: &[First]) -> First {
    match node {
        Node::Literal(text) => match text.first().copied().map(Symbols::byte) {
            None => First::ALWAYS,
            Some(acts) => First {
                acts,
                sure: if text.len() == 1 { acts } else { Symbols::NONE },
                ..First::NEVER
            },
        },
        Node::Class(set) => {
            let acts = set.first_bytes(facts.bytes);
            First {
                acts,
                sure: if set.form(facts.bytes) == Form::Decoded { set.ascii() } else { acts },
                ..First::NEVER
            }
        }
        Node::Sequence(parts) => sequence(parts, facts, rules),
        Node::Choice(alternatives) => alternatives.iter().fold(First::NEVER, |all, alternative| {
            let first = of(alternative, facts, rules);
            First {
                acts: all.acts | first.acts,
                passes: all.passes | (first.passes - all.sure),
                sure: all.sure | first.sure,
            }
        }),
        Node::Repeat(repeat) => {
            let body = of(&repeat.body, facts, rules);
            match repeat.min {
                0 => {
                    First { acts: body.acts, passes: body.passes | !body.sure, sure: Symbols::ALL }
                }
                1 => body,
                _ => First {
                    sure: if facts.cannot_fail(&repeat.body) {
                        Symbols::ALL
                    } else {
                        Symbols::NONE
                    },
                    ..body
                },
            }
        }
        Node::Look { body, negated, behind } => {
            let has_effects = facts.may(body).abort;
            if behind.is_some() {
                return if has_effects {
                    First::UNKNOWN
                } else {
                    First { sure: Symbols::NONE, ..First::ALWAYS }
                };
            }
            let body = of(body, facts, rules);
            // Inside a predicate a label only fails, so a body that may raise one is sure of nothing.
            let (acts, sure) = if has_effects {
                (body.viable(), Symbols::NONE)
            } else {
                (Symbols::NONE, body.sure)
            };
            if *negated {
                First { acts, passes: !sure, sure: !body.viable() }
            } else {
                First { acts, passes: body.viable(), sure }
            }
        }
        Node::Keywords(keywords) => {
            First { acts: keywords.words.iter().map(|word| word.0 as u8).collect(), ..First::NEVER }
        }
        Node::Call(rule) => rules[*rule],
        Node::Mark(_) | Node::Outline(_) | Node::Hold(_) => First::ALWAYS,
        Node::Retreat(parts) => {
            let first = sequence(&parts[..], facts, rules);
            First { passes: first.passes | of(&parts[0], facts, rules).acts, ..first }
        }
        Node::Named { body, .. } | Node::Measure(_, body) => of(body, facts, rules),
        Node::Trie(trie) => First { acts: trie.first, ..First::NEVER },
        Node::Until(_) => First { acts: Symbols::BYTES, ..First::ALWAYS },
        Node::Guard(_)
        | Node::Test { .. }
        | Node::Again(_)
        | Node::Counted(_)
        | Node::BackReference(_)
        | Node::Embed { .. }
        | Node::Throw { .. }
        | Node::Grow(_) => First::UNKNOWN,
    }
}

fn sequence(parts: &[Node], facts: &Facts, rules: &[First]) -> First {
    // The parts from this one on cannot fail.
    let safe = parts.iter().rposition(|part| !facts.cannot_fail(part)).map_or(0, |last| last + 1);
    let mut all = First { sure: Symbols::NONE, ..First::ALWAYS };
    // The symbols on which every part so far surely succeeds without consuming.
    let mut still = Symbols::ALL;
    for (index, part) in parts.iter().enumerate() {
        if all.passes.is_empty() {
            break;
        }
        let first = of(part, facts, rules);
        if index + 1 >= safe {
            all.sure = all.sure | still & first.sure;
        }
        still = still & (first.sure - first.acts);
        all = First {
            acts: all.acts | all.passes & first.acts,
            passes: all.passes & first.passes,
            sure: all.sure,
        };
    }
    First { sure: if safe == 0 { Symbols::ALL } else { all.sure }, ..all }
}

/// For each alternative of a choice, where those after it are worth trying, if what comes after
/// the choice is worth trying only on `follow`.
pub fn later(alternatives: &[First], follow: Symbols) -> Vec<Symbols> {
    let mut later = vec![Symbols::NONE; alternatives.len()];
    for index in (1..alternatives.len()).rev() {
        later[index - 1] = later[index] | alternatives[index].followed_by(follow);
    }
    later
}

impl Facts {
    /// For each part of a sequence, where what comes after it is worth trying, if what comes after
    /// the sequence is worth trying only on `follow`.
    pub fn follows(&self, parts: &[Node], follow: Symbols) -> Vec<Symbols> {
        let mut follows = vec![follow; parts.len()];
        for index in (1..parts.len()).rev() {
            follows[index - 1] = self.first(&parts[index]).followed_by(follows[index]);
        }
        follows
    }
}
