//! The trace of one call.

use repeg::{Pattern, TraceKind, peg};

#[test]
fn a_trace_shows_each_rule_as_written_whatever_is_optimised() {
    let expected = "\
sum at 0
  term at 0
    name at 0
    name failed at 0
    number at 0
    number matched up to 1
  term matched up to 1
  term at 2
    name at 2
    name matched up to 3
  term matched up to 3
sum matched up to 3
";
    macro_rules! check {
        ($(#[$attribute:meta])*) => {
            let grammar = peg!($(#[$attribute])*
                "sum <- term ('+' term)*  term <- name / number  name <- {%a}  number <- {%d}");
            let (output, trace) = grammar.trace("1+x");
            assert_eq!(output.unwrap(), ["1", "x"]);
            assert_eq!(trace.to_string(), expected);
        };
    }
    check!();
    check!(#[without_passes(all)]);
}

#[test]
fn a_failed_call_is_traced_once_and_gives_the_usual_error() {
    let grammar = peg!("s <- t '!' / t '?'  #[memo] t <- %a");
    let (result, trace) = grammar.trace("a.");
    assert_eq!(result, grammar.parse("a."));
    let events = trace.events().iter();
    let events = events.map(|event| (event.rule(), event.kind(), event.offset(), event.depth()));
    let t = [("t", TraceKind::Enter, 0, 1), ("t", TraceKind::Match, 1, 1)];
    let (enter, fail) = (("s", TraceKind::Enter, 0, 0), ("s", TraceKind::Fail, 0, 0));
    assert_eq!(Vec::from_iter(events), [enter, t[0], t[1], t[0], t[1], fail]);
}

#[test]
fn a_long_trace_is_cut_short_and_says_so() {
    let subject = "a".repeat(500_000);
    let (result, trace) = peg!("s <- t*  t <- 'a'").trace(&subject);
    assert!(result.is_ok() && trace.is_truncated());
    assert_eq!(trace.events().len(), 1_000_000);
}
