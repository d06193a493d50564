//! The oracle: a recursive interpreter of the random grammars' own tree. It tries everything, keeps
//! nothing, and shares no code with the compiler or the runtime.

mod values;

use crate::answer::{Answer, Method};
use crate::grammar::{Capture, Expr, Grammar, RECOVERED, holds};
use values::{Node, Value, show};

/// The most steps for a search, and for one match: enough for the engines to start memoising.
const SEARCH_FUEL: usize = 20_000;
const MATCH_FUEL: usize = 100_000;
/// The deepest nesting of calls.
const DEEPEST: usize = 150;

/// Why there is no match.
enum Stop {
    Fail,
    Error(String),
    /// The subject is too much for an interpreter like this one.
    Exhausted,
}

fn meaningless() -> Stop {
    Stop::Error("Capture".into())
}

#[derive(Default)]
struct Progress {
    /// The complete captures that are not inside another complete one.
    captures: Vec<Node>,
    /// Where a label was recovered from.
    recoveries: Vec<usize>,
    calls: String,
    farthest: usize,
    predicates: usize,
    steps: usize,
    depth: usize,
    deepest: usize,
}

struct Interpreter<'g> {
    grammar: &'g Grammar,
    subject: &'g [u8],
    recovers: bool,
    fuel: usize,
    progress: Progress,
}

/// What an engine must answer.
pub struct Expected {
    /// The answer, without the errors in full. Of a recovering parse that gives no output, it
    /// has only that fact.
    pub answer: Answer,
    /// How deep the calls of rules nested.
    pub depth: usize,
    /// How many patterns were tried.
    pub steps: usize,
}

/// The right answer, unless it takes too long to find.
pub fn expect(grammar: &Grammar, method: Method, subject: &[u8]) -> Option<Expected> {
    let recovers = method == Method::Recover;
    let is_search = matches!(method, Method::Find | Method::Captures | Method::Chunks(_));
    let fuel = if is_search { SEARCH_FUEL } else { MATCH_FUEL };
    let mut interpreter =
        Interpreter { grammar, subject, recovers, fuel, progress: Progress::default() };
    let mut results = Vec::new();
    match interpreter.method(method, &mut results) {
        Ok(()) => {}
        Err(Stop::Exhausted) => return None,
        Err(_) if recovers => results.push("no output".into()),
        Err(Stop::Fail) => results.push(format!("NoMatch at {}", interpreter.progress.farthest)),
        Err(Stop::Error(error)) => results.push(error),
    }
    let Progress { calls, deepest, steps, .. } = interpreter.progress;
    Some(Expected { answer: Answer { results, calls, errors: Vec::new() }, depth: deepest, steps })
}

