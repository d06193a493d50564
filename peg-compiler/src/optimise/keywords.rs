//! Looks a keyword up in a table, where trying each would branch on its letters.
//!
//! Say that every way through a pattern takes only characters of a class, and ends by testing that
//! no more follow, as in `'if' !%w / 'in' !%w` or `('if' / 'in') !%w`. Then what it does depends on
//! nothing but the whole run of that class, so it is tried here on each of its words.
//!
//! A choice of operators has no such test, and is left to `symbols`.

use super::trial::Trial;
use super::{simplify, symbols};
use crate::analyse::Facts;
use crate::ir::{Keywords, Node};
use crate::set::{CharSet, Symbols};
use repeg_runtime::__private::{Keywords as Table, log::NOTE};
use std::collections::BTreeSet;

/// Fewer words are found as soon by their first letters. More would need a very sparse table.
const FEWEST: usize = 6;
pub(super) const MOST: usize = 255;

/// The ways through a pattern so far.
#[derive(Clone)]
struct Ways<'n> {
    words: BTreeSet<Vec<u8>>,
    /// The class that each has ended by testing for.
    boundary: Option<&'n CharSet>,
}

impl<'n> Ways<'n> {
    /// The ways through all of `nodes`, which are alternatives, if each is a whole word.
    fn through(nodes: &'n [Node]) -> Option<(BTreeSet<Vec<u8>>, &'n CharSet)> {
        let ways = Ways { words: [Vec::new()].into(), boundary: None }.choose(nodes)?;
        let class = ways.boundary?;
        let ascii = class.ascii();
        let is_run = |word: &Vec<u8>| !word.is_empty() && word.iter().all(|&byte| ascii.has(byte));
        (!ascii.has(0) && ways.words.iter().all(is_run)).then_some((ways.words, class))
    }

    fn choose(&self, alternatives: &'n [Node]) -> Option<Self> {
        let mut all = self.clone().then(alternatives.first()?)?;
        for alternative in &alternatives[1..] {
            let ways = self.clone().then(alternative).filter(|it| it.boundary == all.boundary)?;
            all.words.extend(ways.words);
            (all.words.len() <= MOST).then_some(())?;
        }
        Some(all)
    }

    fn then(self, node: &'n Node) -> Option<Self> {
        let texts = match node {
            _ if self.boundary.is_some() => return None,
            Node::Mark(tag) if tag & 7 == NOTE => {
                return self.words.iter().all(Vec::is_empty).then_some(self);
            }
            Node::Sequence(parts) => return parts.iter().try_fold(self, Ways::then),
            Node::Choice(alternatives) => return self.choose(alternatives),
            Node::Look { body, negated: true, behind: None } => {
                let Node::Class(class) = &**body else { return None };
                return Some(Ways { boundary: Some(class), ..self });
            }
            Node::Literal(text) => vec![text.clone()],
            Node::Class(set) if set.len() <= FEWEST && set.len() == set.ascii().len() => {
                Vec::from_iter(set.ascii().bytes().map(|byte| vec![byte]))
            }
            _ => return None,
        };
        let longer =
            |word: &Vec<u8>| Vec::from_iter(texts.iter().map(|text| [&word[..], text].concat()));
        let words = BTreeSet::from_iter(self.words.iter().flat_map(longer));
        let fits = words.len() <= MOST && words.iter().all(|word| word.len() <= Table::LONGEST);
        fits.then_some(Ways { words, boundary: None })
    }
}

fn packed(word: &[u8]) -> u128 {
    word.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte))
}

/// The table of `words`, each with its tags, in which no two collide.
pub(super) fn lookup(
    words: &[(&[u8], Vec<u32>)],
    class: Symbols,
    marks: Vec<bool>,
) -> Option<Keywords> {
    const TRIES: u64 = 500;
    let padded = |tags: &[u32]| std::array::from_fn(|index| tags.get(index).copied().unwrap_or(0));
    let words = Vec::from_iter(words.iter().map(|(word, tags)| (packed(word), padded(tags))));
    let size = (words.len().pow(2) / 8).max(2 * words.len()).next_power_of_two();
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    let slots = (1..TRIES).find_map(|round| {
        multiplier = multiplier.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(2 * round);
        let mut slots = vec![0; size];
        for (index, word) in words.iter().enumerate().skip(1) {
            let slot = &mut slots[Table::hash(word.0, multiplier, size)];
            (std::mem::replace(slot, index as u8) == 0).then_some(())?;
        }
        (slots[Table::hash(words.first()?.0, multiplier, size)] == 0).then_some(slots)
    })?;
    Some(Keywords { class, words, are_symbols: false, marks, slots, multiplier })
}

/// The look-up that stands for the choice among `alternatives`, if one can.
fn table(alternatives: &[Node]) -> Option<Node> {
    let (candidates, class) = Ways::through(alternatives).filter(|it| it.0.len() >= FEWEST)?;
    let (choice, mut words, mut counts) =
        (Node::Choice(alternatives.into()), Vec::new(), BTreeSet::new());
    for word in &candidates {
        // No way goes on after a whole word, whatever follows it.
        let mut trial = Trial { word, class: Symbols::ALL, marks: Vec::new() };
        if let Ok(Some(_)) = trial.take(&choice, 0) {
            counts.insert(trial.marks.len());
            words.push((&word[..], Vec::from_iter(trial.marks.iter().map(|mark| mark.0))));
        }
    }
    let count =
        counts.pop_first().filter(|&count| count <= Table::MOST_TAGS && counts.is_empty())?;
    let ascii = class.ascii();
    let keywords = lookup(&words, ascii, vec![false; count])?;
    let look =
        Node::Look { body: Box::new(Node::Class(class.clone())), negated: true, behind: None };
    let beyond_ascii = (class.len() > ascii.len()).then_some(look);
    Some(simplify::sequence(
        [Node::Keywords(Box::new(keywords))].into_iter().chain(beyond_ascii).collect(),
    ))
}

/// Rewrites the choices in `node`, outermost first.
pub fn rewrite(node: &mut Node, facts: &Facts) {
    let mut symbols = None;
    match node {
        Node::Choice(alternatives) => {
            let class = |node| Ways::through(std::slice::from_ref(node)).map(|ways| ways.1);
            let classes = Vec::from_iter(alternatives.iter().map(class));
            let lengths = Vec::from_iter(classes.chunk_by(|a, b| a == b).map(<[_]>::len));
            let mut start = 0;
            for length in lengths {
                let table = table(&alternatives[start..start + length]);
                let end = start + length;
                start += if table.is_some() { 1 } else { length };
                if let Some(table) = table {
                    alternatives.splice(start - 1..end, [table]);
                }
            }
            symbols = symbols::table(alternatives, facts);
            *node = simplify::choice(std::mem::take(alternatives));
        }
        Node::Sequence(steps) => {
            for index in (1..steps.len()).rev() {
                if let [Node::Choice(_), Node::Look { .. }] = &steps[index - 1..=index]
                    && let Some(table) = table(&[Node::Sequence(steps[index - 1..=index].into())])
                {
                    steps.splice(index - 1..=index, [table]);
                }
            }
        }
        _ => {}
    }
    node.children_mut().iter_mut().for_each(|child| rewrite(child, facts));
    if let Some((table, mut tail)) = symbols {
        rewrite(&mut tail, facts);
        *node = symbols::before(table, tail, node.take(), facts);
    }
}
