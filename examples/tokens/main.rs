//! Runs a small language whose lexer is `logos`:
//! `cargo run --example tokens -- 'let a = 2; print a * (a + 1);'`.

mod language;

use language::{Expr, Language, Statement, lex};
use std::collections::HashMap;
use std::process::ExitCode;

/// A message, and the index of the token that it is about.
type Fault = (usize, String);

fn value(expr: &Expr<'_>, names: &HashMap<&str, i64>) -> Result<i64, Fault> {
    let of = |expr| value(expr, names);
    Ok(match expr {
        Expr::Number(number) => *number,
        Expr::Name(name) => {
            let unknown = || (name.span.start, format!("`{}` has no value", name.value));
            *names.get(name.value).ok_or_else(unknown)?
        }
        Expr::Negate(operand) => of(operand)?.wrapping_neg(),
        Expr::Add(left, right) => of(left)?.wrapping_add(of(right)?),
        Expr::Subtract(left, right) => of(left)?.wrapping_sub(of(right)?),
        Expr::Multiply(left, right) => of(left)?.wrapping_mul(of(right)?),
    })
}

/// What `source` prints, or each of its errors with its line and column.
fn run(source: &str) -> Result<Vec<i64>, Vec<String>> {
    let (tokens, spans) = lex(source);
    let placed = |(index, message): Fault| {
        let before = &source[..spans.get(index).map_or(source.len(), |span| span.start)];
        let column = before.chars().rev().take_while(|&unit| unit != '\n').count() + 1;
        format!("{}:{column}: {message}", before.matches('\n').count() + 1)
    };
    let parsed = Language.parse_recovering(&tokens);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors.iter().map(|it| placed((it.offset(), it.message()))).collect());
    }
    let (mut names, mut printed) = (HashMap::new(), Vec::new());
    for statement in parsed.output.iter().flatten() {
        let value = |expr| value(expr, &names).map_err(|fault| vec![placed(fault)]);
        match statement {
            Statement::Let(name, expr) => _ = names.insert(*name, value(expr)?),
            Statement::Print(expr) => printed.push(value(expr)?),
            Statement::Broken => {}
        }
    }
    Ok(printed)
}

fn main() -> ExitCode {
    match run(&std::env::args().nth(1).unwrap_or_default()) {
        Ok(printed) => printed.iter().for_each(|number| println!("{number}")),
        Err(errors) => {
            errors.iter().for_each(|error| eprintln!("{error}"));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_runs() {
        let source = "# start\nlet a = 2; # two\nprint a * (a + 1); print -a - 3 - 4 * 5; # end";
        assert_eq!(run(source), Ok(vec![6, -25]));
    }

    #[test]
    fn each_mistake_is_reported_at_its_place_in_the_source() {
        let errors =
            run("let = 1;\nprint (1 + 2;\nprint 3;\n  4;\nprint 5 ? 6;\nprint").unwrap_err();
        let right = [
            "1:5: expected Name, found Equals",
            "2:13: expected Close, Minus, Plus or Star, found Semicolon",
            "4:3: a statement starts with `let` or `print`",
            "5:9: expected Semicolon, Minus, Plus or Star, found Garbage",
            "6:6: expected an expression, found end of input",
        ];
        assert_eq!(errors, right);
    }

    #[test]
    fn a_span_leads_back_to_the_source() {
        assert_eq!(
            run("let a = 1;\nprint a + # b\n  b;"),
            Err(vec!["3:3: `b` has no value".into()])
        );
    }

    #[test]
    fn the_tree_outlives_the_tokens() {
        fn parse(source: &str) -> Vec<Statement<'_>> {
            Language.parse(&lex(source).0).unwrap()
        }
        assert_eq!(parse("let a = 1;"), [Statement::Let("a", Expr::Number(1))]);
    }
}
