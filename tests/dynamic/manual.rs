//! The examples of LPeg's manual, written with the combinators.

use repeg::lpeg::*;
use repeg::{Cursor, Pattern, Table, Value, Values};

/// The values of the anchored match, printed; `None` where LPeg gives nil.
fn matched(pattern: &Expr, subject: &str) -> Option<String> {
    let peg = pattern.compile().unwrap();
    peg.parse_prefix(subject).ok().map(|(values, _)| values.to_string())
}

fn end(pattern: &Expr, subject: &str) -> Option<usize> {
    pattern.compile().unwrap().match_len(subject).unwrap()
}

#[test]
fn a_word_up_to_the_end() {
    let word = R("az").repeat(1..) * -1;
    assert_eq!((end(&word, "hello"), end(&word, "1 hello")), (Some(5), None));
}

#[test]
fn name_value_lists() {
    fn set<'i>(mut table: Table<'i>, name: String, value: Value<'i>) -> Table<'i> {
        table.insert(name, value);
        table
    }
    let Locale { space, alpha, .. } = locale();
    let space = space.repeat(..);
    let name = C(alpha.repeat(1..)) * &space;
    let separator = S(",;") * &space;
    let pair = &name * "=" * &space * &name * separator.repeat(..=1);
    let accumulated = Ct("") * (&pair % action(set)).repeat(..);
    let folded = Cf(Ct("") * Cg(&pair).repeat(..), set);
    for list in [accumulated, folded] {
        let table = matched(&list, "a=b, c = hi; next = pi").unwrap();
        assert_eq!(table, r#"[{a = "b", c = "hi", next = "pi"}]"#);
    }
}

#[test]
fn splitting_a_string() {
    let separator = P(",");
    let element = C((1 - &separator).repeat(..));
    let pieces = &element * (separator * &element).repeat(..);
    assert_eq!(matched(&pieces, "a,,bc,").unwrap(), r#"["a", "", "bc", ""]"#);
    assert_eq!(matched(&Ct(pieces), "a,b").unwrap(), r#"[{"a", "b"}]"#);
}

#[test]
fn searching_for_a_pattern() {
    let world = Cp() * "world" * Cp();
    let recursive = grammar([("search", &world + 1 * V("search"))]);
    let looping = (1 - P("world")).repeat(..) * &world;
    for anywhere in [recursive, looping] {
        assert_eq!(matched(&anywhere, "hello world!").unwrap(), "[6, 11]");
        assert_eq!(matched(&anywhere, "hello word!"), None);
    }
    let alpha = locale().alpha;
    let at_boundary =
        grammar([("search", &world + alpha.repeat(..) * (1 - &alpha).repeat(1..) * V("search"))]);
    assert_eq!(matched(&at_boundary, "underworld world").unwrap(), "[11, 16]");
}

#[test]
fn balanced_parentheses() {
    let balanced = grammar([("b", "(" * ((1 - S("()")) + V("b")).repeat(..) * ")")]);
    assert_eq!((end(&balanced, "(a(b)())c"), end(&balanced, "(a(b)")), (Some(8), None));
}

#[test]
fn equal_counts_of_two_letters() {
    let equal = grammar([
        ("S", "a" * V("B") + "b" * V("A") + ""),
        ("A", "a" * V("S") + "b" * V("A") * V("A")),
        ("B", "b" * V("S") + "a" * V("B") * V("B")),
    ]) * -1;
    assert_eq!((end(&equal, "abbaab"), end(&equal, "abbab")), (Some(6), None));
}

#[test]
fn global_substitution() {
    let word = R("az").repeat(1..);
    for (replaced, expected) in [
        (&word / "<%0>", "<one>, 2, <three>"),
        (&word / action(str::to_uppercase), "ONE, 2, THREE"),
        (&word / action([("one", "1")]), "1, 2, three"),
    ] {
        let gsub = Cs((replaced + 1).repeat(..)).compile().unwrap();
        assert_eq!(gsub.parse("one, 2, three").unwrap(), [expected]);
    }
}

#[test]
fn comma_separated_values() {
    let quoted = '"' * Cs(((P(1) - '"') + P("\"\"") / "\"").repeat(..)) * '"';
    let field = quoted + C((1 - S(",\n\"")).repeat(..));
    let record = &field * (',' * &field).repeat(..) * (P('\n') + -1);
    let fields = matched(&record, "a,\"b,\"\"c\"\"\",,d\nnext").unwrap();
    assert_eq!(fields, r#"["a", "b,\"c\"", "", "d"]"#);
}

#[test]
fn long_strings() {
    let equals = P("=").repeat(..);
    let open = "[" * equals.named("init") * "[" * P("\n").repeat(..=1);
    let close = "]" * C(&equals) * "]";
    let close_equal = Cmt(&close * Cb("init"), |_: &mut Cursor, a: &str, b: &str| a == b);
    let string = open * C((1 - close_equal).repeat(..)) * close / 1;
    assert_eq!(matched(&string, "[==[\na]]b]=]c]==]").unwrap(), r#"["a]]b]=]c"]"#);
    assert_eq!(matched(&string, "[=[a]]"), None);
}

fn operate(left: f64, operator: char, right: f64) -> f64 {
    match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        _ => left / right,
    }
}

/// The grammar of arithmetic, in which `level` joins an operand and the steps after it.
fn arithmetic(number: impl Fn(Expr) -> Expr, level: impl Fn(Expr, Expr) -> Expr) -> Expr {
    let space = S(" \n\t").repeat(..);
    let number = number(C(P("-").repeat(..=1) * R("09").repeat(1..)) * &space);
    let rules = grammar([
        ("Exp", level(V("Term"), C(S("+-")) * &space * V("Term"))),
        ("Term", level(V("Factor"), C(S("*/")) * &space * V("Factor"))),
        ("Factor", number + "(" * &space * V("Exp") * ")" * &space),
    ]);
    space * rules * -1
}

#[test]
fn arithmetic_through_a_tree() {
    fn evaluate(tree: &Value<'_>) -> f64 {
        let Some(table) = tree.as_table() else { return tree.to_string().parse().unwrap() };
        table.items()[1..].chunks(2).fold(evaluate(&tree[0]), |left, step| {
            operate(left, step[0].to_string().parse().unwrap(), evaluate(&step[1]))
        })
    }
    let tree = arithmetic(|number| number, |first, step| Ct(first * step.repeat(..)));
    let values: Values = tree.compile().unwrap().parse("3 + 5*9 / (1+1) - 12").unwrap();
    assert_eq!(evaluate(&values[0]), 13.5);
}

#[test]
fn arithmetic_on_the_fly() {
    let direct = arithmetic(
        |number| number / action(|value: f64| value),
        |first, step| first * (step % action(operate)).repeat(..),
    );
    assert_eq!(matched(&direct, "3 + 5*9 / (1+1) - 12").unwrap(), "[13.5]");
}
