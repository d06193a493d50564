//! A `peg!` expression among the locals and generics of the function around it.

use repeg::{Error, FromCapture, Pattern, peg};
use std::cell::RefCell;
use std::collections::HashMap;

#[derive(Debug, PartialEq)]
struct Pair<'a, T>(&'a str, T);

#[test]
fn actions_use_locals() -> Result<(), Error> {
    let (variables, seen) = (HashMap::from([("x", 2)]), RefCell::new(Vec::new()));
    let note = |name: &str| seen.borrow_mut().push(name.to_string());
    let pattern = peg!(
        "sum: i32  <- atom ('+' atom >> { |a, b| a + b })*
         atom: i32 <- {%d+} / %a+ -> { |name| { note(name); variables[name] } } / '(' sum ')'"
    );
    assert_eq!(pattern.parse("1+(x+x)")?, 5);
    assert_eq!(*seen.borrow(), ["x", "x"]);
    Ok(())
}

#[test]
fn a_type_may_name_the_generics_around_it() -> Result<(), Error> {
    fn list<T: for<'i> FromCapture<'i>>(text: &str) -> Result<Vec<T>, Error> {
        peg!("({[^,]+} ','?)*" as Vec<T>).parse(text)
    }
    fn pair<T: for<'i> FromCapture<'i>>(text: &str) -> Result<Pair<'_, T>, Error> {
        peg!("({%a+} '=' {.*}) -> Pair" as Pair<'_, T>).parse(text)
    }
    assert_eq!(list::<f32>("1.5,2")?, [1.5, 2.0]);
    assert_eq!(pair("a=true")?, Pair("a", true));
    Ok(())
}

#[test]
fn a_type_may_be_self() {
    #[derive(Debug, PartialEq)]
    struct Version {
        major: u8,
        minor: u8,
    }
    impl std::str::FromStr for Version {
        type Err = Error;
        fn from_str(text: &str) -> Result<Self, Error> {
            peg!("{| {:major: %d+ :} '.' {:minor: %d+ :} |}" as Self).parse(text)
        }
    }
    assert_eq!("1.2".parse(), Ok(Version { major: 1, minor: 2 }));
}

#[test]
fn the_subjects_lifetime_may_be_named_or_elided() -> Result<(), Error> {
    fn named<'i>(text: &'i str) -> Result<Pair<'i, u8>, Error> {
        peg!("({%a} {%d}) -> Pair" as Pair<'i, u8>).parse(text)
    }
    peg! {
        grammar Elided {
            pairs: Vec<Pair<'_, &str>> <- (name name) -> Pair*
            name: &str                 <- { %a }
        }
    }
    let subject = String::from("a1");
    assert_eq!(named(&subject)?, Pair("a", 1));
    assert_eq!(peg!("({%a} {%d}) -> Pair" as Pair<'_, u8>).parse(&subject)?, Pair("a", 1));
    assert_eq!(Elided.parse("ab")?, [Pair("a", "b")]);
    Ok(())
}

#[test]
fn a_function_may_return_a_pattern() -> Result<(), Error> {
    fn word() -> impl for<'i> Pattern<Subject = str, Output<'i> = &'i str> {
        peg!("{%a+}" as _)
    }
    fn scaled(factor: u32) -> impl for<'i> Pattern<Subject = str, Output<'i> = u32> {
        peg!("%d+ -> scale" as u32, scale = move |n: &str| n.len() as u32 * factor)
    }
    assert_eq!((word().parse("ab")?, scaled(3).parse("12")?), ("ab", 6));
    Ok(())
}

#[test]
fn a_pattern_is_copied_and_shared_between_threads() {
    let number = peg!("{%d+}" as u8);
    let parsed = std::thread::spawn(move || number.parse("1")).join().unwrap();
    assert_eq!((parsed, number.parse("2")), (Ok(1), Ok(2)));
}
