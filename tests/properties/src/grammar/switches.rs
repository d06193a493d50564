//! Kinds of grammar that the product gets wrong. A kind is drawn only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// Two embedded patterns that differ only in a literal.
pub const TWINS: bool = true;
/// `%i` before a class that holds a complement, as in `%i [%W]`.
pub const CASELESS_COMPLEMENTS: bool = false;
/// An untyped `>>` directly inside a table, whose previous value is the table.
pub const ACCUMULATORS_IN_TABLES: bool = false;
/// A typed `>>` among the values that `~>` folds.
pub const ACCUMULATORS_IN_FOLDS: bool = false;
/// A typed `>>` that converts the text before it, in a rule of its own.
pub const CONVERTING_ACCUMULATORS_IN_RULES: bool = false;
/// A typed `>>` that changes the last item of the loop that it is in: `n (n / '!' >> f)*`.
pub const ACCUMULATORS_BESIDE_ITEMS: bool = false;
/// A typed `=name` or `$name` whose group has a value other than its text.
pub const REFERENCES_TO_VALUES: bool = false;
/// Parameters in a grammar with a quote in a class or a line break in a literal, where a rule is
/// used before it is defined: `a <- b<'x'> ["]  b<p> <- p ["]`.
pub const QUOTES_BESIDE_PARAMETERS: bool = false;
/// A typed choice that is an `Option` only by an alternative that is never tried: `{} / 'd'`.
pub const DEAD_ALTERNATIVES_IN_TYPES: bool = false;
/// A typed fold that starts with a choice and goes on with groups: `((a / b) {: c d :}*) ~> f`.
pub const FOLDS_FROM_CHOICES: bool = false;
/// The place of an error in a grammar with `#[expected = ""]`, as in `('b' / 'c') hidden` on `bz`.
/// Such grammars are drawn regardless, and only the place goes unchecked.
pub const PLACES_BESIDE_HIDDEN_RULES: bool = false;
