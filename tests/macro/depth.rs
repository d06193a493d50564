//! No subject overflows the native stack, in a debug build on a 2 MiB thread.

use repeg::{Error, ErrorKind, Input, Limits, Pattern, peg};

peg! {
    grammar Plain = "S <- '(' S ')' / 'x'";
    grammar Tables = "S <- {| '(' S ')' |} / {'x'}";
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

fn is_too_deep<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

#[test]
fn deep_nesting_is_recognised_and_explained() {
    on_a_small_stack(|| {
        for depth in [50, 100_000] {
            let subject = nested(depth);
            assert_eq!(Plain.match_len(&subject), Ok(Some(subject.len())));
            assert_eq!(Tables.match_len(&subject), Ok(Some(subject.len())));
            assert_eq!(Plain.parse(&subject[..2 * depth]).unwrap_err().expected(), ["')'"]);
        }
    });
}

#[test]
fn nesting_past_the_default_limit_is_too_deep() {
    on_a_small_stack(|| assert!(is_too_deep(Plain.parse(&nested(10_000_000)))));
}

#[test]
fn no_method_choice_or_predicate_turns_a_limit_into_a_failure() {
    let subject = nested(200);
    let input = |entries| Input::new(&subject).limits(Limits::new().stack(entries));
    assert_eq!(Plain.match_len(input(1000)), Ok(Some(401)));
    assert!(is_too_deep(Plain.match_len(input(20))));
    assert!(is_too_deep(Plain.find(input(20))));
    assert!(is_too_deep(Plain.trace(input(20)).0));
    assert!(is_too_deep(peg!("s <- t / .*  t <- '(' t ')' / 'x'").parse(input(20))));
    assert!(is_too_deep(peg!("s <- !t .*  t <- '(' t ')' / 'x'").parse(input(20))));
    assert!(is_too_deep(peg!("%Plain? .*").parse(input(20))));
}

#[test]
fn deep_captures_are_built_printed_compared_and_dropped() {
    on_a_small_stack(|| {
        let unlimited = Limits::new().capture_depth(usize::MAX);
        for (depth, limits) in [(1000, Limits::new()), (100_000, unlimited)] {
            let subject = nested(depth);
            let values = Tables.parse(Input::new(&subject).limits(limits)).unwrap();
            assert_eq!(values.to_string().len(), 2 * depth + 5);
            assert!(values == values.clone() && values == values.to_static());
            #[cfg(feature = "serde")]
            assert_eq!(serde_json::to_string(&values).is_ok(), depth == 1000);
        }
        assert!(is_too_deep(Tables.parse(&nested(100_000))));
    });
}

#[test]
fn the_limit_on_captures_is_exact() {
    let subject = nested(9);
    let input = |depth| Input::new(&subject).limits(Limits::new().capture_depth(depth));
    assert!(Tables.parse(input(10)).is_ok());
    assert!(is_too_deep(Tables.parse(input(9))));
    assert!(Tables.parse(&nested(3999)).is_ok());
    assert!(is_too_deep(Tables.parse(&nested(4000))));
}

#[test]
fn every_kind_of_capture_nests_deep() {
    on_a_small_stack(|| {
        let subject = nested(1000);
        rows! {
            ("S <- {~ '(' -> '' S ')' -> '' ~} / 'x'") &subject => r#"["x"]"#;
            ("S <- ('(' S ')') -> '%1' / {'x'}") &subject => r#"["x"]"#;
            ("S <- ('(' S ')') -> { |n: u32| n + 1 } / 'x' -> { 0 }") &subject => "[1000]";
            ("S <- ('(' S ')') => { |_, n: u32| Some(n + 1) } / 'x' -> { 0 }") &subject => "[1000]";
            ("{:k: {} :} ('(' {:k: $k :})* $k") &subject => "[0]";
        }
    });
}

#[test]
fn patterns_that_call_each_other_end_with_an_error() {
    peg! {
        grammar Outer = "'(' %Inner ')' / 'x'";
        grammar Inner = "{| %Outer |}";
    }
    on_a_small_stack(|| {
        assert!(Outer.parse(&nested(50)).is_ok());
        assert!(is_too_deep(Outer.parse(&nested(100_000))));
    });
}

#[test]
fn loops_and_tail_calls_run_in_constant_stack() {
    on_a_small_stack(|| {
        const LENGTH: usize = 100_000_000;
        let subject = format!("<{}~>>7", "a".repeat(LENGTH));
        let input = || Input::new(&subject).limits(Limits::new().stack(16));
        let token = peg!("S <- '<' ('~' . / [^>~])* '>'");
        assert_eq!(token.match_len(input()), Ok(Some(LENGTH + 4)));
        assert_eq!(peg!("S <- {%d+} / . S").parse(input()).unwrap(), ["7"]);

        let short = || input().range(LENGTH - 100_000..);
        let mutual = peg!("A <- {%d} / . B  B <- {%d} / . A");
        assert_eq!(mutual.parse(short()).unwrap(), ["7"]);
        let unoptimised = peg!(
            #[without_passes(all)]
            "S <- {%d} '!' / . S"
        );
        assert_eq!(unoptimised.parse(short()).unwrap_err().offset(), subject.len());
    });
}
