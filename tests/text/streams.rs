//! What only streams have: reading, writing, their limits and their errors.

use repeg::{Cursor, Error, ErrorKind, Limits, Match, Pattern, Values, peg};
use std::cell::Cell;
use std::collections::{HashMap, VecDeque};
use std::error::Error as _;
use std::io::{self, Read};
use std::iter::{once, repeat_n};

/// A reader that gives one prepared result for each call, and panics if it is asked for more.
struct Script(VecDeque<io::Result<&'static [u8]>>);

fn script<const N: usize>(reads: [Result<&'static str, io::ErrorKind>; N]) -> Script {
    Script(reads.map(|read| read.map(str::as_bytes).map_err(io::Error::from)).into())
}

impl Read for Script {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("a real reader would block here")?.read(room)
    }
}

fn place(error: &Error) -> (ErrorKind, usize, usize, usize) {
    (error.kind(), error.offset(), error.line(), error.column())
}

#[test]
fn a_match_is_found_wherever_two_chunks_meet() {
    let (pattern, subject) = (peg!("'é=' [0-9]+"), "zzé=1234;".as_bytes());
    for cut in 0..=subject.len() {
        let found = pattern.find_in_chunks([&subject[..cut], &subject[cut..]]);
        assert_eq!(found.map(|m| m.unwrap().range()).collect::<Vec<_>>(), vec![2..9; 1], "{cut}");
    }
}

#[test]
fn chunks_are_anything_that_gives_bytes() {
    let word = peg!("%a+");
    let owned = vec![String::from("a"), String::from("b c")];
    assert_eq!(word.find_in_chunks(&owned).count(), 2);
    assert_eq!(word.find_in_chunks(owned).count(), 2);
    assert_eq!(word.find_in_chunks(b"ab c".chunks(3).map(<[u8]>::to_vec)).count(), 2);
    assert_eq!(
        word.find_in_chunks(std::iter::repeat("a ")).nth(1000).unwrap().unwrap().range(),
        2000..2001
    );
}

#[test]
fn no_more_is_read_than_the_attempt_needs() {
    let line = peg!("{%d+} %nl" as u32);
    let mut stream = line.stream_reader(script([Ok("1\n2"), Ok("3"), Ok("\n4\n")]));
    assert_eq!([(); 3].map(|()| stream.next_record().unwrap()), [Some(1), Some(23), Some(4)]);

    let marker = peg!("'end'");
    let mut stream = marker.stream_reader(script([Ok("the e"), Ok("nd")]));
    assert_eq!(stream.next_match().unwrap().unwrap().range(), 4..7);

    let (long, mut reads) = (peg!("[^;]* ';'"), script([Ok(";")]));
    (0..100).for_each(|_| reads.0.push_front(Ok(&[b'x'; 1000])));
    assert_eq!(long.stream_reader(reads).match_len(), Ok(Some(100_001)));
}

#[test]
fn a_long_attempt_over_tiny_chunks_is_not_made_again_for_each() {
    let attempts = Cell::new(0);
    let count = |_: &mut Cursor| attempts.replace(attempts.get() + 1) < usize::MAX;
    let quoted = peg!("('<' => count) [^>]* '>'");
    let chunks = once("<").chain(repeat_n("xxxx", 250_000)).chain([">"]);
    assert_eq!(quoted.find_in_chunks(chunks).next().unwrap().unwrap().range(), 0..1_000_002);
    assert!(attempts.get() < 4000, "{attempts:?}");
}

#[test]
fn an_attempt_may_span_the_buffer_limit_and_no_more() {
    let word = peg!("%a+");
    for limit in [0, 1, 300, 100_000] {
        for size in [1, 7, 1 << 20] {
            for after in ["", "é", " z"] {
                let search = |length| {
                    let subject = format!("\n  {}{after}", "a".repeat(length));
                    let stream =
                        word.stream_chunks(subject.as_bytes().chunks(size.max(limit / 100)));
                    stream.limits(Limits::new().stream_buffer(limit)).find_iter().next()
                };
                if limit > 0 {
                    assert_eq!(search(limit).unwrap().unwrap().range(), 3..3 + limit as u64);
                }
                let error = search(limit + 1).unwrap().unwrap_err();
                assert_eq!(place(&error), (ErrorKind::BufferFull, 3, 2, 3));
                assert!(error.to_string().contains(&format!("limit of {limit} bytes")), "{error}");
            }
        }
    }
}

#[test]
fn an_endless_attempt_stops_at_the_default_buffer_limit() {
    let chunks = std::iter::repeat(vec![b'a'; 1 << 20]);
    let error = peg!(
        #[bytes]
        "[^;]* ';'"
    )
    .find_in_chunks(chunks)
    .next()
    .unwrap()
    .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferFull);
    assert!(error.to_string().contains("limit of 67108864 bytes"), "{error}");
}

