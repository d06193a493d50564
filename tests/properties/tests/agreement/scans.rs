//! Each kind of scan, from every offset of a 64-byte block, over every length up to two blocks.

use crate::compare::PLAIN;
use repeg::{Limits, Pattern, Peg, Value, peg};

/// Calls `check` with subjects that hold `'~'^offset member^length stop '~'^tail`, and the run's end.
fn sweep(member: &str, stop: &str, check: impl Fn(&str, usize)) {
    for offset in 0..64 {
        for length in 1..=132 / member.len() {
            // The tail takes every length as the offset does, and is often absent.
            let tail = (offset + length) % 96;
            let tail = if tail < 66 { stop.to_owned() + &"~".repeat(tail) } else { String::new() };
            let subject = "~".repeat(offset) + &member.repeat(length) + &tail;
            check(&subject, offset + length * member.len());
        }
    }
}

macro_rules! runs {
    ($($name:ident: $source:literal, $member:literal, $stop:literal;)*) => {$(
        #[test]
        fn $name() {
            let (generated, dynamic) = (peg!($source), Peg::new($source).unwrap());
            sweep($member, $stop, |subject, end| {
                let plain = repeg::Input::new(subject).limits(PLAIN);
                let usual = plain.clone().limits(Limits::new());
                let ends = [generated.match_len(usual), generated.match_len(plain), dynamic.match_len(subject)];
                assert_eq!(ends, [Ok(Some(end)), Ok(Some(end)), Ok(Some(end))], "{subject:?}");
                let found = generated.find(subject).unwrap().map(|found| found.range());
                assert_eq!(found, Some(0..end), "{subject:?}");
            });
        }
    )*};
}

runs! {
    white_space_ends_where_it_does: "'~'* %s*", "\n", "!";
    digits_end_where_they_do: "'~'* %d+", "9", ":";
    a_word_ends_where_it_does: "'~'* [a-zA-Z_]+", "z", "é";
    a_scattered_class_ends_where_it_does: "'~'* [acegikmoqsuw13]*", "w", "v";
    a_string_ends_where_it_does: "'~'* [^\"~]*", "é", "\"";
    a_comment_ends_where_it_does: "'~'* (!'*/' .)*", "*", "*/";
}

#[test]
fn fields_end_where_they_do() {
    let fields = peg!("({[^,]*} ',')* {.*}");
    sweep("a", ",", |subject, _| {
        let subject = subject.replacen("~a", ",a", 1);
        let values = fields.parse(&subject).unwrap();
        assert!(values.iter().map(Value::as_str).eq(subject.split(',').map(Some)), "{subject:?}");
    });
}

#[test]
fn a_search_finds_a_match_at_every_offset() {
    macro_rules! search {
        ($($source:literal $text:literal)*) => {$({
            let (generated, dynamic) = (peg!($source), Peg::new($source).unwrap());
            for (offset, tail) in (0..132).flat_map(|offset| (0..34).map(move |tail| (offset, tail))) {
                let subject = "~".repeat(offset) + $text + &"~".repeat(tail);
                for found in [generated.find(&subject), dynamic.find(&subject)] {
                    let range = found.unwrap().map(|found| found.range());
                    assert_eq!(range, Some(offset..offset + $text.len()), "{subject:?}");
                }
            }
        })*};
    }
    search! {
        "'needle'" "needle"
        "'one' / 'two' / 'three' / 'four'" "four"
        "[a-z]" "m"
        "%a [#@]" "a@"
        "%a+ '=='" "abc=="
    }
}
