//! A choice of hundreds or thousands of words becomes a trie in a table, which takes no code.
//!
//! In `h 'a' t / h 'b' t / …` a word is a row of literals and small classes, and `h` and `t` call
//! none of the user's code. A trie takes the longest of its words, so it stands for the choice if
//! no shorter one could win instead. Where `t` cannot fail, it is enough to drop the words that come
//! after a prefix of theirs. Otherwise two words *clash* if `t` may match after the shorter where
//! the longer goes on; the later of them is put off to a further trie.

use super::{factor, simplify};
use crate::analyse::Facts;
use crate::ir::{Node, Trie};
use crate::set::{CharSet, Symbols};
use repeg_runtime::__private::trie::{ENDS, ROOT, SHIFT, USED};
use std::sync::Arc;

/// Fewer words are faster as code. Outside ASCII that holds only for far fewer, because a first
/// byte says little.
const FEWEST_ASCII: usize = 256;
const FEWEST: usize = 24;
/// The most tries for one choice.
const MOST_TRIES: usize = 12;
/// The most members of a class in a word, and of one that is a whole word.
const SMALL_CLASS: usize = 8;
const LARGE_CLASS: usize = 1024;
/// Classes that overlap can make a trie far larger than its words. Building one may visit each
/// member of each letter so many times.
const VISITS: usize = 8;

/// One character of a word, or one byte in a byte pattern.
#[derive(Clone, Copy)]
enum Letter<'n> {
    One(u32),
    Any(&'n CharSet),
}

impl Letter<'_> {
    fn for_each(self, mut visit: impl FnMut(u32)) {
        match self {
            Letter::One(code) => visit(code),
            Letter::Any(set) => {
                set.ranges().iter().flat_map(|range| range.0..=range.1).for_each(visit)
            }
        }
    }
}

/// An alternative, taken apart.
struct Word<'n> {
    whole: &'n Node,
    head: &'n [Node],
    steps: &'n [Node],
    letters: Vec<Letter<'n>>,
    tail: &'n [Node],
}

impl<'n> Word<'n> {
    /// If `whole` has no word, there are no steps.
    fn of(whole: &'n Node, bytes: bool) -> Word<'n> {
        let all = whole.steps();
        let most = if all.len() == 1 { LARGE_CLASS } else { SMALL_CLASS };
        let is_spelling = |step: &Node| match step {
            Node::Literal(text) => bytes || str::from_utf8(text).is_ok(),
            Node::Class(set) => (1..=most).contains(&set.len()),
            _ => false,
        };
        let (head, rest) = all.split_at(all.iter().position(is_spelling).unwrap_or(all.len()));
        let (steps, tail) = rest.split_at(rest.iter().take_while(|step| is_spelling(step)).count());
        let mut letters = Vec::new();
        for step in steps {
            match step {
                Node::Literal(text) if bytes => {
                    letters.extend(text.iter().map(|&byte| Letter::One(byte.into())))
                }
                Node::Literal(text) => {
                    letters.extend(
                        String::from_utf8_lossy(text).chars().map(|unit| Letter::One(unit.into())),
                    );
                }
                Node::Class(set) => letters.push(Letter::Any(set)),
                _ => {}
            }
        }
        Word { whole, head, steps, letters, tail }
    }

    fn goes_with(&self, other: &Word<'_>) -> bool {
        !self.letters.is_empty()
            && !other.letters.is_empty()
            && (self.head, self.tail) == (other.head, other.tail)
    }

    fn is_ascii(&self) -> bool {
        let mut bits = 0;
        self.letters.iter().for_each(|letter| letter.for_each(|code| bits |= code));
        bits < 0x80
    }
}

/// What is known of the steps after a word.
struct Tail<'n> {
    cannot_fail: bool,
    viable: Symbols,
    /// They start by refusing these characters.
    refused: Option<&'n CharSet>,
}

#[derive(Clone, Default)]
struct Branch {
    edges: Vec<(u8, usize)>,
    ends: bool,
}