#[test]
fn unmatched_text_need_not_fit_the_buffer_but_a_piece_of_a_split_must() {
    let (comma, subject) = (peg!("','"), format!("a,{},b", "-".repeat(1000)));
    let stream = || comma.stream_chunks([&subject]).limits(Limits::new().stream_buffer(100));
    let mut out = Vec::new();
    assert_eq!(stream().replace_all(";", &mut out), Ok(2));
    assert_eq!(out, subject.replace(',', ";").as_bytes());
    let mut stream = stream();
    assert_eq!(stream.next_split(), Ok(Some("a")));
    assert_eq!(place(&stream.next_split().unwrap_err()), (ErrorKind::BufferFull, 2, 1, 3));
}

#[test]
fn a_lookbehind_has_its_input_or_is_an_error() {
    let far = peg!("'b' <& ('a' .^2000)");
    let outer = peg!("%far");
    // Somewhere the window slides between an `a` and its `b`.
    let subject = format!("a{}b", "-".repeat(1999)).repeat(200);
    let chunks = || subject.as_bytes().chunks(1000);
    let short = Limits::new().stream_history(10);
    assert_eq!(far.stream_chunks(chunks()).limits(short).fold(0, |n, _, _| n + 1), Ok(200));
    let error = outer.stream_chunks(chunks()).limits(short).fold((), |(), _, _| ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferFull);
    assert!(error.to_string().contains("history limit of 10 bytes"), "{error}");
    let enough = Limits::new().stream_history(2000);
    assert_eq!(outer.stream_chunks(chunks()).limits(enough).fold(0, |n, _, _| n + 1), Ok(200));
}

#[test]
fn an_error_has_its_place_in_the_stream_after_the_window_has_moved() {
    let call = peg!("'(' ')'^close");
    let chunks = repeat_n("é()\r\n", 50_000).chain(repeat_n("é", 50_000)).chain(["(", "é"]);
    let error = call.find_in_chunks(chunks).find_map(Result::err).unwrap();
    assert_eq!(place(&error), (ErrorKind::NoMatch, 400_001, 50_001, 50_002));
    assert_eq!(error.found(), Some('é'));
}

#[test]
fn invalid_utf8_is_reported_at_its_offset_after_the_matches_before_it() {
    let number = peg!("%d+");
    for bad in [&b"\xFF 3"[..], b"\xC3", b"\xE2\x82 3", b"\xED\xA0\x80", b"\xC0\x80", b"\x80"] {
        let subject = ["1\né2 ".as_bytes(), bad].concat();
        for size in 1..=subject.len() {
            let found = number.find_in_chunks(subject.chunks(size));
            let found: Vec<_> =
                found.map(|m| m.map(|m| m.range()).map_err(|e| place(&e))).collect();
            assert_eq!(found, [Ok(0..1), Ok(4..5), Err((ErrorKind::InvalidUtf8, 6, 2, 4))]);
        }
    }
    assert_eq!(
        peg!(
            #[bytes]
            "%d"
        )
        .find_in_chunks([b"\xFF1"])
        .next()
        .unwrap()
        .unwrap()
        .range(),
        1..2
    );
}

#[test]
fn a_failed_read_has_its_offset_and_cause_and_can_be_repeated() {
    use io::ErrorKind::{Interrupted, WouldBlock};
    let word = peg!("%a+");
    let reads = script([Ok("a\nb"), Err(Interrupted), Ok("c"), Err(WouldBlock), Ok("d"), Ok("")]);
    let mut stream = word.stream_reader(reads);
    assert_eq!(stream.next_match().unwrap().unwrap().text(), "a");
    let error = stream.next_match().unwrap_err();
    assert_eq!(place(&error), (ErrorKind::Io, 4, 2, 3));
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), WouldBlock);
    assert_eq!(stream.next_match().unwrap().unwrap().text(), "bcd");
    assert_eq!([(); 2].map(|()| stream.next_match().unwrap().is_none()), [true; 2]);
}

#[test]
fn a_replacement_goes_on_after_a_failed_read_and_counts_every_match() {
    let blocked = Err(io::ErrorKind::WouldBlock);
    let reads = script([Ok("a b c"), blocked, Ok("d e "), blocked, Ok("f"), Ok("")]);
    let (word, mut out) = (peg!("%a+"), Vec::new());
    let mut stream = word.stream_reader(reads);
    let counts = [(); 4].map(|()| stream.replace_all("<%0>", &mut out).ok());
    assert_eq!(counts, [None, None, Some(5), Some(0)]);
    assert_eq!(out, b"<a> <b> <cd> <e> <f>");
}

