//! Finds the brackets, quotes and terminators among the steps of a sequence, for the notes of errors.

use super::Facts;
use crate::ir::{Matcher, Node};
use crate::set::CharSet;
use repeg_runtime::__private::program::quiet;

/// How many rules deep it looks for a literal.
const MOST_RULES: usize = 4;
/// Each opening character, before its closing one.
const PAIRS: [&[u8; 2]; 7] = [b"()", b"[]", b"{}", b"<>", b"\"\"", b"''", b"``"];
/// The keywords that close a block, beside those that start with `end`.
const CLOSING_WORDS: [&str; 5] = ["fi", "od", "done", "esac", "until"];

/// Two steps of which the second closes what the first opens.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    /// The index of the first.
    pub opener: usize,
    /// The index of the second.
    pub closer: usize,
    /// The opener's first byte, or 0 if it is one of several quotes.
    pub first: u8,
    /// The opener's length.
    pub length: usize,
    /// The two brackets; 0 for a block of keywords.
    pub brackets: [u8; 2],
}

/// What a sequence has of them.
#[derive(Debug, Default)]
pub struct Delimiters {
    /// The pairs, which nest. An inner one comes before those around it.
    pub pairs: Vec<Pair>,
    /// The step of the punctuation that ends the sequence, with its byte.
    pub terminator: Option<(usize, u8)>,
}

struct Finder<'m>(&'m Matcher, &'m Facts);

impl Finder<'_> {
    fn is_needed(&self, node: &Node) -> bool {
        match node {
            Node::Look { .. } | Node::Guard(_) => false,
            Node::Retreat(parts) => self.is_needed(&parts[1]),
            _ => self.1.first(node).passes.is_empty(),
        }
    }

    /// The literal that `node` starts with; if `is_alone`, only where it needs nothing else.
    fn literal(&self, node: &Node, is_alone: bool, depth: usize) -> Option<Vec<u8>> {
        match node {
            Node::Literal(text) => Some(text.clone()).filter(|text| !text.is_empty()),
            Node::Class(set) => {
                set.single().filter(|&code| code < 0x80).map(|code| vec![code as u8])
            }
            // A literal in any case is named by its text.
            Node::Named { name, hides: quiet::ALL, body }
                if name.len() == body.children().len() + 2 && name.starts_with('\'') =>
            {
                Some(name.as_bytes()[1..name.len() - 1].into()).filter(|_| name.len() > 2)
            }
            Node::Named { body, .. } => self.literal(body, is_alone, depth),
            Node::Retreat(parts) => self.literal(&parts[1], is_alone, depth),
            Node::Choice(all) => match all.as_slice() {
                [only] | [only, Node::Throw { .. }] => self.literal(only, is_alone, depth),
                _ => None,
            },
            Node::Sequence(parts) => {
                let mut needed = parts.iter().filter(|part| self.is_needed(part));
                let first = needed.next().filter(|_| !is_alone || needed.next().is_none())?;
                self.literal(first, is_alone, depth)
            }
            Node::Call(rule) if depth < MOST_RULES && !self.1.graph.is_recursive[*rule] => {
                self.literal(&self.0.rules[*rule].body, is_alone, depth + 1)
            }
            _ => None,
        }
    }
}

/// The brackets of the pair that these literals make, if they make one.
fn brackets(opener: &[u8], closer: &[u8]) -> Option<[u8; 2]> {
    let last = opener.iter().rev().find_map(|byte| PAIRS.iter().find(|pair| pair[0] == *byte));
    match last {
        Some(pair) => closer.contains(&pair[1]).then_some(**pair),
        // As in `/*` and `*/`.
        None => (opener != closer
            && opener.iter().all(u8::is_ascii_punctuation)
            && opener.iter().eq(closer.iter().rev()))
        .then_some([b'"'; 2]),
    }
}

fn closes_block(text: &[u8]) -> bool {
    let word = String::from_utf8_lossy(text).to_ascii_lowercase();
    word.starts_with("end") || CLOSING_WORDS.contains(&&*word)
}

/// Whether `node` is one of several quotes, to be closed by a back reference.
fn is_quote(node: &Node) -> bool {
    let quotes = CharSet::new(b"\"'`".map(|quote| (quote.into(), quote.into())));
    matches!(node, Node::Class(set) if !set.is_empty() && set.is_within(&quotes))
}

/// The delimiters among `steps`, of which none is a sequence.
pub fn find(steps: &[&Node], matcher: &Matcher, facts: &Facts) -> Delimiters {
    /// How many openers it looks back over.
    const FARTHEST: usize = 16;
    let (finder, mut found) = (Finder(matcher, facts), Delimiters::default());
    let needed = Vec::from_iter((0..steps.len()).filter(|&index| finder.is_needed(steps[index])));
    // The literals so far that no pair holds. A quote that varies is empty.
    let mut open = Vec::<(usize, Vec<u8>)>::new();
    for &index in &needed {
        let closer = finder.literal(steps[index], false, 0).unwrap_or_default();
        let pair_with = |(opener, text): &(usize, Vec<u8>), brackets| Pair {
            opener: *opener,
            closer: index,
            first: text.first().copied().unwrap_or(0),
            length: text.len().max(1),
            brackets,
        };
        let pair = open.iter().rev().take(FARTHEST).find_map(|opener| match steps[index] {
            Node::BackReference(_) if opener.1.is_empty() => Some(pair_with(opener, [b'"'; 2])),
            _ if opener.1.is_empty() => None,
            _ => Some(pair_with(opener, brackets(&opener.1, &closer)?)),
        });
        let block = || {
            let first = finder.literal(steps[needed[0]], true, 0)?;
            (closes_block(&closer) && index > needed[0])
                .then(|| pair_with(&(needed[0], first), [0; 2]))
        };
        if let Some(pair) = pair.or_else(block) {
            open.retain(|opener| opener.0 < pair.opener);
            found.pairs.push(pair);
        } else if let Some(text) = finder.literal(steps[index], true, 0) {
            if let ([byte @ (b';' | b'.' | b',' | b':')], [_, .., last]) = (&text[..], &needed[..])
            {
                found.terminator = (*last == index).then_some((index, *byte));
            }
            open.push((index, text));
        } else if is_quote(steps[index]) {
            open.push((index, Vec::new()));
        }
    }
    found
}
