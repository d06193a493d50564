//! Asks a pattern a question, and puts its answer in a form that compares across engines.

use crate::actions::ACTIONS;
use crate::definitions::CALLS;
use crate::grammar::{EXPECTED, MESSAGE};
use crate::notation::ARGUMENT;
use crate::show::Show;
use repeg::{Error, ErrorKind, Input, Limits, Pattern, Subject};

/// A method of `Pattern`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// `parse`.
    Parse,
    /// `parse_prefix`.
    Prefix,
    /// `parse_prefix` of partial input.
    Partial,
    /// `match_len`.
    Length,
    /// `find_iter`.
    Find,
    /// `captures_iter`.
    Captures,
    /// `parse_recovering`.
    Recover,
    /// A stream's `find_iter`, with chunks of this size.
    Chunks(usize),
    /// `tree`.
    Tree,
    /// `tree_recovering`.
    RecoverTree,
}

impl Method {
    /// Whether it recovers from labels.
    pub fn recovers(self) -> bool {
        matches!(self, Method::Recover | Method::RecoverTree)
    }
}

/// What came of a call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    /// Each result; of an error, what the naive interpreter knows too.
    pub results: Vec<String>,
    /// The calls of match-time functions.
    pub calls: String,
    /// The results of a typed grammar's actions, in order. After a failed conversion there are
    /// none, because nothing says which actions come before it.
    pub actions: String,
    /// Each error in full.
    pub errors: Vec<String>,
}

impl Answer {
    fn add(&mut self, result: Result<String, Error>, method: Method) {
        self.results.push(result.unwrap_or_else(|error| {
            // In a stream, the line that an error draws ends with what has been read so far.
            // A short failure finds its offset apart from the rest.
            assert_eq!(error.offset(), error.span().start, "{error}");
            let is_stream = matches!(method, Method::Chunks(_));
            let text = if is_stream { error.to_string() } else { format!("{error:#}") };
            self.errors.push(format!("{text} {:?} {:?}", error.span(), error.expected()));
            match (error.kind(), error.label()) {
                _ if error.message().contains("cannot be chained") => {
                    format!("chained at {}", error.offset())
                }
                _ if error.message().ends_with(" was refused") => {
                    format!("{} at {:?}", error.label().unwrap_or("NoMatch"), error.span())
                }
                (_, Some(label)) if error.message() == MESSAGE => {
                    format!("{label} at {} {MESSAGE}", error.offset())
                }
                (_, Some(label)) => format!("{label} at {}", error.offset()),
                (ErrorKind::NoMatch, _) if !method.recovers() => {
                    let names = error.expected().iter().filter(|item| item.starts_with(EXPECTED));
                    format!("NoMatch at {} {:?}", error.offset(), Vec::from_iter(names))
                }
                (ErrorKind::Action, _) => format!("Action at {:?}", error.span()),
                (kind, _) => format!("{kind:?}"),
            }
        }));
    }
}

/// A kind of subject.
pub trait FromBytes: Subject + AsRef<Self> {
    /// The subject with these bytes, which must be valid for it.
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> &str {
        std::str::from_utf8(bytes).expect("a subject for text is UTF-8")
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }
}

/// A pattern of any type. It is implemented once for each, so it holds as little as it can.
pub trait Engine {
    /// Calls `method`, and gives `add` each result.
    fn call(
        &self,
        method: Method,
        subject: &[u8],
        limits: Limits,
        add: &mut dyn FnMut(Result<String, Error>),
    );
}

impl<P: Pattern<Subject: FromBytes>> Engine for P
where
    for<'i> P::Output<'i>: Show,
{
    fn call(
        &self,
        method: Method,
        subject: &[u8],
        limits: Limits,
        add: &mut dyn FnMut(Result<String, Error>),
    ) {
        let input = Input::<P::Subject>::new(P::Subject::from_bytes(subject));
        let input = input.limits(limits).argument(ARGUMENT);
        match method {
            Method::Parse => add(self.parse(input).map(output)),
            Method::Prefix => add(self.parse_prefix(input).map(prefix)),
            Method::Partial => add(self.parse_prefix(input.partial()).map(prefix)),
            Method::Length => add(self.match_len(input).map(debug)),
            Method::Find => {
                for found in self.find_iter(input) {
                    add(found.map(range));
                }
            }
            Method::Captures => {
                for found in self.captures_iter(input) {
                    add(found.map(captured));
                }
            }
            Method::Recover => recovered(self.parse_recovering(input), add),
            Method::Tree => add(self.tree(input).map(output)),
            Method::RecoverTree => recovered(self.tree_recovering(input), add),
            Method::Chunks(size) => {
                let stream = self.stream_chunks(subject.chunks(size));
                for found in stream.limits(limits).argument(ARGUMENT).find_iter() {
                    add(found.map(|found| debug(found.range())));
                }
            }
        }
    }
}

fn debug(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

fn output(value: impl Show) -> String {
    value.show_output()
}

fn prefix((output, end): (impl Show, usize)) -> String {
    format!("{end} {}", output.show_output())
}

fn range<S: Subject + ?Sized>(found: repeg::Match<'_, S>) -> String {
    debug(found.range())
}

fn captured<S: Subject + ?Sized>((found, output): (repeg::Match<'_, S>, impl Show)) -> String {
    format!("{} {}", range(found), output.show_output())
}

fn recovered(recovered: repeg::Recovered<impl Show>, add: &mut dyn FnMut(Result<String, Error>)) {
    add(Ok(recovered.output.map_or("no output".into(), output)));
    recovered.errors.into_iter().for_each(|error| add(Err(error)));
}

/// What `engine` answers.
pub fn ask(engine: &dyn Engine, method: Method, subject: &[u8], limits: Limits) -> Answer {
    let mut answer = Answer::default();
    engine.call(method, subject, limits, &mut |result| answer.add(result, method));
    (answer.calls, answer.actions) = (CALLS.take(), ACTIONS.take());
    if answer.results.iter().any(|result| result == "Conversion") {
        answer.actions.clear();
    }
    answer
}