/// Rewrites `node` if it is a choice with enough words in a row.
pub fn choice(node: &mut Node, facts: &Facts) {
    let Node::Choice(alternatives) = node else { return };
    if alternatives.len() < FEWEST {
        return;
    }
    let words = Vec::from_iter(alternatives.iter().map(|node| Word::of(node, facts.bytes)));
    let rows = Vec::from_iter(words.chunk_by(Word::goes_with).map(|row| (row, tries(row, facts))));
    if rows.iter().any(|row| row.1.is_some()) {
        let rewritten = |(row, tries): (&[Word<'_>], Option<Node>)| {
            tries.unwrap_or_else(|| {
                Node::Choice(row.iter().map(|word| word.whole.clone()).collect())
            })
        };
        *node = simplify::choice(rows.into_iter().map(rewritten).collect());
    }
}

/// What stands for the choice among `row`, whose words go together, if it is worth having.
fn tries(row: &[Word<'_>], facts: &Facts) -> Option<Node> {
    if row.len() < FEWEST || row.len() < FEWEST_ASCII && row.iter().all(Word::is_ascii) {
        return None;
    }
    let (Word { whole, head, tail, .. }, after) = (&row[0], simplify::sequence(row[0].tail.into()));
    if facts.may(&after).call_out
        || !(0..head.len()).all(|at| factor::can_leave(whole.steps(), at, facts))
    {
        return None;
    }
    let refused = match tail.first() {
        Some(Node::Look { body, negated: true, behind: None }) => match &**body {
            Node::Class(set) => Some(set),
            _ => None,
        },
        _ => None,
    };
    let tail = Tail {
        cannot_fail: facts.cannot_fail(&after),
        viable: facts.first(&after).viable(),
        refused,
    };
    let (mut left, mut alternatives) = (Vec::from_iter(row), Vec::new());
    while left.len() >= FEWEST && alternatives.len() < MOST_TRIES {
        let (mut branches, clashes) = grow(&left, &tail, facts.bytes)?;
        let mut clashes = clashes.into_iter();
        let (later, now): (Vec<_>, Vec<_>) =
            left.iter().partition(|_| clashes.next() == Some(true));
        if !later.is_empty() {
            branches = grow(&now, &tail, facts.bytes)?.0;
        }
        let trie = Trie {
            words: now.iter().map(|word| simplify::sequence(word.steps.into())).collect(),
            first: branches[0].edges.iter().map(|edge| edge.0).collect(),
            cells: pack(&branches)?,
        };
        alternatives.push(simplify::sequence(vec![Node::Trie(Arc::new(trie)), after.clone()]));
        left = later;
    }
    alternatives
        .extend(left.iter().map(|word| simplify::sequence([word.steps, word.tail].concat())));
    Some(simplify::sequence(head.iter().cloned().chain([simplify::choice(alternatives)]).collect()))
}

/// The trie of `words`, with its root first, and for each word whether it clashes with an earlier one.
fn grow(words: &[&Word<'_>], tail: &Tail<'_>, bytes: bool) -> Option<(Vec<Branch>, Vec<bool>)> {
    let mut work = 0_usize;
    words
        .iter()
        .flat_map(|word| &word.letters)
        .for_each(|letter| letter.for_each(|_| work += VISITS));
    let (mut branches, mut clashes) = (vec![Branch::default()], vec![false; words.len()]);
    // Each branch that is yet to grow, its depth in letters, and the words that reach it, in order.
    let mut pending = vec![(0, 0, Vec::from_iter(0..words.len()))];
    let (mut next, mut ended) = (Vec::<(u32, usize)>::new(), Vec::new());
    while let Some((branch, depth, reaching)) = pending.pop() {
        for index in reaching {
            match words[index].letters.get(depth) {
                _ if tail.cannot_fail && !ended.is_empty() => break,
                Some(letter) => letter.for_each(|code| next.push((code, index))),
                None => ended.push(index),
            }
        }
        work = work.checked_sub(next.len())?;
        branches[branch].ends = !ended.is_empty();
        next.sort_unstable();
        let siblings = pending.len();
        for edge in next.chunk_by(|a, b| a.0 == b.0) {
            let (code, going_on, mut buffer) =
                (edge[0].0, Vec::from_iter(edge.iter().map(|it| it.1)), [0; 4]);
            let text = match char::from_u32(code) {
                _ if bytes => &[code as u8],
                Some(unit) => unit.encode_utf8(&mut buffer).as_bytes(),
                None => continue,
            };
            if let Some(&shorter) = ended.first()
                && !tail.cannot_fail
                && tail.viable.has(text[0])
                && !tail.refused.is_some_and(|set| set.covers(code, code))
            {
                going_on.iter().for_each(|&word| clashes[word] |= word > shorter);
                ended.iter().for_each(|&word| clashes[word] |= word > going_on[0]);
            }
            // The cases of a letter lead to the same branch.
            let is_class = matches!(words[going_on[0]].letters[depth], Letter::Any(_));
            let twin =
                pending[siblings..].iter().take_while(|_| is_class).find(|it| it.2 == going_on);
            let child = twin.map(|twin| twin.0).unwrap_or_else(|| {
                pending.push((branches.len(), depth + 1, going_on));
                branches.push(Branch::default());
                branches.len() - 1
            });
            link(&mut branches, branch, text, child);
        }
        next.clear();
        ended.clear();
    }
    Some((branches, clashes))
}

/// Adds the edges for `text`, which sorts after all that leave `from` so far.
fn link(branches: &mut Vec<Branch>, mut from: usize, text: &[u8], to: usize) {
    let [before @ .., last] = text else { return };
    for &byte in before {
        from = match branches[from].edges.last() {
            Some(&(known, child)) if known == byte => child,
            _ => {
                let child = branches.len();
                branches[from].edges.push((byte, child));
                branches.push(Branch::default());
                child
            }
        };
    }
    branches[from].edges.push((*last, to));
}

/// The cells of `branches` in the runtime's format, unless they are too many for it.
fn pack(branches: &[Branch]) -> Option<Vec<u8>> {
    /// A branch with several edges looks for room only so far from the end.
    const RECENT: usize = 256;
    let (mut bases, mut is_used, mut is_base) = (vec![0; branches.len()], Vec::new(), Vec::new());
    let is_set = |flags: &[bool], index: usize| flags.get(index) == Some(&true);
    // Holes before this cell are given up.
    let mut floor = 0;
    for (branch, base) in branches.iter().zip(&mut bases) {
        let Some((&(first, _), &(last, _))) = branch.edges.first().zip(branch.edges.last()) else {
            continue;
        };
        let from =
            if first == last { floor } else { floor.max(is_used.len().saturating_sub(RECENT)) };
        *base = (from.saturating_sub(first.into()).max(ROOT)..1 << (32 - SHIFT)).find(|&base| {
            !is_set(&is_base, base)
                && branch.edges.iter().all(|edge| !is_set(&is_used, base + usize::from(edge.0)))
        })?;
        is_used.resize(is_used.len().max(*base + usize::from(last) + 1), false);
        is_base.resize(is_used.len(), false);
        is_base[*base] = true;
        branch.edges.iter().for_each(|edge| is_used[*base + usize::from(edge.0)] = true);
        if first == last {
            floor = *base + usize::from(first);
        }
    }
    let mut cells = vec![0_u32; is_used.len()];
    for (branch, base) in branches.iter().zip(&bases) {
        for &(byte, child) in &branch.edges {
            let ends = if branches[child].ends { ENDS } else { 0 };
            cells[base + usize::from(byte)] =
                (bases[child] as u32) << SHIFT | ends | USED | u32::from(byte);
        }
    }
    Some(cells.into_iter().flat_map(u32::to_le_bytes).collect())
}
