//! The compile errors that a newcomer meets first.

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/typed/ui");

#[test]
fn mistakes_are_reported_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/typed/ui/*.rs");
}

#[test]
fn no_error_mentions_a_generated_name() {
    let paths = std::fs::read_dir(FOLDER).unwrap().map(|file| file.unwrap().path());
    let snapshots =
        Vec::from_iter(paths.filter(|path| path.extension() == Some("stderr".as_ref())));
    assert!(!snapshots.is_empty());
    for path in snapshots {
        assert!(!std::fs::read_to_string(&path).unwrap().contains("__"), "{}", path.display());
    }
}
