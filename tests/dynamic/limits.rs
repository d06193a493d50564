//! Huge and deep patterns give a result or a refusal on a small stack, and a budget bounds a match.

use repeg::lpeg::*;
use repeg::{Definitions, ErrorKind, Input, Limits, Pattern, Peg};
use repeg_compiler::limits::{DEPTH, NESTING, SOURCE_BYTES};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nest(times: usize, wrap: impl Fn(Expr) -> Expr) -> Expr {
    (0..times).fold(P("a"), |inner, _| wrap(inner))
}

const WRAPPERS: [fn(Expr) -> Expr; 7] = [
    C,
    Ct,
    |inner| inner.ahead(),
    |inner| inner.repeat(1..),
    |inner| inner / action(|| 1),
    |inner| (inner + "b") * P("c").repeat(..=1),
    |inner| grammar([("rule", inner)]),
];

#[test]
fn long_chains_compile() {
    on_a_small_stack(|| {
        let words = (0..100_000).map(|number| P(format!("{number};")));
        let from_the_left = words.reduce(|chain, word| chain + word).unwrap();
        let from_the_right = nest(100_000, |chain| S("bc") + chain);
        assert_eq!(from_the_left.compile().unwrap().match_len("54321;").unwrap(), Some(6));
        assert_eq!(from_the_right.compile().unwrap().match_len("a").unwrap(), Some(1));
        let sequence = nest(100_000, |chain| chain * S("ab")).compile().unwrap();
        assert_eq!(sequence.match_len(&"a".repeat(200_000)).unwrap(), Some(100_001));
    });
}

#[test]
fn combinators_nest_up_to_the_limit() {
    on_a_small_stack(|| {
        for (index, wrap) in WRAPPERS.into_iter().enumerate() {
            let times = if index == 5 { DEPTH / 2 - 1 } else { DEPTH - 1 };
            let peg = nest(times, wrap).compile().unwrap();
            assert!(peg.parse_prefix("a").is_ok() && peg.parse("z").is_err(), "{index}");
        }
    });
}

#[test]
fn deeper_combinators_are_refused_and_dropped() {
    on_a_small_stack(|| {
        for wrap in WRAPPERS {
            let error = nest(50_000, wrap).compile().unwrap_err();
            assert!(error.message().contains("nested deeper than the limit"), "{error}");
        }
    });
}

#[test]
fn a_pattern_that_doubles_is_refused() {
    let long = "x".repeat(1 << 20);
    let patterns = [
        nest(200, |half| &half * &half),
        nest(200, |half| &half + &half),
        (0..16).fold(P(long), |half, _| &half * &half),
        (0..11).fold(Locale::unicode().alpha, |half, _| &half * &half),
    ];
    for pattern in patterns {
        let error = pattern.compile_bytes().unwrap_err();
        assert!(error.message().contains("over the limit"), "{error}");
    }
}

#[test]
fn definitions_cannot_grow_a_pattern_without_bound() {
    on_a_small_stack(|| {
        let deep = format!("{}%p{}", "{".repeat(100), "}".repeat(100));
        for (source, cause) in
            [("%p %p %p %p %p %p %p %p", "over the limit"), (&deep, "nested deeper")]
        {
            let grow =
                |inner, _| Peg::with_definitions(source, &Definitions::new().pattern("p", inner));
            let error = (0..50).try_fold(Peg::new("'a'").unwrap(), grow).unwrap_err();
            assert!(error.message().contains(cause), "{error}");
        }
        let long = Definitions::new().text("t", "x".repeat(1 << 20));
        let error = Peg::with_definitions(&"%t ".repeat(100_000), &long).unwrap_err();
        assert!(error.message().contains("over the limit"), "{error}");
    });
}

#[test]
fn a_source_nests_up_to_the_limit_and_no_further() {
    on_a_small_stack(|| {
        let brackets = [
            ("(", ")"),
            ("&", ""),
            ("", "+"),
            ("", "^label"),
            ("", " -> '%0'"),
            ("(r <- ", ")"),
            ("{| 'b' / 'c'? ", " |}"),
            ("{~ 'b' / '' ", " ~}"),
            ("{:k: 'b' / '' ", " :}"),
        ];
        for (open, close) in brackets {
            let source = |depth| format!("{}'a'{}", open.repeat(depth), close.repeat(depth));
            let peg = Peg::new(&source(NESTING - usize::from(open.contains('?')))).unwrap();
            assert!(peg.parse_prefix("a").is_ok() && peg.parse("z").is_err(), "{open}{close}");
            for depth in [NESTING + 1, 50_000] {
                let error = Peg::new(&source(depth)).unwrap_err();
                assert!(error.message().contains("nested deeper than the limit"), "{error}");
            }
        }
    });
}

#[test]
fn a_short_source_cannot_stand_for_a_huge_pattern() {
    let doubling: String =
        (0..200).map(|rule| format!("r{rule} <- r{0} r{0}\n", rule + 1)).collect();
    assert_eq!(Peg::new(&(doubling + "r200 <- 'a'")).unwrap().match_len("aaa").unwrap(), None);
    let error = Peg::bytes(&format!("#![unicode] {}", "%a ".repeat(300_000))).unwrap_err();
    assert!(error.message().contains("over the limit"), "{error}");
}

#[test]
fn a_source_that_is_too_long_is_refused() {
    let error = Peg::new(&" ".repeat(SOURCE_BYTES + 1)).unwrap_err();
    assert!(error.message().contains("longer than the limit"), "{error}");
}

#[test]
fn a_budget_of_steps_ends_every_slow_call() {
    let letters = "a".repeat(100_000);
    let slow = [
        ("g <- {:k: '' :} s  s <- =k 'a' s 'b' / . s 'c'", &letters[..60]),
        ("(&(.*) .)* 'b'", &letters),
        ("((''?)^1000000000)^1000000000 (&(.*) .)* 'b'", &letters),
    ];
    for (source, subject) in slow {
        let peg = Peg::new(source).unwrap();
        let input = || Input::new(subject).limits(Limits::new().steps(100_000));
        let errors =
            [peg.parse(input()).err(), peg.match_len(input()).err(), peg.find(input()).err()];
        let kinds = errors.map(|error| error.map(|error| error.kind()));
        assert_eq!(kinds, [Some(ErrorKind::OutOfSteps); 3], "{source}");
    }
}
