//! Each diagnostic, word for word. `TRYBUILD=overwrite` renews the snapshots.

use std::fs;

#[test]
fn diagnostics_read_as_their_snapshots() {
    // `file("…")` is relative to the manifest, which here is the one that `trybuild` writes.
    let copies = crate::scratch::target().join("repeg/grammars");
    fs::create_dir_all(&copies).unwrap();
    for grammar in fs::read_dir("tests/diagnostics/ui/grammars").unwrap() {
        let grammar = grammar.unwrap();
        fs::copy(grammar.path(), copies.join(grammar.file_name())).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/diagnostics/ui/*.rs");
}
