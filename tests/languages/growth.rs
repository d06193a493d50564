use crate::{dynamic, findings, on_a_small_stack, outcome};
use repeg::{ErrorKind, Input, Limits, Pattern, peg};

#[test]
fn direct_recursion_groups_to_the_left() {
    let layered = dynamic(
        "
        #[left_recursive] sum <- (sum {[+-]} product) -> n / product
        #[left_recursive] product <- (product {'*'} atom) -> n / atom
        atom <- {%d} / '(' sum ')'",
    );
    assert_eq!(outcome(&layered, "1-2*3*(4+5)-6"), "((1 - ((2 * 3) * (4 + 5))) - 6)");
    assert_eq!(outcome(&dynamic("#[left_recursive] a <- a {'+'} / a {'++'} / 'x'"), "x++"), "+ +");
    let hiding = dynamic("s <- {:k: . :} a  #[left_recursive] a <- {a '+' =k} -> 1 / {:k: . :}");
    assert_eq!(outcome(&hiding, "xy+y+x"), "y+y+x");
    // The seed comes first here, so nothing is ever longer than it.
    assert_eq!(
        outcome(&dynamic("#[left_recursive] a <- {'x'} / (a 'y') -> n"), "xy"),
        "1: expected end of input, found 'y'"
    );
    assert_eq!(outcome(&dynamic("#[left_recursive] a <- (a? {'x'}) -> n"), "xxx"), "(((x) x) x)");
}

#[derive(Debug, PartialEq)]
enum Place {
    Name(char),
    Field(Box<Place>, char),
    Call(Box<Place>),
}

peg! {
    grammar Places {
        #[left_recursive]
        place: Place <- (value "." {%l}) -> Place::Field / {%l} -> Place::Name / "(" value ")"
        #[left_recursive] #[entry]
        value: Place <- (value "()") -> Place::Call / place
        #[skip] space <- " "
    }
    grammar Suffixed {
        #[left_recursive] any: u32 <- call / field / {%d} / "(" any ")"
        call: u32 <- (any "()") -> { |n| n * 2 }
        field: u32 <- (any "." {%d}) -> { |n, m: u32| n + m }
    }
}

#[test]
fn mutual_recursion_grows_through_other_rules() {
    let field = Place::Field(Box::new(Place::Call(Box::new(Place::Name('a')))), 'b');
    assert_eq!(Places.parse(" a () . b ").unwrap(), field);
    assert_eq!(Suffixed.parse("(1.2)().3()").unwrap(), 18);
    let untyped = dynamic(
        "#[left_recursive] l <- (p {'.x'}) -> n / {'x'}  #[left_recursive] p <- (p {'(n)'}) -> n / l",
    );
    assert_eq!(outcome(&untyped, "x(n)(n).x(n).x"), "(((((x (n)) (n)) .x) (n)) .x)");
    assert_eq!(
        outcome(&dynamic("#[left_recursive] a <- (b 'x') -> 0 {} / {'y'}  b <- a"), "yxx"),
        "3"
    );
}

#[test]
fn nesting_takes_linear_time_and_chains_no_stack() {
    on_a_small_stack(|| {
        let nested = "(".repeat(200) + "1" + &").1".repeat(200);
        assert_eq!(Suffixed.parse(&nested).unwrap(), 201);
        let budget = Limits::new().steps(200 * nested.len() as u64);
        assert_eq!(Suffixed.parse(Input::new(nested.as_str()).limits(budget)).unwrap(), 201);
        let long = format!("0{}", ".1".repeat(1_000_000));
        assert_eq!(Suffixed.match_len(&long).unwrap(), Some(long.len()));
        assert_eq!(Suffixed.parse(&long).unwrap_err().kind(), ErrorKind::TooDeep);
        let direct =
            peg!(r##" #[left_recursive] n: u32 <- (n "." {%d}) -> { |n, m: u32| n + m } / {%d} "##);
        assert_eq!(direct.parse(&long).unwrap(), 1_000_000);
    });
}

#[test]
fn nesting_takes_linear_time_where_the_rule_refers_to_a_group() {
    let quoted = peg!(
        r#"
        all <- {:quote: [*~] :} value
        #[left_recursive] value <- field / '(' value ')' / =quote
        field <- value '.'
    "#
    );
    for (operand, is_matched) in [("~", true), ("*", false)] {
        let nested = format!("~{}{operand}{}", "(".repeat(200), ").".repeat(200));
        let budget = Limits::new().steps(200 * nested.len() as u64);
        let expected = (!is_matched).then_some((ErrorKind::NoMatch, 201));
        for input in [Input::new(nested.as_str()).limits(budget), Input::new(nested.as_str())] {
            let error = quoted.parse(input).err();
            assert_eq!(error.map(|error| (error.kind(), error.offset())), expected);
        }
    }
    let copied = peg!(
        "all <- {:quote: . :} value  #[left_recursive] value <- field / '(' value ')' / 'a' $quote  field <- value '.'"
    );
    let nested = format!("~{}a{}", "(".repeat(200), ").".repeat(200));
    assert_eq!(copied.parse(&nested).unwrap(), ["~"]);
}

#[test]
fn each_misuse_is_refused() {
    let rows = [
        ("a <- a 'x' / 'y'", "the rule `a` is left recursive: a → a"),
        (
            "#[left_recursive] a <- a '+' a / 'y'",
            "`a` is recursive at both ends of this alternative, so growing would group it to the right",
        ),
        ("#[left_recursive] a <- a 'x'", "`a` can never match: every alternative starts with it"),
        (
            "#[left_recursive] a <- b / 'y'  b <- b 'x' / a 'z'",
            "the rule `b` is left recursive: b → b",
        ),
        (
            "#[left_recursive] a <- &a a {'x'} / 'y'",
            "`a` calls itself where its seed could not be used",
        ),
        (
            "#[left_recursive] a <- #[left] a '+' a / b / 'y'  b <- a '!'",
            "`a` has precedence levels, so it cannot also grow a seed",
        ),
        ("#[left_recursive] a <- 'x' a / 'y'", "unused_attribute"),
        ("#[left_recursive] a <- b / '(' a ')' / 'y' => f  b <- a 'x'", "exponential_backtracking"),
    ];
    for (source, wanted) in rows {
        assert_eq!(findings(source), [wanted], "{source}");
    }
}
