//! What the manuals of LPeg, irregex and Dao search, replace, split and extract, in `re` syntax.

use crate::texts;
use repeg::{Input, Match, Pattern, peg};
use std::collections::HashMap;

#[test]
fn lpeg_finds_splits_and_substitutes() {
    assert_eq!(peg!("[0-9]+").find("the number 423 is odd").unwrap().unwrap().range(), 11..14);
    assert_eq!(
        texts(peg!("%a+").find_iter("the number 423 is odd")),
        ["the", "number", "is", "odd"]
    );
    assert_eq!(peg!("'world'").find("hello world!").unwrap().unwrap().range(), 6..11);
    assert_eq!(peg!("<! %a 'or'").find("world or").unwrap().unwrap().range(), 6..8);
    assert_eq!(
        peg!("','").split("a,b,,c").collect::<Result<Vec<_>, _>>().unwrap(),
        ["a", "b", "", "c"]
    );
    let vowel = peg!("[aeiou]");
    assert_eq!(vowel.replace_all("hello World", ".").unwrap(), "h.ll. W.rld");
    assert_eq!(vowel.replace_all("hello", |m: Match| m.text().to_uppercase()).unwrap(), "hEllO");
    assert_eq!(vowel.replace_all("hello", HashMap::from([("e", "3")])).unwrap(), "h3llo");
}

#[test]
fn irregex_searches() {
    macro_rules! searches {
        ($($source:tt: [$($found:literal),*], [$($missed:literal),*];)*) => {$(
            let pattern = peg!($source);
            $(assert!(pattern.find($found).unwrap().is_some(), "{} in {}", $source, $found);)*
            $(assert!(pattern.find($missed).unwrap().is_none(), "{} in {}", $source, $missed);)*
        )*};
    }
    searches! {
        "'needle'": ["hayneedlehay"], ["haynEEdlehay"];
        "%i 'foobar'": ["abcFOOBARdef"], [];
        "%i 'SMALL' 'BIG'": ["smallBIGsmall"], [];
        "%i 'small' 'big'": [], ["smallBIGsmall"];
        "'one' %s 'two' %s 'three'": ["one two three"], [];
        "'eeney' / 'meeney' / 'miney'": ["meeney"], ["moe"];
        "'match' 'es'? '!'": ["matches!", "match!"], ["matche!"];
        "'<' [^>]* '>'": ["<html>", "<>"], ["<html"];
        "'<' [^>]+ '>'": ["<html>", "<a>"], ["<>"];
        "'<' [^>]^+3 '>'": ["<table>", "<pre>"], ["<tr>"];
        "'<' [^>]^4 '>'": ["<html>"], ["<table>"];
        "(%d %d^-2 '.')^3 %d %d^-2": ["192.168.1.10"], ["192.0168.1.10"];
        "<! %w 'foo' !%w": ["**foo**", "foo!"], ["xfoo", "foox"];
        "'regular' &' expression'": ["regular expression"], ["regular guy"];
    }
}

#[test]
fn irregex_replaces_extracts_folds_and_searches_a_rope() {
    let vowel = peg!("[aeiou]");
    assert_eq!(vowel.replace("hello world", "*").unwrap(), "h*llo world");
    assert_eq!(vowel.replace_all("hello world", "*").unwrap(), "h*ll* w*rld");
    assert_eq!(texts(vowel.find_iter("hello world")), ["e", "o", "o"]);
    let between: Result<Vec<_>, _> = vowel.split("hello world").collect();
    assert_eq!(between.unwrap(), ["h", "ll", " w", "rld"]);
    let (needle, rope) = (peg!("'needle'"), ["hayne", "", "ed", "lehay"]);
    assert_eq!(needle.find_in_chunks(rope).next().unwrap().unwrap().range(), 3..9);
    let sum = peg!("{%d+}" as u32).stream_chunks(["1", "0 2", "0"]).fold(0, |sum, _, n| sum + n);
    assert_eq!(sum, Ok(30));
}

#[test]
fn dao_finds_extracts_captures_and_changes() {
    let (subject, digits) = ("abc123def456", peg!("%d+"));
    let ranges: Vec<_> = digits.find_iter(subject).map(|m| m.unwrap().range()).collect();
    assert_eq!(ranges, [3..6, 9..12]);
    assert_eq!(digits.find_iter(subject).nth(1).unwrap().unwrap().text(), "456");
    assert_eq!(digits.find(Input::new(subject).range(4..)).unwrap().unwrap().text(), "23");
    let pieces: Vec<_> =
        digits.pieces(subject).map(Result::unwrap).map(|p| (p.text(), p.is_match())).collect();
    assert_eq!(pieces, [("abc", false), ("123", true), ("def", false), ("456", true)]);
    let (found, parts) = peg!("{%a+} {%d+}" as _).captures(subject).unwrap().unwrap();
    assert_eq!((found.text(), parts), ("abc123", ("abc", "123")));

    let (changed, count) = peg!("{%a+}").replace_some(subject, .., "==%1==").unwrap();
    assert_eq!((&*changed, count), ("==abc==123==def==456", 2));
    let mask = peg!("'==' %d+ '=='");
    assert_eq!(texts(digits.find_inside(&*changed, &mask)), ["123"]);
    assert_eq!(texts(digits.find_outside(&*changed, &mask)), ["456"]);
}
