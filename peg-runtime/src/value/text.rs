//! Builds the text of substitution and string captures.

use crate::Value;
use crate::subject::Source;
use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// A stack of texts under construction. A text subject uses `text`, so that nothing is validated
/// twice, and a byte subject uses `bytes`.
#[derive(Default)]
pub(crate) struct Buffer {
    text: String,
    bytes: Vec<u8>,
}

impl Buffer {
    #[inline]
    pub fn len(&self) -> usize {
        self.text.len() + self.bytes.len()
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.bytes.truncate(length);
    }

    #[inline]
    pub fn push_subject(&mut self, source: Source<'_>, range: Range<usize>) {
        match source.text {
            Some(_) => self.text.push_str(source.slice(range)),
            None => self.bytes.extend_from_slice(source.slice(range)),
        }
    }

    #[inline]
    pub fn push_str(&mut self, source: Source<'_>, text: &str) {
        match source.text {
            Some(_) => self.text.push_str(text),
            None => self.bytes.extend_from_slice(text.as_bytes()),
        }
    }

    /// Appends text or a number. Any other value is an error, whose message is returned.
    #[inline]
    pub fn push_value(&mut self, source: Source<'_>, value: &Value<'_>) -> Result<(), String> {
        match value {
            Value::Bytes(bytes) if source.text.is_none() => self.bytes.extend_from_slice(bytes),
            Value::Integer(_) | Value::Float(_) => self.push_str(source, &format!("{value}")),
            _ => match value.as_str() {
                Some(text) => self.push_str(source, text),
                None => {
                    return Err(format!(
                        "only text or a number can be put into text, but a capture gave {}",
                        value.kind()
                    ));
                }
            },
        }
        Ok(())
    }

    /// Removes what follows `base`, as a value. If that spells `original`, it is borrowed.
    pub fn finish<'i>(
        &mut self,
        source: Source<'i>,
        base: usize,
        original: Range<usize>,
    ) -> Value<'i> {
        let built = if source.text.is_some() { self.text.as_bytes() } else { &self.bytes };
        let value = if built[base..] == *source.slice::<[u8]>(original.clone()) {
            Value::slice(source, original)
        } else if source.text.is_some() {
            Value::Text(Cow::Owned(self.text[base..].into()))
        } else {
            Value::Bytes(Cow::Owned(built[base..].into()))
        };
        self.truncate(base);
        value
    }
}

/// A piece of a string capture's template.
pub(crate) enum Part<'t> {
    Text(&'t str),
    /// `%0` to `%9`.
    Capture(usize),
}

/// The pieces of `template`. A `%` before anything but a digit stands for what follows it.
pub(crate) fn parts(mut template: &str) -> impl Iterator<Item = Part<'_>> {
    core::iter::from_fn(move || {
        let (skip, literal) = match template.as_bytes() {
            [] => return None,
            [b'%', digit @ b'0'..=b'9', ..] => {
                template = &template[2..];
                return Some(Part::Capture(usize::from(digit - b'0')));
            }
            [b'%', _, ..] => (1, 2),
            _ => (0, 1),
        };
        let rest = &template.as_bytes()[literal..];
        let end = literal + rest.iter().position(|&byte| byte == b'%').unwrap_or(rest.len());
        let text = &template[skip..end];
        template = &template[end..];
        Some(Part::Text(text))
    })
}

/// Expands `template` over the match at `whole`, whose captures are `slots`.
pub(crate) fn expand<'i>(
    buffer: &mut Buffer,
    source: Source<'i>,
    template: &str,
    whole: Range<usize>,
    slots: &mut [Value<'i>],
) -> Result<Value<'i>, String> {
    let base = buffer.len();
    for part in parts(template) {
        match part {
            Part::Text(text) => buffer.push_str(source, text),
            Part::Capture(0) => buffer.push_subject(source, whole.clone()),
            Part::Capture(index) => match slots.get_mut(index - 1) {
                None => {
                    return Err(format!(
                        "the template uses %{index}, but the match has no capture {index}"
                    ));
                }
                Some(Value::Nil) => {
                    return Err(format!(
                        "the template uses %{index}, but that capture has no value"
                    ));
                }
                Some(value) if template.len() == 2 && value.as_bytes().is_some() => {
                    return Ok(core::mem::take(value));
                }
                Some(value) => buffer.push_value(source, value)?,
            },
        }
    }
    Ok(buffer.finish(source, base, whole))
}

/// The highest `n` for which `template` has a `%n`, or 0.
pub fn highest_capture(template: &str) -> usize {
    parts(template)
        .map(|part| if let Part::Capture(index) = part { index } else { 0 })
        .max()
        .unwrap_or(0)
}
