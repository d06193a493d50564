//! Searches that would be quadratic if each start walked the same run again, and huge offsets.

use repeg::{Pattern, peg};

/// Each pattern fails on a megabyte of `unit`, and then matches `tail` after it.
macro_rules! after_a_long_failure {
    ($($source:tt, $unit:literal, $tail:literal;)*) => {$({
        let long = $unit.repeat(1_000_000 / $unit.len()) + "#";
        let subject = long.clone() + $tail;
        let expected = Some(long.len()..subject.len());
        let found = peg!($source).captures(&subject).unwrap();
        assert_eq!(found.as_ref().map(|found| found.0.range()), expected, "{}", $source);
        assert_eq!(found.unwrap().1, peg!($source).parse($tail).unwrap());
        #[cfg(feature = "dynamic")]
        {
            let found = repeg::Peg::new($source).unwrap().find(&subject).unwrap();
            assert_eq!(found.map(|found| found.range()), expected, "{}", $source);
        }
    })*};
}

#[test]
fn a_search_does_not_walk_a_failed_run_again() {
    after_a_long_failure! {
        "%a+ [!?]", "a", "ab!";
        "%a %w* '!'", "a", "a1!";
        "'a'+ '!' / %a+ '?'", "a", "ab?";
        "%unicode::L+ '!'", "é", "éa!";
        "('a' %a)+ '!'", "a", "abac!";
        "({%a+} ' ')+ '!'", "word ", "one two !";
        "'<' (!'-->' [^#])* '-->'", "<", "<a-->";
    }
}

#[test]
fn a_search_by_an_inner_part_does_not_walk_a_failed_run_again() {
    let subject = "ab".repeat(500_000) + "aQ@1 abQ@1";
    let found = peg!("([a-e] 'b')+ 'Q@' %d").find(&subject).unwrap();
    assert_eq!(found.map(|found| found.range()), Some(subject.len() - 5..subject.len()));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn offsets_past_four_gibibytes_are_right() {
    const START: usize = (1 << 32) + 5;
    // Zeroed pages take no memory until they are written.
    let mut subject = vec![0_u8; START + 100];
    subject[START + 10..][..5].copy_from_slice(b"ab=12");
    let pattern = peg!(
        #[bytes]
        "{%a+} '=' {} {%d+}" as (&[u8], usize, u8)
    );
    let (found, output) =
        pattern.captures(repeg::Input::new(&subject).range(START..)).unwrap().unwrap();
    assert_eq!((found.range(), output), (START + 10..START + 15, (&b"ab"[..], START + 13, 12)));
}
