//! An action runs once, in order, and only for the match that won, however the match was made.

use repeg::{Input, Limits, Pattern, peg};
use std::cell::RefCell;

macro_rules! logging {
    ($($(#[$passes:meta])? $name:ident $(#[$memo:meta])?;)*) => {$(
        peg! {
            $(#[$passes])?
            grammar $name(log: &'a RefCell<String>) {
                item: () <- &(atom "?") (atom "?") -> { || log.borrow_mut().push('?') }
                          / (atom "+" item) -> { || log.borrow_mut().push('+') }
                          / (atom "-" item) -> { || log.borrow_mut().push('-') }
                          / !(atom "!") atom
                $(#[$memo])?
                atom: () <- %a -> { |name| log.borrow_mut().push_str(name) }
                          / ("(" item* ")") -> { || log.borrow_mut().push('*') }
            }
        }
    )*};
}

logging! {
    Optimised;
    Memoised #[memo];
    #[without_passes(all)] Plain;
    #[without_passes(all)] PlainMemoised #[memo];
}

fn check(pattern: impl Pattern<Subject = str>, log: &RefCell<String>) {
    for (subject, wanted) in [("a-b+c", "abc+-"), ("((a-b)?(c)d)-e", "ab-*?c*d*e-")] {
        let mut built = 0;
        for native_stack in (0..64).map(|step| step * step * 64).chain([1 << 20]) {
            let input = Input::new(subject).limits(Limits::new().native_stack(native_stack));
            match pattern.parse(input) {
                Ok(_) => assert_eq!(log.take(), wanted, "with {native_stack} bytes"),
                Err(error) => {
                    assert_eq!(error.kind(), repeg::ErrorKind::TooDeep);
                    assert!(wanted.starts_with(&log.take()));
                    continue;
                }
            }
            built += 1;
        }
        assert!(built > 1);
        assert!(pattern.parse(Input::new(subject).limits(Limits::new().steps(1 << 20))).is_ok());
        assert_eq!(log.take(), wanted);
    }
    // This is deep enough for the match to go on from the heap.
    let deep = "a-".repeat(700) + "b";
    assert!(pattern.parse(&deep).is_ok());
    assert_eq!(log.take(), "a".repeat(700) + "b" + &"-".repeat(700));
    assert!(pattern.parse("a+b-(c").is_err());
    assert_eq!(pattern.match_len("a+b"), Ok(Some(3)));
    assert!(pattern.find("a+b").unwrap().is_some());
    assert_eq!(log.take(), "");
}

#[test]
fn actions_run_once_in_order_for_the_winner() {
    let log = RefCell::default();
    check(Optimised::new(&log), &log);
    check(Memoised::new(&log), &log);
    check(Plain::new(&log), &log);
    check(PlainMemoised::new(&log), &log);
}

/// Each of these would take 2^30 steps or more if a prefix were matched again.
#[test]
fn shared_prefixes_are_not_exponential() {
    peg! {
        grammar Actions {
            e: u32 <- (t "+" e) -> { |a, b| a + b } / (t "-" e) -> { |a, b| a - b } / t
            t: u32 <- "(" e ")" / { %d }
        }
        grammar Captures {
            e: u32 <- { t "+" } -> { |_, n| n } / {: t "-" :}
                    / (t "*") ->? { |n| n.checked_mul(2).ok_or("overflow") } / t
            t: u32 <- "(" e ")" / { %d }
        }
        grammar Tables {
            e: u32 <- {| t "+" t |} -> { |all| all[1] } / {| t "-" t |} -> { |all| all[1] } / t
            t      <- "(" e ")" / n
            n: u32 <- { %d }
        }
        grammar Indirect {
            e: u32    <- sum / call / t
            sum: u32  <- (t "+" t) -> { |a, b| a + b }
            call: u32 <- t "()"
            t: u32    <- "(" e ")" / { %d }
        }
        grammar Remembered {
            e: u32 <- !(t "!") t
            #[memo]
            t      <- "(" e ")" / n
            n: u32 <- { %d }
        }
    }
    let subject = "(".repeat(30) + "7" + &")".repeat(30);
    let patterns = [
        |text: &str| Actions.parse(text),
        |text: &str| Captures.parse(text),
        |text: &str| Tables.parse(text),
        |text: &str| Indirect.parse(text),
        |text: &str| Remembered.parse(text),
    ];
    for parse in patterns {
        assert_eq!(parse(&subject), Ok(7));
        assert_eq!(parse(&subject[..60]).unwrap_err().offset(), 60);
    }
}
