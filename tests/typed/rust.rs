//! Unusual but valid Rust, in each place that holds Rust.

use repeg::{Error, Pattern, peg};
use std::error::Error as _;
use std::num::ParseIntError;

const N: usize = 1;

#[derive(Debug, PartialEq)]
struct Buffer<const LENGTH: usize>([u8; LENGTH]);

#[test]
fn a_rule_may_have_any_type() -> Result<(), Error> {
    peg! {
        grammar Types {
            function: fn(&str) -> usize <- "l" -> { str::len } / "z" -> { |_| |_| 0 }
            #[entry] test: Box<dyn Fn(&str) -> bool> <- { %a } -> { |start: char| Box::new(move |text| text.starts_with(start)) }
                / "*" -> { Box::new(|_| true) }
            #[entry] borrowing: Box<dyn Fn(&str) -> bool + '_> <- %a+ -> { |word| Box::new(move |text| text == word) }
            #[entry] buffer: Buffer<{ N + 1 }> <- "" -> { Buffer([1, 2]) }
            #[entry] array: [u8; if N > 0 { 4 / 2 } else { 0 }] <- "" -> { [3, 4] }
            #[entry] items: Box<dyn Iterator<Item = &str> + '_> <- .* -> { |text| Box::new(text.split(',')) }
        }
        grammar InString = r#"f: Option<(extern "C" fn(x: &u8) -> u8, Buffer<{ N + 1 }>)> <- '' -> { None }"#;
    }
    let subject = String::from("ab");
    assert_eq!((Types.parse("l")?(&subject), Types.parse("z")?(&subject)), (2, 0));
    assert!(Types::test().parse("a")?(&subject) && Types::test().parse("*")?(""));
    assert!(Types::borrowing().parse(&subject)?("ab"));
    assert_eq!((Types::buffer().parse("")?, Types::array().parse("")?), (Buffer([1, 2]), [3, 4]));
    assert_eq!(Vec::from_iter(Types::items().parse("a,b")?), ["a", "b"]);
    assert!(InString.parse("")?.is_none());
    assert_eq!(peg!("'' -> { str::len }" as fn(&str) -> usize).parse("")?(&subject), 2);
    assert_eq!(
        peg!(". -> f" as Buffer<{ N + 1 }>, f = |_| Buffer([0, 1])).parse("a")?,
        Buffer([0, 1])
    );
    Ok(())
}

#[test]
fn a_field_may_have_any_type() -> Result<(), Error> {
    peg! {
        grammar Fields(table: [u8; 1 << 2], k: u8, f: for<'x> fn(&'x str) -> usize, pair: Result<&'a u8, ()>,) {
            all: usize <- %a+ -> { |word| f(word) + usize::from(table[3] + k + pair.unwrap()) }
        }
    }
    assert_eq!(Fields::new([0, 0, 0, 10], 100, str::len, Ok(&20)).parse("ab")?, 132);
    Ok(())
}

#[test]
fn a_closure_may_state_the_type_of_its_error_or_leave_it_open() {
    let stated = peg!("%w+ ->? { |s| Ok::<_, ParseIntError>(s.parse::<u8>()? / 2) }" as u8);
    assert_eq!(stated.parse("8"), Ok(4));
    assert!(stated.parse("x").unwrap_err().source().unwrap().is::<ParseIntError>());
    let open = peg!(
        r#"%w+ ->? { |s| { let n: u8 = s.parse()?; if n == 0 { return Err("zero".into()); } Ok(n) } }"#
            as u8
    );
    assert_eq!(open.parse("0").unwrap_err().message(), "zero");
    let untyped = peg!("%w+ ->? { |s| Ok(s.parse::<u8>()? / 2) }");
    assert_eq!(untyped.parse("8").unwrap(), [4]);
}

