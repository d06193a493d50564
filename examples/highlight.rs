//! Colours the source of a small language in a terminal, even where it is broken:
//! `cargo run --example highlight [FILE]`. The grammar has no captures; `tree` does the work.

mod input;

use repeg::tree::Step;
use repeg::{Error, Pattern, peg};
use std::process::ExitCode;

const SAMPLE: &str = r#"// The second function has two mistakes.
fn greet(name, times) {
    while times > 0 { print("Hello, ${upper(name)}!\n"); times = times - 1; }
}

fn main() {
    let count = 2 * (1 + ;
    @@ greet("world", count);
}
"#;

peg! {
    grammar Script {
        script    <- (&. statement^invalid)*
        block     <- "{" (!"}" &. statement^invalid)* "}"^missing
        statement <- keyword<"fn"> (function "(" list<name> ")"^missing)^missing block^missing
                   / keyword<"if"> value block^missing (keyword<"else"> statement^missing)?
                   / keyword<"while"> value block^missing
                   / block
                   / (keyword<"let"> value / keyword<"return"> expr? / expr) ";"^missing

        // Colours do not depend on precedence, so an expression is a flat list.
        expr    <- operand (operator operand^missing)*
        value   <- expr^missing
        operand <- ("-" / "!")* ( constant / string / function "(" list<expr> ")"^missing / name
                                / "(" value ")"^missing )
        list<item> <- (item ("," item^missing)*)?

        #[node] function               <- name &"("
        #[node] #[token] keyword<text> <- text !letter
        #[node] #[token] constant      <- %d+ ("." %d+)? / ("true" / "false") !letter
        #[node] #[token] string        <- '"' (escape / hole / [^ '"' '\n'])* '"'^missing
        #[node] escape                 <- "\\" [^'\n']
        #[node] hole                   <- "${" code "}"^missing
        #[spaced] code                 <- value
        #[node] #[skip] comment        <- "//" [^ '\r' '\n']*
        #[skip] space                  <- %s

        #[token] #[expected = "an operator"]
        operator <- [<>=!] "=" / "&&" / "||" / ['+' '-' '*' '/' '<' '>' '=']
        #[token] #[expected = "a name"]
        name     <- !(("fn" / "if" / "else" / "while" / "let" / "return") !letter) letter+
        letter   <- %unicode::XID_Continue

        // What starts no statement is passed over, a word at a time. What is missing is taken as read.
        #[node] #[token] invalid <- letter+ / .
        missing                  <- ""
    }
}

/// The parameters of the terminal's escape sequence for text that is directly in a node.
fn style(kind: ScriptKind) -> Option<&'static str> {
    match kind {
        ScriptKind::Script | ScriptKind::Hole => None,
        ScriptKind::Keyword => Some("1;35"),
        ScriptKind::Function => Some("34"),
        ScriptKind::Constant => Some("33"),
        ScriptKind::String => Some("32"),
        ScriptKind::Escape => Some("36"),
        ScriptKind::Comment => Some("2"),
        ScriptKind::Invalid => Some("4;31"),
    }
}

/// `source` with each piece that has a style passed through `paint`, and its syntax errors.
fn highlight(source: &str, paint: fn(&str, &str) -> String) -> (String, Vec<Error>) {
    let recovered = Script.tree_recovering(source);
    // The grammar recovers from every mistake, so only a limit leaves no tree.
    let Some(tree) = recovered.output else { return (source.into(), recovered.errors) };
    let (mut painted, mut styles) = (String::new(), Vec::new());
    for step in tree.root().walk() {
        match (step, styles.last()) {
            (Step::Enter(node), _) => styles.push(ScriptKind::of(node).and_then(style)),
            (Step::Leave(_), _) => _ = styles.pop(),
            (Step::Text(node), Some(&Some(style))) => painted += &paint(style, node.text()),
            (Step::Text(node), _) => painted += node.text(),
        }
    }
    (painted, recovered.errors)
}

fn for_terminal(style: &str, text: &str) -> String {
    format!("\x1B[{style}m{text}\x1B[0m")
}

fn main() -> ExitCode {
    input::run(SAMPLE, |source| {
        let (painted, mut errors) = highlight(source, for_terminal);
        // Later errors on a line are mostly echoes of the first.
        errors.dedup_by_key(|error| error.line());
        errors.iter().for_each(|error| eprintln!("{error}"));
        Ok(painted.strip_suffix('\n').unwrap_or(&painted).into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(source: &str) -> (String, Vec<usize>) {
        let (text, errors) = highlight(source, |style, text| format!("‹{style} {text}›"));
        (text, errors.iter().map(Error::offset).collect())
    }

    #[test]
    fn each_kind_has_its_style() {
        for (source, painted) in [
            ("let iffy = 1.5; // if", "‹1;35 let› iffy = ‹33 1.5›; ‹2 // if›"),
            ("fn f (g) { g (f); }", "‹1;35 fn› ‹34 f› (g) { ‹34 g› (f); }"),
            (r#""a\"// ${ f(true) }";"#, r#"‹32 "a›‹36 \"›‹32 // ›${ ‹34 f›(‹33 true›) }‹32 "›;"#),
        ] {
            assert_eq!(marked(source), (painted.into(), vec![]));
        }
        assert_eq!(highlight("1;", for_terminal).0, "\x1B[33m1\x1B[0m;");
    }

    #[test]
    fn broken_source_is_still_coloured() {
        for (source, painted, errors) in [
            ("f(1 + ; 2;", "‹34 f›(‹33 1› + ; ‹33 2›;", vec![6]),
            ("@ else return;", "‹4;31 @› ‹4;31 else› ‹1;35 return›;", vec![0, 2]),
            ("\"a\nif 1 {", "‹32 \"a›\n‹1;35 if› ‹33 1› {", vec![2, 3, 9]),
        ] {
            assert_eq!(marked(source), (painted.into(), errors));
        }
    }

    #[test]
    fn every_piece_of_the_sample_has_a_tree_that_loses_nothing() {
        for source in (0..SAMPLE.len()).flat_map(|cut| [&SAMPLE[..cut], &SAMPLE[cut..]]) {
            assert!(Script.tree_recovering(source).output.is_some(), "{source}");
            assert_eq!(highlight(source, |_, text| text.into()).0, source);
        }
    }
}
