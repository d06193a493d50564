//! Asks a pattern a question, and puts its answer in a form that compares across engines.

use crate::definitions::{CALLS, Flat, flat};
use repeg::{Error, Input, Limits, Pattern, Subject, Value};

/// A method of `Pattern`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// `parse`.
    Parse,
    /// `parse_prefix`.
    Prefix,
    /// `match_len`.
    Length,
    /// `find_iter`.
    Find,
    /// `captures_iter`.
    Captures,
    /// `parse_recovering`.
    Recover,
    /// `find_in_chunks`, with chunks of this size.
    Chunks(usize),
}

/// What came of a call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    /// Each result; of an error, what the naive interpreter knows too.
    pub results: Vec<String>,
    /// The calls of match-time functions.
    pub calls: String,
    /// Each error in full.
    pub errors: Vec<String>,
}

/// Writes bytes in letters, digits and `_` with a hexadecimal code.
pub fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() {
            text.push(byte.into());
        } else {
            text.push('_');
            text.extend(
                [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[digit as usize] as char),
            );
        }
    }
    text
}

/// Writes values, each followed by a comma. The oracles write theirs in the same way.
pub fn show(values: &[Value<'_>]) -> String {
    let one = |value: &Value<'_>| match (value, value.as_bytes()) {
        (_, Some(bytes)) => format!("'{}',", escape(bytes)),
        (Value::Table(table), _) => {
            let field = |(name, value)| format!("{name}={}", show(std::slice::from_ref(value)));
            format!("{{{}{}}},", show(table.items()), table.fields().map(field).collect::<String>())
        }
        _ => format!("{value},"),
    };
    values.iter().map(one).collect()
}

impl Answer {
    fn add(&mut self, result: Result<String, Error>, method: Method) {
        self.results.push(result.unwrap_or_else(|error| {
            // In a stream, the line that an error draws ends with what has been read so far.
            let is_stream = matches!(method, Method::Chunks(_));
            let text = if is_stream { error.to_string() } else { format!("{error:#}") };
            self.errors.push(format!("{text} {:?} {:?}", error.span(), error.expected()));
            match (error.kind(), error.label()) {
                (_, Some(label)) => format!("{label} at {}", error.offset()),
                (repeg::ErrorKind::NoMatch, _) if method != Method::Recover => {
                    format!("NoMatch at {}", error.offset())
                }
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
    for<'i> P::Output<'i>: Flat,
{
    fn call(
        &self,
        method: Method,
        subject: &[u8],
        limits: Limits,
        add: &mut dyn FnMut(Result<String, Error>),
    ) {
        let input = Input::<P::Subject>::new(P::Subject::from_bytes(subject)).limits(limits);
        match method {
            Method::Parse => add(self.parse(input).map(flat)),
            Method::Prefix => add(self.parse_prefix(input).map(prefix)),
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
            Method::Chunks(size) => {
                for found in self.find_in_chunks(subject.chunks(size)) {
                    add(found.map(|found| debug(found.range())));
                }
            }
        }
    }
}

fn debug(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

fn prefix((output, end): (impl Flat, usize)) -> String {
    format!("{end} {}", output.flat())
}

fn range<S: Subject + ?Sized>(found: repeg::Match<'_, S>) -> String {
    debug(found.range())
}

fn captured<S: Subject + ?Sized>((found, output): (repeg::Match<'_, S>, impl Flat)) -> String {
    format!("{} {}", range(found), output.flat())
}

fn recovered(recovered: repeg::Recovered<impl Flat>, add: &mut dyn FnMut(Result<String, Error>)) {
    add(Ok(recovered.output.map_or("no output".into(), flat)));
    recovered.errors.into_iter().for_each(|error| add(Err(error)));
}

/// What `engine` answers.
pub fn ask(engine: &dyn Engine, method: Method, subject: &[u8], limits: Limits) -> Answer {
    let mut answer = Answer::default();
    engine.call(method, subject, limits, &mut |result| answer.add(result, method));
    answer.calls = CALLS.take();
    answer
}
