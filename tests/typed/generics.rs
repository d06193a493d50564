//! Grammar items with parameters.
#![deny(warnings)]

use repeg::{ErrorKind, FromCapture, Pattern, peg};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::num::ParseIntError;
use std::str::FromStr;

peg! {
    grammar List<T: FromStr> {
        list: Vec<T> <- {| item ("," item)* |}
        #[entry] #[node] item: T <- { %d+ } ->? str::parse
    }

    grammar Sourced<T: FromStr<Err: Error + Send + Sync + 'static>> = "n: T <- {%d+} ->? str::parse";
    grammar Shown<T> where T: FromStr, T::Err: Display = "n: T <- {%d+} ->? str::parse";
    grammar Debugged<T: FromStr<Err: Debug>>= "n: T <- {%d+} ->? str::parse";
}

/// A type that has none of the usual traits.
struct Bare(std::rc::Rc<u8>);

impl FromStr for Bare {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.parse().map(|number: u8| Bare(number.into())).map_err(drop)
    }
}

#[test]
fn one_grammar_builds_several_types() {
    const BYTES: List<u8> = List::new();
    assert_eq!(BYTES.parse("1,2").unwrap(), [1, 2]);
    assert_eq!(List::<f64>::new().parse("300").unwrap(), [300.0]);
    assert_eq!(List::<u16>::item().parse("300").unwrap(), 300);
}

#[test]
fn the_usual_traits_ask_nothing_of_a_parameter() {
    fn usual<G: Copy + Debug + Default + Send + Sync>() -> G {
        G::default()
    }
    let list = usual::<List<Bare>>();
    assert_eq!((format!("{list:?}").as_str(), size_of_val(&list)), ("List", 0));
    assert_eq!(*list.parse("7").unwrap()[0].0, 7);
}

#[test]
fn an_error_says_as_much_as_the_bounds_allow() {
    let errors = [
        Sourced::<u8>::new().parse("300").unwrap_err(),
        Shown::<u8>::new().parse("300").unwrap_err(),
        Debugged::<u8>::new().parse("300").unwrap_err(),
        List::<u8>::item().parse("300").unwrap_err(),
    ];
    let cause = "300".parse::<u8>().unwrap_err();
    let messages = [&cause.to_string(), &cause.to_string(), &format!("{cause:?}"), "invalid value"];
    for (error, message) in errors.iter().zip(messages) {
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 0..3));
        assert_eq!(error.message(), message);
    }
    assert_eq!(errors[0].source().unwrap().downcast_ref::<ParseIntError>(), Some(&cause));
}

#[test]
fn trees_have_kinds() {
    let tree = List::<u8>::new().tree("1,300").unwrap();
    let kinds = Vec::from_iter(tree.root().children().filter_map(ListKind::of));
    assert_eq!(kinds, [ListKind::Item; 2]);
}

#[test]
fn a_generic_grammar_is_a_pattern_for_others() {
    const BYTES: List<u8> = List::new();
    peg! {
        grammar Fixed { pair: (Vec<u8>, u16) <- %BYTES ";" %List::<u16>::item }
        grammar Passed<T: FromStr>(inner: List<T>) { pair: (T, Vec<T>) <- %List::<T>::item ";" %inner }
        grammar Only<T: FromStr> { one: T <- %List::<T>::item }
        grammar Any<P: for<'i> Pattern<Subject = str, Output<'i> = u8>>(inner: P) { one: u8 <- "<" %inner ">" }
    }
    assert_eq!(Fixed.parse("1,2;300").unwrap(), (vec![1, 2], 300));
    assert_eq!(Passed::new(BYTES).parse("1;2,3").unwrap(), (1, vec![2, 3]));
    assert_eq!(Only::<i8>::new().parse("5").unwrap(), 5);
    assert_eq!(Any::new(Sourced::<u8>::new()).parse("<5>").unwrap(), 5);
}

#[test]
fn parameters_are_those_of_a_struct() {
    peg! {
        grammar Mapped<'a, K: ?Sized + AsRef<str>, F, V = usize, const MOST: usize = 3>(
            prefix: &'a K,
            suffix: &'b str,
            map: F,
        )
        where
            F: Fn(&str) -> V,
        {
            value: V <- { %a+ => { |_, word: &str| word.len() <= MOST } }
                -> { |word| map(&[prefix.as_ref(), word, suffix].concat()) }
        }

        grammar Converted<T: for<'i> FromCapture<'i>> { #[entry] pair: (T, T) <- { %w+ } "=" { %w+ } }
        grammar Borrowed<'a, T: Default + 'a> { start: T <- other  #[entry] other: T <- "x" -> { T::default() } }
    }
    let mapped: Mapped<'_, '_, str, _> = Mapped::new("<", ">", str::len);
    assert_eq!(mapped.parse("abc").unwrap(), 5);
    assert!(mapped.parse("abcd").is_err());
    assert_eq!(Converted::<char>::new().parse("a=b").unwrap(), ('a', 'b'));

    fn short<'a>(_: &'a str) -> &'a str {
        Borrowed::<'a, &'a str>::other().parse("x").unwrap()
    }
    assert_eq!(short(&String::from("local")), "");
}

#[test]
fn operators_and_recursion_build_a_parameter() {
    peg! {
        #[derive(Clone, PartialEq, Debug)]
        grammar Sum<T: FromStr + std::ops::Add<Output = T>> {
            sum: T <- #[left] (sum "+" sum) -> { |a: T, b: T| a + b }
                    / { %d+ } ->? str::parse::<T>
                    / "(" sum ")"
        }
    }
    assert_eq!(Sum::<i64>::new().parse("1+(2+3)").unwrap(), 6);
    assert_eq!(Sum::<u8>::new().clone(), Sum::new());
}

#[test]
fn a_recursive_grammar_that_skips_needs_only_from_str() {
    #[derive(Debug, PartialEq)]
    enum Nest<T> {
        Leaf(T),
        Inner(Box<Nest<T>>),
    }
    peg! {
        grammar Nested<T: FromStr> {
            nest: Nest<T> <- leaf -> Nest::Leaf / ("(" nest ")") -> Nest::Inner
            #[token] leaf: T <- { %d+ } ->? str::parse / "#" { %a+ } ->? str::parse
            #[skip] space <- " "
        }
    }
    assert_eq!(Nested::<u8>::new().parse("( 1 )").unwrap(), Nest::Inner(Box::new(Nest::Leaf(1))));
}

#[test]
fn parameters_can_come_from_a_macro() {
    macro_rules! number {
        ($name:ident<$parameter:ident: $bound:path = $default:ty>) => {
            peg! { grammar $name<$parameter: $bound = $default> { n: Option<$parameter> <- %d+ -> { |digits| digits.parse().ok() } } }
        };
    }
    number!(Number<N: FromStr = u16>);
    assert_eq!(<Number>::new().parse("300").unwrap(), Some(300));
}
