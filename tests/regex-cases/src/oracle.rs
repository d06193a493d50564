//! A naive matcher: it walks every path of a pattern, recursively and in Perl's order.

use crate::random::{Dialect, Re};
use std::cell::Cell;
use std::ops::Range;

/// The range of each group, from group 0 on.
pub type Spans = Vec<Option<Range<usize>>>;

/// Takes the end and the groups of a path. Returns whether the walk is over.
type Then<'t> = &'t mut dyn FnMut(usize, &Spans) -> bool;

pub struct Oracle<'o> {
    pattern: &'o Re,
    subject: &'o str,
    dialect: Dialect,
    pub takes_first: bool,
    groups: usize,
    /// Dao's rule leaves open which of equal sums wins, where a group is in a loop.
    leaves_ties_open: bool,
    /// Once this is spent, or an answer is left open, the answers mean nothing.
    pub fuel: Cell<usize>,
}

fn visit(re: &Re, see: &mut dyn FnMut(&Re)) {
    see(re);
    match re {
        Re::Sequence(parts) | Re::Choice(parts) => parts.iter().for_each(|part| visit(part, see)),
        Re::Repeat(body, ..) | Re::Group(_, body) | Re::Look(_, body) => visit(body, see),
        Re::If(_, branches) => branches.iter().for_each(|branch| visit(branch, see)),
        _ => {}
    }
}

impl<'o> Oracle<'o> {
    pub fn new(pattern: &'o Re, dialect: Dialect, subject: &'o str) -> Self {
        let (mut takes_first, mut groups, mut leaves_ties_open) = (false, 0, false);
        visit(pattern, &mut |re| match re {
            Re::Group(..) => groups += 1,
            Re::Repeat(body, ..) if dialect == Dialect::Dao => {
                leaves_ties_open |= matches!(**body, Re::Group(..))
            }
            Re::Repeat(.., true) | Re::Look(..) | Re::Same(_) | Re::If(..) | Re::Commit => {
                takes_first = true
            }
            _ => {}
        });
        Oracle {
            pattern,
            subject,
            dialect,
            takes_first,
            groups,
            leaves_ties_open,
            fuel: Cell::new(100_000),
        }
    }

    /// The match at `start`, which must end the subject if `whole`.
    pub fn at(&self, start: usize, whole: bool) -> Option<Spans> {
        let weight = |spans: &Spans| {
            let counted = if self.dialect == Dialect::Dao { spans.len() } else { 1 };
            spans[..counted].iter().flatten().map(Range::len).sum::<usize>()
        };
        let (mut best, mut is_tied) = (None::<Spans>, false);
        self.walk(self.pattern, start, &vec![None; self.groups + 1], &mut |end, spans| {
            let spans = [&[Some(start..end)], &spans[1..]].concat();
            let is_match = !whole || end == self.subject.len();
            if is_match && best.as_ref().is_none_or(|best| weight(&spans) > weight(best)) {
                (best, is_tied) = (Some(spans), false);
            } else if let Some(best) = best.as_ref().filter(|_| is_match) {
                is_tied |= weight(&spans) == weight(best) && spans != *best;
            }
            is_match && self.takes_first
        });
        if is_tied && self.leaves_ties_open {
            self.fuel.set(0);
        }
        best
    }

    /// The matches from left to right.
    pub fn all(&self) -> Vec<Spans> {
        let (mut found, mut last_end) = (Vec::new(), None);
        for start in self.boundaries().filter(|_| self.fuel.get() > 0) {
            if let Some(spans) = self.at(start, false).filter(|_| Some(start) >= last_end) {
                let end = spans[0].as_ref().map(|span| span.end);
                found.extend((end != last_end).then_some(spans));
                last_end = end;
            }
        }
        found
    }

    fn boundaries(&self) -> impl Iterator<Item = usize> {
        (0..=self.subject.len()).filter(|&at| self.subject.is_char_boundary(at))
    }

