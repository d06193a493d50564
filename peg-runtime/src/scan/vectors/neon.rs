//! The vector of 64-bit ARM, which every processor has. It serves as both the narrow and the wide.
//!
//! This module is compiled only with NEON, which is all that its intrinsics other than loads need.

use super::vector::{Baseline, Shuffle, Vector, binary};
use core::arch::aarch64::*;

pub type Narrow = uint8x16_t;
pub type Wide = uint8x16_t;

/// Whether the processor has the instructions of [`Wide`].
#[inline(always)]
pub fn has_wide() -> bool {
    true
}

/// `value + count`. Whether branches would pay, as they do on x86, has not been measured.
#[inline(always)]
pub fn add_by_branches(value: usize, count: usize) -> usize {
    value + count
}

impl Vector for uint8x16_t {
    const WIDTH: usize = 16;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        unsafe { vld1q_u8(from) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        unsafe { vdupq_n_u8(byte) }
    }

    binary!(and = vandq_u8, or = vorrq_u8, wrapping_sub = vsubq_u8, equals = vceqq_u8);

    #[inline(always)]
    fn exceeds(self, other: Self) -> Self {
        unsafe { vcgtq_s8(vreinterpretq_s8_u8(self), vreinterpretq_s8_u8(other)) }
    }

    /// No instruction takes a bit from each byte, but a narrowing shift takes four.
    #[inline(always)]
    fn first(self, set: bool) -> Option<usize> {
        let nibbles = unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self))))
        } ^ if set { 0 } else { !0 };
        if nibbles == 0 { None } else { Some(nibbles.trailing_zeros() as usize / 4) }
    }
}

impl Baseline for uint8x16_t {
    const NONE: Self = unsafe { core::mem::transmute([0_u8; 16]) };

    /// Each byte keeps its own bit, and three rounds of adding neighbours gather eight into one.
    #[inline(always)]
    fn bits([a, b, c, d]: [Self; 4]) -> u64 {
        unsafe {
            let bit = Self::table(&super::BITS);
            let all =
                vpaddq_u8(vpaddq_u8(a.and(bit), b.and(bit)), vpaddq_u8(c.and(bit), d.and(bit)));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(all, all)))
        }
    }
}

impl Shuffle for uint8x16_t {
    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        unsafe { Self::load(entries.as_ptr()) }
    }

    binary!(look_up = vqtbl1q_u8, xor = veorq_u8, saturating_sub = vqsubq_u8);

    /// A lookup yields zero for any index past the table.
    #[inline(always)]
    fn look_up_ascii(self, bytes: Self) -> Self {
        self.look_up(bytes.and(unsafe { Self::splat(0x8F) }))
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        unsafe { vshrq_n_u8::<4>(self) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(self, self))) == 0 }
    }

    #[inline(always)]
    fn is_ascii(self) -> bool {
        unsafe { vmaxvq_u8(self) < 0x80 }
    }

    #[inline(always)]
    fn sum(self) -> usize {
        unsafe { vaddlvq_u8(self) }.into()
    }
}
