//! Where the warnings about likely mistakes apply, where they keep quiet, and that their cures work.

use repeg::{Pattern, peg};
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::pipeline::compile;
use repeg_compiler::syntax::{Definition, Options};

fn findings(source: &str, tokens: bool) -> Vec<Diagnostic> {
    let definitions = [("v".into(), Definition::Text("abc".into()))].into();
    let options = Options { tokens, in_rust: true, definitions, ..Options::default() };
    compile(source, Span::new(0, source.len()), &options).diagnostics
}

/// Checks that each source draws just the warning `name`, at the given text and showing the given
/// words, unless it is allowed; and that the `quiet` ones draw nothing.
fn check(name: &str, tokens: bool, loud: &[(&str, &str, &str)], quiet: &[&str]) {
    for &(source, place, words) in loud {
        let [found] = &findings(source, tokens)[..] else {
            panic!("{source}: {:?}", findings(source, tokens))
        };
        assert_eq!((found.warning, &source[found.span.range()]), (Some(name), place), "{source}");
        assert!(found.describe(None).contains(words), "{source}: {found:?}");
        assert_eq!(findings(&format!("#![allow({name})] {source}"), tokens), []);
    }
    for source in quiet {
        assert_eq!(findings(source, tokens), [], "{source}");
    }
}

#[test]
fn a_rule_in_a_class() {
    let loud = [
        (r#"a <- [^ '"' control] control  control <- %c"#, "control", "`!control`"),
        ("a <- [digit _] digit  digit <- %d", "digit", "`digit / […]`"),
        ("a <- other<';'>  other<stop> <- [^stop] stop", "stop", "`!stop`"),
    ];
    let quiet =
        ["e <- [e E]", "zA <- [a-zA-Z]", "a <- [abc]", r#"ab <- ["ab"]"#, "alpha <- [%alpha]"];
    check("rule_in_class", true, &loud, &quiet);
}

#[test]
fn a_count_that_is_a_label() {
    let loud = [
        ("{:n: %d :} %a^n", "^n", "`^=n`"),
        ("s <- {:size: n :} body  n <- %d+  body <- .^size", "^size", "`^=size`"),
        ("#![bytes] s <- {:n: . :} body  body <- .^n", "^n", "`^=n`"),
    ];
    let quiet = [
        "{:name: %a^name :}",
        "{:n: %d :} (%a / %{n})",
        "s <- {:n: %d :} %a^n  n <- .",
        "s <- {:name: %a :} t  t <- %a^name",
    ];
    check("count_as_label", false, &loud, &quiet);
    let cure = peg!("{%d+} => { |cursor, n: usize| cursor.take(n).is_some() }");
    assert_eq!(cure.match_len("2abc"), Ok(Some(3)));
}

#[test]
fn raw_bytes_that_are_read_as_decimal_text() {
    let loud = [
        ("#![bytes] n: u16 <- { .^2 }", "{ .^2 }", "`%<u16be>`"),
        ("#![bytes] n: u8 <- 'n' {.}", "{.}", "`%<u8>`"),
        ("#![bytes] n: Vec<f32> <- {| w* |}  w <- {. . . .}", "{. . . .}", "`%<f32be>`"),
        ("#![bytes] n: (u8, i64) <- {%d} {.^8}", "{.^8}", "`%<i64be>`"),
    ];
    let quiet = [
        "n: u16 <- { .^2 }",
        "#![bytes] n: u16 <- { %d^2 }",
        "#![bytes] n: u16 <- { .^4 }",
        "#![bytes] n: u16 <- { .^2 } -> f",
        "#![bytes] n: &[u8] <- {.}",
        "#![bytes] n: Vec<u8> <- {.}",
    ];
    check("binary_number", false, &loud, &quiet);
    peg! {
        #[bytes] grammar Cure =
            "n: u16 <- { .^2 } ->? { |bytes: &[u8]| bytes.try_into().map(u16::from_be_bytes) }";
    }
    assert_eq!(Cure.parse(&[1, 2]), Ok(258));
}

#[test]
fn percent_i_before_something_that_has_no_case() {
    let loud = [
        ("%i ('and' / 'or')", "%i", r#"`%i "and" / %i "or"`"#),
        ("s <- keyword<'if'>  keyword<w> <- %i w", "%i", r#"`keyword<%i "and">`"#),
    ];
    check("variable_i", false, &loud, &["%i 'a' %i [b]", "'a' %i", "s <- %i* t  t <- %i  _u <- ."]);

    let errors = findings("s: u8 <- {%d} keyword<'if'>  keyword<w> <- %i w", false);
    assert!(errors[0].is_error() && errors[0].describe(None).contains("`%i` ignores case only"));

    let i = "x";
    assert_eq!(
        peg!(
            #[allow(variable_i)]
            "%i ('a' / 'b')"
        )
        .match_len("xb"),
        Ok(Some(2))
    );
    assert_eq!(peg!("%i ('a' / 'b')", i = i).match_len("xb"), Ok(Some(2)));
    let cure = peg!("s <- keyword<%i 'and'>  keyword<w> <- w !%a");
    assert_eq!(cure.match_len("AND"), Ok(Some(3)));
}

#[test]
fn an_item_of_a_class_is_quoted_as_it_was_written() {
    let loud = [("[a%v]", "%v", ": `a` always"), ("[^x-za%v_]", "%v", ": `x-za` always")];
    check("hidden_alternative", false, &loud, &["[%va]"]);
}
