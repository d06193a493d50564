//! Generated code compiles in any surroundings, and is silent under the strictest lints.

use crate::scratch::Crate;

const GRAMMARS: &str = include_str!("hygiene/grammars.rs");

fn assert_silent(scratch: &Crate, command: &str, source: &str) {
    let messages = scratch.write("src/lib.rs", source).messages(command);
    assert!(messages.is_empty(), "{messages:#?}");
}

/// The grammars, after `head`, in a crate where repeg has this `path`.
fn source(head: &str, path: &str) -> String {
    format!("//! Grammars.\n{head}\n{}", GRAMMARS.replace("::repeg::", &format!("{path}::")))
}

#[test]
fn every_edition_and_any_name_for_the_dependency() {
    for edition in ["2018", "2021", "2024"] {
        let scratch = Crate::with(&format!("edition-{edition}"), edition, "renamed", "");
        assert_silent(&scratch, "check", &source("", "::renamed"));
    }
}

#[test]
fn without_std_or_the_prelude() {
    let keys = "default-features = false\nfeatures = [\"macros\"]";
    let scratch = Crate::with("bare", "2024", "repeg", keys);
    assert_silent(&scratch, "check", &source("#![no_std]\n#![no_implicit_prelude]", "::repeg"));
}

#[test]
fn beside_the_users_own_names() {
    let head = include_str!("hygiene/shadows.rs");
    assert_silent(&Crate::new("shadows"), "check", &source(head, "::repeg"));
}

#[test]
fn through_a_re_export() {
    let source = r#"
        pub mod facade { pub use repeg as parsing; }
        facade::parsing::peg! {
            #[crate = crate::facade::parsing] pub grammar Absolute = "{.}";
            #[crate = facade::parsing] pub grammar Relative = "{.}";
        }
        pub mod inner {
            pub fn expression() -> impl repeg::Pattern {
                repeg::peg!(#[crate = super::facade::parsing] "{.}")
            }
        }"#;
    assert_silent(&Crate::new("facade"), "check", source);
}

#[test]
fn under_the_strictest_lints() {
    let head = include_str!("hygiene/lints.rs");
    let scratch = Crate::new("lints");
    let has_clippy = scratch.cargo(&["clippy", "--version"]).status.success();
    if !has_clippy {
        eprintln!("note: clippy is not installed, so only rustc's lints are checked");
    }
    assert_silent(&scratch, if has_clippy { "clippy" } else { "check" }, &source(head, "::repeg"));
}
