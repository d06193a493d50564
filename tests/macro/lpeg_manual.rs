//! The examples of the LPeg manual in `re` syntax, with positions counted from 0.

use repeg::{Pattern, Table, Value, peg};

#[test]
fn basic_constructions() {
    rows! {
        ("[a-z]+ !.") "hello" => 5, "1 hello" => "fails";
        ("[0-9] [a-zA-Z] [-+*/] (!'x' [a-z])") "1Q*y" => 4, "1Q*x" => "fails";
        ("start <- S !.  S <- 'a' B / 'b' A / ''  A <- 'a' S / 'b' A A  B <- 'b' S / 'a' B B")
        "abbaab" => 6, "aab" => "fails";
        ("{'a'?}") "b" => r#"[""]"#;
        ("{'a'}?") "b" => 0;
    }
}

#[test]
fn accumulators() {
    fn number(value: i64) -> i64 {
        value
    }
    fn add(sum: i64, next: i64) -> i64 {
        sum + next
    }
    rows! {
        ("sum <- n (',' n >> add)*  n <- [0-9]+ -> number") "10,30,43" => "[83]";
        ("sum <- (n (',' n)*) ~> add  n <- [0-9]+ -> number") "10,30,43" => "[83]";
        ("{[a-z]+} ('^' >> str::to_uppercase)?") "count" => r#"["count"]"#, "count^" => r#"["COUNT"]"#;
    }
}

#[test]
fn name_value_lists() {
    fn set<'i>(mut table: Table<'i>, name: String, value: Value<'i>) -> Table<'i> {
        table.insert(name, value);
        table
    }
    rows! {
        ("list <- {||} (pair >> set)*  pair <- name '=' %s* name ([,;] %s*)?  name <- {%a+} %s*")
        "a=b, c = hi; next = pi" => r#"[{a = "b", c = "hi", next = "pi"}]"#;
    }
}

#[test]
fn splitting() {
    rows! {
        ("s <- e (%sep e)*  e <- {(!%sep .)*}", sep = ", ") "a, b,c, " => r#"["a", "b,c", ""]"#;
        ("s <- {| e (%sep e)* |}  e <- {(!%sep .)*}", sep = peg!("%s+")) "a  b" => r#"[{"a", "b"}]"#;
    }
}

#[test]
fn searching() {
    rows! {
        ("s <- 'world' / . s") "hello world!" => 11;
        ("s <- {} 'world' {} / . s") "hello world!" => "[6, 11]";
        ("(!'world' .)* {} 'world' {}") "hello world!" => "[6, 11]";
        ("s <- {} 'or' / %a* %A+ s") "for or" => "[4]", "for" => "fails";
    }
}

#[test]
fn global_substitution() {
    let table = [("a", "1")];
    rows! {
        ("{~ (%a -> '<%0>' / .)* ~}") "a-b" => r#"["<a>-<b>"]"#;
        ("{~ (%a -> str::to_uppercase / .)* ~}") "a-b" => r#"["A-B"]"#;
        ("{~ (%a -> table / .)* ~}") "a-b" => r#"["1-b"]"#;
    }
}

#[test]
fn comma_separated_values() {
    rows! {
        (r#"record <- field (',' field)* (%nl / !.)
            field <- '"' {~ ([^"] / '""' -> '"')* ~} '"' / {[^,%nl"]*}"#)
        "1,\"a\n\"\"\",x" => r#"["1", "a\n\"", "x"]"#;
    }
}

#[test]
fn long_strings() {
    rows! {
        ("string <- (open {(!closeeq .)*} close) -> 1
          open <- '[' {:init: '='* :} '[' %nl?
          close <- ']' {'='*} ']'
          closeeq <- (close $init) => { |_, a: &str, b: &str| a == b }")
        "[==[\na]]b]=]]==]c" => r#"["a]]b]=]"]"#, "[=[a]]" => "fails";
    }
}

const EXPRESSION: &str = "3 + 5*9 / (1+1) - 12";

fn apply(left: f64, operator: char, right: f64) -> f64 {
    match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        _ => left / right,
    }
}

#[test]
fn arithmetic_by_way_of_a_tree() {
    fn evaluate(tree: &Value<'_>) -> f64 {
        let Some(table) = tree.as_table() else { return tree.to_string().parse().unwrap() };
        table.items()[1..].chunks(2).fold(evaluate(&tree[0]), |left, step| {
            apply(left, step[0].to_string().parse().unwrap(), evaluate(&step[1]))
        })
    }
    let grammar = peg!(
        "G <- %s* Exp !.
         Exp <- {| Term ({[+-]} %s* Term)* |}
         Term <- {| Factor ({[*/]} %s* Factor)* |}
         Factor <- {'-'? %d+} %s* / '(' %s* Exp ')' %s*"
    );
    assert_eq!(evaluate(&grammar.parse(EXPRESSION).unwrap()[0]), 13.5);
}

#[test]
fn arithmetic_on_the_fly() {
    rows! {
        ("Exp <- Term (({[+-]} %s* Term) >> apply)*
          Term <- Factor (({[*/]} %s* Factor) >> apply)*
          Factor <- ('-'? %d+) -> { |n: f64| n } %s* / '(' %s* Exp ')' %s*") EXPRESSION => "[13.5]";
    }
}
