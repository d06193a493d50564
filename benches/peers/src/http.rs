//! HTTP/1.1 request heads, read with httparse and with winnow.

use crate::digest;
use std::mem::MaybeUninit;
use winnow::combinator::{alt, preceded, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::take_while;

/// A header's name and value.
pub type Header<'i> = (&'i [u8], &'i [u8]);

/// The digest of a head: cheap enough to compute while timed.
#[inline]
pub fn head_digest<'i>(
    method: &[u8],
    target: &[u8],
    minor_version: u8,
    headers: impl Iterator<Item = Header<'i>>,
) -> u64 {
    digest::record([method.len(), target.len(), minor_version.into()])
        + digest::record(headers.map(|(name, value)| name.len() + 2 * value.len()))
}

/// The digest of a head read by httparse, into an uninitialised array as hyper does it.
pub fn httparse(subject: &str) -> Option<u64> {
    let mut headers = [MaybeUninit::uninit(); 64];
    let mut request = httparse::Request::new(&mut []);
    let status = request.parse_with_uninit_headers(subject.as_bytes(), &mut headers).ok()?;
    if status != httparse::Status::Complete(subject.len()) {
        return None;
    }
    let headers = request.headers.iter().map(|header| (header.name.as_bytes(), header.value));
    Some(head_digest(
        request.method?.as_bytes(),
        request.path?.as_bytes(),
        request.version?,
        headers,
    ))
}

/// The digest of a head read by winnow.
pub fn winnow(subject: &str) -> Option<u64> {
    let input = &mut subject.as_bytes();
    let (method, target, version) = request_line(input).ok()?;
    let mut headers = Vec::with_capacity(32);
    while *input != b"\r\n" {
        headers.push(header(input).ok()?);
    }
    Some(head_digest(method, target, version, headers.into_iter()))
}

fn request_line<'i>(input: &mut &'i [u8]) -> Result<(&'i [u8], &'i [u8], u8), EmptyError> {
    let target = preceded(b' ', take_while(1.., b'!'..=b'~'));
    let version = preceded(" HTTP/1.", alt((b'1'.value(1), b'0'.value(0))));
    terminated((token, target, version), "\r\n").parse_next(input)
}

fn header<'i>(input: &mut &'i [u8]) -> Result<Header<'i>, EmptyError> {
    let colon = (b':', take_while(0.., (b' ', b'\t')));
    let value = take_while(0.., |byte| matches!(byte, b'\t' | b' '..=b'~' | 0x80..));
    (terminated(token, colon), terminated(value, "\r\n")).parse_next(input)
}

fn token<'i>(input: &mut &'i [u8]) -> Result<&'i [u8], EmptyError> {
    take_while(1.., |byte: u8| {
        matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'!' | b'#'..=b'\'' | b'*' | b'+'
            | b'-' | b'.' | b'^'..=b'`' | b'|' | b'~')
    })
    .parse_next(input)
}
