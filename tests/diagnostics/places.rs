//! Where an editor shows each diagnostic.

use crate::scratch::{Crate, Message};

fn check(name: &str, source: &str) -> Vec<Message> {
    Crate::new(name).write("src/lib.rs", source).messages("check")
}

/// The line and the column in the `--> path:line:column` of a message.
fn drawn_place(message: &Message, path: &str) -> (usize, usize) {
    let (_, after) = message.text.split_once(&format!("--> {path}:")).expect(&message.text);
    let (line, column) = after.lines().next().unwrap().split_once(':').unwrap();
    (line.parse().unwrap(), column.parse().unwrap())
}

#[test]
fn the_token_form_underlines_the_exact_tokens() {
    let rows = [
        (r#"a <- "é" missing "y""#, "missing"),
        (r#"a <- "x" ("y"? / "z")* "w""#, r#"("y"? / "z")*"#),
        (r#"a <- "x"? a"#, "a"),
        (r#"a <- "x" | "y""#, "|"),
        (r#"a <- "x"{2,3} "y""#, "{2,3}"),
        (r#"a <- <& ("x" "y"+) "z""#, r#""y"+"#),
        (r#"a <- [a-z 'z'-'a' 0]"#, "'z'-'a'"),
        (r#"a <- {: "x" ~}"#, "~}"),
        (r#"#[memoo] a <- "x""#, "memoo"),
        (r#"a <- "x" -> { |text| text.no_such_method() }"#, "no_such_method"),
        (r#"a <- "x"  unused <- "y""#, "unused"),
        (r#"a <- "<" / "<=""#, r#""<=""#),
        (r#"a <- "<" / "<" "=" / "y""#, r#""<" "=""#),
        (r#"a <- {"x"} -> 2 "y""#, r#"{"x"} -> 2"#),
    ];
    let item = |(index, row): (usize, &(&str, &str))| {
        format!("repeg::peg! {{ pub grammar G{index} {{ {} }} }}\n", row.0)
    };
    // Errors and warnings are built apart, because rustc runs few lints after an error.
    for (name, rows) in [("token-errors", &rows[..10]), ("token-warnings", &rows[10..])] {
        let messages = check(name, &rows.iter().enumerate().map(item).collect::<String>());
        let underlined = messages.iter().map(|message| message.underlined.as_str());
        assert_eq!(Vec::from_iter(underlined), Vec::from_iter(rows.iter().map(|row| row.1)));
    }
}

#[test]
fn a_string_gives_the_true_line_and_column() {
    let source = r####"repeg::peg! {
    pub grammar Plain = "'a' HERE";
    pub grammar Escapes = "'\t\x41\u{1F600}\\' \"é\"\n HERE";
    /* 漢 */ pub grammar Raw = r##"'"#' '\n' HERE"##;
    pub grammar Lines = r"
        a <- 'é' b
	b <- HERE";
    pub grammar Continued = "'a' \
        'b' HERE";
}
macro_rules! wrapped { ($source:expr) => { repeg::peg!($source) }; }
pub fn expression() { wrapped!("'a\n\n' HERE"); }
"####;
    let expected: Vec<_> = (1..)
        .zip(source.lines())
        .filter_map(|(line, text)| Some((line, text.split_once("HERE")?.0.chars().count() + 1)))
        .collect();
    for (name, source) in
        [("strings-lf", source.into()), ("strings-crlf", source.replace('\n', "\r\n"))]
    {
        let messages = check(name, &source);
        let places = messages.iter().map(|message| drawn_place(message, "src/lib.rs"));
        assert_eq!(Vec::from_iter(places), expected);
    }
}

#[test]
fn a_file_gives_its_own_path_line_and_column() {
    let messages = Crate::new("files")
        .write("grammars/a.peg", "\u{feff}a <- ONE b\r\n\r\nb <- 'é' TWO\r\n")
        .write("src/lib.rs", r#"repeg::peg! { pub grammar A = file("grammars/a.peg"); }"#)
        .messages("check");
    let places = messages.iter().map(|message| drawn_place(message, "grammars/a.peg"));
    assert_eq!(Vec::from_iter(places), [(1, 6), (3, 10)]);
    assert_eq!(messages[0].underlined, r#""grammars/a.peg""#);
}

#[test]
fn code_that_uses_a_broken_grammar_gains_no_errors() {
    let source = r#"use repeg::{Error, Pattern, peg};
        use std::collections::BTreeMap;
        fn helper(text: &str) -> usize { text.len() }
        peg! {
            pub grammar Untyped { a <- MISTAKE -> helper  #[entry] b <- "x" }
            pub grammar Typed = "a: u8 <- {%d} ( MISTAKE  #[entry] b: u16 <- {%d}";
            pub grammar Declared = "{%d} MISTAKE" as u8;
            pub grammar Fields(map: &'a BTreeMap<String, u8>) { a <- MISTAKE -> map }
            #[bytes] pub grammar Missing = file("MISTAKE.peg");
            pub grammar Sound = "%Untyped %Typed::b";
        }
        pub fn uses() -> Result<usize, Error> {
            let local = 1;
            let expression = peg!("MISTAKE -> { local }");
            let (typed, declared): (u8, u8) = (Typed.parse("")?, Declared.parse("")?);
            let entry: u16 = Typed::b().parse("")?;
            Fields::new(&BTreeMap::new()).find("")?;
            Missing.match_len(b"")?;
            Sound.parse("")?;
            let count = Untyped.parse("")?.len() + Untyped::b().parse("")?.len();
            Ok(count + expression.parse("")?.len() + usize::from(typed + declared) + usize::from(entry))
        }"#;
    let mistaken = (1..).zip(source.lines()).filter(|line| line.1.contains("MISTAKE"));
    let messages = check("broken", source);
    assert_eq!(
        Vec::from_iter(messages.iter().map(|message| message.line)),
        Vec::from_iter(mistaken.map(|line| line.0)),
        "{messages:#?}"
    );
}

#[test]
fn rust_that_does_not_fit_is_reported_at_its_name() {
    let rows = [
        ("%digits", "digits", "cannot find value `digits`"),
        (". -> missing", "missing", "cannot find value `missing`"),
        ("%NUMBER", "NUMBER", "`%name` needs a pattern"),
        (". -> NUMBER", "NUMBER", "cannot be called with this pattern's values"),
        (". -> { |point: Point| 1 }", "Point", "cannot take `Point`"),
        (". => { |_| 1 }", "{ |_| 1 }", "must return `bool` or an `Option`"),
    ];
    let item = |(index, row): (usize, &(&str, &str, &str))| {
        format!("repeg::peg! {{ pub grammar G{index} {{ a <- {} }} }}\n", row.0)
    };
    let items: String = rows.iter().enumerate().map(item).collect();
    let messages = check("rust-names", &(items + "const NUMBER: u8 = 1; struct Point;"));
    assert!((1..=rows.len()).all(|line| messages.iter().any(|message| message.line == line)));
    for message in messages {
        let (_, underlined, text) = rows[message.line - 1];
        assert!(message.underlined == underlined && message.text.contains(text), "{message:?}");
    }
}
