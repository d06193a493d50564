//! JSON, recognised and built into a tree.

pub mod pest;
pub mod pest_pairs;
pub mod rust_peg;
pub mod serde;
mod string;
pub mod winnow;

use std::borrow::Cow;

/// The tree that rust-peg, winnow and repeg all build.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'i> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// Any number.
    Number(f64),
    /// A string with its escapes decoded, borrowed if it has none.
    String(Cow<'i, str>),
    /// An array's elements.
    Array(Vec<Json<'i>>),
    /// An object's members, in order.
    Object(Vec<(Cow<'i, str>, Json<'i>)>),
}

crate::json_digest! {
    /// The digest of a tree.
    pub fn tree_digest(Json)
}

/// JSON as a recursive PCRE2 pattern. Possessive repeats and atomic groups keep it from saving
/// positions that it cannot use.
pub const PCRE2: &str = r#"(?x)
    \A [\ \t\r\n]*+ (?&value) [\ \t\r\n]*+ \z
    (?(DEFINE)
        (?<string> " [^"\\\x00-\x1F]*+
            (?: \\ (?: ["\\/bfnrt] | u [0-9a-fA-F]{4} ) [^"\\\x00-\x1F]*+ )*+ " )
        (?<value> (?>
            (?&string)
          | -?+ (?: 0 | [1-9] [0-9]*+ ) (?: \. [0-9]++ )?+ (?: [eE] [+-]?+ [0-9]++ )?+
          | \{ [\ \t\r\n]*+
            (?: (?&string) [\ \t\r\n]*+ : [\ \t\r\n]*+ (?&value) [\ \t\r\n]*+
                (?: , [\ \t\r\n]*+ (?=") | (?=\}) ) )*+ \}
          | \[ [\ \t\r\n]*+ (?: (?&value) [\ \t\r\n]*+ (?: , [\ \t\r\n]*+ (?!\]) | (?=\]) ) )*+ \]
          | true | false | null
        ))
    )"#;
