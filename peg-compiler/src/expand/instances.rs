//! Copies each rule once for each way in which it is used: between tokens, inside one, or as
//! skipped text.

use super::Nullable;
use super::skipping::Skipper;
use crate::ir::{Makes, Manner, Matcher, Memory, Node, Rule, Spacing};
use repeg_runtime::__private::program::flag;
use repeg_runtime::__private::structure::{self, ENTER, LEAVE};
use std::collections::HashMap;

/// Where a rule is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// As an entry point, by a rule that skips the text before it.
    Entry,
    /// From inside a token, by a rule that skips the text on both sides of it.
    Padded,
    /// Outside every token.
    Open,
    /// Inside a token.
    Token,
    /// As skipped text.
    Skipped,
    /// In a lookbehind, whose length is fixed.
    Behind,
}

struct Expander<'m> {
    written: &'m [Rule],
    rules: Vec<Rule>,
    /// The written rule and the place of each.
    origins: Vec<(usize, Place)>,
    known: HashMap<(usize, Place), usize>,
}

pub fn expand(matcher: &mut Matcher) {
    let (nullable, written) = (Nullable::new(matcher), std::mem::take(&mut matcher.rules));
    let mut expander = Expander {
        written: &written,
        rules: Vec::new(),
        origins: Vec::new(),
        known: HashMap::new(),
    };
    let skip = written[matcher.entries[0]].manner.skip;
    for entry in &mut matcher.entries {
        let manner = &written[*entry].manner;
        *entry = match skip {
            Some(_) if manner.spacing != Spacing::Skip => expander.instance(*entry, Place::Entry),
            _ => expander.instance(*entry, inside(manner, Place::Open)),
        };
    }
    let mut next = 0;
    while let Some(&(source, place)) = expander.origins.get(next) {
        expander.rules[next].body = expander.body(source, place, next, &nullable);
        next += 1;
    }
    if let Some(&skip) = skip.and_then(|skip| expander.known.get(&(skip, Place::Token))) {
        expander.rules.push(Rule { body: Node::Call(skip), ..expander.rules[skip].clone() });
        matcher.entries.push(next);
        matcher.flags |= flag::SKIPS;
    }
    matcher.rules = expander.rules;
    // Nearly every rule skips, and so depends on whatever skipping does.
    for skipper in
        written.iter().filter(|rule| rule.manner.spacing == Spacing::Skipper && !rule.is_pure)
    {
        for rule in &mut matcher.rules {
            (rule.is_pure, rule.memory) = (false, Memory::None);
            rule.refers_out |= skipper.refers_out;
        }
    }
}

/// The place of the body of a rule that is called at `place`.
fn inside(manner: &Manner, place: Place) -> Place {
    match (manner.spacing, place) {
        (_, Place::Behind | Place::Skipped) | (Spacing::AsCalled, _) => place,
        (Spacing::Spaced, Place::Token) if manner.skip.is_some() => Place::Padded,
        (Spacing::Spaced, _) => Place::Open,
        _ => Place::Token,
    }
}

impl Expander<'_> {
    fn instance(&mut self, source: usize, place: Place) -> usize {
        *self.known.entry((source, place)).or_insert_with(|| {
            let written = &self.written[source];
            let mut rule = Rule { name: written.name.clone(), body: Node::EMPTY, ..*written };
            let manner = &mut rule.manner;
            let is_node = manner
                .is_marked
                .unwrap_or(place == Place::Open || manner.spacing == Spacing::Token);
            manner.makes = match place {
                _ if manner.is_foreign => Makes::Nothing,
                Place::Skipped => Makes::Skipped,
                Place::Open | Place::Token if is_node && !rule.name.is_empty() => {
                    if manner.has_operators { Makes::Applications } else { Makes::Node }
                }
                _ => Makes::Nothing,
            };
            manner.is_untraced |= matches!(place, Place::Entry | Place::Padded | Place::Skipped);
            if matches!(place, Place::Entry | Place::Padded) {
                rule.memory = Memory::None;
            }
            self.rules.push(rule);
            self.origins.push((source, place));
            self.rules.len() - 1
        })
    }

    fn body(&mut self, source: usize, place: Place, index: usize, nullable: &Nullable) -> Node {
        let Rule { body, manner, .. } = &self.written[source];
        let mut body = match (manner.skip.map(|skip| Skipper { skip, nullable }), place) {
            (Some(skipper), Place::Entry) => skipper.after(Node::Call(source)),
            (Some(Skipper { skip, .. }), Place::Padded) => {
                Node::Sequence([skip, source, skip].map(Node::Call).into())
            }
            (Some(skipper), Place::Open) => skipper.tight(body.clone()),
            _ => body.clone(),
        };
        let place = match place {
            Place::Entry | Place::Padded => Place::Open,
            Place::Skipped => Place::Token,
            Place::Token if manner.spacing == Spacing::Skipper => Place::Skipped,
            _ => place,
        };
        self.link(&mut body, manner, place, index);
        body
    }

    /// Points the calls in `node`, which is a part of the rule `index`, at their instances.
    fn link(&mut self, node: &mut Node, caller: &Manner, mut place: Place, index: usize) {
        if matches!(node, Node::Look { behind: Some(_), .. }) {
            place = Place::Behind;
        }
        node.children_mut().iter_mut().for_each(|child| self.link(child, caller, place, index));
        match node {
            Node::Outline(tag) if matches!(structure::parts(*tag).0, ENTER | LEAVE) => {
                if self.rules[index].manner.makes != Makes::Applications {
                    *node = Node::EMPTY;
                } else if structure::parts(*tag).0 == ENTER {
                    *tag = structure::tag(ENTER, index as u32);
                }
            }
            Node::Throw { recovery: Some(rule), .. } => {
                *rule = self.instance(*rule, inside(&self.written[*rule].manner, place));
            }
            &mut Node::Call(rule) => {
                let manner = &self.written[rule].manner;
                let starts_grammar = manner.skip.is_some()
                    && manner.skip != caller.skip
                    && manner.spacing != Spacing::Skip;
                let own = if starts_grammar && place != Place::Behind {
                    Place::Entry
                } else {
                    inside(manner, place)
                };
                *node = Node::Call(self.instance(rule, own));
            }
            _ => {}
        }
    }
}
