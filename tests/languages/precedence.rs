use crate::{dynamic, findings, on_a_small_stack, outcome};
use repeg::{ErrorKind, Pattern, Spanned, peg};

type Node = Box<Spanned<Expr>>;

#[derive(Debug)]
enum Expr {
    Number(i64),
    Name(String),
    Negate(Node),
    Binary(Node, String, Node),
    Call(Node, Vec<Spanned<Expr>>),
}

fn binary(left: Spanned<Expr>, operator: &str, right: Spanned<Expr>) -> Expr {
    Expr::Binary(Box::new(left), operator.into(), Box::new(right))
}

peg! {
    grammar Language {
        #[spanned]
        expr: Expr <- #[none]  (expr { "<" / "==" } expr) -> binary
                    / #[left]  (expr { "+" / "-" } expr) -> binary
                    / #[left]  (expr { "*" / "/" } expr) -> Expr::Binary
                    / #[right] ("-" expr) -> { |e| Expr::Negate(Box::new(e)) }
                    / #[right] (expr { "^" } expr) -> binary
                    / #[left]  (expr "(" {| (expr ("," expr)*)? |} ")") -> Expr::Call
                    / number -> Expr::Number
                    / name -> Expr::Name
                    / "(" expr ")"

        #[token] number <- { %d+ }
        #[token] name   <- { %a %w* }
        #[skip]  space  <- %s / "//" [^'\n']*
    }
}

/// Each node as its own text, in brackets around those inside it.
fn shown(expr: &Spanned<Expr>, subject: &str) -> String {
    let inside: Vec<&Spanned<Expr>> = match &expr.value {
        Expr::Number(number) => return format!("{number}@{:?}", expr.span),
        Expr::Name(name) => return format!("{name}@{:?}", expr.span),
        Expr::Negate(inner) => vec![inner],
        Expr::Binary(left, operator, right) => {
            assert_eq!(subject[left.span.end..right.span.start].trim(), operator);
            vec![left, right]
        }
        Expr::Call(callee, arguments) => [&**callee].into_iter().chain(arguments).collect(),
    };
    let inside = Vec::from_iter(inside.into_iter().map(|inner| shown(inner, subject)));
    format!("[{}: {}]", &subject[expr.span.clone()], inside.join(", "))
}

#[test]
fn every_application_has_its_own_span() {
    let parsed = |subject| shown(&Language.parse(subject).unwrap(), subject);
    assert_eq!(parsed(" 1 + 2*x // c\n"), "[1 + 2*x: 1@1..2, [2*x: 2@5..6, x@7..8]]");
    assert_eq!(parsed("1-2-3"), "[1-2-3: [1-2: 1@0..1, 2@2..3], 3@4..5]");
    assert_eq!(parsed("2 ^ -1^3"), "[2 ^ -1^3: 2@0..1, [-1^3: [1^3: 1@5..6, 3@7..8]]]");
    assert_eq!(parsed("-f( a )() "), "[-f( a )(): [f( a )(): [f( a ): f@1..2, a@4..5]]]");
    assert_eq!(parsed("( 1 )*2"), "[( 1 )*2: 1@0..5, 2@6..7]");
}

const LEVELS: &str = "
    e <- #[right] (e {'?'} e ':' e) -> n
       / #[right] ({'not'} e) -> n
       / #[none] (e {'<' / '='} e) -> n
       / #[left] (e {'<<'} e) -> n
       / #[left] (e {'+' / '-'} e) -> n
       / #[left] (e {'*'} e^operand) -> n
       / #[right] ({'-'} e) -> n
       / #[right] (e {'**'} e) -> n
       / #[left] (e {'!'}) -> n / (e {'['} e ']') -> n
       / {%d} / '(' e ')'
    #[skip] space <- ' '";

fn nested(parts: &[&str]) -> String {
    format!("({})", parts.join(" "))
}

peg! {
    grammar Levels {
        e: String <- #[right] (e "?" e ":" e) -> { |a, b, c| nested(&[&a, "?", &b, &c]) }
           / #[right] ("not" e) -> { |a| nested(&["not", &a]) }
           / #[none] (e {"<" / "="} e) -> { |a, o, b| nested(&[&a, o, &b]) }
           / #[left] (e {"<<"} e) -> { |a, o, b| nested(&[&a, o, &b]) }
           / #[left] (e {"+" / "-"} e) -> { |a, o, b| nested(&[&a, o, &b]) }
           / #[left] (e {"*"} e^operand) -> { |a, o, b| nested(&[&a, o, &b]) }
           / #[right] ("-" e) -> { |a| nested(&["-", &a]) }
           / #[right] (e {"**"} e) -> { |a, o, b| nested(&[&a, o, &b]) }
           / #[left] (e "!") -> { |a| nested(&[&a, "!"]) } / (e "[" e "]") -> { |a, b| nested(&[&a, "[", &b]) }
           / {%d} / "(" e ")"
        #[skip] space <- " "
    }
}