impl Interpreter<'_> {
    fn method(&mut self, method: Method, results: &mut Vec<String>) -> Result<(), Stop> {
        let start = &Expr::Call(0);
        match method {
            Method::Length => results.push(format!("{:?}", self.attempt(start, 0)?)),
            Method::Prefix => {
                let end = self.expr(start, 0)?;
                results.push(format!("{end} {}", self.output()?));
            }
            Method::Parse | Method::Recover => {
                let end = self.expr(start, 0)?;
                if end < self.subject.len() {
                    return self.fail(end);
                }
                results.push(self.output()?);
                let recoveries = self.progress.recoveries.iter();
                results.extend(recoveries.map(|at| format!("{RECOVERED} at {at}")));
            }
            Method::Find | Method::Captures | Method::Chunks(_) => {
                let (mut at, mut last_end) = (0, None);
                while at <= self.subject.len() {
                    self.progress.captures.clear();
                    let found = if self.is_boundary(at) { self.attempt(start, at)? } else { None };
                    // An empty match is not reported where another has just ended.
                    if let Some(end) = found.filter(|_| found != last_end) {
                        results.push(match method {
                            Method::Captures => format!("{at}..{end} {}", self.output()?),
                            _ => format!("{at}..{end}"),
                        });
                        last_end = found;
                    }
                    at = found.unwrap_or(0).max(at + 1);
                }
            }
        }
        Ok(())
    }

    fn output(&self) -> Result<String, Stop> {
        Ok(show(&values::all(&self.progress.captures, self.subject).ok_or_else(meaningless)?))
    }

    fn is_boundary(&self, at: usize) -> bool {
        self.grammar.bytes || !matches!(self.subject.get(at), Some(0x80..=0xBF))
    }

    /// The code at `at`, and the position after it.
    fn code(&self, at: usize) -> Option<(u32, usize)> {
        let byte = *self.subject.get(at)?;
        if self.grammar.bytes || byte < 0x80 {
            return Some((byte.into(), at + 1));
        }
        let end = (at + 1..).find(|&end| self.is_boundary(end))?;
        Some((std::str::from_utf8(&self.subject[at..end]).ok()?.chars().next()?.into(), end))
    }

    fn fail<T>(&mut self, at: usize) -> Result<T, Stop> {
        if self.progress.predicates == 0 {
            self.progress.farthest = self.progress.farthest.max(at);
        }
        Err(Stop::Fail)
    }

    /// Matches `expr`, and undoes what it did if it fails.
    fn attempt(&mut self, expr: &Expr, at: usize) -> Result<Option<usize>, Stop> {
        let before = (self.progress.captures.len(), self.progress.recoveries.len());
        match self.expr(expr, at) {
            Err(Stop::Fail) => {
                self.progress.captures.truncate(before.0);
                self.progress.recoveries.truncate(before.1);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// A predicate at `at`, whose body is tried from `start`.
    fn look(
        &mut self,
        body: &Expr,
        negated: bool,
        start: Option<usize>,
        at: usize,
    ) -> Result<usize, Stop> {
        let before = self.progress.captures.len();
        self.progress.predicates += 1;
        let end = start.map_or(Ok(None), |start| self.attempt(body, start))?;
        self.progress.predicates -= 1;
        self.progress.captures.truncate(before);
        if end.is_some() == negated { self.fail(at) } else { Ok(at) }
    }

    fn group(&self, name: &'static str) -> Option<&Node> {
        self.progress.captures.iter().rfind(|node| node.kind == Capture::Named(name))
    }

    fn expr(&mut self, expr: &Expr, mut at: usize) -> Result<usize, Stop> {
        self.progress.steps += 1;
        if self.progress.steps > self.fuel || self.progress.depth > DEEPEST {
            return Err(Stop::Exhausted);
        }
        match expr {
            Expr::Literal(codes) => {
                let start = at;
                for &code in codes {
                    match self.code(at) {
                        Some((next, end)) if next == code => at = end,
                        _ if self.grammar.is_quoted(codes) => return self.fail(start),
                        _ => return self.fail(at),
                    }
                }
                Ok(at)
            }
            Expr::Class(ranges, negated) => match self.code(at) {
                Some((code, end)) if holds(ranges, *negated, code) => Ok(end),
                _ => self.fail(at),
            },
            Expr::Sequence(parts) => parts.iter().try_fold(at, |at, part| self.expr(part, at)),
            Expr::Choice(alternatives) => {
                for alternative in alternatives {
                    if let Some(end) = self.attempt(alternative, at)? {
                        return Ok(end);
                    }
                }
                Err(Stop::Fail)
            }
            Expr::Repeat(body, min, max) => {
                for count in 0..max.unwrap_or(usize::MAX) {
                    match self.attempt(body, at)? {
                        Some(end) => at = end,
                        None if count < *min => return Err(Stop::Fail),
                        None => break,
                    }
                }
                Ok(at)
            }
            Expr::Ahead(body, negated) => self.look(body, *negated, Some(at), at),
            Expr::Behind(body, negated, length) => {
                let start = (0..at).rev().filter(|&at| self.is_boundary(at)).nth(length - 1);
                self.look(body, *negated, start, at)
            }
            Expr::Call(rule) => {
                self.progress.depth += 1;
                self.progress.deepest = self.progress.deepest.max(self.progress.depth);
                let result = self.expr(&self.grammar.rules[*rule], at);
                self.progress.depth -= 1;
                result
            }
            Expr::Capture(kind, body) => self.capture(*kind, body, at),
            Expr::Same(name) => {
                let values = self.group(name).and_then(|group| group.inner(self.subject));
                match &values.ok_or_else(meaningless)?[0] {
                    Value::Text(text) if self.subject[at..].starts_with(text) => {
                        Ok(at + text.len())
                    }
                    _ => self.fail(at),
                }
            }
            Expr::Throw(_) if self.progress.predicates > 0 => Err(Stop::Fail),
            Expr::Throw(RECOVERED) if self.recovers => {
                self.progress.recoveries.push(at);
                self.expr(&self.grammar.recovery, at)
            }
            Expr::Throw(label) => Err(Stop::Error(format!("{label} at {at}"))),
        }
    }

    fn capture(&mut self, kind: Capture, body: &Expr, start: usize) -> Result<usize, Stop> {
        let before = self.progress.captures.len();
        let end = self.expr(body, start)?;
        let children = self.progress.captures.split_off(before);
        let mut node = Node { kind, start, end, children, returned: Vec::new() };
        match kind {
            Capture::Back(name) => {
                node.children.extend(self.group(name).cloned());
                // A group may hold copies of earlier ones, so copies can double at each step.
                self.progress.steps += node.size();
            }
            Capture::Most | Capture::Skip => {
                let values = node.inner(self.subject).ok_or_else(meaningless)?;
                let name = if kind == Capture::Most { "most" } else { "skip" };
                let call = format!("{name}@{end}({}) ", show(&values));
                self.progress.steps += call.len();
                self.progress.calls += &call;
                node.children.clear();
                if kind == Capture::Skip && self.subject.get(end).is_some_and(u8::is_ascii) {
                    (node.end, node.returned) = (end + 1, values);
                } else if kind == Capture::Skip || end % 3 == 2 {
                    return self.fail(end);
                } else {
                    return Ok(end);
                }
            }
            _ => {}
        }
        let end = node.end;
        self.progress.captures.push(node);
        Ok(end)
    }
}
