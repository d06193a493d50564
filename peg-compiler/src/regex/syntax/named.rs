//! The symbols of SRE that stand for a set, an anchor or a whole pattern.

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

/// Patterns in POSIX syntax. None has a group or makes a pattern take the first match.
pub const PATTERNS: [(&str, &str); 13] = [
    ("epsilon", ""),
    ("word", r"\<\w+\>"),
    ("grapheme", r"\P{M}\p{M}*"),
    ("newline", r"\r\n|[\r\n]"),
    ("integer", "[+-]?[0-9]+"),
    ("real", r"[+-]?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"),
    ("string", r#""(?:[^"\\]|\\(?s:.))*""#),
    ("symbol", r"[a-zA-Z!$%&*/:<=>?^_~][a-zA-Z!$%&*/:<=>?^_~0-9+.@-]*|\.\.\.|[+-]"),
    (
        "ipv4-address",
        r"(?:(?:25[0-5]|2[0-4][0-9]|[01]?[0-9]{1,2})\.){3}(?:25[0-5]|2[0-4][0-9]|[01]?[0-9]{1,2})",
    ),
    (
        "ipv6-address",
        "(?:H:){7}(?:H|:)|::(?:H(?::H){0,6})?|H::(?:H(?::H){0,5})?|(?:H:){2}:(?:H(?::H){0,4})?\
         |(?:H:){3}:(?:H(?::H){0,3})?|(?:H:){4}:(?:H(?::H){0,2})?|(?:H:){5}:(?:H(?::H)?)?|(?:H:){6}:H?",
    ),
    ("domain", r"(?:[0-9a-zA-Z]+(?:-+[0-9a-zA-Z]+)*\.)+[a-zA-Z][0-9a-zA-Z]*(?:-+[0-9a-zA-Z]+)*"),
    ("email", r"[0-9a-zA-Z_][0-9a-zA-Z_.+%-]*@(*'domain)"),
    (
        "http-url",
        "(?i:https?)://[0-9a-zA-Z]+(?:(?:-+|\\.)[0-9a-zA-Z]+)*(?::[0-9]+)?\
         (?:/|[/?#][0-9a-zA-Z/_~#@$&*+=%.,;:!?'-]*[0-9a-zA-Z/_~#@$&*+=%-])?",
    ),
];

/// The source of the pattern with this name.
pub fn pattern(name: &str) -> Option<String> {
    let (_, source) = PATTERNS.iter().find(|pattern| pattern.0 == name)?;
    // `H` is one group of an IPv6 address.
    Some(source.replace('H', "(?:[0-9a-fA-F]{1,4})"))
}

/// Every symbol that is an SRE.
pub fn names() -> impl Iterator<Item = &'static str> {
    let sets = SETS.iter().flat_map(|names| names.iter().copied());
    sets.chain(ANCHORS.map(|anchor| anchor.0))
        .chain(PATTERNS.map(|pattern| pattern.0))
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
