//! However a stream is cut, each operation gives what it gives on the joined input.

use repeg::{Cursor, Error, Input, Limits, Pattern, Subject, peg, regex};
use std::fmt::Debug;

/// A xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 20) as usize % bound
    }

    fn subject(&mut self, words: &[&str], count: usize) -> String {
        (0..count).map(|_| words[self.below(words.len())]).collect()
    }

    /// Chunks of up to `longest` bytes, some of them empty.
    fn cut<'s>(&mut self, mut rest: &'s [u8], longest: usize) -> Vec<&'s [u8]> {
        let mut chunks = Vec::new();
        while !rest.is_empty() {
            let (chunk, after) = rest.split_at(self.below(longest + 1).min(rest.len()));
            chunks.push(chunk);
            rest = after;
        }
        chunks
    }
}

fn show<T: Debug>(result: Result<T, Error>) -> Result<String, String> {
    result.map(|value| format!("{value:?}")).map_err(|error| format!("{error:?}"))
}

/// The items that `next` gives, up to and including an error.
fn drain(mut next: impl FnMut() -> Option<Result<String, String>>) -> Vec<Result<String, String>> {
    let mut items: Vec<Result<String, String>> = Vec::new();
    while items.last().is_none_or(Result::is_ok) {
        let Some(item) = next() else { break };
        items.push(item);
    }
    items
}

fn all<T: Debug>(mut items: impl Iterator<Item = Result<T, Error>>) -> Vec<Result<String, String>> {
    drain(|| items.next().map(show))
}

fn compare<P, S>(pattern: &P, subject: &S, chunks: &[&[u8]], limits: Limits)
where
    P: for<'i> Pattern<Subject = S, Output<'i>: Debug>,
    S: Subject + AsRef<S> + ?Sized,
    str: AsRef<S>,
{
    let input = || Input::<S>::new(subject).limits(limits);
    let stream = || pattern.stream_chunks(chunks).limits(limits);
    let bytes: &[u8] = subject.as_ref();
    let case = if bytes.len() < 200 { format!("{subject:?} as {chunks:?}") } else { "long".into() };
    macro_rules! same {
        ($method:ident, $whole:expr) => {
            let mut stream = stream();
            let streamed = drain(|| stream.$method().transpose().map(show));
            assert_eq!(streamed, all($whole), "{} of {case}", stringify!($method));
        };
    }
    same!(next_match, pattern.find_iter(input()));
    same!(next_captures, pattern.captures_iter(input()));
    same!(next_split, pattern.split(input()));

    let mut at = 0;
    let records = std::iter::from_fn(|| {
        let record = (at < bytes.len()).then(|| pattern.parse_prefix(input().range(at..)))?;
        Some(record.map(|(output, end)| (std::mem::replace(&mut at, end) < end).then_some(output)))
    });
    let mut streamed = stream();
    for record in records {
        let is_last = !matches!(record, Ok(Some(_)));
        match record {
            Ok(None) => assert!(show(streamed.next_record()).unwrap_err().contains("never end")),
            record => assert_eq!(show(streamed.next_record()), show(record), "{case}"),
        }
        if is_last {
            break;
        }
    }
    assert_eq!(stream().match_len(), pattern.match_len(input()), "{case}");

    let ranges = pattern.find_iter(input()).map(|found| found.map(|found| found.range()));
    assert_eq!(all(stream().find_iter().map(|found| Ok(found?.range()))), all(ranges), "{case}");

    let folded = stream().fold(Vec::new(), |mut list, found, output| {
        list.push(format!("{:?}", (found, output)));
        list
    });
    let captured = pattern.captures_iter(input()).map(|item| Ok(format!("{:?}", item?)));
    assert_eq!(show(folded), show(captured.collect::<Result<Vec<_>, _>>()), "{case}");

    let mut out = Vec::new();
    let count = stream().replace_all("<%0>", &mut out).map(|count| count as usize);
    let replaced = pattern.replace_some(input(), .., "<%0>");
    let Ok((replaced, expected)) = replaced else { return assert_eq!(count.err(), replaced.err()) };
    assert_eq!((&*out, count), (AsRef::<[u8]>::as_ref(&*replaced), Ok(expected)), "{case}");

    let (mut stream, mut marked, mut at) = (stream(), Vec::new(), 0);
    while let Some(piece) = stream.next_piece().unwrap() {
        assert_eq!(std::mem::replace(&mut at, piece.range().end), piece.range().start, "{case}");
        let (open, close) = if piece.is_match() { ("<", ">") } else { ("", "") };
        marked.extend([open.as_bytes(), piece.text().as_ref(), close.as_bytes()].concat());
    }
    assert_eq!(marked, out, "{case}");
}

/// Compares on subjects made of `words`: many short ones, and one that makes the window slide.
fn check<P, S>(pattern: &P, words: &[&str])
where
    P: for<'i> Pattern<Subject = S, Output<'i>: Debug>,
    S: Subject + AsRef<S> + ?Sized,
    str: AsRef<S>,
{
    let mut random = Random(0x9E37_79B9_7F4A_7C15);
    let engines = [Limits::new(), Limits::new().steps(u64::MAX - 1), Limits::new().stack(400)];
    for round in 0..240 {
        let subject = random.subject(words, round % 20);
        let chunks = random.cut(subject.as_bytes(), 1 + round % 7);
        compare(pattern, subject.as_str().as_ref(), &chunks, engines[round % 3]);
    }
    let filler = "\n".repeat(3) + &"€".repeat(400);
    let subject: String = (0..50).map(|_| random.subject(words, 20) + &filler).collect();
    let chunks = random.cut(subject.as_bytes(), 3000);
    compare(pattern, subject.as_str().as_ref(), &chunks, Limits::new());
}

