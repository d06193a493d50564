//! The ways to write a grammar: as an expression or an item; in a string, a file or tokens.

use repeg::{Error, ErrorKind, Pattern, peg};

#[derive(Debug, PartialEq)]
struct Setting<'i> {
    key: &'i str,
    value: i32,
}

peg! {
    pub grammar Csv = r#" record <- {| {[^,%nl]*} (',' {[^,%nl]*})* |} "#;
    pub grammar Json = file("examples/grammars/json.peg");
    #[bytes] grammar Magic = "%x89 'PNG'";

    pub grammar Calc {
        sum: i64     <- product (("+" product) >> { |a, b| a + b })*
        product: i64 <- atom (("*" atom) >> { |a, b| a * b })*
        atom: i64    <- number / "(" sum ")"
        #[entry]
        number: i64  <- { [0-9]+ }
    }

    grammar CalcInString = "
        sum: i64     <- product (('+' product) >> { |a, b| a + b })*
        product: i64 <- atom (('*' atom) >> times)*
        atom: i64    <- number / '(' sum ')'
        #[entry]
        number: i64  <- { [0-9]+ }", times = i64::wrapping_mul;

    grammar Settings = file("tests/typed/grammars/settings.peg");
    grammar Date = "{%d^4} '-' {%d^2} '-' {%d^2}" as (u16, u8, u8);
    grammar Words = "({%a+} / .)*" as _;
}

#[test]
fn a_pattern_without_a_type_gives_values_and_one_with_a_type_converts_them() -> Result<(), Error> {
    let words = peg!("({%a+} / .)*");
    assert_eq!(words.parse("the number 423 is odd")?, ["the", "number", "is", "odd"]);
    let date = peg!("{%d^4} '-' {%d^2} '-' {%d^2}" as (u16, u8, u8));
    assert_eq!(date.parse("2026-12-20")?, (2026, 12, 20));
    assert_eq!(Date.parse("2026-12-20")?, (2026, 12, 20));
    let words: Vec<&str> = Words.parse("a 1 bc")?;
    assert_eq!(words, ["a", "bc"]);
    Ok(())
}

#[test]
fn items_come_from_strings_files_and_tokens() -> Result<(), Error> {
    let record = Csv.parse("a,,c")?;
    let fields = record[0].as_table().unwrap().items().iter().map(|field| field.as_str().unwrap());
    assert_eq!(Vec::from_iter(fields), ["a", "", "c"]);
    assert_eq!(Json.match_len("[1, {}]")?, Some(7));
    assert_eq!(Magic.match_len(b"\x89PNG\r\n")?, Some(4));
    assert_eq!((Calc.parse("2*(3+4)")?, Calc::number().parse("42")?), (14, 42));
    assert_eq!((CalcInString.parse("2*(3+4)")?, CalcInString::number().parse("42")?), (14, 42));
    assert_eq!(Settings::setting().parse("a = --1")?, Setting { key: "a", value: 1 });
    Ok(())
}

#[test]
fn a_typed_file_serves_as_an_item_and_as_an_expression() -> Result<(), Error> {
    let wanted = [Setting { key: "a", value: 1 }, Setting { key: "b", value: -2 }];
    assert_eq!(Settings.parse("a = 1\nb=-2\n")?, wanted);
    assert_eq!(peg!(file("tests/typed/grammars/settings.peg")).parse("a = 1\nb=-2\n")?, wanted);
    Ok(())
}

#[test]
fn every_method_gives_the_typed_output() -> Result<(), Error> {
    assert_eq!(Calc.parse_prefix("1+2+")?, (3, 3));
    assert_eq!(Calc.match_len("1+2+")?, Some(3));
    assert_eq!(Calc.find("is 1+2?")?.map(|found| found.range()), Some(3..6));
    let all: Vec<_> = Calc.captures_iter("1+2, 3*4").collect::<Result<_, _>>()?;
    let all = all.iter().map(|(found, value)| (found.text(), *value));
    assert_eq!(Vec::from_iter(all), [("1+2", 3), ("3*4", 12)]);
    assert_eq!(Calc.trace("2*3").0?, 6);
    let error = Calc.parse("1+").unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.line(), error.column()),
        (ErrorKind::NoMatch, 2, 1, 3)
    );
    Ok(())
}

#[test]
fn arguments_come_before_predefined_classes_and_those_before_the_scope() -> Result<(), Error> {
    let (d, vowel) = (peg!("'never'"), peg!("{[aeiou]}" as char));
    assert_eq!(peg!("{%d} %vowel" as (u8, char)).parse("1e")?, (1, 'e'));
    assert_eq!(peg!("{%d}" as &str, d = "x").parse("x")?, "x");
    assert_eq!(peg!("%d+ -> num" as usize, num = str::len).parse("123")?, 3);
    assert_eq!(d.match_len("1")?, None);
    Ok(())
}

#[test]
fn generated_code_ignores_the_names_around_it() {
    #[allow(dead_code, non_camel_case_types)]
    mod hostile {
        pub struct Vec;
        pub struct Option;
        pub struct Result;
        pub struct Some;
        pub struct None;
        pub struct Ok;
        pub struct Cow;
        repeg::peg! {
            pub grammar Shadowed = "{| ({%a} / ' ')* |} {%d}? {~ ('.' -> '!')* ~}" as _;
        }
    }
    let output = hostile::Shadowed.parse("a b1.").unwrap();
    assert_eq!(output, (vec!["a", "b"], Some("1"), "!".into()));
}

#[test]
fn rules_may_be_named_like_keywords() -> Result<(), Error> {
    peg! {
        grammar Keywords {
            fn: (u8, &'i str) <- type match
            #[entry]
            type: u8 <- { %d }
            match <- { %a }
        }
    }
    assert_eq!((Keywords.parse("1a")?, Keywords::r#type().parse("2")?), ((1, "a"), 2));
    Ok(())
}
