//! Binary numbers, and loops whose count a group gives.

use repeg::{ErrorKind, Input, Limits, Pattern, peg};

#[test]
fn each_number_has_its_type_and_order() {
    let bytes = b"\xFE\xFE\x01\x02\x01\x02\xFF\xFE\x01\x02\x03\x84\x3F\xC0\0\0";
    let typed = peg!("#![bytes] %<u8> %<i8> %<u16be> %<u16le> %<i16be> %<i32le> %<f32be>" as _);
    assert_eq!(
        typed.parse(bytes),
        Ok((254_u8, -2_i8, 258_u16, 513_u16, -2_i16, -2_080_177_663, 1.5))
    );
    let untyped = peg!("#![bytes] %<u8> %<i8> %<u16be> %<u16le> %<i16be> %<i32le> %<f32be>");
    let values = untyped.parse(bytes).unwrap();
    assert_eq!(values.to_string(), "[254, -2, 258, 513, -2, -2080177663, 1.5]");
    let wide = [u64::MAX.to_be_bytes(), i64::MIN.to_le_bytes(), 0.1_f64.to_le_bytes()].concat();
    let typed = peg!("#![bytes] %<u64be> %<i64le> %<f64le>" as (u64, i64, f64));
    assert_eq!(typed.parse(&wide), Ok((u64::MAX, i64::MIN, 0.1)));
}

#[test]
fn a_number_widens_to_the_type_that_is_wanted() {
    #[derive(Debug, PartialEq)]
    struct Header {
        size: usize,
        body: Vec<u8>,
    }
    let either = peg!("#![bytes] {| ('a' %<u8> / 'b' %<i16be>)* |}" as Vec<i64>);
    assert_eq!(either.parse(b"a\xFFb\xFF\xFF"), Ok(vec![255, -1]));
    let header = peg!("#![bytes] {| {:size: %<u16be> :} {:body: .^=size :} |}" as Header);
    assert_eq!(header.parse(b"\0\x02ab"), Ok(Header { size: 2, body: b"ab".into() }));
}

/// Checks the length of each match: in generated code, on the machine, and counting steps.
#[track_caller]
fn lengths(pattern: &impl Pattern<Subject = [u8]>, rows: &[(&[u8], Option<usize>)]) {
    for &(subject, length) in rows {
        assert_eq!(pattern.match_len(subject), Ok(length), "{subject:?}");
        let counted = Input::new(subject).limits(Limits::new().steps(1000));
        assert_eq!(pattern.parse_prefix(counted).ok().map(|found| found.1), length);
        assert_eq!(pattern.trace(subject).0.is_ok(), length == Some(subject.len()), "{subject:?}");
    }
}

#[test]
fn the_count_is_the_last_group_that_can_be_seen() {
    lengths(
        &peg!("#![bytes] {:n: %d+ :} ':' .^=n"),
        &[(b"2:ab", Some(4)), (b"0:a", Some(2)), (b"3:ab", None), (b"002:abc", Some(6))],
    );
    // Nested groups are hidden by the capture around them, and the count is read only once.
    let nested = peg!("#![bytes] s <- {: {:n: %<u8> :} s^=n '|' 'x'^=n :}");
    lengths(&nested, &[(b"\x02\0|\x01\0||x|xx", Some(11)), (b"\x01\0||", None)]);
    let exposed = peg!("#![bytes] s <- {:n: %d :} ({:n: %d :} ',')^=n 'x'^=n");
    lengths(&exposed, &[(b"23,1,x", Some(6)), (b"23,3,xx", None)]);
    let grid = peg!("#![bytes] {:w: %<u8> :} {:h: %<u8> :} (.^=w ';')^=h");
    lengths(&grid, &[(b"\x01\x02a;b;", Some(6)), (b"\x02\x01a;b;", None)]);
    let apart = peg!("#![bytes] s <- size .^=n  size <- {:n: %<u16le> :}");
    lengths(&apart, &[(b"\x01\0a", Some(3))]);
    let retried = peg!("#![bytes] {:n: %d :} ({:n: %d :} '!' / .^=n)");
    lengths(&retried, &[(b"21a", Some(3))]);
    assert_eq!(peg!("{:n: %d :} {.^=n}").parse("2é€").unwrap()[0], "é€");
}

