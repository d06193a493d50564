//! The symbols of SRE that stand for a set, an anchor or a whole pattern.

use super::ready_made;
use crate::set::{CharSet, named};
use repeg_runtime::__private::regex::Anchor;

/// The names of each set. The first is that of the predefined class, where there is one.
const SETS: [&[&str]; 15] = [
    &["any"],
    &["nonl"],
    &["ascii"],
    &["blank"],
    &["lower", "lower-case"],
    &["upper", "upper-case"],
    &["alpha", "alphabetic"],
    &["digit", "numeric", "num"],
    &["alnum", "alphanumeric", "alphanum"],
    &["punct", "punctuation"],
    &["graph", "graphic"],
    &["space", "whitespace", "white"],
    &["print", "printing"],
    &["cntrl", "control"],
    &["xdigit", "hex-digit"],
];

pub const ANCHORS: [(&str, Anchor); 7] = [
    ("bos", Anchor::Start),
    ("eos", Anchor::End),
    ("bol", Anchor::LineStart),
    ("eol", Anchor::LineEnd),
    ("bow", Anchor::WordStart),
    ("eow", Anchor::WordEnd),
    ("nwb", Anchor::NoBoundary),
];

/// Each pattern's name, and its source in POSIX syntax. None has a group or makes a pattern take the
/// first match.
fn patterns() -> impl Iterator<Item = (&'static str, &'static str)> {
    let own = [("epsilon", ""), ("word", r"\<\w+\>"), ("grapheme", r"\P{M}\p{M}*")];
    own.into_iter().chain(ready_made::patterns())
}

/// The source of the pattern with this name.
pub fn pattern(name: &str) -> Option<&'static str> {
    patterns().find(|pattern| pattern.0 == name).map(|pattern| pattern.1)
}

/// Every symbol that is an SRE.
pub fn names() -> impl Iterator<Item = &'static str> {
    let sets = SETS.iter().flat_map(|names| names.iter().copied());
    sets.chain(ANCHORS.map(|anchor| anchor.0))
        .chain(patterns().map(|pattern| pattern.0))
        .chain(["commit"])
}

/// The set with this name.
pub fn set(name: &str, bytes: bool, unicode: bool) -> Option<CharSet> {
    match SETS.iter().find(|names| names.contains(&name))?[0] {
        "any" => Some(CharSet::any(bytes)),
        "nonl" => Some(CharSet::range(10, 10).complement(bytes)),
        "ascii" => Some(CharSet::range(0, 0x7F)),
        "blank" => Some(CharSet::new([(9, 9), (32, 32)])),
        name => named::predefined(name, bytes, unicode),
    }
}
