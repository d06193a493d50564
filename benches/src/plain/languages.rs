//! A scripting language, settings with escapes, and a calculator.

use crate::inputs::{joined, pick, word};
use fastrand::Rng;
use peers::plain::languages::{Expr, Section, Setting, Statement};
use repeg::peg;

peg! {
    pub grammar Script {
        script: Vec<Statement<'i>> <- statement*
        statement: Statement<'i> <- (word<"let"> name "=" expr ";") -> Statement::Let
            / (word<"if"> expr block (word<"else"> block)?) -> Statement::If
            / (word<"while"> expr block) -> Statement::While
            / (word<"return"> expr ";") -> Statement::Return
            / (expr ";") -> Statement::Do
        block: Vec<Statement<'i>> <- "{" statement* "}"
        expr: Expr<'i> <- #[left] (expr { "||" } expr) -> Expr::Binary
            / #[left] (expr { "&&" } expr) -> Expr::Binary
            / #[left] (expr { "==" / "!=" / "<=" / ">=" / "<" / ">" } expr) -> Expr::Binary
            / #[left] (expr { "+" / "-" } expr) -> Expr::Binary
            / #[left] (expr { "*" / "/" / "%" } expr) -> Expr::Binary
            / #[right] ("-" expr) -> Expr::Negate
            / #[left] (expr "(" {| (expr ("," expr)*)? |} ")") -> Expr::Call
            / (expr "." name) -> Expr::Field
            / number -> Expr::Number / text -> Expr::Text / name -> Expr::Name / "(" expr ")"
        #[token] word<p> <- p ![a-z 0-9 _]
        #[token] name    <- !word<"let" / "if" / "else" / "while" / "return"> { [a-z _] [a-z 0-9 _]* }
        #[token] number  <- { %d+ }
        #[token] text    <- '"' { [^ '"']* } '"'
        #[skip]  space   <- [' ' '\n'] / "//" [^ '\n']*
    }

    pub grammar Sections {
        sections: Vec<Section<'i>> <- gap {: "[" key "]" gap {| {: key sp "=" sp value gap :}* |} :}*
        key <- { [a-z 0-9 _ .]+ }
        value: Setting<'i> <- { "true" / "false" } -> Setting::Flag
            / { "-"? %d+ "." %d+ } -> Setting::Float
            / { "-"? %d+ } -> Setting::Integer
            / ('"' {~ ([^ '"' '\\'] / "\\n" -> '\n' / "\\\"" -> '"')* ~} '"') -> Setting::Text
            / ("[" sp {| (value sp ("," sp value sp)*)? |} "]") -> Setting::List
        gap <- ([' ' '\n'] / "#" [^ '\n']*)*
        sp <- " "*
    }

    pub grammar Sums {
        sums: Vec<f64> <- (sum ";" sp)*
        sum: f64 <- product (("+" sp product) >> { |a, b| a + b } / ("-" sp product) >> { |a, b| a - b })*
        product: f64 <- atom (("*" sp atom) >> { |a, b| a * b } / ("/" sp atom) >> { |a, b| a / b })*
        atom: f64 <- ({ %d+ ("." %d+)? } / "(" sp sum ")") sp
        sp <- " "*
    }
}

/// One to `most` of what `operand` gives, between `signs`.
fn chain(
    rng: &mut Rng,
    signs: &[&str],
    most: usize,
    operand: impl Fn(&mut Rng) -> String,
) -> String {
    let (mut text, more) = (operand(rng), rng.usize(..most));
    (0..more).for_each(|_| text += &format!(" {} {}", pick(rng, signs), operand(rng)));
    text
}

fn name(rng: &mut Rng) -> String {
    let word = word(rng);
    if matches!(&*word, "let" | "if" | "else") { word + "_" } else { word }
}

fn expr(rng: &mut Rng, depth: u8) -> String {
    let signs =
        ["+", "+", "-", "-", "*", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"];
    chain(rng, &signs, 3, |rng| match rng.u8(..12) {
        0 if depth < 3 => format!("({})", expr(rng, depth + 1)),
        1 | 2 if depth < 3 => {
            format!("{}({})", name(rng), joined(rng.usize(..3), ", ", || expr(rng, depth + 1)))
        }
        3 => format!("{}.{}", name(rng), name(rng)),
        4 => format!("\"{} {}\"", word(rng), word(rng)),
        5..8 => rng.u16(..1000).to_string(),
        8 => format!("-{}", name(rng)),
        _ => name(rng),
    })
}

fn nested(rng: &mut Rng, depth: usize) -> String {
    let (indent, value) = ("    ".repeat(depth), expr(rng, 0));
    let block = |rng: &mut Rng| {
        format!("{{\n{}{indent}}}", joined(rng.usize(1..4), "", || nested(rng, depth + 1)))
    };
    let text = match rng.u8(..10) {
        0 if depth < 3 => format!("if {value} {}", block(rng)),
        1 if depth < 3 => format!("if {value} {} else {}", block(rng), block(rng)),
        2 if depth < 3 => format!("while {value} {}", block(rng)),
        3 => format!("return {value};"),
        4 | 5 => format!("{value}; // {}", word(rng)),
        _ => format!("let {} = {value};", name(rng)),
    };
    format!("{indent}{text}\n")
}

/// A statement, with others inside it.
pub fn statement(rng: &mut Rng) -> String {
    nested(rng, 0)
}

fn setting(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..10) {
        0 => rng.bool().to_string(),
        1 | 2 => rng.i16(..).to_string(),
        3 => format!("{}.{}", rng.i8(..), rng.u8(..)),
        4 if depth < 2 => format!("[{}]", joined(rng.usize(..5), ", ", || setting(rng, depth + 1))),
        5 => format!(r#""{}\n{} \"{}\"""#, word(rng), word(rng), word(rng)),
        _ => format!("\"{}\"", joined(rng.usize(1..4), " ", || word(rng))),
    }
}

/// A heading and its settings.
pub fn section(rng: &mut Rng) -> String {
    let comment = |rng: &mut Rng| if rng.u8(..8) == 0 { " # why" } else { "" };
    let lines = joined(rng.usize(1..8), "", || {
        format!("{} = {}{}\n", word(rng), setting(rng, 0), comment(rng))
    });
    format!("[{}]\n{lines}\n", word(rng))
}

fn terms(rng: &mut Rng, depth: u8) -> String {
    chain(rng, &["+", "-", "*", "/"], if depth == 0 { 10 } else { 4 }, |rng| match rng.u8(..8) {
        0 if depth < 3 => format!("({})", terms(rng, depth + 1)),
        1 => format!("{}.{}", rng.u8(..), rng.u8(..)),
        _ => rng.u16(1..1000).to_string(),
    })
}

/// Arithmetic and its `;`.
pub fn sum(rng: &mut Rng) -> String {
    terms(rng, 0) + "; "
}