    /// The first path of `re` from `start`, among those that end at `end` if that is given.
    fn once(
        &self,
        re: &Re,
        start: usize,
        end: Option<usize>,
        spans: &Spans,
    ) -> Option<(usize, Spans)> {
        let mut first = None;
        self.walk(re, start, spans, &mut |at, spans| {
            first = end.is_none_or(|end| end == at).then(|| (at, spans.clone()));
            first.is_some()
        });
        first
    }

    fn walk(&self, re: &Re, p: usize, spans: &Spans, then: Then<'_>) -> bool {
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return true };
        self.fuel.set(fuel);
        let (before, rest) = self.subject.split_at(p);
        match re {
            Re::Set(members, negated) => rest.chars().next().is_some_and(|next| {
                members.contains(next) != *negated && then(p + next.len_utf8(), spans)
            }),
            Re::Sequence(parts) => self.sequence(parts, p, spans, then),
            Re::Choice(alternatives) => alternatives.iter().any(|re| self.walk(re, p, spans, then)),
            Re::Repeat(..) => self.repeat(re, 0, p, spans, then),
            Re::Group(number, body) => self.walk(body, p, spans, &mut |end, spans| {
                let mut spans = spans.clone();
                spans[*number] = Some(p..end);
                then(end, &spans)
            }),
            Re::Anchor(anchor) => {
                let wide = anchor.strip_prefix("(?u:").and_then(|rest| rest.strip_suffix(')'));
                let is_word =
                    |next: char| next.is_alphabetic() && (wide.is_some() || next.is_ascii());
                let anchor = wide.unwrap_or(anchor);
                let words = (before.ends_with(is_word), rest.starts_with(is_word));
                let holds = match anchor {
                    "^" => before.is_empty(),
                    "$" => rest.is_empty(),
                    "(?m:^)" => before.is_empty() || before.ends_with('\n'),
                    "(?m:$)" => rest.is_empty() || rest.starts_with('\n'),
                    r"\<" => words == (false, true),
                    r"\>" => words == (true, false),
                    _ => (words.0 != words.1) == (anchor == r"\b"),
                };
                holds && then(p, spans)
            }
            Re::Look(opening, body) => {
                let found = match opening.contains('<') {
                    true => {
                        self.boundaries().find_map(|start| self.once(body, start, Some(p), spans))
                    }
                    false => self.once(body, p, None, spans),
                };
                match (found, opening.ends_with('!')) {
                    (Some((end, spans)), false) => {
                        then(if *opening == "(?>" { end } else { p }, &spans)
                    }
                    (None, true) => then(p, spans),
                    _ => false,
                }
            }
            Re::Same(group) => spans[*group].clone().is_some_and(|span| {
                rest.starts_with(&self.subject[span.clone()]) && then(p + span.len(), spans)
            }),
            Re::If(group, branches) => {
                self.walk(&branches[usize::from(spans[*group].is_none())], p, spans, then)
            }
            Re::Commit => then(p, spans) | true,
        }
    }

    fn sequence(&self, parts: &[Re], p: usize, spans: &Spans, then: Then<'_>) -> bool {
        let Some((first, rest)) = parts.split_first() else { return then(p, spans) };
        self.walk(first, p, spans, &mut |p, spans| self.sequence(rest, p, spans, then))
    }

    fn repeat(&self, re: &Re, count: usize, p: usize, spans: &Spans, then: Then<'_>) -> bool {
        let &Re::Repeat(ref body, min, max, is_lazy) = re else { return false };
        let more = |then: Then<'_>| {
            let mut spans = spans.clone();
            if self.dialect == Dialect::Dao {
                visit(body, &mut |re| {
                    if let Re::Group(number, _) = re {
                        spans[*number] = None
                    }
                });
            }
            Some(count) != max
                && self.walk(body, p, &spans, &mut |end, spans| match end == p
                    && max.is_none()
                    && count + 1 >= min
                {
                    true => then(end, spans),
                    false => self.repeat(re, count + 1, end, spans, then),
                })
        };
        match (count < min, is_lazy) {
            (true, _) => more(then),
            (_, true) => then(p, spans) || more(then),
            (_, false) => more(then) || then(p, spans),
        }
    }
}
