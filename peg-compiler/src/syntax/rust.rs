//! Reads just enough Rust to find where a block, a type or a closure's parameter ends. Checking it
//! is left to rustc.

use super::ast::Code;
use super::{is_name_part, literal};
use crate::diagnostic::Span;

/// The length of the white space and comments that `text` starts with.
pub fn blank(text: &str) -> usize {
    let mut rest = text.trim_start();
    loop {
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if rest.starts_with("/*") {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 && at < rest.len() {
                match &rest.as_bytes()[at..] {
                    [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
                    [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
                    _ => at += 1,
                }
            }
            rest = &rest[at..];
        } else {
            return text.len() - rest.len();
        }
        rest = rest.trim_start();
    }
}

/// The tokens of `text`, each with its offset. Operators are single characters, except `::`, `->`
/// and `<-`.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at += blank(&text[at..]);
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let word = |from: usize| {
            from + rest[from..]
                .bytes()
                .take_while(|&byte| is_name_part(byte) || byte >= 0x80)
                .count()
        };
        let length = match literal::decode(rest) {
            Some(decoded) => decoded.length,
            None if first == '\'' || first == '_' || first.is_alphanumeric() => {
                word(first.len_utf8())
            }
            None if ["::", "->", "<-"].iter().any(|pair| rest.starts_with(pair)) => 2,
            None => first.len_utf8(),
        };
        at += length;
        Some((at - length, &rest[..length]))
    })
}

/// The tokens of `text` that are outside all brackets, angle brackets included. A bracket itself
/// counts as outside.
fn outermost(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut depth = 0_usize;
    tokens(text).filter(move |&(_, token)| {
        depth = depth.saturating_sub(usize::from(matches!(token, ")" | "]" | "}" | ">")));
        let is_outside = depth == 0;
        depth += usize::from(matches!(token, "(" | "[" | "{" | "<"));
        is_outside
    })
}

/// The length of the `{ … }` that `text` starts with.
pub fn block(text: &str) -> Option<usize> {
    let mut depth = 0;
    let close = tokens(text).find(|&(_, token)| {
        depth += i32::from(token == "{") - i32::from(token == "}");
        depth == 0
    });
    Some(close?.0 + 1)
}

/// The length of the `<…>` that `text` starts with.
pub fn generic_arguments(text: &str) -> Option<usize> {
    text.starts_with('<')
        .then(|| outermost(text).nth(1))
        .flatten()
        .filter(|close| close.1 == ">")
        .map(|close| close.0 + 1)
}

/// The offset of the `<-` after the type that `text` starts with.
pub fn type_before_arrow(text: &str) -> Option<usize> {
    const LONGEST: usize = 400;
    let ends = |token: &str| {
        matches!(token, "<-" | "{" | "}" | "/" | ":" | "%")
            || literal::starts(token) && token.ends_with(['"', '\''])
    };
    let (at, token) = tokens(text).take(LONGEST).find(|&(_, token)| ends(token))?;
    (token == "<-" && at > 0).then_some(at)
}

impl Code {
    /// The part of the code from `start` to `end`, without white space around it.
    pub fn part(&self, start: usize, end: usize) -> Code {
        let start = start + blank(&self.text[start..end]);
        let text = self.text[start..end].trim_end();
        Code {
            text: text.into(),
            span: Span::new(self.span.start + start, self.span.start + start + text.len()),
            stored: None,
        }
    }

    /// The parts between the commas that are outside all brackets.
    pub fn split(&self) -> Vec<Code> {
        let commas = outermost(&self.text).filter(|token| token.1 == ",").map(|token| token.0);
        let mut start = 0;
        let parts = commas
            .chain([self.text.len()])
            .map(|end| self.part(std::mem::replace(&mut start, end + 1), end));
        parts.filter(|part| !part.text.is_empty()).collect()
    }

    /// The pattern and the type of `pattern: Type`.
    pub fn annotated(&self) -> (Code, Option<Code>) {
        match outermost(&self.text).find(|token| token.1 == ":") {
            Some((colon, _)) => (self.part(0, colon), Some(self.part(colon + 1, self.text.len()))),
            None => (self.clone(), None),
        }
    }

    /// Whether this is a path, such as `x` or `Json::Array`.
    pub fn is_path(&self) -> bool {
        let is_name = |token: &str| {
            token.starts_with(|first: char| first == '_' || first.is_alphabetic())
                && !literal::starts(token)
        };
        let mut previous = "";
        outermost(&self.text).all(|(_, token)| {
            match (std::mem::replace(&mut previous, token), token) {
                ("" | "::", token) if is_name(token) => true,
                (_, "::" | "$" | "crate") | ("::", "<") | ("<", ">") => true,
                _ => false,
            }
        })
    }

    /// Whether this type borrows from the subject.
    pub fn borrows(&self) -> bool {
        tokens(&with_subject_lifetime(&self.text)).any(|token| token.1 == "'i")
    }
}

/// A type with `'i` written out where a reference has no lifetime, or has `'_`.
pub fn with_subject_lifetime(text: &str) -> String {
    let (mut written, mut copied) = (String::new(), 0);
    for (at, token) in tokens(text) {
        let end = at + token.len();
        if token == "'_" || token == "&" && !text[end..].trim_start().starts_with('\'') {
            written = written + &text[copied..at] + if token == "&" { "&'i " } else { "'i" };
            copied = end;
        }
    }
    written + &text[copied..]
}

/// The parts of `|a, b: T| -> R { body }`.
#[derive(Debug)]
pub struct Closure {
    /// Each parameter's pattern and type.
    pub parameters: Vec<(Code, Option<Code>)>,
    /// The return type.
    pub result: Option<Code>,
    /// The body.
    pub body: Code,
    /// The place of the parameters.
    pub head: Span,
}

/// `code` as a closure, if it is one.
pub fn closure(code: &Code) -> Option<Closure> {
    let text = &code.text;
    let mut outside = outermost(text).skip_while(|token| token.1 == "move");
    let (open, _) = outside.next().filter(|token| token.1 == "|" && code.stored.is_none())?;
    let (close, _) = outside.find(|token| token.1 == "|")?;
    let (result, body) = match outside.next()? {
        (arrow, "->") => {
            let (brace, _) = outside.find(|token| token.1 == "{")?;
            (Some(code.part(arrow + 2, brace)), brace)
        }
        (body, _) => (None, body),
    };
    let parameters = code.part(open + 1, close).split().iter().map(Code::annotated).collect();
    Some(Closure {
        parameters,
        result,
        body: code.part(body, text.len()),
        head: code.part(open, close + 1).span,
    })
}
