//! JSON in winnow, tuned as its guide advises: bytes, `dispatch!`, and errors that hold nothing.

use super::{Json, string};
use std::borrow::Cow;
use winnow::Stateful;
use winnow::ascii::digit1;
use winnow::combinator::{
    alt, delimited, dispatch, empty, eof, fail, opt, peek, preceded, repeat, separated,
    separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Accumulate;
use winnow::token::{any, one_of, take_while};

/// The state is the whole subject, from which text is cut without checking UTF-8 again.
type Stream<'i> = Stateful<&'i [u8], &'i str>;
type Result<T> = winnow::Result<T, EmptyError>;

/// Whether the subject is JSON.
pub fn recognise(subject: &str) -> bool {
    document(subject, skip_value).is_some()
}

/// The subject's tree.
pub fn tree(subject: &str) -> Option<Json<'_>> {
    document(subject, value)
}

fn document<'i, T>(subject: &'i str, value: impl Parser<Stream<'i>, T, EmptyError>) -> Option<T> {
    let mut input = Stateful { input: subject.as_bytes(), state: subject };
    delimited(ws, value, (ws, eof)).parse_next(&mut input).ok()
}

fn skip_value(input: &mut Stream<'_>) -> Result<()> {
    dispatch! { peek(any);
        b'{' => list(b'{', (skip_string, ws, b':', ws, skip_value), b'}'),
        b'[' => list(b'[', skip_value, b']'),
        b'"' => skip_string,
        b't' => "true".void(),
        b'f' => "false".void(),
        b'n' => "null".void(),
        _ => number,
    }
    .parse_next(input)
}

fn value<'i>(input: &mut Stream<'i>) -> Result<Json<'i>> {
    dispatch! { peek(any);
        b'{' => list(b'{', separated_pair(string, (ws, b':', ws), value), b'}').map(Json::Object),
        b'[' => list(b'[', value, b']').map(Json::Array),
        b'"' => string.map(Json::String),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        b'n' => "null".map(|_| Json::Null),
        _ => text(number).parse_to().map(Json::Number),
    }
    .parse_next(input)
}

fn list<'i, T, List: Accumulate<T>>(
    open: u8,
    item: impl Parser<Stream<'i>, T, EmptyError>,
    close: u8,
) -> impl Parser<Stream<'i>, List, EmptyError> {
    delimited((open, ws), separated(0.., terminated(item, ws), (b',', ws)), close)
}

fn text<'i>(
    mut parser: impl Parser<Stream<'i>, (), EmptyError>,
) -> impl Parser<Stream<'i>, &'i str, EmptyError> {
    move |input: &mut Stream<'i>| {
        let start = input.state.len() - input.input.len();
        parser.parse_next(input)?;
        Ok(&input.state[start..input.state.len() - input.input.len()])
    }
}

fn skip_string(input: &mut Stream<'_>) -> Result<()> {
    (b'"', plain, escaped, b'"').void().parse_next(input)
}

fn string<'i>(input: &mut Stream<'i>) -> Result<Cow<'i, str>> {
    delimited(b'"', (text(plain), text(escaped)), b'"')
        .verify_map(|(plain, rest)| string::decode(plain, rest))
        .parse_next(input)
}

fn plain(input: &mut Stream<'_>) -> Result<()> {
    take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | ..0x20)).void().parse_next(input)
}

fn escaped(input: &mut Stream<'_>) -> Result<()> {
    let escape = dispatch! { preceded(b'\\', any);
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    repeat(0.., (escape, plain)).parse_next(input)
}

fn number(input: &mut Stream<'_>) -> Result<()> {
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1);
    (opt(b'-'), alt((b'0'.void(), digit1.void())), opt((b'.', digit1)), opt(exponent))
        .void()
        .parse_next(input)
}

fn ws(input: &mut Stream<'_>) -> Result<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).void().parse_next(input)
}
