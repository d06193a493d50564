//! Replacement templates: `%0` to `%9`, `%{name}` and `%%`.

use crate::build::host::Group;
use crate::build::reader::Reader;
use crate::engine::Engine;
use crate::error::quote_briefly;
use crate::state::State;
use crate::{Error, ErrorKind, Subject, Value};
use alloc::borrow::Borrow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// What a replacement has worked out before the first match.
#[derive(Debug)]
pub struct Recipe {
    /// Whether the replacement reads the captures of a match.
    pub(crate) logs: bool,
    /// The template, up to its last `%`.
    parts: Vec<Part>,
    /// Where the template's plain text after `parts` starts.
    tail: usize,
}

/// Plain text, and the capture that follows it. The ranges are in the template.
#[derive(Debug)]
struct Part {
    text: Range<usize>,
    insert: Insert,
    /// Where the capture went in the output, the last time.
    written: Range<usize>,
}

#[derive(Debug)]
enum Insert {
    Nothing,
    Whole,
    Number(usize),
    Name(Range<usize>),
    /// What the part with this index inserted, so that an action runs once.
    Again(usize),
}

impl Insert {
    fn group<'t>(&self, template: &'t [u8]) -> Option<Group<'t>> {
        match self {
            Insert::Number(number) => Some(Group::Number(*number)),
            Insert::Name(name) => {
                Some(Group::Name(core::str::from_utf8(&template[name.clone()]).unwrap_or("")))
            }
            _ => None,
        }
    }
}

/// What the `%` at `at` inserts, and where that escape ends; or the fault in it.
fn escape(template: &[u8], at: usize) -> Result<(Insert, usize), &'static str> {
    let number = |number| if number == 0 { Insert::Whole } else { Insert::Number(number) };
    match &template[at + 1..] {
        [b'%', ..] => Ok((Insert::Nothing, at + 2)),
        [digit @ b'0'..=b'9', ..] => Ok((number(usize::from(digit - b'0')), at + 2)),
        [b'{', rest @ ..] => {
            let length = memchr::memchr(b'}', rest).ok_or("`%{` has no closing `}`")?;
            let name = at + 2..at + 2 + length;
            let digits = core::str::from_utf8(&rest[..length]).ok();
            let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
            match digits.map(str::parse) {
                _ if length == 0 => Err("`%{}` names no group"),
                Some(Ok(index)) => Ok((number(index), name.end + 1)),
                _ => Ok((Insert::Name(name.clone()), name.end + 1)),
            }
        }
        _ => Err("`%` must be followed by a digit or `{name}`; `%%` is a percent sign"),
    }
}

fn describe(group: Group<'_>) -> String {
    match group {
        Group::Number(number) => format!("capture {number}"),
        Group::Name(name) => format!("group named `{name}`"),
    }
}

impl Recipe {
    /// The recipe of a replacement that is not a template.
    pub(crate) const fn new(logs: bool) -> Self {
        Recipe { logs, parts: Vec::new(), tail: 0 }
    }

    /// Reads `template`, and checks it against the groups of `pattern`.
    pub(crate) fn read<S: Subject + ?Sized>(
        template: &S,
        pattern: &(impl Engine + ?Sized),
    ) -> Result<Self, Error> {
        Self::read_bytes(template.as_ref(), &|group| pattern.has_group(group))
            .map_err(|error| error.located(template.source()))
    }

    fn read_bytes(template: &[u8], has_group: &dyn Fn(Group<'_>) -> bool) -> Result<Self, Error> {
        let fault = |span, cause: &str| {
            let message = format!("in the template {}: {cause}", quote_briefly(template));
            Error::new(ErrorKind::Template, span, message)
        };
        let mut recipe = Recipe::new(false);
        while let Some(length) = memchr::memchr(b'%', &template[recipe.tail..]) {
            let at = recipe.tail + length;
            let (mut insert, end) =
                escape(template, at).map_err(|cause| fault(at..at + 1, cause))?;
            if let Some(group) = insert.group(template) {
                let is_same = |part: &Part| part.insert.group(template) == Some(group);
                if let Some(first) = recipe.parts.iter().position(is_same) {
                    insert = Insert::Again(first);
                } else if !has_group(group) {
                    return Err(fault(at..end, &format!("the pattern has no {}", describe(group))));
                }
                recipe.logs = true;
            }
            let text = recipe.tail..at + usize::from(matches!(insert, Insert::Nothing));
            recipe.parts.push(Part { text, insert, written: 0..0 });
            recipe.tail = end;
        }
        Ok(recipe)
    }

    /// Appends the template, filled in from the match at `found`, to `out`.
    #[inline]
    pub(crate) fn expand<S: Subject + ?Sized>(
        &mut self,
        template: &S,
        pattern: &(impl Engine + ?Sized),
        st: &mut State<'_>,
        found: Range<usize>,
        out: &mut S::Owned,
    ) -> Result<(), Error> {
        let length = |out: &S::Owned| Borrow::<S>::borrow(out).source().bytes.len();
        let (source, template) = (st.context.source, template.source());
        for index in 0..self.parts.len() {
            let part = &self.parts[index];
            S::push(out, template.slice(part.text.clone()));
            let start = length(out);
            if let Some(group) = part.insert.group(template.bytes) {
                let value = group_of(pattern, st, found.clone(), group)?;
                push_value::<S>(out, value, group).map_err(|message| {
                    Error::new(ErrorKind::Capture, found.clone(), message).located(source)
                })?;
            } else if let Insert::Again(first) = part.insert {
                S::push_again(out, self.parts[first].written.clone());
            } else if let Insert::Whole = part.insert {
                S::push(out, source.slice(found.clone()));
            }
            self.parts[index].written = start..length(out);
        }
        S::push(out, template.slice(self.tail..template.bytes.len()));
        Ok(())
    }
}

/// The value of `group` in the match at `found`, whose entries are in the log.
#[inline]
pub(super) fn group_of<'i>(
    pattern: &(impl Engine + ?Sized),
    st: &mut State<'i>,
    found: Range<usize>,
    group: Group<'_>,
) -> Result<Option<Value<'i>>, Error> {
    st.settle_log();
    let source = st.context.source;
    pattern.group(group, &mut Reader::new(st, found)).map_err(|error| error.located(source))
}

/// The text that `value` spells in a subject of type `S`, if it is text.
#[inline]
pub(super) fn text_of<'v, S: Subject + ?Sized>(value: &'v Value<'_>) -> Option<&'v S> {
    match value {
        Value::Bytes(bytes) => S::of_bytes(bytes),
        _ => value.as_str().map(S::of_text),
    }
}

#[inline]
fn push_value<S: Subject + ?Sized>(
    out: &mut S::Owned,
    value: Option<Value<'_>>,
    group: Group<'_>,
) -> Result<(), String> {
    let Some(value) = value else {
        let group = describe(group);
        return Err(format!("the template uses {group}, but this match gives it no value"));
    };
    match (text_of(&value), &value) {
        (Some(text), _) => S::push(out, text),
        (_, Value::Nil) => {}
        (_, Value::Integer(_) | Value::Float(_)) => S::push(out, S::of_text(&format!("{value}"))),
        _ => {
            let (group, kind) = (describe(group), value.kind());
            return Err(format!("a template takes text or a number, but the {group} gave {kind}"));
        }
    }
    Ok(())
}
