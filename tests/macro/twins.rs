//! Patterns that call each other keep their results apart, however alike they are.

use repeg::{Cursor, Input, Limits, Pattern, peg, regex};

peg! {
    grammar Cat = "s <- w  #[memo] w <- 'cats'";
    grammar Dog = "s <- w  #[memo] w <- 'dogs'";
    grammar Echo(word: &'static str) = "s <- w  #[memo] w <- {:q: '' -> { word } :} =q";
    grammar Gate(is_open: bool) = "'a' => { |_| is_open }";
}

/// The length of the match, which the counting engine and the explaining one must agree with.
fn length(pattern: &impl Pattern<Subject = str>, subject: &str) -> Option<usize> {
    let length = pattern.match_len(subject).unwrap();
    let counted = Input::new(subject).limits(Limits::new().steps(10_000_000));
    assert_eq!(pattern.match_len(counted), Ok(length));
    assert_eq!(pattern.parse_prefix(subject).ok().map(|found| found.1), length);
    length
}

#[test]
fn memoised_rules_of_patterns_that_differ_in_a_literal() {
    assert_eq!(length(&peg!("%Cat / %Dog"), "dogs"), Some(4));
    assert_eq!(length(&peg!("%Cat '!' / %Dog"), "cats"), None);
    assert_eq!(peg!("%Cat / %Dog").parse("cows").unwrap_err().expected(), ["'cats'", "'dogs'"]);
}

#[test]
fn memoised_rules_of_two_values_of_one_grammar() {
    let (cat, dog) = (Echo::new("cat"), Echo::new("dog"));
    assert_eq!(length(&peg!("%cat / %dog"), "dog"), Some(3));
    assert_eq!(length(&peg!("%cat '!' / %dog"), "cat"), None);

    let echo = |word: &'static str| peg!("s <- w  #[memo] w <- {:q: '' -> t :} =q", t = { word });
    assert_eq!(length(&peg!("%a / %b", a = echo("cat"), b = echo("dog")), "dog"), Some(3));
}

#[test]
fn twins_at_the_end_of_a_long_chain_of_calls() {
    peg! {
        grammar Cats = "'(' %Cats / %Cat";
        grammar Dogs = "'(' %Dogs / %Dog";
    }
    for depth in 0..40 {
        let subject = "(".repeat(depth) + "dogs";
        assert_eq!(length(&peg!("%Cats / %Dogs"), &subject), Some(depth + 4));
    }
}

#[test]
fn rules_that_are_memoised_because_work_is_repeated() {
    peg! {
        grammar Cats = "e <- t '+' e / t  t <- '(' e ')' / 'cats'";
        grammar Dogs = "e <- t '+' e / t  t <- '(' e ')' / 'dogs'";
    }
    let subject = format!("{}dogs{}", "(".repeat(30), ")".repeat(30));
    let either = peg!("%Cats / %Dogs");
    assert_eq!(length(&either, &subject), Some(64));
    assert_eq!(either.parse(&subject[..63]).unwrap_err().offset(), 63);
}

#[test]
fn each_guard_is_explained_by_its_own_decision() {
    let (open, shut) = (Gate::new(true), Gate::new(false));
    assert_eq!(peg!("%shut 'x' / %open 'y'").parse("a?").unwrap_err().expected(), ["'y'"]);
    assert_eq!(peg!("%open 'x' / %shut 'y'").parse("a?").unwrap_err().expected(), ["'x'"]);
}

#[test]
fn a_back_reference_beside_a_guard_is_explained_by_its_own_group() {
    let yes = |_: &mut Cursor| true;
    let pattern =
        peg!("s <- '' => yes ({:q: 'a' :} 'b' (r 'x' / r 'y') / 'a' {:q: 'b' :} r 'z')  r <- =q");
    assert_eq!(pattern.parse("aba?").unwrap_err().expected(), ["'x'", "'y'"]);
    assert_eq!(pattern.parse("abb?").unwrap_err().expected(), ["'z'"]);
    assert_eq!(pattern.parse("ab?").unwrap_err().expected(), ["'a'", "'b'"]);
}

#[test]
fn regular_expressions_that_differ_in_a_class() {
    let (first, second) = (regex!("(?=[ab])[ab]+!"), regex!("(?=[cd])[cd]+!"));
    let found = peg!("%first / %second").find("xx cd!").unwrap();
    assert_eq!(found.map(|found| found.text()), Some("cd!"));
}
