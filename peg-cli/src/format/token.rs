//! Cuts a grammar into tokens and comments, and names the part that each plays.

use repeg_compiler::diagnostic::Span;

/// The part that a token plays in the layout.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `-- …`, up to the end of its line.
    Comment,
    /// The name that starts a rule, with its `<` if it has parameters.
    Head,
    /// `<-`.
    Arrow,
    /// `/`.
    Slash,
    /// An opening bracket.
    Open,
    /// A closing bracket.
    Close,
    /// Anything else. A literal, a class or a piece of Rust is one token.
    Other,
}

/// A piece of text that is never changed.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    /// The white space before it.
    pub space: &'t str,
    /// The piece itself.
    pub text: &'t str,
    /// What it is.
    pub role: Role,
}

impl<'t> Token<'t> {
    fn new(space: &'t str, text: &'t str) -> Self {
        let role = match text {
            "<-" => Role::Arrow,
            "/" => Role::Slash,
            "(" | "{" | "{|" | "{~" | "{@" | "#[" | "#![" => Role::Open,
            ")" | "}" | "|}" | "~}" | "@}" | ":}" | "]" | ">" => Role::Close,
            _ if text.starts_with("--") => Role::Comment,
            _ if text == "<" || text.starts_with("{:") && text.ends_with(':') => Role::Open,
            _ => Role::Other,
        };
        Token { space, text, role }
    }

    /// Whether it opens a bracket, as the head of a rule with parameters does too.
    pub fn opens(&self) -> bool {
        self.role == Role::Open || self.role == Role::Head && self.text.ends_with('<')
    }

    /// Whether it opens an attribute.
    pub fn opens_attribute(&self) -> bool {
        matches!(self.text, "#[" | "#![")
    }
}

/// The comments in the `gaps` of `text`, and the tokens between them.
pub fn between<'t>(text: &'t str, gaps: &[Span]) -> Vec<Token<'t>> {
    let mut tokens = Vec::new();
    for (index, gap) in gaps.iter().enumerate() {
        let mut space = &text[gap.range()];
        while let Some(start) = space.find("--") {
            let comment = space[start..].lines().next().unwrap_or_default().trim_ascii_end();
            tokens.push(Token::new(&space[..start], comment));
            space = &space[start + comment.len()..];
        }
        let piece = &text[gap.end..gaps.get(index + 1).map_or(text.len(), |next| next.start)];
        match piece.strip_suffix("<-").filter(|before| !before.is_empty()) {
            Some(before) => {
                let (declared, after) = before.split_at(before.trim_end().len());
                tokens.push(Token { space, text: declared, role: Role::Other });
                tokens.push(Token::new(after, "<-"));
            }
            None if piece.is_empty() => {}
            None => tokens.push(Token::new(space, level(piece).unwrap_or(piece))),
        }
    }
    mark_heads(&mut tokens);
    tokens
}

/// The usual spelling of `piece`, if it is a precedence marker.
fn level(piece: &str) -> Option<&'static str> {
    let name = piece.strip_prefix("#[")?.strip_suffix(']')?.trim();
    ["#[left]", "#[right]", "#[none]"].into_iter().find(|level| level[2..level.len() - 1] == *name)
}

/// Goes back from each arrow, over the type and the parameters, to the name of its rule.
fn mark_heads(tokens: &mut [Token<'_>]) {
    let mut code = Vec::from_iter(tokens.iter_mut().filter(|token| token.role != Role::Comment));
    for arrow in 1..code.len() {
        if code[arrow].role != Role::Arrow {
            continue;
        }
        let is_typed = arrow > 2 && code[arrow - 2].text == ":";
        let mut head = arrow - if is_typed { 3 } else { 1 };
        if code[head].text == ">" {
            head = code[..head].iter().rposition(|token| token.text.ends_with('<')).unwrap_or(head);
        }
        code[head].role = Role::Head;
    }
}
