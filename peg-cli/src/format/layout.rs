//! Indents the lines, and prints them.

use super::lines::Line;
use super::token::{Role, Token};

/// The indentation where there is nothing on the line above to stand under.
const INDENT: usize = 4;
/// Bounds the indentation, and so the size of the output.
const DEEPEST: usize = 100;

/// The columns at which lines start inside one pair of brackets, or outside them all.
#[derive(Clone, Copy, Default)]
struct Margins {
    bracket: usize,
    head: usize,
    slash: usize,
    body: usize,
}

impl Margins {
    /// The column of a line that starts with `token`.
    fn of(self, token: &Token<'_>) -> usize {
        match token.role {
            _ if token.opens_attribute() => self.head,
            Role::Head => self.head,
            Role::Arrow => self.head + INDENT,
            Role::Slash => self.slash,
            Role::Close => self.bracket,
            _ => self.body,
        }
    }
}

/// The margins in force, and those outside each open bracket.
#[derive(Default)]
struct Nest {
    margins: Margins,
    outer: Vec<Margins>,
}

impl Nest {
    /// Notes `token`, which stands at `column`. The code after it starts at `next`, if on this line.
    fn pass(&mut self, token: &Token<'_>, column: usize, next: Option<usize>) {
        if token.role == Role::Head {
            self.margins.body = self.margins.head + INDENT;
        }
        if token.opens() {
            let body = next.unwrap_or(column + 2);
            self.outer.push(self.margins);
            self.margins = Margins { bracket: column, head: body, slash: column, body };
        } else if token.role == Role::Close {
            self.margins = self.outer.pop().unwrap_or_default();
        } else if token.role == Role::Arrow {
            let body = next.unwrap_or(self.margins.head + INDENT);
            (self.margins.slash, self.margins.body) = (body - "/ ".len(), body);
        }
    }
}

/// The text of `lines`. A comment on a line of its own is indented as the code after it is.
pub fn print(lines: &[Line<'_>], line_end: &str) -> String {
    let (mut out, mut nest) = (String::new(), Nest::default());
    let is_code = |token: &Token<'_>| token.role != Role::Comment;
    for group in lines.split_inclusive(|line| is_code(&line.words[0].token)) {
        let first = group.last().map(|line| line.words[0].token).filter(is_code);
        let indent = first.map_or(0, |token| nest.margins.of(&token)).min(DEEPEST);
        for line in group {
            out += if line.follows_blank { line_end } else { "" };
            out += &" ".repeat(indent);
            let mut end = indent;
            for (index, word) in line.words.iter().enumerate() {
                let (column, text) = (end + word.spaces, word.token.text);
                out += &" ".repeat(word.spaces);
                out += text;
                end = match text.rsplit_once('\n') {
                    Some((_, last)) => last.chars().count(),
                    None => column + text.chars().count(),
                };
                let next = line.words.get(index + 1).filter(|next| is_code(&next.token));
                nest.pass(&word.token, column, next.map(|next| end + next.spaces));
            }
            out += line_end;
        }
    }
    out
}
