//! Each limit on a grammar holds exactly, and the emitted code grows in step with the grammar.

use repeg_compiler::Generator;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::limits::*;
use repeg_compiler::pipeline::{Compilation, Options, compile};

fn compiled(source: &str) -> Compilation {
    compile(source, Span::new(0, source.len()), &Options { in_rust: true, ..Options::default() })
}

fn errors(source: &str) -> Vec<String> {
    let errors = compiled(source).diagnostics.into_iter().filter(|found| found.is_error());
    errors.map(|error| error.message).collect()
}

fn assert_refused(source: &str, limit: usize) {
    let errors = errors(source);
    let names_limit = |error: &String| error.contains(&format!("limit of {limit}"));
    assert!(
        errors.len() == 1 && names_limit(&errors[0]),
        "{source:.40}: {:?}",
        &errors[..errors.len().min(3)]
    );
}

#[test]
fn a_grammar_is_accepted_at_each_limit_and_refused_just_past_it() {
    let count = COUNT as usize;
    type Source = fn(usize) -> String;
    let rows: [(usize, Source); 13] = [
        (RUST_NESTING, |n| format!(". -> {{ {}1{} }}", "(".repeat(n), ")".repeat(n))),
        (TYPE_TOKENS, |n| {
            format!("a: ({}{}) <- . -> f", "u8, ".repeat(n / 2 - 1), "u8".repeat(n % 2))
        }),
        (LEVELS as usize, |n| {
            let levels = String::from_iter((0..n).map(|n| format!("#[left] e '<{n}>' e / ")));
            format!("e <- {levels} 'x'")
        }),
        (SOURCE_BYTES, |n| " ".repeat(n)),
        (NESTING, |n| format!("{}'a'{}", "(".repeat(n), ")".repeat(n))),
        (NESTING, |n| format!("{}'a'", "!".repeat(n))),
        (NESTING, |n| format!("'a'{}", "?".repeat(n))),
        (count, |n| format!("'a'^{n}")),
        (count, |n| format!("{{.}} -> {n}")),
        (count, |n| format!("${n}")),
        (count, |n| format!("<& (.^{} .)", n - 1)),
        (INSTANCES, |n| {
            let uses = Vec::from_iter((0..n).map(|n| format!("r<'{n};'>")));
            format!("s <- {}  r<p> <- p", uses.join(" "))
        }),
        (EMPTY_REPEATS as usize, |n| format!("{{}}^{n}")),
    ];
    for (limit, source) in rows {
        assert_eq!(errors(&source(limit)), [""; 0]);
        assert_refused(&source(limit + 1), limit);
    }
}

#[test]
fn generic_arguments_past_the_limit_are_refused() {
    assert_refused(&format!(". -> f::<{}>", "u8, ".repeat(TYPE_TOKENS / 2)), TYPE_TOKENS);
}

#[test]
fn expansion_without_end_is_refused() {
    assert_refused("s <- grow<'a'>  grow<p> <- p / 'x' grow<p p>", INSTANCES);
    assert_refused(&".".repeat(NODES), NODES);
}

#[test]
fn a_huge_source_full_of_mistakes_gets_a_bounded_report() {
    for mistake in ["a <- [ ", "a <- . -> { ", "a <- b "] {
        assert_eq!(errors(&mistake.repeat(2000)).len(), DIAGNOSTICS, "{mistake}");
    }
    assert_eq!(errors(&format!("a <- @{}", " 'x' y".repeat(100_000))).len(), 1);
}

#[test]
fn a_long_chain_of_rules_needs_a_declared_type() {
    let chain = |length: usize| {
        let links: String = (1..length).map(|n| format!("r{n} <- r{} '.'? ", n + 1)).collect();
        errors(&format!("s: u8 <- r1 {links} r{length} <- {{.}}"))
    };
    assert_eq!(chain(UNDECLARED_CHAIN), [""; 0]);
    assert!(chain(UNDECLARED_CHAIN + 2).concat().ends_with(&format!("is {UNDECLARED_CHAIN}")));
}

#[test]
fn twice_the_precedence_levels_is_about_twice_the_code() {
    for level in ["eN <- eM ('oN' eM)*\n", "eN <- {| eM 'oN' eN |} / eM 'pN' eN / eM\n"] {
        let size = |levels: usize| {
            let rule =
                |n: usize| level.replace('N', &n.to_string()).replace('M', &(n + 1).to_string());
            let source = (0..levels).map(rule).collect::<String>()
                + &format!("e{levels} <- %d+ / '(' e0 ')'");
            let (code, _) = Generator::new("a.peg").compile(&source, Options::default()).unwrap();
            code.unwrap().split_whitespace().map(str::len).sum::<usize>() as f64
        };
        let growth = size(40) / size(20);
        assert!((1.5..2.3).contains(&growth), "{level} grew {growth} times");
    }
}
