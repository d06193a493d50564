//! Assignments to Unicode identifiers, in rust-peg with `unicode-ident`.

use crate::digest::{list, member, text};
use unicode_ident::{is_xid_continue, is_xid_start};

/// `name = term + term …;`
pub type Assignment<'i> = (&'i str, Vec<&'i str>);

/// The digest of some assignments.
pub fn digest(all: &[Assignment<'_>]) -> u64 {
    list(all.iter().map(|(name, terms)| member(name, list(terms.iter().map(|term| text(term))))))
}

/// The assignments of a file.
pub fn parse(subject: &str) -> Option<Vec<Assignment<'_>>> {
    grammar::file(subject).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule file() -> Vec<Assignment<'input>> = _ all:assignment()* { all }
        rule assignment() -> Assignment<'input>
            = name:name() "=" _ terms:name() ++ ("+" _) ";" _ { (name, terms) }
        rule name() -> &'input str
            = name:$(quiet! { [c if is_xid_start(c)] [c if is_xid_continue(c)]* }) _ { name }
        rule _ = quiet! { [' ' | '\n']* }
    }
}
