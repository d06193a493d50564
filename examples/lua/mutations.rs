//! Spoils one token of a real program, and compares the errors with the verdict of Lua's compiler.

use crate::grammar::Lua;
use repeg::{Pattern, peg};
use std::io::Write;
use std::process::{Command, Stdio};

const PENLIGHT: &str = "/usr/share/lua/5.1/pl";

peg! {
    grammar Token = r#"
        token <- lexeme
        #[token] lexeme <- [%w_]+ ('.' %d+)? / '"' ([^"\] / '\' .)* '"' / "'" ([^'\] / '\' .)* "'"
                         / long / '...' / '..' / [=~<>] '=' / .
        long <- '[' {:level: '='* :} '[' (!(']' =level ']') .)* ']' =level ']'
        #[skip] space <- %s / '--' (long / [^%nl]*)
    "#;
}

/// The line at which `luac` refuses `source`, if it does.
fn refusal(source: &str) -> std::io::Result<Option<usize>> {
    let mut luac = Command::new("luac5.4");
    let mut luac = luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It stops reading at the first error.
    luac.stdin.take().unwrap().write_all(source.as_bytes()).unwrap_or(());
    let complaint = luac.wait_with_output()?.stderr;
    let line = peg!("#![bytes] 'stdin:' {%d+}" as usize).captures(&complaint).unwrap();
    Ok(line.map(|found| found.1))
}

#[test]
fn one_wrong_token_gives_one_error_on_the_line_that_lua_names() {
    let (Ok(files), Ok(None)) = (std::fs::read_dir(PENLIGHT), refusal("")) else {
        let note = "skipped: it needs Debian's lua-penlight and lua5.4\n";
        return std::io::stderr().write_all(note.as_bytes()).unwrap();
    };
    let mut sources =
        Vec::from_iter(files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()));
    sources.sort();
    let tokens = |source| Vec::from_iter(Token.find_iter(source).map(|it| it.unwrap().range()));
    let tokens = Vec::from_iter(sources.iter().map(tokens));
    let mut seed = std::env::var("REPEG_SEED").map_or(1_u64, |seed| seed.parse().unwrap());
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let (mut refused, mut on_the_line, mut alone) = (0, 0, 0);
    while refused < 1000 {
        let file = below(sources.len());
        let [old, other] = [(); 2].map(|()| tokens[file][below(tokens[file].len())].clone());
        let (source, other) = (&sources[file], &sources[file][other]);
        // The token is deleted, replaced, or has another put before it.
        let (new, end) = [("", old.end), (other, old.end), (other, old.start)][below(3)];
        let spoilt = format!("{} {new} {}", &source[..old.start], &source[end..]);
        let errors = Lua.parse_recovering(&spoilt).errors;
        let Some(line) = refusal(&spoilt).unwrap() else {
            assert_eq!(errors, [], "{spoilt}");
            continue;
        };
        refused += 1;
        on_the_line += usize::from(errors.first().is_some_and(|error| error.line() == line));
        alone += usize::from(errors.len() == 1);
    }
    println!("of {refused}: {on_the_line} on the line, {alone} with one error");
    assert!(on_the_line >= 950 && alone >= 800, "{on_the_line} on the line, {alone} alone");
}
