//! Lays generated code out as a source file that people read: markers resolved, blocks indented,
//! and long lines broken.

use super::item::HOST;
use super::splice::{END, GLUE, Marker, PREFIX};
use crate::syntax::rust;

const WIDTH: usize = 100;
const STEP: &str = "    ";

/// `code` as a source file, with each marker replaced by what it stands for in `text`.
pub fn resolve(code: &str, text: &str, crate_path: &str) -> String {
    let code = substitute(&code.replace(END, ""), |marker, _| {
        matches!(marker, Marker::At(_) | Marker::Plain).then(String::new)
    });
    let resolved = substitute(&lay_out(&code), |marker, margin| match marker {
        Marker::User(span) => Some(user_code(&text[span.range()], margin)),
        Marker::Type(span) | Marker::OutputType(span) => {
            Some(rust::with_subject_lifetime(&text[span.range()]))
        }
        Marker::Crate => Some(crate_path.into()),
        Marker::At(_) | Marker::Plain => None,
    });
    resolved.replace(GLUE, "")
}

/// Replaces each marker for which `meaning`, given the margin of its line, has text.
fn substitute(code: &str, meaning: impl Fn(Marker, &str) -> Option<String>) -> String {
    let mut out = String::new();
    for mut rest in code.split_inclusive('\n') {
        let margin = &rest[..rest.len() - rest.trim_start_matches(' ').len()];
        while let Some(start) = rest.find(PREFIX) {
            let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
            let end = start + rest[start..].bytes().take_while(is_part).count();
            let marker = Marker::parse(&rest[start..end]);
            let text = marker.and_then(|marker| meaning(marker, margin));
            out = out + &rest[..start] + text.as_deref().unwrap_or(&rest[start..end]);
            let has_bracket =
                text.is_some() && matches!(marker, Some(Marker::At(_) | Marker::Plain));
            rest = &rest[end + usize::from(has_bracket)..];
        }
        out += rest;
    }
    out
}

/// The user's code, moved to `margin` unless that would change a literal that spans lines.
fn user_code(code: &str, margin: &str) -> String {
    let code = code.trim();
    let mut out = String::new();
    if rust::tokens(code).any(|token| token.1.contains('\n')) {
        out += code;
    } else {
        let indent =
            |line: &str| line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
        let shared = later.map(indent).min().unwrap_or(0);
        for (index, line) in code.lines().map(str::trim_end).enumerate() {
            match line.get(shared..) {
                _ if index == 0 => out += line,
                Some(rest) if !rest.is_empty() => out = out + "\n" + margin + rest,
                _ => out += "\n",
            }
        }
    }
    // The code may end in a line comment.
    if code.lines().last().is_some_and(|line| line.contains("//")) {
        out = out + "\n" + margin;
    }
    out
}

/// Indents generated code, in which a block always opens at the end of a line and closes at the
/// start of one.
fn lay_out(code: &str) -> String {
    let lines: Vec<&str> = code.lines().collect();
    let (mut out, mut depth) = (String::new(), 0_usize);
    for (index, &line) in lines.iter().enumerate() {
        let body = lines[index + 1..].iter().take_while(|line| **line != HOST.trim_end());
        if line == HOST.trim_end() && !body.into_iter().any(|line| line.contains("__host")) {
            continue;
        }
        depth = depth.saturating_sub(usize::from(line.starts_with(['}', ']', ')'])));
        let margin = STEP.repeat(depth);
        for part in rewritten(line, WIDTH.saturating_sub(margin.len()).max(WIDTH / 2)) {
            out = out + if part.is_empty() { "" } else { &margin } + &part + "\n";
        }
        depth += usize::from(line.ends_with(['{', '[', '(']) && !line.starts_with("//"));
    }
    out
}

/// `line` as a person would write it, in `room` columns where its kind can be broken.
fn rewritten(line: &str, room: usize) -> Vec<String> {
    let doc = line.strip_prefix("#[doc = \"").and_then(|rest| rest.strip_suffix("\"]"));
    match doc.filter(|doc| !doc.contains('\\')) {
        Some(doc) => {
            vec![format!("/// {}", doc.strip_prefix(' ').unwrap_or(doc)).trim_end().into()]
        }
        None if line.len() <= room => vec![line.into()],
        None if line.trim_start_matches('b').starts_with('"') && line.ends_with("\",") => {
            literal(line, room)
        }
        None => signature(line).unwrap_or_else(|| vec![line.into()]),
    }
}

/// A line that is one string literal, continued with backslashes.
fn literal(line: &str, room: usize) -> Vec<String> {
    let (mut lines, mut current) = (Vec::new(), String::new());
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'\\', b'x', ..] => 4,
            [b'\\', b'u', ..] => rest.find('}').map_or(2, |end| end + 1),
            [b'\\', ..] => 2,
            _ => first.len_utf8(),
        };
        // A continuation swallows the white space after it.
        if current.len() + length >= room && !first.is_whitespace() && rest.len() > "\",".len() {
            lines.push(std::mem::replace(&mut current, " ".into()) + "\\");
        }
        current += &rest[..length];
        rest = &rest[length..];
    }
    lines.push(current);
    lines
}

/// The head of a function, with a line for each parameter.
fn signature(line: &str) -> Option<Vec<String>> {
    line.trim_start_matches("pub ").strip_prefix("fn ")?;
    let (head, rest) = line.split_at(line.find('(')? + 1);
    let (mut lines, mut depth, mut start) = (vec![head.to_string()], 0, 0);
    for (at, unit) in rest.char_indices() {
        match unit {
            ',' | ')' if depth == 0 => {
                lines.extend((at > start).then(|| format!("{STEP}{},", rest[start..at].trim())));
                start = at + 1;
                if unit == ')' {
                    lines.push(rest[at..].into());
                    return Some(lines);
                }
            }
            '(' | '<' | '[' => depth += 1,
            ')' | '>' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}
