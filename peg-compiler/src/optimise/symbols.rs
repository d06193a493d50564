//! Looks an operator up in a table, where trying each would be a branch that is hard to predict.
//!
//! Say that many alternatives are a short text, with marks at its ends, and then the same tail. A
//! word is a byte and the run after it of the bytes that those texts go on with. The choice is tried
//! here on each word, and the table has those that only one alternative can match. For any other,
//! and near the end of the subject, the choice is tried as it was.

use super::keywords::{MOST, lookup};
use super::simplify;
use super::trial::{Trial, members};
use crate::analyse::Facts;
use crate::ir::{Keywords, Node};
use crate::set::{Form, Symbols};
use repeg_runtime::__private::Keywords as Table;
use repeg_runtime::__private::log::{CLOSE, NOTE, OPEN};
use std::collections::{BTreeSet, HashMap};

/// Fewer words are found as soon by their first bytes.
const FEWEST: usize = 4;
/// The most members of a class in a head.
const WIDEST: usize = 8;

/// An alternative: steps that take one of a few texts, and the others.
struct Split<'n> {
    head: Vec<&'n Node>,
    tail: &'n [Node],
}

fn is_head(node: &Node, bytes: bool) -> bool {
    match node {
        Node::Mark(tag) => matches!(tag & 7, NOTE | OPEN | CLOSE),
        Node::Literal(_) => true,
        Node::Class(set) => matches!(set.form(bytes), Form::Byte(all) if all.len() <= WIDEST),
        Node::Sequence(_) | Node::Choice(_) | Node::Look { negated: true, behind: None, .. } => {
            node.children().iter().all(|child| is_head(child, bytes))
        }
        _ => false,
    }
}

/// Adds the alternatives of `node`, each after `head`. It undoes what `factor` has done.
fn split<'n>(node: &'n Node, mut head: Vec<&'n Node>, bytes: bool, all: &mut Vec<Split<'n>>) {
    let steps = node.steps();
    let (own, tail) = steps.split_at(steps.iter().take_while(|step| is_head(step, bytes)).count());
    head.extend(own);
    match tail {
        [Node::Choice(inner)] if is_spread(inner) => {
            inner.iter().for_each(|each| split(each, head.clone(), bytes, all));
        }
        _ => all.push(Split { head, tail }),
    }
}

/// Whether `alternatives` may tell texts apart, as those of an operand with a label do not.
fn is_spread(alternatives: &[Node]) -> bool {
    alternatives.iter().any(|each| matches!(each.steps(), [Node::Literal(_), ..]))
}

/// What follows each of `texts` by a way through `node`. Adds to `seen` what a predicate looks at.
fn texts(node: &Node, texts: Vec<Vec<u8>>, seen: &mut BTreeSet<Vec<u8>>) -> Vec<Vec<u8>> {
    let then = |more: &[u8]| Vec::from_iter(texts.iter().map(|text| [text, more].concat()));
    let mut all: Vec<_> = match node {
        Node::Literal(text) => then(text),
        Node::Class(set) => members(set).bytes().flat_map(|byte| then(&[byte])).collect(),
        Node::Sequence(steps) => steps.iter().fold(texts, |all, step| self::texts(step, all, seen)),
        Node::Choice(ways) => {
            ways.iter().flat_map(|way| self::texts(way, texts.clone(), seen)).collect()
        }
        Node::Look { body, .. } => {
            let ahead = self::texts(body, texts.clone(), seen);
            seen.extend(ahead);
            texts
        }
        _ => texts,
    };
    all.truncate(MOST);
    all
}