macro_rules! cases {
    ($($name:ident: $pattern:expr, $words:expr;)*) => {$(
        #[test]
        fn $name() {
            check(&$pattern, &$words);
        }
    )*};
}

fn counted(cursor: &mut Cursor, digit: &str) -> Option<String> {
    cursor.take(digit.parse().ok()?).map(String::from)
}

peg! {
    #[bytes] grammar Bytes = "<! 'a' {%x80-FF %x80-FF?} / {} 'b'^2";
    grammar Memoised = "list <- item ',' / item ';'  #[memo] item <- {| '(' {%a}* item? ')' |}";
}

cases! {
    a_literal: peg!("'abéab'"), ["ab", "é", "abé", "a", " "];
    several_literals: peg!("'abc' / 'ab' / 'bé' / 'éa😀'"), ["a", "b", "c", "é", "😀"];
    a_run: peg!("{%a+}"), ["a", "bcdefghijklmnopqrstuvwxyz", " ", "é"];
    a_run_before_a_literal: peg!("{%a+} '@@' {%d*}"), ["a", "bcdefghijklmnopqr", "@", "@@", "1", " "];
    a_fixed_stretch: peg!("%d^2 '-' [ab] %d"), ["1", "23", "-", "a", "-a1"];
    wide_classes: peg!("{[α-ω😀]+} [^a]"), ["α", "ω", "😀", "a", "€"];
    a_delimited_run: peg!("'/*' {(!'*/' .)*} '*/'"), ["/*", "*/", "*", "/", "é"];
    empty_matches: peg!("{'x'*}"), ["x", "a", "é", "😀"];
    only_empty_matches: peg!("''"), ["x", "é", "😀"];
    the_end: peg!("{%a*} !."), ["a", " ", "é"];
    the_start: peg!("<! . {.} / 'b'"), ["a", "b", "é"];
    lookahead: peg!("{%a} &(%a* 'é;') / '1' !'23'"), ["a", "é;", "é", "1", "2", "3"];
    lookbehind: peg!("<& ('é' .) {%a} / <! 'ab' '1'"), ["é", "a", "b", "1", "😀"];
    positions: peg!("{} %a+ {}"), ["a", "é", "\n"];
    back_references: peg!("{:q: '='+ :} {[^=]*} =q"), ["=", "==", "a", "é"];
    substitutions: peg!("{~ ('a' -> 'é' / 'b')+ ~}"), ["a", "b", " "];
    recursion: peg!("p <- {| '(' ({[a-z]} / p)* ')' |}"), ["(", ")", "a", "()", "é"];
    memoised_rules: Memoised, ["(", ")", "abc", ",", ";", "(ab(cd))"];
    guards: peg!("%d => counted"), ["1", "3", "a", "é"];
    labels: peg!("{%a+} '=' %d^digit"), ["a", "a=1", "b=2", "=", "é", "\n"];
    records: peg!("{%a+} '=' {%d+} (%cr %nl / %nl / !.)"), ["a=1\n", "bc=23\r\n", "d=4\n", "e=", "é"];
    conversions: peg!("{%d+} ' '?" as u8), ["1 ", "25 ", "2", "\n"];
    regular_expressions: regex!(r"(a|ab)(c|bcd)?(é*)d"), ["a", "b", "c", "d", "é"];
    lazy_repetition: regex!(r"<(.*?)>|a+?b"), ["<", ">", "a", "b", "é", "\n"];
    word_boundaries: regex!(r"\b\w+\b|\B-"), ["a", "é", " ", "-"];
    line_anchors: regex!(r"(?m)^a*$|\Ab|b\z"), ["a", "b", "\n", "é"];
    regular_back_references: regex!(r"(?<=é)(a+)b\1(?!b)"), ["a", "b", "é", "éaba"];
    a_regular_run_before_a_literal: regex!(r"\w+ing"), ["a", "ing", "in", " ", "é"];
    bytes: Bytes, ["a", "b", "é", "😀"];
}

#[test]
fn embedded_patterns() {
    let (inner, text) = (peg!("<! 'éa' {%d+}"), "é;");
    let outer = peg!("{%a?} %inner (%text / !%inner 'a')");
    check(&outer, &["a", "é", "1", "é;", ";"]);
}

#[cfg(feature = "dynamic")]
#[test]
fn run_time_patterns() {
    for source in ["'abé'", "{%a+} '=='", "<! 'é' {:q: '='+ :} {(!'ab' .)*} 'ab' =q", "{[é=]*}"]
    {
        check(&repeg::Peg::new(source).unwrap(), &["a", "ab", "é", "=", "=="]);
    }
    check(&repeg::Peg::bytes("{%x80-FF} / 'ab'").unwrap(), &["a", "b", "é"]);
}
