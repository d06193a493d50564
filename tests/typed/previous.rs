//! `>>` changes the value before it, wherever that is.

use repeg::{Error, ErrorKind, Pattern, peg};

fn add(a: i64, b: i64) -> i64 {
    a + b
}

fn multiply(a: i64, b: i64) -> i64 {
    a * b
}

fn negate(n: i64) -> i64 {
    -n
}

#[test]
fn a_fold_takes_a_value_only_when_it_has_stopped_changing() -> Result<(), Error> {
    peg! {
        grammar Folds {
            sum: i64 <- (term ("+" term)*) ~> add
            term     <- n (("*" n) >> multiply)*
            n: i64   <- { %d+ }
            #[entry] in_place: i64 <- (n ("+" n / ("*" n) >> multiply)*) ~> add
            #[entry] looped: i64   <- (term "+"?)+ ~> add
            #[entry] chosen: i64   <- (term ("+" (n / "(" sum ")") "!" >> negate)*) ~> add
            #[entry] text: i64     <- ({ %d } ("!" >> { |n: i64| -n })? ("+" n)*) ~> add
            #[entry] counted: Vec<i64> <- ("" -> { Vec::new() } (term ","?)*) ~> { |mut all, n| { all.push(n); all } }
        }
    }
    for (subject, value) in [("1+2*3", 7), ("2*3+4*5*2+1", 47), ("2*3", 6), ("4", 4)] {
        let values = [
            Folds.parse(subject)?,
            Folds::in_place().parse(subject)?,
            Folds::looped().parse(subject)?,
        ];
        assert_eq!(values, [value; 3], "{subject}");
    }
    assert_eq!(Folds::chosen().parse("9+2!+(1+2)!")?, 4);
    assert_eq!(Folds::text().parse("3!+5")?, 2);
    assert_eq!(Folds::counted().parse("2*3,4")?, [6, 4]);
    Ok(())
}

#[test]
fn in_a_loop_that_yields_it_changes_the_last_item_or_else_the_value_before() -> Result<(), Error> {
    let pattern = peg!("s <- n (n / '!' >> negate)*  n: i64 <- {%d}" as _);
    assert_eq!(pattern.parse("12!")?, (1, vec![-2]));
    assert_eq!(pattern.parse("1!23!!4!")?, (-1, vec![2, 3, -4]));
    let before = peg!("s <- n (('!' >> negate)? n)*  n: i64 <- {%d}" as _);
    assert_eq!(before.parse("1!2!3")?, (-1, vec![-2, 3]));
    let text = peg!("{%d} ({%d} / '!' >> { |n: i8| -n })*" as (i8, Vec<i8>));
    assert_eq!(text.parse("12!")?, (1, vec![-2]));
    Ok(())
}

#[test]
fn in_a_list_it_may_come_first() -> Result<(), Error> {
    let pattern = peg!("{| ('!' >> { |n: i8| -n } / {%d})* |}" as Vec<i8>);
    assert_eq!(pattern.parse("1!2")?, [-1, 2]);
    assert_eq!(pattern.parse("!").unwrap_err().kind(), ErrorKind::Capture);
    Ok(())
}

#[test]
fn in_a_rule_of_its_own_it_means_what_it_does_in_place() -> Result<(), Error> {
    let called =
        peg!("s: i64 <- {%d} plus*  plus <- ('+' {%d}) >> add", add = |a: i64, b: i64| a + b);
    assert_eq!((called.parse("1+2+3")?, called.parse("1")?), (6, 1));
    let later = peg!(
        "s: i64 <- {%d} (' ' / step)*  step <- plus  plus <- ('+' {%d}) >> { |a: i64, b: i64| a + b }"
    );
    assert_eq!(later.parse("1 +2")?, 3);
    Ok(())
}
