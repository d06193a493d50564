//! A small language, with a lexer by `logos` and a grammar over its tokens.

use logos::Logos;
use repeg::{Spanned, peg};
use std::ops::Range;

#[derive(Logos, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Tok<'s> {
    #[token("let")]
    Let,
    #[token("print")]
    Print,
    #[regex("[a-z_][a-z0-9_]*")]
    Name(&'s str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("#[^\n]*", allow_greedy = true)]
    Comment,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    /// What the lexer cannot read. No rule takes it, so the grammar reports it.
    Garbage,
}

/// The tokens of `source`, and the bytes that each covers.
pub fn lex(source: &str) -> (Vec<Tok<'_>>, Vec<Range<usize>>) {
    Tok::lexer(source).spanned().map(|(token, span)| (token.unwrap_or(Tok::Garbage), span)).unzip()
}

#[derive(Debug, PartialEq)]
pub enum Statement<'s> {
    Let(&'s str, Expr<'s>),
    Print(Expr<'s>),
    Broken,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'s> {
    Number(i64),
    Name(Spanned<&'s str>),
    Negate(Box<Expr<'s>>),
    Add(Box<Expr<'s>>, Box<Expr<'s>>),
    Subtract(Box<Expr<'s>>, Box<Expr<'s>>),
    Multiply(Box<Expr<'s>>, Box<Expr<'s>>),
}

peg! {
    #[tokens(Tok<'s>)]
    pub grammar Language {
        program: Vec<Statement<'s>> <- {| (&. statement^broken)* |}
        statement: Statement<'s>
            <- (Tok::Let name Tok::Equals expr Tok::Semicolon) -> Statement::Let
             / (Tok::Print expr Tok::Semicolon) -> Statement::Print
        #[expected = "an expression"]
        expr: Expr<'s> <- #[left] (expr Tok::Plus expr) -> Expr::Add
                                / (expr Tok::Minus expr) -> Expr::Subtract
                        / #[left] (expr Tok::Star expr) -> Expr::Multiply
                        / #[right] (Tok::Minus expr) -> Expr::Negate
                        / Tok::Number(_) -> { |number| Expr::Number(*number) }
                        / {@ name @} -> Expr::Name
                        / Tok::Open expr Tok::Close
        name: &'s str <- Tok::Name(_) -> { |name| *name }
        #[message = "a statement starts with `let` or `print`"]
        broken: Statement<'s> <- ((!Tok::Semicolon .)* Tok::Semicolon / .+) -> { Statement::Broken }
        #[skip] comment <- Tok::Comment
    }
}
