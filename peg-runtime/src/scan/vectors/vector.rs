//! What the scans need of a vector of bytes. `x86` and `neon` provide it.
//!
//! Only `unsafe` functions make a vector from nothing, so a vector is proof that the processor has
//! its instructions, and the methods that take one are safe.

/// A vector of bytes. A *mask* is one whose bytes are each 0 or 0xFF.
pub trait Vector: Copy {
    /// The number of bytes.
    const WIDTH: usize;

    /// The `WIDTH` bytes at `from`.
    ///
    /// # Safety
    ///
    /// The processor has the instructions, and so many bytes can be read, at any alignment.
    unsafe fn load(from: *const u8) -> Self;

    /// `byte` in every place.
    ///
    /// # Safety
    ///
    /// The processor has the instructions.
    unsafe fn splat(byte: u8) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    /// The mask of the bytes that are equal.
    fn equals(self, other: Self) -> Self;
    /// The mask of the bytes that are greater, as signed numbers.
    fn exceeds(self, other: Self) -> Self;
    /// The first place in a mask whose byte is set, or if not `set`, is clear.
    fn first(self, set: bool) -> Option<usize>;
}

/// The vector of 16 bytes that every processor of the target has.
pub trait Baseline: Vector {
    /// The mask of no byte.
    const NONE: Self;

    /// A bit for each byte of four masks, from the lowest bit up.
    fn bits(masks: [Self; 4]) -> u64;
}

/// A vector that can look bytes up in a table of 16.
pub trait Shuffle: Vector {
    /// `entries`, for [`look_up`](Self::look_up).
    ///
    /// # Safety
    ///
    /// The processor has the instructions.
    unsafe fn table(entries: &[u8; 16]) -> Self;

    /// The entry of this table for each index, which is below 16.
    fn look_up(self, indices: Self) -> Self;
    /// The entry for the low nibble of each byte below 0x80, and 0 for any other.
    fn look_up_ascii(self, bytes: Self) -> Self;
    fn high_nibbles(self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn saturating_sub(self, other: Self) -> Self;
    fn is_zero(self) -> bool;
    fn is_ascii(self) -> bool;
    /// The sum of the bytes.
    fn sum(self) -> usize;
}

/// Implements methods that are each one intrinsic of two vectors.
macro_rules! binary {
    ($($method:ident = $intrinsic:ident),* $(,)?) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: a vector exists, so the processor has its instructions.
            unsafe { $intrinsic(self, other) }
        }
    )*};
}
pub(super) use binary;