#[test]
fn a_closure_may_have_any_head() -> Result<(), Error> {
    peg! {
        grammar Untyped { all <- .* -> { |s: &str| -> &str { s.trim() } } }
        grammar Heads {
            all: (usize, usize, u8, bool) <-
                %a -> { #[inline] #[allow(unused_variables)] move |word| 1 }
                {: { %d } { %d } :} -> { |(a, b): (usize, usize)| a + b + 3 }
                ({ %d } { %d }) -> { |a @ (0 | 1..): ::core::primitive::u8, mut b: u8,| { b += a; b } }
                {| { %d }* |} -> { |digits: Vec<u8>| digits.first() < Some(&5) || digits.len() > 2 }
        }
    }
    assert_eq!(Untyped.parse(" a ")?, ["a"]);
    assert_eq!(peg!(".* -> { |s: &str| -> &str { s.trim() } }").parse(" a ")?, ["a"]);
    assert_eq!(Heads.parse("a00123")?, (1, 3, 3, true));
    Ok(())
}

#[test]
#[allow(clippy::never_loop, reason = "the loop is there for its label")]
fn a_body_keeps_its_own_labels_and_lifetimes() -> Result<(), Error> {
    let labelled = peg!(
        "%a+ -> { |word| 'i: loop { let all: Vec<&'i str> = vec![word]; break 'i all; } }"
            as Vec<&str>
    );
    assert_eq!(labelled.parse("ab")?, ["ab"]);
    let nested = peg!(
        "%a+ -> { |word| { fn first<'i>(s: &'i str, _: &str) -> &'i str { &s[..1] } first(word, \"\") } }"
            as &str
    );
    assert_eq!(nested.parse("ab")?, "a");
    let commented = peg!(
        "%a -> { |_| { /** } */ const A: char = '}'; // }
        A } }" as char
    );
    assert_eq!(commented.parse("a")?, '}');
    Ok(())
}

#[test]
fn a_path_may_be_qualified_or_not_ascii() -> Result<(), Error> {
    fn größe(text: &str) -> usize {
        text.len()
    }
    peg! {
        grammar Paths { all: (usize, String) <- %a+ -> größe %d -> <String as From<&str>>::from }
    }
    assert_eq!(Paths.parse("ab1")?, (2, "1".into()));
    assert_eq!(peg!("%a+ -> größe" as usize).parse("abc")?, 3);
    Ok(())
}

#[test]
#[allow(clippy::manual_unwrap_or, clippy::manual_unwrap_or_default, reason = "the form is tested")]
#[allow(clippy::neg_multiply, reason = "a negative fragment is tested")]
fn a_fragment_of_a_macro_keeps_its_meaning() -> Result<(), Error> {
    macro_rules! constant {
        ($kind:ty, $($code:tt)*) => {{
            peg! { grammar Constant { value: $kind <- "" -> { $($code)* } } }
            Constant.parse("")?
        }};
    }
    macro_rules! tenfold {
        ($e:expr) => {
            constant!(i32, $e * 10)
        };
    }
    assert_eq!(tenfold!(1 + if let Some(x) = Some(2) { x } else { 0 }), 30);
    assert_eq!((tenfold!(1 << 2), tenfold!(-1), tenfold!(if true { 1 } else { 2 })), (40, -10, 10));

    macro_rules! empty {
        ($t:ty) => {
            constant!($t, $t::default())
        };
    }
    assert_eq!((empty!(Vec<u8>), empty!(Option<Vec<u8>>), empty!(u8)), (vec![], None, 0));

    macro_rules! mixed {
        ($item:item, $statement:stmt, $low:literal, $pattern:pat, $f:expr, $name:ident) => {
            constant!(i32, $item $statement; match $f($name) { $low..=0 | $pattern => $low.abs(), _ => 0 })
        };
    }
    assert_eq!(mixed!(fn two() -> i32 { 2 }, let n = two() + 1, -3_i32, 5 | 6, |n| n * 2, n), 3);
    Ok(())
}
