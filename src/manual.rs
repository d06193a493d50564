//! The manual. Start with the [tutorial].
//!
//! | To | Read |
//! |---|---|
//! | Learn | [tutorial], [recipes] |
//! | Write a grammar | [syntax], [typed], [captures], [languages], [binary], [tokens], [sharing] |
//! | Understand a failure | [diagnostics] of a grammar, [errors] of a subject, [limits] |
//! | Search and replace | [search], [streams], [mod@regex], [mod@sre], [mod@dao] |
//! | Do without the macro | [build_scripts], [command], [runtime_patterns] |
//! | Set up an editor | [editors] |
//! | Come from another tool | [from_lpeg], [from_rust_peg], [from_pest], [from_regex] |
//! | Judge or change repeg | [performance], [architecture], [testing] |

macro_rules! pages {
    ($($(#[$attribute:meta])* $name:ident: $path:tt,)*) => {$(
        $(#[$attribute])*
        #[doc = repeg_macros::page!($path)]
        pub mod $name {
            /// Has Cargo notice an edit to the page.
            const _: &str = include_str!(concat!("../", $path));
        }
    )*};
}

pages! {
    #[cfg(doctest)]
    readme: "README.md",
    architecture: "docs/architecture.md",
    binary: "docs/binary.md",
    build_scripts: "docs/build-scripts.md",
    captures: "docs/captures.md",
    command: "docs/command.md",
    dao: "docs/dao.md",
    diagnostics: "docs/diagnostics.md",
    editors: "docs/editors.md",
    errors: "docs/errors.md",
    from_lpeg: "docs/from-lpeg.md",
    from_pest: "docs/from-pest.md",
    from_regex: "docs/from-regex.md",
    from_rust_peg: "docs/from-rust-peg.md",
    languages: "docs/languages.md",
    limits: "docs/limits.md",
    performance: "docs/performance.md",
    recipes: "docs/recipes.md",
    regex: "docs/regex.md",
    runtime_patterns: "docs/runtime-patterns.md",
    search: "docs/search.md",
    sharing: "docs/sharing.md",
    sre: "docs/sre.md",
    streams: "docs/streams.md",
    syntax: "docs/syntax.md",
    testing: "docs/testing.md",
    tokens: "docs/tokens.md",
    tutorial: "docs/tutorial.md",
    typed: "docs/typed.md",
}
