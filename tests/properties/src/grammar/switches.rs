//! Kinds of grammar that the product gets wrong. A kind is checked only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// A left-recursive rule must not prefer a longer literal: `a '+' / a '++' / 'x'` on `x++`.
pub const LONGER_SUFFIXES: bool = false;
/// An untyped `#[spanned]` rule must widen a span that comes out of a capture, such as `-> 1`,
/// or that stands beside one without values.
pub const WIDENING_THROUGH_CAPTURES: bool = false;
/// A grammar in brackets is a token, so its rules must make no nodes in a tree.
pub const TREES_OF_NESTED_GRAMMARS: bool = false;
