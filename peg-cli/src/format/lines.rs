//! Groups tokens into lines: the author's, and a new one for each rule outside brackets.

use super::spacing::is_spaced;
use super::token::{Role, Token};

/// A token, with the number of spaces to put before it.
pub struct Word<'t> {
    /// The spaces; none for the first of a line.
    pub spaces: usize,
    /// The token.
    pub token: Token<'t>,
}

/// A line, before it is indented.
pub struct Line<'t> {
    /// A blank line stands above it.
    pub follows_blank: bool,
    /// It starts with the name of a rule that is outside all brackets.
    pub starts_rule: bool,
    /// What it holds, which is never nothing.
    pub words: Vec<Word<'t>>,
}

/// The lines that `tokens` make.
pub fn split<'t>(tokens: &[Token<'t>]) -> Vec<Line<'t>> {
    let mut lines: Vec<Line<'t>> = Vec::new();
    // The open brackets, and the last token outside them all that is no comment and closes none.
    let (mut open, mut outer) = (Vec::new(), "");
    for (index, &token) in tokens.iter().enumerate() {
        let is_outer = open.is_empty() && token.role != Role::Comment;
        let starts_rule = is_outer && token.role == Role::Head;
        let starts_item = starts_rule || is_outer && token.opens_attribute();
        // A rule may share the line of its attributes, or of the rule whose body it starts.
        let must_break = starts_item && !matches!(outer, "#[" | "<-")
            || is_outer && (outer == "#![" || token.text == "#![");
        let breaks = token.space.matches('\n').count();
        match lines.last_mut().filter(|_| breaks == 0 && !must_break) {
            Some(line) => {
                let in_attribute = open.last().is_some_and(Token::opens_attribute);
                let spaces = is_spaced(&tokens[..index], &tokens[index..], in_attribute).into();
                line.words.push(Word { spaces, token });
            }
            None => {
                let words = vec![Word { spaces: 0, token }];
                lines.push(Line { follows_blank: breaks > 1 && index > 0, starts_rule, words });
            }
        }
        if is_outer {
            outer = token.text;
        }
        if token.opens() {
            open.push(token);
        } else if token.role == Role::Close {
            open.pop();
        }
    }
    lines
}