#[test]
fn operators_group_by_level_in_typed_and_untyped_grammars() {
    let chained = "this operator cannot be chained with the one before it; add parentheses";
    let rows = [
        ("1+2*3-4", "((1 + (2 * 3)) - 4)"),
        ("1 ** 2 ** 3 * 4", "((1 ** (2 ** 3)) * 4)"),
        ("-1**-2!", "(- (1 ** (- (2 !))))"),
        ("1 ? 2 ? 3 : 4 : 5 ? 6 : 7", "(1 ? (2 ? 3 4) (5 ? 6 7))"),
        ("1[2+3]![4]", "(((1 [ (2 + 3)) !) [ 4)"),
        ("1 << 2 < 3 << 4", "((1 << 2) < (3 << 4))"),
        ("1 * not 2 + 3", "(1 * (not (2 + 3)))"),
        ("1 < not 2 < 3", "(1 < (not (2 < 3)))"),
        ("(1 < 2) = 3 ? 4 < 5 : 6", "(((1 < 2) = 3) ? (4 < 5) 6)"),
        ("1 < 2 + 3 = 4", &format!("10: {chained}")),
        ("not 1 < 2 < 3", &format!("10: {chained}")),
        ("1 * ", "4: operand: expected '(', '-', 'not' or a digit, found end of input"),
    ];
    let untyped = dynamic(LEVELS);
    for (subject, wanted) in rows {
        assert_eq!(outcome(&untyped, subject), wanted);
        let typed = Levels.parse(subject);
        assert_eq!(
            typed.unwrap_or_else(|error| format!("{}: {}", error.offset(), error.message())),
            wanted
        );
    }
}

#[test]
fn captures_around_operands_cover_them() {
    let typed = peg!(
        r##"
        e: String <- #[left] { e "+" e } -> { |all, a, b| format!("<{all}|{a}|{b}>") }
            / #[left] ({} e "*" e {}) -> { |from, a, b, to| format!("{from}{a}{b}{to}") }
            / #[left] (e "/" e) ->? { |a, b| if b == "0" { Err("by zero") } else { Ok(a) } }
            / #[left] (e "#" e) -> { "#".to_string() }
            / {%a / %d}
        #[skip] space <- " "
    "##
    );
    assert_eq!(typed.parse("a + b *c +d ").unwrap(), "<a + b *c +d|<a + b *c|a|4bc9>|d>");
    assert_eq!(typed.parse("a#b#c+d").unwrap(), "<a#b#c+d|#|d>");
    assert_eq!(typed.parse("a + b / 0 + c").unwrap_err().span(), 4..9);
    let left = peg!(
        "e: String <- #[left] ({e} '+' e) -> { |a, _, b| format!(\"<{a}>{b}\") } / {%d} #[skip] s <- ' '"
    );
    assert_eq!(left.parse("1 + 2 + 3").unwrap(), "<1 + 2>3");
    assert_eq!(
        outcome(&dynamic("e <- #[left] {e '!'?} '+' / 'a' #[skip] s <- ' '"), "a + ! +"),
        "a + ! a"
    );
    let text = peg!(
        r##" e: String <- #[left] {~ e "+" -> "-" e ~} / #[left] {~ e "*" -> "" e ~} / {%d} "##
    );
    assert_eq!(text.parse("1+2*3+4").unwrap(), "1-23-4");
    let untyped = dynamic(
        "e <- #[left] {e '+' e} -> 1 / #[left] ({} e '*' e {}) -> n / {%d} #[skip] s <- ' '",
    );
    assert_eq!(outcome(&untyped, " 1 * 2 * 3 "), "(1 (1 1 2 7) 3 11)");
    assert_eq!(outcome(&untyped, " 1 + 2 * 3 "), "1 + 2 * 3");
}

#[test]
fn actions_run_once_and_from_the_inside_out() {
    let calls = std::cell::RefCell::new(String::new());
    let note = |text: &str| calls.borrow_mut().push_str(text);
    let code = peg!(
        r##"
        e: () <- #[left] (e {"+"} e) -> note / #[left] (e {"*"} e) -> note / {%d} -> note
    "##
    );
    code.parse("1+2*3+4").unwrap();
    assert_eq!(*calls.borrow(), "123*+4+");
}

