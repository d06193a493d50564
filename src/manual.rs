//! Compiles and runs the examples of the README and the manual as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    binary: "docs/binary.md",
    tokens: "docs/tokens.md",
    captures: "docs/captures.md",
    diagnostics: "docs/diagnostics.md",
    errors: "docs/errors.md",
    from_regex: "docs/from-regex.md",
    languages: "docs/languages.md",
    limits: "docs/limits.md",
    syntax: "docs/syntax.md",
    build_scripts: "docs/build-scripts.md",
    from_lpeg: "docs/from-lpeg.md",
    runtime_patterns: "docs/runtime-patterns.md",
    search: "docs/search.md",
    regex: "docs/regex.md",
    sre: "docs/sre.md",
    dao: "docs/dao.md",
    sharing: "docs/sharing.md",
    streams: "docs/streams.md",
    typed: "docs/typed.md",
    tutorial: "docs/tutorial.md",
    from_rust_peg: "docs/from-rust-peg.md",
    from_pest: "docs/from-pest.md",
}
