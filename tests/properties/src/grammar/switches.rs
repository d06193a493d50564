//! Kinds of grammar that the product gets wrong. A kind is drawn only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// A typed `>>` among the values that `~>` folds.
pub const ACCUMULATORS_IN_FOLDS: bool = false;
/// A typed `>>` that converts the text before it, in a rule of its own.
pub const CONVERTING_ACCUMULATORS_IN_RULES: bool = false;
/// A typed `>>` that changes the last item of the loop that it is in: `n (n / '!' >> f)*`.
pub const ACCUMULATORS_BESIDE_ITEMS: bool = false;
/// A typed `=name` or `$name` whose group has a value other than its text.
pub const REFERENCES_TO_VALUES: bool = false;
/// A typed choice that is an `Option` only by an alternative that is never tried: `{} / 'd'`.
pub const DEAD_ALTERNATIVES_IN_TYPES: bool = false;
/// A typed fold that starts with a choice and goes on with groups: `((a / b) {: c d :}*) ~> f`.
pub const FOLDS_FROM_CHOICES: bool = false;
/// The place of an error in a grammar with `#[expected = ""]`, as in `('b' / 'c') hidden` on `bz`.
/// Such grammars are drawn regardless, and only the place goes unchecked.
pub const PLACES_BESIDE_HIDDEN_RULES: bool = false;
