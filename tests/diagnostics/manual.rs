//! Each example in the tables of `docs/diagnostics.md` draws the message beside it.

use repeg_compiler::diagnostic::Span;
use repeg_compiler::pipeline::{Options, compile};

#[test]
fn each_example_draws_its_message() {
    let (mut tokens, mut in_examples, mut count) = (false, false, 0);
    for line in include_str!("../../docs/diagnostics.md").lines() {
        if line.starts_with("##") {
            tokens = line.contains("token form");
        }
        in_examples = line.starts_with("| Example") || in_examples && line.starts_with('|');
        if !in_examples || !line.starts_with("| `") {
            continue;
        }
        let cells: Vec<_> = line[2..].split(" | ").map(|cell| cell.replace("\\|", "|")).collect();
        let source = cells[0].trim_matches('`');
        let item_fields = Some(Vec::new());
        let options = Options { tokens, in_rust: true, item_fields, ..Options::default() };
        let compilation = compile(source, Span::new(0, source.len()), &options);
        let name = cells.get(3).map(|name| name.trim_matches(['`', ' ', '|']));
        let mut found = compilation.diagnostics.iter();
        assert!(
            found.any(|found| found.message.contains(&cells[1]) && found.warning == name),
            "{line}\n{:?}",
            compilation.diagnostics
        );
        count += 1;
    }
    assert!(count > 70, "only {count} examples were found");
}
