//! What `repeg gen` writes for each grammar in `snapshots/`, word for word. To renew the files:
//!
//! `REPEG_SNAPSHOTS=overwrite cargo test --all-features --test pipeline snapshots::`

use crate::package::ROOT;
use repeg_compiler::{Generator, regex};
use std::path::{Path, PathBuf};
use std::{env, fs};

fn path(file: &str) -> PathBuf {
    Path::new(ROOT).join("tests/pipeline/snapshots").join(file)
}

#[track_caller]
fn assert_snapshot(file: &str, code: &str) {
    if env::var_os("REPEG_SNAPSHOTS").is_some_and(|value| value == "overwrite") {
        fs::write(path(file), code).unwrap();
    }
    let snapshot = fs::read_to_string(path(file)).unwrap().replace("\r\n", "\n");
    let same = snapshot.lines().zip(code.lines()).take_while(|(old, new)| old == new).count();
    assert!(
        snapshot == code,
        "{file} differs from line {}\nwas: {}\nnow: {}\nif that is meant, set REPEG_SNAPSHOTS=overwrite",
        same + 1,
        snapshot.lines().nth(same).unwrap_or_default(),
        code.lines().nth(same).unwrap_or_default(),
    );
}

#[test]
fn a_recogniser_reads_as_its_snapshot() {
    let generated = Generator::new(path("recogniser.peg")).generate().unwrap();
    assert_snapshot("recogniser.rs", &generated.code);
}

#[test]
fn a_typed_grammar_reads_as_its_snapshot() {
    let generator = Generator::new(path("typed.peg")).import("crate::ast::{Entry, Sum}");
    assert_snapshot("typed.rs", &generator.generate().unwrap().code);
}

#[test]
fn a_regular_expression_reads_as_its_snapshot() {
    let source = fs::read_to_string(path("date.regex")).unwrap();
    let generator = Generator::new(path("date.regex"));
    let (code, _) = generator.compile_regex(source.trim_end(), &regex::Options::default()).unwrap();
    assert_snapshot("date.rs", &code.unwrap());
}
