//! Regular expressions in their three syntaxes, in the macros and at run time.
#![cfg(all(feature = "dynamic", feature = "macros"))]
#![allow(clippy::invalid_regex, reason = "clippy takes this crate for the regex crate")]

/// Checks what `find` gives on each subject, for a macro's pattern and for the same at run time.
macro_rules! finds {
    ($macro:ident; $($(#[$option:ident])* $source:literal: $($subject:literal => $found:expr),+;)*) => {$(
        let syntax = match stringify!($macro) {
            "sre" => repeg::Syntax::Sre,
            "dao" => repeg::Syntax::Dao,
            _ => repeg::Syntax::Posix,
        };
        let regex = repeg::RegexOptions::new().syntax(syntax)$(.$option(true))*.compile($source).unwrap();
        let compiled = repeg::$macro!($(#[$option])* $source);
        crate::check(&regex, &|subject| crate::found(&compiled, subject), &[$(($subject, $found.into())),+]);
    )*};
}

mod automata;
mod dao;
mod embedding;
mod errors;
mod groups;
mod irregex_manual;
mod limits;
mod posix;
mod sre;
mod text;

use repeg::{Groups, Pattern, Regex};

fn found<'i>(pattern: &impl Pattern<Subject = str>, subject: &'i str) -> Option<&'i str> {
    pattern.find(subject).unwrap().map(|found| found.text())
}

fn check(regex: &Regex, compiled: &dyn Fn(&str) -> Option<&str>, rows: &[(&str, Option<&str>)]) {
    for &(subject, wanted) in rows {
        assert_eq!(found(regex, subject), wanted, "{regex:?} on {subject:?}");
        assert_eq!(compiled(subject), wanted, "the macro of {regex:?} on {subject:?}");
    }
}

/// The text of each group, with `-` for one that took no part.
fn texts<'i>(groups: &Groups<'i>) -> Vec<&'i str> {
    groups.iter().map(|group| group.map_or("-", |group| group.text())).collect()
}

fn captured<'i>(regex: &Regex, subject: &'i str) -> Vec<&'i str> {
    regex.captures(subject).unwrap().map_or(Vec::new(), |(_, groups)| texts(&groups))
}
