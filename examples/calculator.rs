//! Evaluates integer arithmetic: `cargo run --example calculator -- '2 * (3 + 4) ^ 2'`.

use repeg::{Pattern, peg};
use std::process::ExitCode;

fn apply(left: i64, operator: &str, right: i64) -> Result<i64, &'static str> {
    let result = match operator {
        "/" | "%" if right == 0 => return Err("division by zero"),
        "^" if right < 0 => return Err("a negative exponent"),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        _ => u32::try_from(right).ok().and_then(|right| left.checked_pow(right)),
    };
    result.ok_or("overflow")
}

peg! {
    grammar Calculator {
        expr: i64 <- #[left]  (expr { [+-] } expr) ->? apply
                   / #[left]  (expr { ['*' '/' '%'] } expr) ->? apply
                   / #[right] ("-" expr) ->? { |value| apply(0, "-", value) }
                   / #[right] (expr { "^" } expr) ->? apply
                   / number / "(" expr ")"

        #[token] #[expected = "a number"] number: i64 <- { [0-9]+ }
        #[skip] space <- " "
    }
}

/// Evaluates the arguments, or else a sample.
pub fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    let text = if words.is_empty() { "2 * (3 + 4) ^ 2".into() } else { words.join(" ") };
    match Calculator.parse(&text) {
        Ok(value) => println!("{text} = {value}"),
        Err(error) => {
            eprintln!("{error:#}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;
    use repeg::ErrorKind;

    #[test]
    fn operators_have_their_precedence_and_associativity() {
        for (text, value) in [
            ("1 + 2 * 3", 7),
            (" (1 + 2) * 3 ", 9),
            ("10 - 3 - 2", 5),
            ("100 / 10 / 5 % 3", 2),
            ("2 ^ 3 ^ 2", 512),
            ("-2 ^ 2", -4),
            ("2 * --3", 6),
            ("-9223372036854775807 - 1", i64::MIN),
        ] {
            assert_eq!(Calculator.parse(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn an_error_says_what_and_where() {
        for (text, kind, span, message) in [
            ("1 + 2 ^ 64", ErrorKind::Action, 4..10, "overflow"),
            ("9223372036854775807 + 1", ErrorKind::Action, 0..23, "overflow"),
            ("1 + -(-9223372036854775807 - 1)", ErrorKind::Action, 4..31, "overflow"),
            ("7 / (1 - 1)", ErrorKind::Action, 0..11, "division by zero"),
            ("2 ^ -1", ErrorKind::Action, 0..6, "a negative exponent"),
            ("1 + 9223372036854775808", ErrorKind::Conversion, 4..23, "too large"),
            ("1 + * 2", ErrorKind::NoMatch, 4..5, "a number"),
        ] {
            let error = Calculator.parse(text).unwrap_err();
            assert_eq!((error.kind(), error.span()), (kind, span), "{text}");
            assert!(error.message().contains(message), "{error}");
        }
    }

    #[test]
    fn a_long_sum_is_a_loop_and_deep_nesting_is_an_error() {
        assert_eq!(Calculator.parse(&("1+".repeat(50_000) + "1")), Ok(50_001));
        let nested = "(".repeat(50_000) + "1" + &")".repeat(50_000);
        assert_eq!(Calculator.parse(&nested).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}
