//! A value with its place in the subject.

use core::ops::Range;

/// What `{@ p @}` and a `#[spanned]` rule yield.
///
/// ```
/// use repeg::{Pattern, Spanned, peg};
///
/// let number = peg!("'#' {@ {%d+} @}" as Spanned<u32>).parse("#42")?;
/// assert_eq!((number.value, number.span), (42, 1..3));
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The values of the pattern.
    pub value: T,
    /// The byte offsets of its match. In a stream they count from the stream's start.
    pub span: Range<usize>,
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Spanned<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut spanned = serializer.serialize_struct("Spanned", 2)?;
        spanned.serialize_field("value", &self.value)?;
        spanned.serialize_field("span", &self.span)?;
        spanned.end()
    }
}
