//! A scripting language, settings with escapes and a calculator, in rust-peg.

use std::borrow::Cow;

/// An expression of a script.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Expr<'i> {
    Number(i64),
    Text(&'i str),
    Name(&'i str),
    Negate(Box<Expr<'i>>),
    Binary(Box<Expr<'i>>, &'i str, Box<Expr<'i>>),
    Call(Box<Expr<'i>>, Vec<Expr<'i>>),
    Field(Box<Expr<'i>>, &'i str),
}

/// A statement of a script.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Statement<'i> {
    Let(&'i str, Expr<'i>),
    If(Expr<'i>, Vec<Statement<'i>>, Option<Vec<Statement<'i>>>),
    While(Expr<'i>, Vec<Statement<'i>>),
    Return(Expr<'i>),
    Do(Expr<'i>),
}

/// The value of a setting.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Setting<'i> {
    Flag(bool),
    Integer(i64),
    Float(f64),
    Text(Cow<'i, str>),
    List(Vec<Setting<'i>>),
}

/// The name of a section, and its settings.
pub type Section<'i> = (&'i str, Vec<(&'i str, Setting<'i>)>);

fn binary<'i>(left: Expr<'i>, sign: &'i str, right: Expr<'i>) -> Expr<'i> {
    Expr::Binary(Box::new(left), sign, Box::new(right))
}

fn unescaped(mut text: &str) -> Cow<'_, str> {
    let mut all = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        all.reserve(text.len());
        all.push_str(before);
        all.push(if after.starts_with('n') { '\n' } else { '"' });
        text = &after[1..];
    }
    if all.is_empty() { text.into() } else { (all + text).into() }
}

pub use grammar::{script, sections, sums};

peg::parser! {
    grammar grammar() for str {
        pub rule script() -> Vec<Statement<'input>> = _ all:statement()* { all }
        rule statement() -> Statement<'input>
            = "let" end() _ name:name() "=" _ value:expr() ";" _ { Statement::Let(name, value) }
            / "if" end() _ test:expr() then:block() other:("else" end() _ b:block() { b })? {
                Statement::If(test, then, other)
            }
            / "while" end() _ test:expr() body:block() { Statement::While(test, body) }
            / "return" end() _ value:expr() ";" _ { Statement::Return(value) }
            / value:expr() ";" _ { Statement::Do(value) }
        rule block() -> Vec<Statement<'input>> = "{" _ all:statement()* "}" _ { all }
        rule expr() -> Expr<'input> = precedence! {
            a:(@) sign:$("||") _ b:@ { binary(a, sign, b) }
            --
            a:(@) sign:$("&&") _ b:@ { binary(a, sign, b) }
            --
            a:(@) sign:$("==" / "!=" / "<=" / ">=" / "<" / ">") _ b:@ { binary(a, sign, b) }
            --
            a:(@) sign:$(['+' | '-']) _ b:@ { binary(a, sign, b) }
            --
            a:(@) sign:$(['*' | '/' | '%']) _ b:@ { binary(a, sign, b) }
            --
            "-" _ a:(@) { Expr::Negate(Box::new(a)) }
            --
            a:(@) "(" _ all:expr() ** ("," _) ")" _ { Expr::Call(Box::new(a), all) }
            a:(@) "." _ name:name() { Expr::Field(Box::new(a), name) }
            --
            number:integer() { Expr::Number(number) }
            "\"" text:$([^ '"']*) "\"" _ { Expr::Text(text) }
            name:name() { Expr::Name(name) }
            "(" _ inner:expr() ")" _ { inner }
        }
        rule name() -> &'input str = !(("let" / "if" / "else" / "while" / "return") end())
            name:$(['a'..='z' | '_'] ['a'..='z' | '0'..='9' | '_']*) _ { name }
        rule integer() -> i64 = text:$(digits()) _ {? text.parse().or(Err("a smaller number")) }
        rule end() = !['a'..='z' | '0'..='9' | '_']
        rule digits() = ['0'..='9']+
        rule _ = quiet! { ([' ' | '\n'] / "//" [^ '\n']*)* }

        pub rule sections() -> Vec<Section<'input>>
            = gap() all:("[" name:key() "]" gap() all:entry()* { (name, all) })* { all }
        rule entry() -> (&'input str, Setting<'input>)
            = key:key() sp() "=" sp() value:value() gap() { (key, value) }
        rule key() -> &'input str = $(['a'..='z' | '0'..='9' | '_' | '.']+)
        rule value() -> Setting<'input>
            = "true" { Setting::Flag(true) }
            / "false" { Setting::Flag(false) }
            / text:$("-"? digits() "." digits()) {? text.parse().map(Setting::Float).or(Err("a float")) }
            / text:$("-"? digits()) {? text.parse().map(Setting::Integer).or(Err("a smaller number")) }
            / "\"" text:$(([^ '"' | '\\'] / "\\n" / "\\\"")*) "\"" { Setting::Text(unescaped(text)) }
            / "[" sp() all:(value:value() sp() { value }) ** ("," sp()) "]" { Setting::List(all) }
        rule gap() = quiet! { ([' ' | '\n'] / "#" [^ '\n']*)* }
        rule sp() = quiet! { " "* }

        pub rule sums() -> Vec<f64> = (sum:sum() ";" sp() { sum })*
        rule sum() -> f64 = precedence! {
            a:(@) "+" sp() b:@ { a + b }
            a:(@) "-" sp() b:@ { a - b }
            --
            a:(@) "*" sp() b:@ { a * b }
            a:(@) "/" sp() b:@ { a / b }
            --
            number:number() { number }
            "(" sp() inner:sum() ")" sp() { inner }
        }
        rule number() -> f64 = text:$(digits() ("." digits())?) sp() {? text.parse().or(Err("a float")) }
    }
}
