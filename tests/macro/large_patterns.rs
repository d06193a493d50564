//! Shapes that are emitted in their own way, because rustc would be slow to check the usual one.

use repeg::{Pattern, peg};

#[test]
fn a_long_run_of_classes_that_have_several_ranges() {
    rows! {
        ("%x^8 '-' %x^4 '-' %x^4 '-' %x^4 '-' %x^12")
            "123e4567-E89B-12d3-a456-426614174000" => 36,
            "123e4567-E89B-12d3-a456-42661417400g" => "fails";
        ("([aA][bB][cC][dD])^7") "aBcDAbCdabcdABCDaBcDAbCdabcd" => 28, "abcd" => "fails";
        ("(((((('a'^40)^40)^40)^40)^40)^40)^40") "aaa" => "fails";
    }
}

#[test]
fn a_unicode_class_that_a_byte_pattern_uses_often() {
    rows! {
        (#[bytes] #[unicode] "%u %l+ ' ' {%u %l+} <& 'ς'")
            "Émile Ζεύς".as_bytes() => r#"[b"\xce\x96\xce\xb5\xcf\x8d\xcf\x82"]"#,
            "Émile ζεύς".as_bytes() => "fails",
            b"\xC3mile Zeus" => "fails";
    }
}

#[test]
fn a_choice_of_many_words_keeps_its_order() {
    let words = peg!(
        "
        'домик' / 'дом' / 'до' / 'кошка' / 'кот' / 'ко' / 'лес' / 'лето' / 'море' / 'мост' / 'небо' /
        'нос' / 'окно' / 'осень' / 'поле' / 'путь' / 'река' / 'рука' / 'снег' / 'сон' / 'трава' / 'утро' /
        'хлеб' / 'цвет' / 'час' / %i 'шаг' / 'a' / 'b'
        "
    );
    let subject = "домик, котик и кошка; ШаГ в коробке b";
    let found = words.find_iter(subject).map(|found| &subject[found.unwrap().range()]);
    assert_eq!(Vec::from_iter(found), ["домик", "кот", "кошка", "ШаГ", "ко", "b"]);
    let partial = |subject| words.match_len(repeg::Input::new(subject).partial());
    assert_eq!(partial("кош").unwrap_err().kind(), repeg::ErrorKind::Incomplete);
    assert_eq!(
        (partial("дочь"), partial("кошу"), partial("лису")),
        (Ok(Some(4)), Ok(Some(4)), Ok(None))
    );
}

#[test]
fn a_rule_with_very_many_loops() {
    let pattern = peg!(
        "
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+',' ('a' {%d})+','
        / 'a'
        "
    );
    let subject = "a1a2,".repeat(54);
    assert_eq!(pattern.parse(&subject).unwrap().len(), 108);
    assert_eq!(pattern.match_len(&subject), Ok(Some(270)));
    assert_eq!(pattern.parse_prefix(&subject[..260]).unwrap().1, 1);
}
