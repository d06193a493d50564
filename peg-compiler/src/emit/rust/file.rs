//! Lays generated code out as a source file that people read.
//!
//! The matcher is text already, and the user's code keeps its own layout and comments. Each stands
//! among the tokens as an invisible group that holds its number.

use super::Target;
use crate::diagnostic::Span;
use proc_macro2::{Delimiter, Group, Literal, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use std::cell::RefCell;

const WIDTH: usize = 100;
const STEP: &str = "    ";
const KEYWORDS: [&str; 13] = [
    "let", "mut", "in", "match", "for", "as", "dyn", "use", "const", "impl", "type", "pub", "move",
];

/// A source file, as a target. The user's code is in `source`.
pub struct File<'s> {
    source: &'s str,
    /// Each text, and whether it is the user's.
    passages: RefCell<Vec<(String, bool)>>,
}

impl Target for File<'_> {
    fn tokens(&self, span: Span) -> TokenStream {
        self.source[span.range()].parse().unwrap_or_default()
    }

    fn verbatim(&self, span: Span) -> TokenStream {
        self.passage(self.source[span.range()].trim(), true)
    }

    fn generated(&self, items: &str) -> TokenStream {
        self.passage(items, false)
    }

    fn place(&self, _: Span) -> proc_macro2::Span {
        proc_macro2::Span::call_site()
    }
}

impl<'s> File<'s> {
    /// A file for code whose spans refer to `source`.
    pub fn new(source: &'s str) -> Self {
        File { source, passages: RefCell::default() }
    }

    fn passage(&self, text: &str, is_users: bool) -> TokenStream {
        let mut passages = self.passages.borrow_mut();
        passages.push((text.into(), is_users));
        let number = Literal::usize_unsuffixed(passages.len() - 1);
        Group::new(Delimiter::None, number.into_token_stream()).into_token_stream()
    }

    /// The text of `items`, which were emitted for this file.
    pub fn print(&self, items: TokenStream) -> String {
        let mut page = Page { passages: &self.passages.borrow(), text: String::new(), depth: 0 };
        page.run(items, true);
        page.text.trim().to_string() + "\n"
    }
}

struct Page<'p> {
    passages: &'p [(String, bool)],
    text: String,
    depth: usize,
}

/// The trees of `tokens`, each with its text. An operator or a lifetime is one, and a group is its
/// opening bracket.
fn units(tokens: TokenStream) -> Vec<(String, TokenTree)> {
    let mut units: Vec<(String, TokenTree)> = Vec::new();
    for tree in tokens {
        let text = match &tree {
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Parenthesis => "(".into(),
                Delimiter::Bracket => "[".into(),
                Delimiter::Brace => "{".into(),
                Delimiter::None => "code".into(),
            },
            other => other.to_string(),
        };
        const OPERATORS: &str = ":: -> => == != <= >= && || .. ..= << >> += -=";
        match units.last_mut() {
            Some((last, held @ TokenTree::Punct(_)))
                if matches!(&*held, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint)
                    && (last == "'"
                        || OPERATORS.split(' ').any(|known| *known == format!("{last}{text}"))) =>
            {
                (*last, *held) = (format!("{last}{text}"), tree);
            }
            _ => units.push((text, tree)),
        }
    }
    units
}

/// Whether a space goes between two units.
fn is_spaced(before: &str, after: &str) -> bool {
    let is_word = before.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    let is_operand =
        is_word && !KEYWORDS.contains(&before) || matches!(before, "(" | "[" | ">" | ">>");
    match (before, after) {
        ("<", "-") | ("&", "&") => true,
        ("." | "::" | "<" | "&" | "#" | "!" | "*" | "..", _) => false,
        (_, "," | ";" | "." | "?" | ":" | ">" | ">>" | "..")
        | ("impl" | "for", "<")
        | ("pub", "(") => false,
        (_, "(" | "[" | "::" | "<" | "!") => !is_operand,
        _ => true,
    }
}

