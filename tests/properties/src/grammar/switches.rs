//! Kinds of grammar that the product gets wrong. A kind is drawn only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// The place of an error in a grammar with `#[expected = ""]`, as in `('b' / 'c') hidden` on `bz`.
/// Such grammars are drawn regardless, and only the place goes unchecked.
pub const PLACES_BESIDE_HIDDEN_RULES: bool = false;