#[test]
fn a_failed_write_is_an_error() {
    let error =
        peg!("'a'").stream_chunks(["banana"]).replace_all("oo", &mut [0; 4][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(error.to_string().contains("cannot write the output"), "{error}");
}

#[test]
fn a_stream_is_replaced_with_a_template_a_closure_or_a_map() {
    let (word, mut out) = (peg!("{%a} %a*"), Vec::new());
    let stream = || word.stream_chunks(["a", "b c", "d;"]);
    stream().replace_all("%1.", &mut out).unwrap();
    stream().replace_all(|m: Match| format!("{:?}", m.range()), &mut out).unwrap();
    stream().replace_all(|_: Match, first: Values| first[0].to_string(), &mut out).unwrap();
    stream().replace_all(&HashMap::from([("c", "C")]), &mut out).unwrap();
    assert_eq!(String::from_utf8(out).unwrap(), "a. c.;0..2 3..5;a c;ab C;");
    let error = word.stream_reader(script([])).replace_all("%2", io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Template);
}

#[test]
fn a_stream_goes_on_with_another_pattern() {
    let (header, row, line) = (peg!("{%a+} %nl" as &str), peg!("{%d+} %nl" as u8), peg!("%nl"));
    let mut stream = header.stream_chunks(["size\n1", "\nx\n3\n"]);
    assert_eq!(stream.next_record(), Ok(Some("size")));
    let mut stream = stream.with_pattern(&row);
    assert_eq!(stream.next_record(), Ok(Some(1)));
    assert_eq!(place(&stream.next_record().unwrap_err()), (ErrorKind::NoMatch, 7, 3, 1));
    let mut stream = stream.with_pattern(&line);
    assert_eq!(stream.next_split(), Ok(Some("x")));
    let mut stream = stream.with_pattern(&row);
    assert_eq!(stream.position(), 9);
    assert_eq!([(); 2].map(|()| stream.next_record().unwrap()), [Some(3), None]);
}

#[test]
fn the_methods_of_a_stream_can_be_mixed() {
    let number = peg!("{%d+} $1");
    let mut stream = number.stream_chunks(["a1b2c3d"]).argument("x");
    assert_eq!(stream.next_piece().unwrap().unwrap().text(), "a");
    assert_eq!(stream.match_len(), Ok(Some(1)));
    assert_eq!(stream.next_captures().unwrap().unwrap().1[..], ["1", "x"]);
    assert_eq!(stream.next_piece().unwrap().unwrap().text(), "b");
    let mut out = Vec::new();
    assert_eq!(stream.replace_all("%2", &mut out), Ok(2));
    assert_eq!(out, b"xcxd");
}

#[test]
fn a_match_that_waits_behind_unmatched_text_keeps_its_place_when_the_window_moves() {
    let after_b = peg!("<& 'b'");
    let mut stream = after_b.stream_chunks(["a".repeat(59_999) + "b"]);
    assert_eq!(stream.next_unmatched().unwrap().unwrap().range(), 0..60_000);
    assert_eq!(stream.next_unmatched(), Ok(None));
    assert!(stream.next_record().unwrap().is_none());
    assert_eq!(stream.next_match().unwrap().unwrap().range(), 60_000..60_000);
}

#[test]
fn a_template_has_its_groups_after_the_window_has_moved() {
    let (chunks, mut out) = (repeat_n("ab=1 ", 30_000), Vec::new());
    let pair = repeg::regex!(r"(\w+)=(?<n>\d)");
    pair.stream_chunks(chunks.clone()).replace_all("%{n}%1", &mut out).unwrap();
    peg!("{%a+} '=' {:n: %d :}").stream_chunks(chunks).replace_all("%{n}%1", &mut out).unwrap();
    assert!(out == "1ab ".repeat(60_000).as_bytes());
}

#[test]
fn the_budget_of_steps_covers_the_whole_stream() {
    let word = peg!("%a+");
    let stream = word.stream_chunks(std::iter::repeat("ab ")).limits(Limits::new().steps(10_000));
    assert_eq!(
        stream.find_iter().take(10_000).last().unwrap().unwrap_err().kind(),
        ErrorKind::OutOfSteps
    );
}

#[test]
fn a_short_word_inside_a_longer_one_waits_for_the_rest_of_it() {
    let words = peg!(
        "'bab0a' / 'ab' / 'xcaa' / 'xccaacxcc' / 'ca' / 'bxaabbbbccaxcca' / 'aab' / 'axacbbcbx' / 'cbca' / 'xxxc' / 'bcax'"
    );
    let chunks = "-----bab0a--".as_bytes().chunks(1);
    let found = words.find_in_chunks(chunks).flatten().map(|found| found.range());
    assert_eq!(Vec::from_iter(found.map(|range| (range.start, range.end))), [(5, 10)]);
}
