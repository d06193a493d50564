//! Kinds of grammar that the product gets wrong. A kind is checked only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// A capture around a left operand must not end with skipped text: `#[left] {e} '+'` on `a +`.
pub const CAPTURES_OF_LEFT_OPERANDS: bool = false;
/// Nor must a substitution that ends with an empty capture: `{~ 'a' {} ~} 'b'` on `a b`.
pub const EMPTY_CAPTURES_ENDING_SUBSTITUTIONS: bool = false;
/// An embedded pattern must make no nodes in a tree.
pub const TREES_OF_EMBEDDED_PATTERNS: bool = false;
/// After a `#[none]` operator too, operators must be tried once and in the order written. While it
/// is off, a rule with such a level has no guards, and no two operators that start alike.
pub const RIVALS_BESIDE_NONE: bool = false;
/// A left-recursive rule must not prefer a longer literal: `a '+' / a '++' / 'x'` on `x++`.
pub const LONGER_SUFFIXES: bool = false;
/// An untyped `#[spanned]` rule must widen a span that comes out of a capture, such as `-> 1`.
pub const WIDENING_THROUGH_CAPTURES: bool = false;
