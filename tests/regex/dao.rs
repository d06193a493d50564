//! Dao's patterns, with the examples of its tutorial.

use crate::{captured, texts};
use repeg::{Match, Pattern, Regex, dao};

#[test]
fn classes_and_items() {
    finds! { dao;
        "%a%s%k%p%d%x%c%C%w.": "z \x01!7fqQ_\n" => "z \x01!7fqQ_\n";
        "%A%S%K%P%D%X%W": "1abcdg!" => "1abcdg!";
        "%C+": "a1BC!" => "BC";
        "%.%%%z%[<>~": ".%z[<>~" => ".%z[<>~";
        "[%da-c%]]+[^%s,]": "z1b], 2c!" => "1b]";
        "^a|b$": "ba" => None, "ab" => "a";
        "a{2}b{2,}c{,2}d{1,2}": "aaabbbccddd" => "aabbbccdd";
        "a(|b)(c|)d": "ad" => "ad", "abcd" => "abcd";
        "(%w+)-%1": "ab-b" => "b-b";
        "%b()": "a(b(c)d)e)" => "(b(c)d)", "((a)" => "(a)", "(" => None;
        "%b''+": "a'b''c'd'" => "'b''c'";
        "%b«»": "«a«é»»" => "«a«é»»";
        "%B{<%a+>}{</%a+>}": "x<a>1<b>2</b></a></c>" => "<a>1<b>2</b></a>";
        "%B{(do|if)}{end}": "if do end end end" => "if do end end";
        #[case_insensitive] #[multi_line] "^b$": "a\nB" => "B";
    }
}

#[test]
fn the_greatest_sum_of_groups_wins() {
    let rows: [(&str, &str, &[&str]); 6] = [
        ("(%a+)%s*(%d+(%a+))", "ab 12cd", &["ab 12cd", "ab", "12cd", "cd"]),
        ("(%d%w*)(%w*%d)", "1a2", &["1a2", "1a", "2"]),
        ("(%d%w*)((%w*%d))", "1a2", &["1a2", "1", "a2", "a2"]),
        ("%a*(%a*)", "abc", &["abc", "abc"]),
        ("(((a)))|abc", "abc", &["a", "a", "a", "a"]),
        ("%a*(%a+)%1", "aabab", &["aabab", "ab"]),
    ];
    for (source, subject, groups) in rows {
        assert_eq!(captured(&Regex::dao(source).unwrap(), subject), groups, "{source}");
    }
    assert_eq!(texts(&dao!("(%d%w*)((%w*%d))").parse("1a2").unwrap()), ["1a2", "1", "a2", "a2"]);
}

#[test]
fn the_tutorials_example() {
    let (subject, number) = ("abc123def456", dao!("%d+"));
    let ranges: Vec<_> = number.find_iter(subject).map(|found| found.unwrap().range()).collect();
    assert_eq!(ranges, [3..6, 9..12]);
    assert_eq!(
        number.find(subject).unwrap().map(|found| (found.range(), found.text())),
        Some((3..6, "123"))
    );
    let extract = |keeps: fn(bool) -> bool| {
        let pieces =
            number.pieces(subject).map(Result::unwrap).filter(|piece| keeps(piece.is_match()));
        pieces.map(|piece| piece.text()).collect::<Vec<_>>()
    };
    assert_eq!(extract(|is_match| is_match), ["123", "456"]);
    assert_eq!(extract(|is_match| !is_match), ["abc", "def"]);
    assert_eq!(extract(|_| true), ["abc", "123", "def", "456"]);
    assert_eq!(
        texts(&dao!("(%a+)(%d+)").captures(subject).unwrap().unwrap().1),
        ["abc123", "abc", "123"]
    );

    let (changed, count) = dao!("(%a+)").replace_some(subject, .., "==%1==").unwrap();
    assert_eq!((&*changed, count), ("==abc==123==def==456", 2));
    let masked: Result<Vec<Match>, _> = number.find_inside(&changed, &dao!("==%d+==")).collect();
    assert_eq!(Vec::from_iter(masked.unwrap().iter().map(Match::text)), ["123"]);
}
