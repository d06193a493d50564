//! Replacing, splitting and streams.

use repeg::{Groups, Match, Pattern, Regex, regex};
use std::cell::Cell;

#[test]
fn templates_and_closures_read_groups() {
    fn check<P: for<'i> Pattern<Subject = str, Output<'i> = Groups<'i>>>(pair: &P) {
        assert_eq!(pair.replace_all("a=1, b=", "%2:%{key}[%0]").unwrap(), "1:a[a=1], :b[b=]");
        let upper = |_: Match, groups: Groups| groups.name("key").unwrap().text().to_uppercase();
        assert_eq!(pair.replace("x a=1 b=2", upper).unwrap(), "x A b=2");
        for template in ["%3", "%{value}"] {
            assert!(pair.replace("nothing", template).is_err(), "{template}");
        }
    }
    check(&regex!(r"(?<key>\w)=(\d)?"));
    check(&Regex::new(r"(?<key>\w)=(\d)?").unwrap());
}

#[test]
fn splitting_keeps_empty_pieces() {
    let pieces: Result<Vec<_>, _> = regex!(r"\s*,\s*").split("a , b,,c").collect();
    assert_eq!(pieces.unwrap(), ["a", "b", "", "c"]);
    assert_eq!(regex!("x*").replace_all("aé", "-").unwrap(), "-a-é-");
}

#[test]
fn groups_are_the_same_wherever_a_stream_is_cut() {
    fn check<P: for<'i> Pattern<Subject = str, Output<'i> = Groups<'i>>>(pattern: &P) {
        let subject = "zzé=1234; ab=5;\nab=ab; é=";
        let spans = |groups: Groups| {
            groups.iter().map(|group| Some((group?.range(), group?.text().to_string()))).collect()
        };
        let wanted: Vec<Vec<_>> =
            pattern.captures_iter(subject).map(|found| spans(found.unwrap().1)).collect();
        assert!(!wanted.is_empty());
        for length in 1..subject.len() {
            let (mut stream, mut found) =
                (pattern.stream_chunks(subject.as_bytes().chunks(length)), Vec::new());
            while let Some((_, groups)) = stream.next_captures().unwrap() {
                found.push(spans(groups));
            }
            assert_eq!(found, wanted, "in chunks of {length}");
        }
    }
    check(&regex!(r"(é|ab)=(\d+)"));
    check(&regex!(r"(?m)^(.*)=(.*)\b"));
    check(&regex!(r"(?<=(z+é=))\d|(\w+)=\2|=$"));
    check(&Regex::dao("%w*(%w+)%b=;").unwrap());
}

#[test]
fn groups_count_from_the_start_of_a_long_stream() {
    let (pattern, chunks) = (regex!(r"^x|=(\d+)"), std::iter::repeat_n("x".repeat(1000), 1000));
    let mut stream = pattern.stream_chunks(chunks.chain(["=12".into()]));
    assert_eq!(stream.next_captures().unwrap().unwrap().1.get(0).unwrap().range(), 0..1);
    assert_eq!(
        stream.next_captures().unwrap().unwrap().1.get(1).unwrap().range(),
        1_000_001..1_000_003
    );
}

#[test]
fn a_record_is_returned_once_its_last_byte_has_arrived() {
    for source in [r"(.*)b\n", r"(?=a)(.*?)\n"] {
        let (regex, reads) = (Regex::new(source).unwrap(), Cell::new(0));
        let mut stream = regex.stream_chunks(
            ["a", "b\n", "ab\n"].into_iter().inspect(|_| reads.set(reads.get() + 1)),
        );
        assert_eq!(stream.next_record().unwrap().unwrap().get(0).unwrap().text(), "ab\n");
        assert_eq!(reads.get(), 2, "{source}");
    }
}