#[test]
fn an_action_or_a_rule_may_give_the_count() {
    let rows: &[(&[u8], _)] = &[(b"\x32ab", Some(3)), (b"\x33ab", None)];
    lengths(&peg!("#![bytes] {:n: . -> { |first| first[0] & 15 } :} {.^=n}" as &[u8]), rows);
    lengths(&peg!("#![bytes] {:n: %<u8> -> { |first| first & 15 } :} {.^=n}" as &[u8]), rows);
    lengths(&peg!("#![bytes] {:n: %<u8> -> { |first: u8| first & 15 } :} .^=n"), rows);
    lengths(
        &peg!("#![bytes] s: () <- {:n: low :} .^=n  low: u8 <- %<u8> -> { |it| it & 15 }"),
        rows,
    );
    lengths(
        &peg!(
            "#![bytes] s: () <- {:n: low :} .^=n  low: u8 <- . => { |_, it: &[u8]| Some(it[0] & 15) }"
        ),
        rows,
    );
    let hexadecimal =
        peg!("{:n: %x+ ->? { |it| usize::from_str_radix(it, 16) } :} ':' {.^=n}" as &str);
    assert_eq!(hexadecimal.parse("a:0123456789"), Ok("0123456789"));
}

#[test]
fn a_count_that_is_negative_missing_or_no_number_is_an_error() {
    for (error, span, words) in [
        (peg!("{:n: '-'? %d :} .^=n").match_len("-1a"), 0..2, "'-1' is not a count"),
        (peg!("{:n: %w* :} ':' .^=n").match_len("1x:"), 0..2, "'1x' is not a count"),
        (peg!("{:n: %w* :} ':' .^=n =n").match_len(":"), 0..0, "this is not a count"),
        (peg!("#![bytes] . {:n: %<i8> :} .^=n").match_len(b"a\xFF"), 1..2, "this is not a count"),
        (peg!("{:n: %d -> { |_| -1 } :} {.^=n}" as &str).match_len("1"), 0..1, "is not a count"),
        (peg!("{:n: %d :}? .^=n").match_len("a"), 0..0, "there is no group named `n`"),
        (peg!("{:n: %d+ :} ('a'?)^=n").match_len("99999999999"), 11..11, "matched nothing"),
    ] {
        let error = error.unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Capture, span), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
    assert_eq!(peg!("{:n: %w :} (':' .^=n)?").match_len("x"), Ok(Some(1)));
}

#[test]
fn the_errors_of_a_binary_format_have_offsets_and_bytes() {
    let png = peg!("#![bytes] %x89 'PNG' %cr %nl %x1A .^10 [%x00%x01]");
    let error = png.parse(b"\x89PNG\r\n\x1A0123456789\n.").unwrap_err();
    let drawn = "\
offset 17: expected 0x00 or 0x01, found 0x0A
 |
 | ... 32 33 34 35 36 37 38 39 0A 2E
 |                             ^^";
    assert_eq!(format!("{error:#}"), drawn);
    assert_eq!(
        png.parse(b"\x89PNx").unwrap_err().to_string(),
        "offset 1: expected 'PNG', found 0x50"
    );
    let (record, bytes) =
        (peg!("#![bytes] %<u8> %nl"), [b"a\n".repeat(100_000), b"ab".into()].concat());
    let mut stream = record.stream_chunks(bytes.chunks(999));
    let error = std::iter::repeat_with(|| stream.next_record().err()).flatten().next().unwrap();
    assert_eq!(error.to_string(), "offset 200001: expected 0x0A, found 0x62");
}
