//! Expands macros by substitution captures alone, after the example in the manual of LPeg's `re`:
//! `cargo run --example expander [FILE]`.

mod input;

use repeg::{Pattern, peg};
use std::process::ExitCode;

peg! {
    grammar Expander = "
        text     <- {~ piece* ~}
        -- A call with the wrong number of arguments is read again as plain text.
        #[memo]
        piece    <- call / '(' piece* ')' / [^()]
        call     <- ('add' two) -> '%1 + %2'
                  / ('mul' two) -> '%1 * %2'
                  / ('apply' two) -> '%1(%2)'
        two      <- '(' argument ',' argument ')'
        argument <- ' '* {~ (!',' piece)* ~}
    " as String;
}

fn main() -> ExitCode {
    input::run("add(mul(a,b), apply(f,x))", |text| {
        Expander.parse(text).map_err(|error| format!("{error:#}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn macros_expand_from_the_inside_out() {
        for (text, expanded) in [
            ("add(mul(a,b), apply(f,x))", "a * b + f(x)"),
            ("x = apply(g, (1, 2));", "x = g((1, 2));"),
            ("add(1) é", "add(1) é"),
        ] {
            assert_eq!(Expander.parse(text).as_deref(), Ok(expanded));
        }
    }

    #[test]
    fn nested_calls_that_are_not_macros_take_linear_time() {
        let text = "add(".repeat(50) + &")".repeat(50);
        assert_eq!(Expander.parse(&text).as_ref(), Ok(&text));
    }

    #[test]
    fn an_unbalanced_parenthesis_is_an_error() {
        assert_eq!(Expander.parse("add(a, b))").unwrap_err().offset(), 9);
    }
}
