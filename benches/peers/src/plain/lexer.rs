//! A lexer of 50 keywords and 40 operators, in logos.

use crate::digest::{sum, text};
use logos::Logos;

macro_rules! tokens {
    ($($text:literal $name:ident)*) => {
        /// What both sides make a list of.
        #[derive(Logos, Clone, Copy, Debug)]
        #[logos(skip r"[ \n]+")]
        #[logos(skip(r"//[^\n]*", allow_greedy = true))]
        pub enum Token<'i> {
            $(#[doc = $text] #[token($text)] $name,)*
            /// Any other word.
            #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
            Name(&'i str),
            /// Digits.
            #[regex("[0-9]+")]
            Number(&'i str),
            /// A string, with its quotes.
            #[regex(r#""[^"]*""#)]
            Text(&'i str),
        }

        /// The keywords, and then the operators.
        pub const FIXED: [&str; 90] = [$($text),*];
    };
}

tokens! {
    "as" As "async" Async "await" Await "break" Break "case" Case "catch" Catch "class" Class
    "const" Const "continue" Continue "default" Default "defer" Defer "do" Do "else" Else
    "enum" Enum "export" Export "extends" Extends "false" False "final" Final "finally" Finally
    "fn" Fn "for" For "from" From "if" If "impl" Impl "import" Import "in" In "interface" Interface
    "let" Let "loop" Loop "match" Match "mod" Mod "mut" Mut "new" New "null" Null "private" Private
    "pub" Pub "return" Return "self" This "static" Static "struct" Struct "super" Super
    "switch" Switch "throw" Throw "trait" Trait "true" True "try" Try "type" Type "use" Use
    "while" While "yield" Yield
    "<<=" ShlSet ">>=" ShrSet "..." Ellipsis "==" Equal "!=" Unequal "<=" AtMost ">=" AtLeast
    "&&" AndAlso "||" OrElse "<<" Shl ">>" Shr "+=" AddSet "-=" SubSet "*=" MulSet "/=" DivSet
    "->" Arrow "=>" FatArrow "::" Path ".." Range "+" Add "-" Sub "*" Mul "/" Div "%" Rem "=" Set
    "<" Less ">" Greater "!" Not "&" And "|" Or "(" Open ")" Close "[" OpenList "]" CloseList
    "{" OpenBlock "}" CloseBlock "," Comma ";" Semicolon ":" Colon "." Dot
}

/// The digest of some tokens.
pub fn digest(tokens: &[Token<'_>]) -> u64 {
    sum((1..).zip(tokens).map(|(place, token)| text(&format!("{token:?}")).wrapping_mul(place)))
}

/// The tokens of a file.
pub fn parse(subject: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    for token in Token::lexer(subject) {
        tokens.push(token.ok()?);
    }
    Some(tokens)
}
