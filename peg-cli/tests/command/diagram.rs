//! `repeg diagram`.

use crate::shell::Shell;

const GRAMMAR: &str = "doc <- list<tag, ','> !.\nlist<x, sep> <- x (sep x)^-3\n\
                       #[doc = \"<b>\"] tag <- '</svg><script>&\x01' {:name: [a-z%d]+ :} ![<] %common::email";

/// The text of each label, in order.
pub fn labels(svg: &str) -> Vec<&str> {
    svg.lines().filter_map(|line| line.strip_suffix("</text>")).collect()
}

#[test]
fn an_image_has_each_rule_with_its_text_escaped() {
    let shell = Shell::new(&[("g.peg", GRAMMAR)]);
    let run = shell.run(&["diagram", "g.peg"], "");
    let expected = [
        "doc",
        "list&lt;tag, &#x27;,&#x27;&gt;",
        "end of input",
        "list&lt;x, sep&gt;",
        "x",
        "at most 3 times",
        "sep",
        "x",
        "tag",
        "&#x27;&lt;/svg&gt;&lt;script&gt;&amp;\\u{1}&#x27;",
        "name:",
        "[a-z%d]",
        "not followed by",
        "[&lt;]",
        "%common::email",
    ];
    assert_eq!(labels(&run.out), expected);
    assert!(
        run.out.starts_with("<svg")
            && run.out.contains("href=\"#list\"")
            && run.out.contains("id=\"list\"")
    );
    shell.run(&["diagram", "g.peg"], "").prints(0, &run.out);
}

#[test]
fn a_page_is_chosen_by_the_extension_or_a_flag() {
    let shell = Shell::new(&[("g&h.peg", GRAMMAR)]);
    shell.run(&["diagram", "g&h.peg", "-o", "out.html"], "").prints(0, "");
    let page = shell.text("out.html");
    shell.run(&["diagram", "g&h.peg", "--format", "html"], "").prints(0, &page);
    assert!(page.starts_with("<!DOCTYPE html>") && page.contains("<h1>g&amp;h.peg</h1>"));
    assert!(
        page.contains("<p>&lt;b&gt;</p>") && !page.contains("<script") && !page.contains('\x01')
    );
    assert_eq!(page.matches("</svg>").count(), 3);
}

#[test]
fn the_deepest_grammar_is_drawn() {
    let depth = repeg_compiler::limits::NESTING - 1;
    let source = format!("{}'a'{}", "{| 'b' / 'c' ".repeat(depth), " |}".repeat(depth));
    let run = Shell::new(&[]).run(&["diagram", "-e", &source], "");
    assert_eq!(labels(&run.out).len(), 3 * depth + 2, "{}", run.err);
}
