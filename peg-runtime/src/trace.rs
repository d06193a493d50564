//! The record of rule entries and exits that [`Pattern::trace`](crate::Pattern::trace) returns.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// The rules that one call entered and left, in order. `Display` draws them as an indented list.
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let (_, trace) = peg!("number <- %d+").trace("42");
/// assert_eq!(trace.to_string(), "number at 0\nnumber matched up to 2\n");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    events: Vec<TraceEvent>,
    depth: usize,
    truncated: bool,
}

/// One entry to, or exit from, a rule.
///
/// ```
/// use repeg::{Pattern, TraceEvent, peg};
///
/// let (_, trace) = peg!("size <- %d+ unit  unit <- 'px'").trace("12px");
/// let event: &TraceEvent = &trace.events()[1];
/// assert_eq!((event.rule(), event.offset(), event.depth()), ("unit", 2, 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceEvent {
    kind: TraceKind,
    rule: String,
    offset: usize,
    depth: usize,
}

/// What happened to a rule.
///
/// ```
/// use repeg::{Pattern, TraceKind, peg};
///
/// let (_, trace) = peg!("term <- name / %d+  name <- %a+").trace("42");
/// let failed = trace.events().iter().find(|event| event.kind() == TraceKind::Fail);
/// assert_eq!(failed.unwrap().rule(), "name");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceKind {
    /// The rule was called.
    Enter,
    /// The rule matched.
    Match,
    /// The rule failed.
    Fail,
}

impl Trace {
    const MOST_EVENTS: usize = 1_000_000;

    /// The events, up to the first million.
    #[must_use]
    pub fn events(&self) -> &[TraceEvent] {
        &self.events
    }

    /// Whether there were more events than [`events`](Self::events) holds.
    #[must_use]
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    pub(crate) fn record(&mut self, kind: TraceKind, rule: &str, offset: usize) {
        if self.events.len() == Self::MOST_EVENTS {
            self.truncated = true;
            return;
        }
        let entering = kind == TraceKind::Enter;
        self.depth = self.depth.saturating_sub(usize::from(!entering));
        self.events.push(TraceEvent { kind, rule: rule.into(), offset, depth: self.depth });
        self.depth += usize::from(entering);
    }
}

impl TraceEvent {
    /// Whether the rule was entered, matched or failed.
    #[must_use]
    pub fn kind(&self) -> TraceKind {
        self.kind
    }

    /// The rule's name.
    #[must_use]
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// Where the rule ended if it matched, and otherwise where it started.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// How many rules were open around this one.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for event in &self.events {
            let verb = match event.kind {
                TraceKind::Enter => "at",
                TraceKind::Match => "matched up to",
                TraceKind::Fail => "failed at",
            };
            // Without a cap, deep nesting would make the output quadratic.
            let indent = event.depth.min(40) * 2;
            writeln!(f, "{:indent$}{} {verb} {}", "", event.rule, event.offset)?;
        }
        if self.truncated {
            writeln!(f, "(cut after {} events)", Self::MOST_EVENTS)?;
        }
        Ok(())
    }
}
