//! The sets that have names: the classes of the C locale, Unicode's properties, and case folding.

use super::CharSet;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use std::sync::OnceLock;

/// Each predefined class: its letter, its name, its members in the C locale as pairs of bounds,
/// and its members under `#[unicode]`.
const CLASSES: [(&str, &str, &str, &str); 11] = [
    ("a", "alpha", "AZaz", r"\p{Alphabetic}"),
    ("c", "cntrl", "\0\x1F\x7F\x7F", r"\p{Cc}"),
    ("d", "digit", "09", r"\p{Nd}"),
    ("g", "graph", "!~", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("l", "lower", "az", r"\p{Lowercase}"),
    ("p", "punct", "!/:@[`{~", r"[\p{P}!-/:-@\[-`{-~]"),
    ("s", "space", "\t\r  ", r"\p{White_Space}"),
    ("u", "upper", "AZ", r"\p{Uppercase}"),
    ("w", "alnum", "09AZaz", r"[\p{Alphabetic}\p{Nd}]"),
    ("x", "xdigit", "09AFaf", r"[0-9A-Fa-f]"),
    ("", "print", " ~", r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]"),
];

const CHARACTERS: [(&str, char); 3] = [("nl", '\n'), ("cr", '\r'), ("tab", '\t')];

/// The long names of the predefined classes.
pub fn predefined_names<'a>() -> impl Iterator<Item = &'a str> {
    CLASSES.iter().map(|class| class.1).chain(CHARACTERS.iter().map(|character| character.0))
}

/// The class `%name`. A capital letter is the complement of its class, among bytes if `bytes`.
pub fn predefined(name: &str, bytes: bool, unicode: bool) -> Option<CharSet> {
    if let Some(&(_, character)) = CHARACTERS.iter().find(|character| character.0 == name) {
        return Some(CharSet::range(character.into(), character.into()));
    }
    let is_complement = name.len() == 1 && name.as_bytes()[0].is_ascii_uppercase();
    let is_named = |class: &(&str, &str, &str, &str)| {
        class.1 == name || name.len() == 1 && class.0.eq_ignore_ascii_case(name)
    };
    let index = CLASSES.iter().position(is_named)?;
    let (_, _, bounds, wide) = CLASSES[index];
    let set = if unicode {
        static WIDE: [OnceLock<Option<CharSet>>; CLASSES.len()] =
            [const { OnceLock::new() }; CLASSES.len()];
        WIDE[index].get_or_init(|| unicode_class(wide)).clone()?
    } else {
        CharSet::new(bounds.as_bytes().chunks(2).map(|pair| (pair[0].into(), pair[1].into())))
    };
    Some(if is_complement { set.complement(bytes && !unicode) } else { set })
}

/// The general category, script or binary property with this name, in any of Unicode's spellings.
pub fn property(name: &str) -> Option<CharSet> {
    unicode_class(&format!(r"\p{{{name}}}"))
}

fn unicode_class(pattern: &str) -> Option<CharSet> {
    match regex_syntax::parse(pattern).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(from_unicode(class)),
        HirKind::Literal(literal) => {
            let code = std::str::from_utf8(&literal.0).ok()?.chars().next()?.into();
            Some(CharSet::range(code, code))
        }
        _ => None,
    }
}

fn from_unicode(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}

/// The characters that may have another case.
pub fn cased() -> &'static CharSet {
    static CASED: OnceLock<CharSet> = OnceLock::new();
    CASED.get_or_init(|| property("Changes_When_Casemapped").unwrap_or_default())
}

/// `set` with every other case of its members: by Unicode's simple case folding, or for ASCII
/// letters alone if `ascii_only`.
pub fn ignoring_case(set: &CharSet, ascii_only: bool) -> CharSet {
    if ascii_only {
        let letters = set.ascii().bytes().filter(u8::is_ascii_alphabetic);
        return set.union(&CharSet::new(
            letters.map(|letter| (u32::from(letter ^ 32), u32::from(letter ^ 32))),
        ));
    }
    // Folding visits each member, and a short source can name a million.
    let characters = match set.len() {
        ..=256 => set.minus(&CharSet::range(0xD800, 0xDFFF)),
        _ if cased().is_within(set) => return set.clone(),
        _ => set.intersection(cased()),
    };
    let ranges = characters.ranges().iter().filter_map(|&(first, last)| {
        Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    });
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    set.union(&from_unicode(&class))
}

/// The UTF-8 encodings of the members of `set`, each as a sequence of byte ranges. Surrogates are
/// encoded like any other code, as LPeg's `utfR` takes them.
pub fn utf8_sequences(set: &CharSet) -> Vec<Vec<(u8, u8)>> {
    let mut sequences = Vec::new();
    for &(first, last) in set.minus(&CharSet::range(0xD800, 0xDFFF)).ranges() {
        if let (Some(first), Some(last)) = (char::from_u32(first), char::from_u32(last)) {
            for sequence in regex_syntax::utf8::Utf8Sequences::new(first, last) {
                sequences.push(
                    sequence.as_slice().iter().map(|range| (range.start, range.end)).collect(),
                );
            }
        }
    }
    let surrogates = set.intersection(&CharSet::range(0xD800, 0xDFFF));
    for block in 0xA0..=0xBF_u8 {
        let base = 0xD000 | u32::from(block & 0x3F) << 6;
        for &(first, last) in surrogates.intersection(&CharSet::range(base, base + 63)).ranges() {
            sequences.push(vec![
                (0xED, 0xED),
                (block, block),
                (first as u8 & 0x3F | 0x80, last as u8 & 0x3F | 0x80),
            ]);
        }
    }
    sequences
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_characters_that_change_when_casemapped_have_other_cases() {
        let others = regex_syntax::parse(r"\P{Changes_When_Casemapped}").unwrap();
        let HirKind::Class(Class::Unicode(others)) = others.kind() else { panic!("no class") };
        let mut folded = ClassUnicode::new(others.iter().copied());
        folded.case_fold_simple();
        assert!(folded == *others);
    }
}
