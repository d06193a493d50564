//! Kinds of grammar that the product gets wrong. A kind is checked only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// A left-recursive rule must not prefer a longer literal: `a '+' / a '++' / 'x'` on `x++`.
pub const LONGER_SUFFIXES: bool = false;
/// An untyped `#[spanned]` rule must widen a span that comes out of a capture, such as `-> 1`.
pub const WIDENING_THROUGH_CAPTURES: bool = false;
