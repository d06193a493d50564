//! Calls whose every name is tested against the reserved words, in rust-peg.

use crate::digest::{list, member, text};

/// `name = callee(argument, …);`
pub type Declaration<'i> = (&'i str, &'i str, Vec<&'i str>);

/// The test that both sides make.
#[inline]
pub fn is_reserved(word: &str) -> bool {
    matches!(word, "if" | "else" | "for" | "while" | "let" | "fn" | "return" | "match" | "struct")
}

/// The digest of some declarations.
pub fn digest(all: &[Declaration<'_>]) -> u64 {
    list(all.iter().map(|(name, callee, arguments)| {
        member(name, member(callee, list(arguments.iter().map(|argument| text(argument)))))
    }))
}

/// The declarations of a file.
pub fn parse(subject: &str) -> Option<Vec<Declaration<'_>>> {
    grammar::file(subject).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule file() -> Vec<Declaration<'input>> = _ all:declaration()* { all }
        rule declaration() -> Declaration<'input>
            = name:name() "=" _ callee:name() "(" _ arguments:name() ** ("," _) ")" _ ";" _ {
                (name, callee, arguments)
            }
        rule name() -> &'input str = word:$(['a'..='z' | '_'] ['a'..='z' | '0'..='9' | '_']*) _ {?
            if is_reserved(word) { Err("a name") } else { Ok(word) }
        }
        rule _ = quiet! { [' ' | '\n']* }
    }
}
