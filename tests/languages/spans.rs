use crate::{dynamic, findings};
use repeg::{Pattern, Spanned, Value, peg};

fn at<T>(value: T, span: std::ops::Range<usize>) -> Spanned<T> {
    Spanned { value, span }
}

#[derive(Debug, PartialEq)]
struct Pair<'i> {
    key: Spanned<&'i str>,
    value: Spanned<u8>,
}

peg! {
    grammar Settings {
        all: Vec<Spanned<Pair<'i>>> <- {| pair* |}
        #[spanned] pair: Pair<'i> <- {| {:key: name :} "=" {:value: {@ number @} :} |}
        #[spanned] #[token] name <- %a+
        #[token] number <- %d+
        #[entry] both: Spanned<(u8, Option<char>)> <- {@ {%d} {"x"}? @}
        #[entry] #[spanned] sign: Option<char> <- {"-"} / ""
        #[entry] #[spanned] mark: () <- "!"
        #[entry] #[spanned] even: u8 <- number => { |_, text| text.parse().ok().filter(|n| n % 2 == 0) }
        #[skip] space <- " "
    }
}

#[test]
fn a_span_holds_what_a_group_would() {
    let pair = Pair { key: at("ab", 1..3), value: at(12, 6..8) };
    assert_eq!(Settings.parse(" ab = 12 ").unwrap(), [at(pair, 1..8)]);
    assert_eq!(Settings::both().parse(" 1 ").unwrap(), at((1, None), 1..2));
    assert_eq!(Settings::sign().parse("-").unwrap(), at(Some('-'), 0..1));
    assert_eq!(Settings::sign().parse("").unwrap(), at(None, 0..0));
    assert_eq!(Settings::mark().parse(" !").unwrap(), at((), 1..2));
    assert_eq!(Settings::even().parse("12 ").unwrap(), at(12, 0..2));
    assert_eq!(peg!("'a' {@ 'b'+ @}" as _).parse("abb").unwrap(), at("bb", 1..3));
}

#[test]
fn in_a_stream_a_span_counts_from_its_start() {
    let (word, subject) = (peg!("{@ {%d} @} ';'" as Spanned<u8>), "1;".repeat(100_000));
    let (mut stream, mut last) = (word.stream_chunks(subject.as_bytes().chunks(999)), None);
    while let Some(record) = stream.next_record().unwrap() {
        last = Some(record);
    }
    assert_eq!(last, Some(at(1, 199_998..199_999)));
}

#[test]
fn an_untyped_span_is_a_table() {
    let parts = |value: &Value<'_>| {
        let table = value.as_table().unwrap();
        (
            table.items().len(),
            ["start", "end"].map(|name| table.get(name).unwrap().as_i64().unwrap()),
        )
    };
    let pattern =
        dynamic("#[spanned] e <- #[left] e '+' e / {%d} / ('(' e {')'}) -> 1 #[skip] s <- ' '");
    let values = pattern.parse(" ( 1 ) + 2 ").unwrap();
    assert_eq!(parts(&values[0]), (2, [1, 10]));
    assert_eq!(
        values[0].as_table().unwrap().items().iter().map(parts).collect::<Vec<_>>(),
        [(1, [1, 6]), (1, [9, 10])]
    );
    assert_eq!(parts(&dynamic("{@ 'a' {@ 'b' @} @}").parse("ab").unwrap()[0]), (1, [0, 2]));
}

mod own {
    use repeg::{Pattern, peg};

    #[derive(Debug, PartialEq)]
    struct Spanned<T> {
        inner: T,
    }

    #[derive(Debug, PartialEq)]
    struct Wrapper<T>(T);

    #[test]
    fn a_type_named_spanned_and_generic_constructors_keep_their_meaning() {
        let own = peg!(
            r##" all: Wrapper<Spanned<u8>> <- one -> Wrapper  one: Spanned<u8> <- {| {:inner: %d :} |} "##
        );
        assert_eq!(own.parse("1").unwrap(), Wrapper(Spanned { inner: 1 }));
        let coerced = peg!(
            r##"
            any: Option<Box<dyn std::fmt::Debug>> <- boxed -> Some
            boxed: Box<u8> <- %d -> { |digit| Box::new(digit.len() as u8) }
        "##
        );
        assert_eq!(format!("{:?}", coerced.parse("7").unwrap()), "Some(1)");
    }
}

#[test]
fn a_spanned_rule_declares_its_value_alone() {
    assert_eq!(
        findings("#[spanned] a: Spanned<u8> <- {%d}")[0],
        "a `#[spanned]` rule declares the type without its span"
    );
}
