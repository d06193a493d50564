//! A lexer of 50 keywords and 40 operators.

use crate::inputs::{joined, pick, word};
use fastrand::Rng;
use peers::plain::lexer::{FIXED, Token, Token::*};
use repeg::peg;

peg! {
    pub grammar Lexer {
        file: Vec<Token<'i>> <- space {| (token space)* |}
        token: Token<'i> <- keyword / operator
            / { [a-z A-Z _] [a-z A-Z 0-9 _]* } -> Token::Name
            / { %d+ } -> Token::Number
            / { '"' [^ '"']* '"' } -> Token::Text
        keyword: Token<'i> <-
            w<"as"> -> { As } / w<"async"> -> { Async } / w<"await"> -> { Await }
            / w<"break"> -> { Break } / w<"case"> -> { Case } / w<"catch"> -> { Catch }
            / w<"class"> -> { Class } / w<"const"> -> { Const } / w<"continue"> -> { Continue }
            / w<"default"> -> { Default } / w<"defer"> -> { Defer } / w<"do"> -> { Do }
            / w<"else"> -> { Else } / w<"enum"> -> { Enum } / w<"export"> -> { Export }
            / w<"extends"> -> { Extends } / w<"false"> -> { False } / w<"final"> -> { Final }
            / w<"finally"> -> { Finally } / w<"fn"> -> { Fn } / w<"for"> -> { For }
            / w<"from"> -> { From } / w<"if"> -> { If } / w<"impl"> -> { Impl }
            / w<"import"> -> { Import } / w<"in"> -> { In } / w<"interface"> -> { Interface }
            / w<"let"> -> { Let } / w<"loop"> -> { Loop } / w<"match"> -> { Match }
            / w<"mod"> -> { Mod } / w<"mut"> -> { Mut } / w<"new"> -> { New }
            / w<"null"> -> { Null } / w<"private"> -> { Private } / w<"pub"> -> { Pub }
            / w<"return"> -> { Return } / w<"self"> -> { This } / w<"static"> -> { Static }
            / w<"struct"> -> { Struct } / w<"super"> -> { Super } / w<"switch"> -> { Switch }
            / w<"throw"> -> { Throw } / w<"trait"> -> { Trait } / w<"true"> -> { True }
            / w<"try"> -> { Try } / w<"type"> -> { Type } / w<"use"> -> { Use }
            / w<"while"> -> { While } / w<"yield"> -> { Yield }
        operator: Token<'i> <-
            "<<=" -> { ShlSet } / ">>=" -> { ShrSet } / "..." -> { Ellipsis } / "==" -> { Equal }
            / "!=" -> { Unequal } / "<=" -> { AtMost } / ">=" -> { AtLeast } / "&&" -> { AndAlso }
            / "||" -> { OrElse } / "<<" -> { Shl } / ">>" -> { Shr } / "+=" -> { AddSet }
            / "-=" -> { SubSet } / "*=" -> { MulSet } / "/=" -> { DivSet } / "->" -> { Arrow }
            / "=>" -> { FatArrow } / "::" -> { Path } / ".." -> { Range } / "+" -> { Add }
            / "-" -> { Sub } / "*" -> { Mul } / "/" -> { Div } / "%" -> { Rem } / "=" -> { Set }
            / "<" -> { Less } / ">" -> { Greater } / "!" -> { Not } / "&" -> { And } / "|" -> { Or }
            / "(" -> { Open } / ")" -> { Close } / "[" -> { OpenList } / "]" -> { CloseList }
            / "{" -> { OpenBlock } / "}" -> { CloseBlock } / "," -> { Comma } / ";" -> { Semicolon }
            / ":" -> { Colon } / "." -> { Dot }
        w<word> <- word ![a-z A-Z 0-9 _]
        space <- ([' ' '\n'] / "//" [^ '\n']*)*
    }
}

/// A line of tokens in no order.
pub fn line(rng: &mut Rng) -> String {
    let token = |rng: &mut Rng| match rng.u8(..20) {
        0..4 => pick(rng, &FIXED[..50]).into(),
        4..12 => pick(rng, &FIXED[50..]).into(),
        12..18 => word(rng),
        18 => rng.u32(..5000).to_string(),
        _ => format!("\"{} {}\"", word(rng), word(rng)),
    };
    let comment = if rng.u8(..8) == 0 { format!(" // {}", word(rng)) } else { String::new() };
    let indent = "    ".repeat(rng.usize(..4));
    format!("{indent}{}{comment}\n", joined(rng.usize(1..14), " ", || token(rng)))
}
