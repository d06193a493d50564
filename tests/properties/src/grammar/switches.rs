//! Kinds of grammar that the product gets wrong. A kind is checked only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// A grammar in brackets is a token, so its rules must make no nodes in a tree.
pub const TREES_OF_NESTED_GRAMMARS: bool = false;
