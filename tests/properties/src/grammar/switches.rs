//! Kinds of grammar that the product gets wrong. A kind is checked only while its switch is on.
//! Whoever mends one turns its switch on, and then deletes it.

/// An error must not expect an alternative that was never tried, as in `('b' / 'c') hidden` on
/// `bz`. While it is off, an error may have more names, and beside a hidden rule any place.
pub const UNTRIED_ALTERNATIVES_IN_ERRORS: bool = false;
/// A `=name` whose group is not text must count for the place of an error: `{:j: {} :} 'a' =j`.
pub const PLACES_OF_REFERENCES_TO_OTHER_VALUES: bool = false;
