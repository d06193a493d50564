//! Looks a keyword up in a table, where trying each would branch on its letters.
//!
//! Say that every way through a pattern takes only characters of a class, and ends by testing that
//! no more follow, as in `'if' !%w / 'in' !%w` or `('if' / 'in') !%w`. Then what it does depends on
//! nothing but the whole run of that class, so it is tried here on each of its words.
//!
//! A lexer's choice of operators has no such test, so there the table only comes first.

use super::simplify;
use crate::ir::{Keywords, Node};
use crate::set::{CharSet, Symbols};
use repeg_runtime::__private::{Keywords as Table, log::NOTE};
use std::collections::BTreeSet;

/// Fewer words are found as soon by their first letters. More would need a very sparse table.
const FEWEST: usize = 6;
const FEWEST_SYMBOLS: usize = 12;
const MOST: usize = 255;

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

/// What is left of a whole word after `node`, if that matches its `rest`. Adds the tags that it logs.
fn take<'w>(node: &Node, rest: &'w [u8], tags: &mut Vec<u32>) -> Option<&'w [u8]> {
    match node {
        Node::Mark(tag) => {
            tags.push(*tag);
            Some(rest)
        }
        Node::Sequence(parts) => parts.iter().try_fold(rest, |rest, part| take(part, rest, tags)),
        Node::Choice(alternatives) => {
            let before = tags.len();
            alternatives.iter().find_map(|alternative| {
                tags.truncate(before);
                take(alternative, rest, tags)
            })
        }
        Node::Literal(text) => rest.strip_prefix(&text[..]),
        Node::Class(set) => rest.split_first().filter(|it| set.ascii().has(*it.0)).map(|it| it.1),
        _ => rest.is_empty().then_some(rest),
    }
}

fn packed(word: &[u8]) -> u128 {
    word.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte))
}

/// The slots of a table in which no two `words` collide, and its multiplier.
fn perfect(words: &[(u128, u32)]) -> Option<(Vec<u8>, u64)> {
    const TRIES: u64 = 500;
    let size = (words.len().pow(2) / 8).max(2 * words.len()).next_power_of_two();
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    (1..TRIES).find_map(|round| {
        multiplier = multiplier.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(2 * round);
        let mut slots = vec![0; size];
        for (index, word) in words.iter().enumerate().skip(1) {
            let slot = &mut slots[Table::hash(word.0, multiplier, size)];
            (std::mem::replace(slot, index as u8) == 0).then_some(())?;
        }
        (slots[Table::hash(words[0].0, multiplier, size)] == 0).then_some((slots, multiplier))
    })
}

/// The look-up that stands for the choice among `alternatives`, if one can.
fn table(alternatives: &[Node]) -> Option<Node> {
    let (candidates, class) = Ways::through(alternatives).filter(|it| it.0.len() >= FEWEST)?;
    let (choice, mut words, mut counts) =
        (Node::Choice(alternatives.into()), Vec::new(), BTreeSet::new());
    for word in candidates {
        let mut tags = Vec::new();
        if take(&choice, &word, &mut tags).is_some() {
            words.push((packed(&word), tags.first().copied().unwrap_or(0)));
            counts.insert(tags.len());
        }
    }
    let count = counts.pop_first().filter(|&count| count <= 1 && counts.is_empty())?;
    let ((slots, multiplier), ascii) = (perfect(&words)?, class.ascii());
    let keywords =
        Keywords { class: ascii, words, are_symbols: false, logs: count == 1, slots, multiplier };
    let look =
        Node::Look { body: Box::new(Node::Class(class.clone())), negated: true, behind: None };
    let beyond_ascii = (class.len() > ascii.len()).then_some(look);
    Some(simplify::sequence(
        [Node::Keywords(Box::new(keywords))].into_iter().chain(beyond_ascii).collect(),
    ))
}

/// The look-up that can come before the choice among `alternatives`, if they are many literals that
/// each have a note. It finds one after which no byte follows that any could go on with.
fn symbols(alternatives: &[Node]) -> Option<Node> {
    fn text(node: &Node) -> Option<(&[u8], u32)> {
        let [Node::Mark(tag), Node::Literal(text)] = node.steps() else { return None };
        (tag & 7 == NOTE && text.len() <= Table::LONGEST_SYMBOL && !text.contains(&0))
            .then_some((text, *tag))
    }
    (FEWEST_SYMBOLS..=MOST).contains(&alternatives.len()).then_some(())?;
    let texts = alternatives.iter().map(text).collect::<Option<Vec<_>>>()?;
    let class = texts.iter().flat_map(|text| &text.0[1..]).copied().collect::<Symbols>();
    let wins = |&(index, (text, _)): &(usize, &(&[u8], u32))| {
        !texts[..index].iter().any(|earlier| text.starts_with(earlier.0))
    };
    let words = Vec::from_iter(
        texts.iter().enumerate().filter(wins).map(|(_, (text, tag))| (packed(text), *tag)),
    );
    let (slots, multiplier) = perfect(&words)?;
    Some(Node::Keywords(Box::new(Keywords {
        class,
        words,
        are_symbols: true,
        logs: true,
        slots,
        multiplier,
    })))
}

/// Rewrites the choices in `node`, outermost first.
pub fn rewrite(node: &mut Node) {
    match node {
        Node::Choice(alternatives) => {
            if let Some(table) = symbols(alternatives) {
                return alternatives.insert(0, table);
            }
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
    node.children_mut().iter_mut().for_each(rewrite);
}