impl Page<'_> {
    fn line(&self) -> &str {
        self.text.rsplit('\n').next().unwrap_or("")
    }

    /// Goes to the start of a line, unless it is at one.
    fn next_line(&mut self) {
        let is_fresh = self.line().trim().is_empty();
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text += if is_fresh { "" } else { "\n" };
        self.text += &STEP.repeat(self.depth);
    }

    /// Prints `tokens`; if `is_block`, with a line for each statement and after each comma.
    fn run(&mut self, tokens: TokenStream, is_block: bool) {
        let units = units(tokens);
        let (mut angles, mut in_bars) = (0_usize, false);
        for (index, (text, tree)) in units.iter().enumerate() {
            let unit = |index: usize| units.get(index).map_or("", |unit| unit.0.as_str());
            let (before, after) = (unit(index.wrapping_sub(1)), unit(index + 1));
            let is_fresh = self.line().trim().is_empty();
            let starts_item = ["#", "fn", "impl", "pub", "mod", "const"].contains(&text.as_str());
            if is_fresh && starts_item && (before == "{" || before == ";" && text != "const") {
                self.text.insert(self.text.len() - self.line().len(), '\n');
            }
            let touches_bar = in_bars && (before == "|" || text == "|");
            if index > 0 && !is_fresh && !touches_bar && is_spaced(before, text) {
                self.text.push(' ');
            }
            match tree {
                TokenTree::Group(group) if before == "#" => self.attribute(group),
                TokenTree::Group(group) => self.group(group, before == "::"),
                _ => self.text += text,
            }
            in_bars ^= text == "|";
            angles = (angles + usize::from(text == "<"))
                .saturating_sub(text.matches('>').count() * usize::from(text.starts_with('>')));
            let ends_block = text == "{" && !["", ",", ";", ".", "?", "(", ">"].contains(&after);
            if is_block
                && (text == ";" || text == "," && angles == 0 || ends_block || before == "#")
            {
                self.next_line();
            }
        }
    }

    fn attribute(&mut self, group: &Group) {
        let units = units(group.stream());
        let doc = match units.as_slice() {
            [name, _, text] if name.0 == "doc" && !text.0.contains('\\') => {
                text.0.trim_matches('"')
            }
            _ => return self.group(group, true),
        };
        self.text.pop();
        self.text += format!("/// {}", doc.strip_prefix(' ').unwrap_or(doc)).trim_end();
    }

    fn group(&mut self, group: &Group, is_flat: bool) {
        let [open, close] = match group.delimiter() {
            Delimiter::Parenthesis => ['(', ')'],
            Delimiter::Bracket => ['[', ']'],
            Delimiter::Brace => ['{', '}'],
            Delimiter::None => return self.passage(group),
        };
        self.text.push(open);
        let (start, is_signature) = (self.text.len(), self.line().contains("fn "));
        let mut is_block = open == '{' && !is_flat && !group.stream().is_empty();
        if !is_block {
            self.run(group.stream(), false);
            // The return type is still to come.
            is_block = is_signature
                && open == '('
                && group.stream().into_iter().count() > 12
                && self.line().len() > WIDTH * 2 / 3;
        }
        if is_block {
            self.text.truncate(start);
            self.depth += 1;
            self.next_line();
            self.run(group.stream(), true);
            self.depth -= 1;
            self.next_line();
        }
        self.text.push(close);
    }

    fn passage(&mut self, group: &Group) {
        let number = group.stream().to_string().parse::<usize>().ok();
        match number.and_then(|number| self.passages.get(number)) {
            Some((code, true)) => self.user_code(code),
            Some((items, false)) => self.generated(items),
            None => {}
        }
    }

    /// The user's code, moved to the margin unless that could change a literal that spans lines.
    fn user_code(&mut self, code: &str) {
        let has_long_literal =
            code.parse().is_ok_and(|tokens: TokenStream| tokens.to_string().contains('\n'));
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
        let shared = later.map(indent).min().unwrap_or(0);
        for (index, line) in code.split('\n').enumerate() {
            match index {
                0 => self.text += line,
                _ if has_long_literal => self.text += &format!("\n{line}"),
                _ => {
                    self.next_line();
                    self.text += line.get(shared..).unwrap_or("").trim_end();
                }
            }
        }
        // The code may end in a line comment.
        if code.lines().last().is_some_and(|line| line.contains("//")) {
            self.next_line();
        }
    }

    /// Indents the matcher, in which a block always opens at the end of a line and closes at the
    /// start of one.
    fn generated(&mut self, items: &str) {
        self.text.insert(self.text.len() - self.line().len(), '\n');
        for line in items.lines() {
            self.depth -= usize::from(line.starts_with(['}', ']', ')']));
            self.next_line();
            let room = WIDTH.saturating_sub(self.line().len()).max(WIDTH / 2);
            if line.is_empty() {
                self.text.insert(self.text.len() - self.line().len(), '\n');
            } else if line.trim_start_matches('b').starts_with('"') && line.ends_with("\",") {
                self.literal(line, room);
            } else {
                self.text += line;
            }
            self.depth += usize::from(line.ends_with(['{', '[', '(']) && !line.starts_with("//"));
        }
    }

    /// A line that is one string literal, continued with backslashes to fit in `room` columns.
    fn literal(&mut self, mut rest: &str, room: usize) {
        let mut used = 0;
        while let Some(first) = rest.chars().next() {
            let length = match rest.as_bytes() {
                [b'\\', b'x', ..] => 4,
                [b'\\', b'u', ..] => rest.find('}').map_or(2, |end| end + 1),
                [b'\\', ..] => 2,
                _ => first.len_utf8(),
            };
            // A continuation swallows the white space after it.
            if used + length >= room && !first.is_whitespace() && rest.len() > "\",".len() {
                self.text.push('\\');
                self.next_line();
                self.text.push(' ');
                used = 1;
            }
            self.text += &rest[..length];
            (used, rest) = (used + length, &rest[length..]);
        }
    }
}