#[test]
fn a_missing_operand_is_recovered_from() {
    let typed = peg!(
        r##"
        e: i32 <- #[left] (e "+" e^missing) -> { |a, b| a + b } / #[left] (e "*" e) -> { |a, b| a * b } / {%d}
        missing: i32 <- "" -> { 100 }
    "##
    );
    let recovered = typed.parse_recovering("1+*2+3");
    assert_eq!((recovered.output, recovered.errors.len()), (Some(204), 1));
    let recovered = dynamic("e <- #[left] (e '+' e^missing) -> n / {%d}  missing <- '' -> '?'")
        .parse_recovering("1++2");
    assert_eq!(crate::joined(&recovered.output.unwrap()), "((1 ?) 2)");
}

enum Chain {
    End,
    Link(Box<Chain>, #[expect(dead_code)] Box<Chain>),
}

peg! {
    grammar Counts {
        e: u32 <- #[left] (e "+" e) -> { |a, b| a + b } / #[right] (e "^" e) -> { |a, b| a + b }
            / #[right] ("-" e) -> { |a| a + 1 } / #[left] (e "!") -> { |a| a + 1 } / {%d}
    }
    grammar Chains {
        e: Chain <- #[left] (e "+" e) -> Chain::Link / #[right] (e "^" e) -> Chain::Link
            / "1" -> { Chain::End } / "0" ->? { || Err::<Chain, _>("zero") }
    }
}

#[test]
fn a_million_operators_need_no_stack() {
    on_a_small_stack(|| {
        let count = 1_000_000;
        let subjects = [
            "1+".repeat(count) + "0",
            "1^".repeat(count) + "0",
            "-".repeat(count) + "0",
            format!("0{}", "!".repeat(count)),
        ];
        let untyped = peg!(
            "e <- #[left] (e '+' e) -> add / #[right] (e '^' e) -> add / #[right] ('-' e) -> more / #[left] (e '!') -> more / {%d}",
            add = |a: i64, b: i64| a + b,
            more = |a: i64| a + 1
        );
        for subject in &subjects {
            assert_eq!(Counts.parse(subject).unwrap(), 1_000_000);
            assert_eq!(untyped.parse(subject).unwrap()[0].as_i64(), Some(1_000_000));
        }
        for subject in &subjects[..2] {
            assert_eq!(
                Chains.parse(subject).err().map(|error| error.kind()),
                Some(ErrorKind::Action)
            );
        }
        assert!(
            matches!(Chains.parse("1+1+1"), Ok(Chain::Link(left, _)) if matches!(*left, Chain::Link(..)))
        );
        let deep = "(".repeat(100_000) + "1" + &")".repeat(100_000);
        assert_eq!(Language.parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
    });
}

#[test]
fn each_misuse_is_refused() {
    let rows = [
        (
            "e <- e '+' e / #[left] e '*' e / %d",
            "this operator of `e` comes before the first level",
        ),
        ("e <- #[left] e '+' e", "`e` can never match: it has operators, but no operand"),
        ("e <- #[left] e '!'? / %d", "this operator would apply for ever: it can match nothing"),
        ("e <- #[right] '-'? e / %d", "the rule `e` is left recursive: e → e"),
        ("e <- %d / (#[left] e '+' e) -> f", "the rule `e` is left recursive: e → e"),
        ("e <- %d #[left] e '+' e", "a precedence marker must start an alternative of a rule"),
        ("#[left] e <- %d", "a precedence marker must start an alternative of a rule"),
        (
            "e <- #[left] (e '+' e) => f / %d",
            "this is evaluated during the match, so it cannot hold an operand",
        ),
        ("e <- #[left] %d '+' %d / %d", "unused_attribute"),
        ("e <- #[left] e '+' v / %d  v <- e^operand", "unused_attribute"),
        (
            "e: u8 <- #[left] e '+' e / {%d}",
            "this alternative yields `u8`, then `u8`, but the type of `e` is `u8`",
        ),
        (
            "s: u8 <- e  e <- #[left] (e '+' e) -> f / {%d}",
            "`e` is recursive and yields values, so it must declare a type",
        ),
    ];
    for (source, wanted) in rows {
        assert!(
            findings(source).iter().any(|found| found == wanted),
            "{source}: {:?}",
            findings(source)
        );
    }
}
