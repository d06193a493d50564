//! Items, and regular expressions inside grammars.

use repeg::{Groups, Pattern, Regex, dao, peg, regex, sre};

regex! {
    /// A date.
    pub grammar Date = r"(\d{4})-(\d\d?)";
    #[case_insensitive] #[derive(Clone, PartialEq, Debug)]
    grammar Unit = "p(?:x|t)|(.*)m";
}
sre! { grammar Word = (+ alpha); }
dao! { pub(crate) grammar Bracketed = "%b()"; }

#[test]
fn an_item_is_a_struct() {
    static DATE: Date = Date;
    assert_eq!(DATE.parse("2026-12").unwrap().get(2).unwrap().text(), "12");
    assert_eq!((Unit.match_len("PX").unwrap(), Unit.clone()), (Some(2), Unit));
    assert_eq!(Word.match_len("ab1").unwrap(), Some(2));
    assert_eq!(Bracketed.match_len("(())a").unwrap(), Some(4));
}

#[test]
fn an_untyped_grammar_takes_the_groups_as_values() {
    assert_eq!(
        peg!("{%Word} ' ' %Date {.*}").parse("on 2026-1!").unwrap(),
        ["on", "2026", "1", "!"]
    );
    let size = Regex::new(r"(\d+)\d(?=;)").unwrap();
    assert_eq!(peg!("(%size ';')+").parse("123;45;").unwrap(), ["12", "4"]);
    assert_eq!(peg!("%Unit '!' / %Unit {'?'}").parse("cm?").unwrap(), ["c", "?"]);
}

#[test]
fn a_typed_grammar_takes_the_groups() {
    peg! {
        grammar Months {
            all: (Vec<String>, usize) <- ((%Date -> { |date: Groups| date.get(2).unwrap().text().to_string() }) ","?)+ {}
        }
    }
    assert_eq!(Months.parse("2026-12,2027-1").unwrap(), (vec!["12".into(), "1".into()], 14));
}

#[test]
fn a_failure_inside_the_regular_expression_is_explained() {
    let error = peg!("'on ' %Date").parse("on 2026-x").unwrap_err();
    assert_eq!((error.offset(), error.expected()), (8, &["a digit".to_string()][..]));
}
