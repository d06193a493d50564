//! Numbers that a subject holds in binary, and the counts of `p^=n`.

/// The type and the byte order of `%<…>`: the logarithm of its width in bytes, and these flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binary(pub u8);

impl Binary {
    /// It is a signed integer.
    pub const SIGNED: u8 = 4;
    /// It is a floating-point number.
    pub const FLOAT: u8 = 8;
    /// Its least significant byte comes first.
    pub const LITTLE: u8 = 16;

    /// Its number of bytes.
    #[inline(always)]
    pub const fn width(self) -> usize {
        1 << (self.0 & 3)
    }

    /// Whether it has this flag.
    #[inline(always)]
    pub const fn is(self, flag: u8) -> bool {
        self.0 & flag != 0
    }

    /// The bits of the number at `at`, with the sign extended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bits(self, s: &[u8], at: usize) -> u64 {
        let (width, mut word) = (self.width(), [0; 8]);
        if let Some(bytes) = s.get(at..at.wrapping_add(width)) {
            word[..width].copy_from_slice(bytes);
        }
        let unused = 64 - 8 * width;
        let high = match self.is(Self::LITTLE) {
            true => u64::from_le_bytes(word) << unused,
            false => u64::from_be_bytes(word),
        };
        if self.is(Self::SIGNED) { (high as i64 >> unused) as u64 } else { high >> unused }
    }
}

/// The Rust type of a [`Binary`].
pub trait FromBits {
    /// The number with these bits, of which a narrower type takes the lowest.
    fn from_low_bits(bits: u64) -> Self;
}

macro_rules! from_bits {
    ($($type:ty: $bits:ty),*) => {$(
        impl FromBits for $type {
            #[inline(always)]
            fn from_low_bits(bits: u64) -> Self {
                Self::from_ne_bytes((bits as $bits).to_ne_bytes())
            }
        }
    )*};
}

from_bits!(u8: u8, u16: u16, u32: u32, u64: u64, i8: u8, i16: u16, i32: u32, i64: u64, f32: u32, f64: u64);

/// A binary number as the type that is wanted, which must hold every value of its own.
#[inline(always)]
pub fn widen<A, B: From<A>>(number: A) -> B {
    number.into()
}

/// An integer as a count, unless it is negative. One that is too large for any subject stays so.
#[inline(always)]
pub(crate) fn count_of(number: i128) -> Option<usize> {
    (number >= 0).then(|| number.min(usize::MAX as i128 - 1) as usize)
}

/// Decimal digits as a count.
#[inline]
pub(crate) fn count_in(text: &[u8]) -> Option<usize> {
    let next = |count: usize, &byte: &u8| {
        let digit = byte.is_ascii_digit().then(|| usize::from(byte - b'0'))?;
        Some(count.saturating_mul(10).saturating_add(digit).min(usize::MAX - 1))
    };
    text.iter().try_fold(0, next).filter(|_| !text.is_empty())
}
