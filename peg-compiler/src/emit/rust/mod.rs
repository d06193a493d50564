//! Emits a pattern as Rust: as an item, or as an expression.
//!
//! The matching functions go in a module of their own, which sees none of the user's names. The
//! code around it holds the user's actions, so it names everything through the alias `__rt`.

mod branches;
pub mod constants;
mod expression;
pub mod file;
mod hooks;
mod item;
pub(crate) mod matcher;
mod output;
mod plan;
pub mod regex;
pub mod splice;
mod steps;

pub use expression::expression;
pub use item::{Item, item};

/// The module `__matcher` with these items, after the alias `__rt`. `crate_path` leads to the
/// `repeg` crate from the module around them.
pub fn prelude(crate_path: &str, items: &str) -> String {
    let from_inside = match crate_path.split_once("::") {
        Some(("self", rest)) => format!("super::super::{rest}"),
        Some(("super", _)) => format!("super::super::{crate_path}"),
        _ => crate_path.into(),
    };
    // A relative path needs the user's names, which the matcher must not see.
    let runtime = if crate_path == splice::CRATE {
        format!("use {crate_path}::__private::{{step::*, *}};")
    } else {
        format!(
            "mod outer {{\nuse super::super::*;\npub use {from_inside}::__private as runtime;\n}}\nuse self::outer::runtime::{{step::*, *}};"
        )
    };
    format!(
        "use {crate_path}::__private as __rt;\n\nmod __matcher {{\n{runtime}\n{}}}\n\n",
        splice::plain(&format!("\n{items}"))
    )
}
