//! Syntax trees, by "Syntax trees" in `docs/languages.md`.

use crate::notation::{enter, quote};
use std::ops::Range;

/// A node of a syntax tree.
#[derive(Clone)]
pub(super) struct Branch {
    pub rule: String,
    pub range: Range<usize>,
    pub is_skipped: bool,
    pub children: Vec<Branch>,
}

impl Branch {
    /// Puts empty nodes in their places, and joins neighbouring white space.
    pub fn settle(&mut self, subject: &[u8]) {
        let (mut children, end) = (std::mem::take(&mut self.children), self.range.end);
        for child in &mut children {
            child.range = child.range.start.min(end)..child.range.end.min(end);
            child.settle(subject);
        }
        children.sort_by_key(|child| child.range.start);
        let is_blank = |branch: &Branch| {
            branch.is_skipped
                && branch.children.is_empty()
                && matches!(subject[branch.range.start], 9..=13 | 32)
        };
        for child in children {
            match self.children.last_mut() {
                Some(last)
                    if (&last.rule, last.range.end) == (&child.rule, child.range.start)
                        && is_blank(last)
                        && is_blank(&child) =>
                {
                    last.range.end = child.range.end;
                }
                _ => self.children.push(child),
            }
        }
    }

    /// How many children and descendants it has, without skipped text.
    fn counts(&self) -> (usize, usize) {
        let kept = self.children.iter().filter(|child| !child.is_skipped);
        (kept.clone().count(), kept.map(|child| 1 + child.counts().1).sum())
    }

    /// Writes the node with all the text between its children.
    pub fn show(&self, subject: &[u8]) -> String {
        let mut text = enter(&self.rule, self.is_skipped, &self.range, self.counts());
        let mut at = self.range.start;
        for child in &self.children {
            text.extend((at < child.range.start).then(|| quote(&subject[at..child.range.start])));
            text += &child.show(subject);
            at = child.range.end;
        }
        text.extend((at < self.range.end).then(|| quote(&subject[at..self.range.end])));
        text + ")"
    }
}
