//! The examples of the `re` manual, with positions counted from 0.

use repeg::{Pattern, peg};

#[test]
fn simple_program() {
    let subject = "the number 423 is odd";
    assert_eq!(peg!("[0-9]+").find(subject).unwrap().unwrap().range(), 11..14);
    rows! {
        ("({%a+} / .)*") subject => r#"["the", "number", "is", "odd"]"#;
        ("s <- {%d+} / . s") subject => r#"["423"]"#;
        ("{~ ([aeiou] -> '.' / .)* ~}") "hello World" => r#"["h.ll. W.rld"]"#;
    }
}

#[test]
fn balanced_parentheses() {
    rows! {
        (r#"balanced <- "(" ([^()] / balanced)* ")""#) "(a(b)())c" => 8, "(a(b)" => "fails";
    }
}

#[test]
fn string_reversal() {
    rows! {
        ("R <- (!.) -> '' / ({.} R) -> '%2%1'") "0123456789" => r#"["9876543210"]"#;
    }
}

#[test]
fn csv_decoder() {
    rows! {
        (r#"record <- {| field (',' field)* |} (%nl / !.)
            field <- escaped / nonescaped
            nonescaped <- { [^,"%nl]* }
            escaped <- '"' {~ ([^"] / '""' -> '"')* ~} '"' "#)
        "a,\"b,\"\"c\"\"\",\nnext" => r#"[{"a", "b,\"c\"", ""}]"#, "a\"" => "fails";
    }
}

#[test]
fn long_strings() {
    rows! {
        ("longstring <- ('[' {:eq: '='* :} '[' close)  close <- ']' =eq ']' / . close")
        "[==[]]===]]]]==]===[]" => 16;
    }
}

#[test]
fn abstract_syntax_trees() {
    let subject = "hi hello bye";
    rows! {
        ("listname <- (name s)*  name <- [a-z][a-z]*  s <- %s*") subject => 12;
        ("listname <- {| (name s)* |}  name <- {| {[a-z][a-z]*} |}  s <- %s*")
        subject => r#"[{{"hi"}, {"hello"}, {"bye"}}]"#;
        ("listname <- {| {:tag: '' -> 'list':} (name s)* |}
          name <- {| {:tag: '' -> 'id':} {[a-z][a-z]*} |}
          s <- ' '*")
        subject => r#"[{{"hi", tag = "id"}, {"hello", tag = "id"}, {"bye", tag = "id"}, tag = "list"}]"#;
    }
}

#[test]
fn indented_blocks() {
    let subject = "first line\n  subline 1\n  subline 2\nsecond line\nthird line\n  \
                   subline 3.1\n    subline 3.1.1\n  subline 3.2\n";
    let tree = concat!(
        r#"[{"first line", {"subline 1", "subline 2", ident = "  "}, "second line", "third line", "#,
        r#"{"subline 3.1", {"subline 3.1.1", ident = "    "}, "subline 3.2", ident = "  "}, "#,
        r#"ident = ""}]"#
    );
    rows! {
        ("block <- {| {:ident:' '*:} line ((=ident !' ' line) / &(=ident ' ') block)* |}
          line <- {[^%nl]*} %nl") subject => tree;
    }
}

#[test]
fn macro_expander() {
    rows! {
        ("text <- {~ item* ~}
          item <- macro / [^()] / '(' item* ')'
          arg <- ' '* {~ (!',' item)* ~}
          args <- '(' arg (',' arg)* ')'
          macro <- ('apply' args) -> '%1(%2)'
                 / ('add' args) -> '%1 + %2'
                 / ('mul' args) -> '%1 * %2'")
        "add(mul(a,b), apply(f,x))" => r#"["a * b + f(x)"]"#;
    }
}

#[test]
fn a_description_of_the_syntax_matches_itself() {
    let source = include_str!("grammars/re.peg");
    let syntax = peg!(file("tests/macro/grammars/re.peg"));
    assert_eq!(syntax.match_len(source), Ok(Some(source.len())));
    assert_eq!(syntax.match_len("a <- ('b'"), Ok(None));
}