impl Trial<'_> {
    /// The tail of the only one of `all` that can match, if its head takes the whole word.
    fn winner<'n>(&mut self, all: &[Split<'n>], facts: &Facts) -> Option<&'n [Node]> {
        let mut found = None;
        for Split { head, tail } in all {
            self.marks.clear();
            let Some(end) = self.each(head.iter().copied(), 0, Self::take).ok()? else { continue };
            let rest = Node::Sequence(tail.to_vec());
            match self.word.get(end) {
                Some(&next) if !facts.first(&rest).viable().has(next) => continue,
                None if found.is_none() => found = Some((*tail, self.marks.clone())),
                _ => return None,
            }
            if facts.cannot_fail(&rest) {
                break;
            }
        }
        let (tail, marks) = found?;
        self.marks = marks;
        Some(tail)
    }

    /// For each mark, whether it is at the end of the word. None may be inside it, or close a capture
    /// from before it, which later passes must see.
    fn places(&self) -> Option<Vec<bool>> {
        let mut open = 0_u32;
        let place = |&(tag, at): &(u32, usize)| {
            open = (open + u32::from(tag & 7 == OPEN)).checked_sub((tag == CLOSE).into())?;
            (at == 0 || at == self.word.len()).then_some(at > 0)
        };
        (self.marks.len() <= Table::MOST_TAGS).then_some(())?;
        self.marks.iter().map(place).collect()
    }
}

/// The table for a choice among `alternatives`, and the tail that its words share.
pub fn table(alternatives: &[Node], facts: &Facts) -> Option<(Keywords, Node)> {
    let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
    alternatives.iter().for_each(|each| split(each, Vec::new(), facts.bytes, &mut all));
    (FEWEST / 2..=MOST).contains(&all.len()).then_some(())?;
    let mut by_tail = HashMap::<_, BTreeSet<_>>::new();
    for Split { head, tail } in &all {
        let own = head.iter().fold(vec![Vec::new()], |own, step| texts(step, own, &mut seen));
        let fits = |text: &&Vec<u8>| (1..=Table::LONGEST_SYMBOL).contains(&text.len());
        by_tail.entry(*tail).or_default().extend(own.iter().filter(fits).cloned());
        seen.extend(own);
    }
    let tail = all.iter().map(|each| each.tail).max_by_key(|tail| by_tail[tail].len())?;
    // The tail is written once more, which would double the code at each depth if it stood only once.
    (tail.is_empty() || all.iter().filter(|each| each.tail == tail).count() > 1).then_some(())?;
    // Classes in a row make many words, and are matched with few branches as they are.
    let most = MOST.min(WIDEST * all.len());
    let candidates = Some(&by_tail[tail]).filter(|all| (FEWEST..=most).contains(&all.len()))?;
    let rivals = seen.iter().flat_map(|text| {
        let goes_on = |word: &&Vec<u8>| word.len() < text.len() && text.starts_with(word);
        candidates.iter().filter(goes_on).map(|word| text[word.len()])
    });
    let class =
        Symbols::from_iter(candidates.iter().flat_map(|word| &word[1..]).copied().chain(rivals));
    // The table pads a word with zeros.
    (!class.has(0)).then_some(())?;
    let (mut words, mut shape) = (Vec::new(), None);
    for word in candidates.iter().filter(|word| word[0] != 0) {
        let mut trial = Trial { word, class, marks: Vec::new() };
        if trial.winner(&all, facts) == Some(tail)
            && let Some(places) = trial.places()
            && *shape.get_or_insert_with(|| places.clone()) == places
        {
            words.push((&word[..], Vec::from_iter(trial.marks.iter().map(|mark| mark.0))));
        }
    }
    let table = lookup(&words, class, shape.filter(|_| words.len() >= FEWEST)?)?;
    Some((Keywords { are_symbols: true, ..table }, simplify::sequence(tail.to_vec())))
}

/// Tries `table` and its `tail`, or else `choice` where the table has no word.
pub fn before(table: Keywords, tail: Node, choice: Node, facts: &Facts) -> Node {
    let silent = Node::Keywords(Box::new(Keywords { marks: Vec::new(), ..table.clone() }));
    let unless = Node::Look { body: Box::new(silent), negated: true, behind: None };
    let others = Vec::from_iter((!facts.cannot_fail(&tail)).then_some(unless));
    simplify::choice(vec![
        simplify::sequence(vec![Node::Keywords(Box::new(table)), tail]),
        simplify::sequence([others, vec![choice]].concat()),
    ])
}
