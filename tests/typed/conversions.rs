//! From captured text to declared types.

use repeg::{Error, ErrorKind, FromCapture, Pattern, peg};
use std::borrow::Cow;
use std::error::Error as _;
use std::net::Ipv4Addr;
use std::num::ParseIntError;

#[test]
fn text_converts_to_scalars() -> Result<(), Error> {
    let pattern =
        peg!("s <- w w w w w w  w <- {%S+} ' '?" as (String, char, bool, f64, i128, Ipv4Addr));
    let wanted = ("a".into(), 'é', true, -1.5e3, -7, Ipv4Addr::LOCALHOST);
    assert_eq!(pattern.parse("a é true -1.5e3 -7 127.0.0.1")?, wanted);
    let port = peg!("{%d+}" as std::num::NonZeroU16);
    assert_eq!(
        (port.parse("80")?.get(), port.parse("0").unwrap_err().kind()),
        (80, ErrorKind::Conversion)
    );
    Ok(())
}

#[test]
fn conversion_reaches_inside_options_vecs_and_tuples() -> Result<(), Error> {
    let pattern = peg!("({%a} ('=' {%d}+)? ';')*" as Vec<(char, Option<Vec<u8>>)>);
    assert_eq!(pattern.parse("a=12;b;")?, [('a', Some(vec![1, 2])), ('b', None)]);
    let built = peg!("{~ (%d / '_' -> '')+ ~} ' ' %a -> '<%0>'" as (u32, String));
    assert_eq!(built.parse("1_000 a")?, (1000, "<a>".into()));
    Ok(())
}

#[test]
fn conversion_sees_through_aliases_and_paths() -> Result<(), Error> {
    type Rows<'a> = Vec<(Cow<'a, str>, Option<u8>)>;
    assert_eq!(
        peg!("({%a} {%d}?)*" as Rows<'_>).parse("a1b")?,
        [("a".into(), Some(1)), ("b".into(), None)]
    );
    assert_eq!(peg!("{%d}*" as ::std::vec::Vec<u8>).parse("12")?, [1, 2]);
    assert_eq!(peg!("{~ %a ~}" as Cow<str>).parse("a")?, "a");
    Ok(())
}

#[test]
fn an_underscore_in_a_type_keeps_what_the_pattern_yields() -> Result<(), Error> {
    assert_eq!(peg!("({%a} {%d})*" as Vec<(_, u8)>).parse("a1")?, [("a", 1)]);
    assert_eq!(peg!("(%a+ -> { |s| s.len() })?" as Option<_>).parse("ab")?, Some(2));
    Ok(())
}

#[test]
fn text_beside_a_typed_alternative_takes_its_type() -> Result<(), Error> {
    let pattern = peg!("{| ({%d} / 'x' -> { 10 })* |}" as Vec<u8>);
    assert_eq!(pattern.parse("1x")?, [1, 10]);
    assert_eq!(peg!("s <- {%d} / n  n: u8 <- '#' {%d+}").parse("7")?, 7);
    Ok(())
}

#[test]
fn bytes_convert_to_slices_arrays_text_and_numbers() -> Result<(), Error> {
    let pattern = peg!(
        #[bytes]
        "{.} {.^2} {.} {%a+} {%d+}" as (&[u8], [u8; 2], Vec<u8>, &str, u16)
    );
    assert_eq!(pattern.parse(b"\xff\0\x01\xfeab12")?, (&b"\xff"[..], [0, 1], vec![0xfe], "ab", 12));
    let error = peg!(
        #[bytes]
        ". {.*}" as String
    )
    .parse(b"a\xff")
    .unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Conversion, 1));
    Ok(())
}

#[test]
fn a_number_that_does_not_fit_is_an_error_at_its_place() {
    let error = peg!("({%d+} %s*)*" as Vec<u8>).parse("1 2\n3 256").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Conversion, 6..9));
    assert_eq!(
        error.to_string(),
        "line 2, column 3: '256' is not a valid `u8`: number too large to fit in target type"
    );
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn built_text_that_does_not_convert_is_an_error_at_its_capture() {
    let error = peg!("'=' {~ (%d / '_' -> '')+ ~} ';' {%a*}" as (u8, &str))
        .parse("=1_000;abc")
        .unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Conversion, 1..6));
    let error =
        peg!("({~ (%d / '_' -> '')+ ~} ';')*" as Vec<u8>).parse("1_0;1_000;2_0;").unwrap_err();
    assert_eq!(error.span(), 4..9);
}

#[test]
fn a_users_type_converts_through_from_capture() {
    #[derive(Debug, PartialEq)]
    struct Hex(u32);
    impl FromCapture<'_> for Hex {
        type Error = ParseIntError;
        fn from_capture(text: &str) -> Result<Self, ParseIntError> {
            u32::from_str_radix(text, 16).map(Hex)
        }
    }
    let pattern = peg!("('#' {%w+})*" as Vec<Hex>);
    assert_eq!(pattern.parse("#ff#10").unwrap(), [Hex(255), Hex(16)]);
    assert_eq!(pattern.parse("#ff#zz").unwrap_err().span(), 4..6);
}
