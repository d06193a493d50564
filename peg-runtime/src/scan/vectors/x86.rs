//! The vectors of x86-64: SSE2, which every processor has, and AVX2, where it turns out to have it.
//!
//! Each `unsafe` block in a method that takes a vector is sound because that vector exists.
//! Where plain Rust compiles to the same as an intrinsic, it spares an unoptimised build the calls.

use super::vector::{Baseline, Shuffle, Vector, binary};
use core::arch::x86_64::*;
use core::mem::transmute;

pub type Narrow = __m128i;
pub type Wide = __m256i;

/// Whether the processor has the instructions of [`Wide`].
#[inline]
pub fn has_wide() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    return cfg!(target_feature = "avx2");
}

/// `value + count`, for a count below sixteen, by a branch on each bit of the count.
#[inline(always)]
pub fn add_by_branches(mut value: usize, count: usize) -> usize {
    // SAFETY: the assembly changes only `value` and the flags.
    unsafe {
        core::arch::asm!(
            "test {1:l}, 8", "jz 2f", "add {0}, 8", "2:",
            "test {1:l}, 4", "jz 2f", "add {0}, 4", "2:",
            "test {1:l}, 2", "jz 2f", "add {0}, 2", "2:",
            "test {1:l}, 1", "jz 2f", "add {0}, 1", "2:",
            inout(reg) value, in(reg) count, options(pure, nomem, nostack),
        );
    }
    value
}

impl Vector for __m128i {
    const WIDTH: usize = 16;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        unsafe { transmute(*(from as *const [u8; 16])) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    binary!(
        and = _mm_and_si128,
        or = _mm_or_si128,
        wrapping_sub = _mm_sub_epi8,
        equals = _mm_cmpeq_epi8,
        exceeds = _mm_cmpgt_epi8,
    );

    #[inline(always)]
    fn first(self, set: bool) -> Option<usize> {
        let bits = unsafe { _mm_movemask_epi8(self) } as u16;
        let bits = (if set { bits } else { !bits }) as u32;
        if bits == 0 { None } else { Some(bits.trailing_zeros() as usize) }
    }
}

impl Baseline for __m128i {
    const NONE: Self = unsafe { transmute([0_u8; 16]) };

    #[inline(always)]
    fn bits([a, b, c, d]: [Self; 4]) -> u64 {
        unsafe {
            let low = (_mm_movemask_epi8(a) | _mm_movemask_epi8(b) << 16) as u32;
            let high = (_mm_movemask_epi8(c) | _mm_movemask_epi8(d) << 16) as u32;
            low as u64 | (high as u64) << 32
        }
    }
}

impl Vector for __m256i {
    const WIDTH: usize = 32;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        unsafe { transmute(*(from as *const [u8; 32])) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    binary!(
        and = _mm256_and_si256,
        or = _mm256_or_si256,
        wrapping_sub = _mm256_sub_epi8,
        equals = _mm256_cmpeq_epi8,
        exceeds = _mm256_cmpgt_epi8,
    );

    #[inline(always)]
    fn first(self, set: bool) -> Option<usize> {
        let bits = unsafe { _mm256_movemask_epi8(self) } as u32 ^ if set { 0 } else { !0 };
        if bits == 0 { None } else { Some(bits.trailing_zeros() as usize) }
    }
}

impl Shuffle for __m256i {
    /// A shuffle looks up each half of a vector in its own table, so both halves get a copy.
    #[inline(always)]
    unsafe fn table(entries: &[u8; 16]) -> Self {
        unsafe { _mm256_broadcastsi128_si256(__m128i::load(entries.as_ptr())) }
    }

    binary!(
        look_up = _mm256_shuffle_epi8,
        look_up_ascii = _mm256_shuffle_epi8,
        xor = _mm256_xor_si256,
        saturating_sub = _mm256_subs_epu8,
    );

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        unsafe { _mm256_srli_epi16::<4>(self).and(Self::splat(15)) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        unsafe { _mm256_testz_si256(self, self) != 0 }
    }

    #[inline(always)]
    fn is_ascii(self) -> bool {
        unsafe { _mm256_movemask_epi8(self) == 0 }
    }

    #[inline(always)]
    fn sum(self) -> usize {
        let [a, b, c, d]: [u64; 4] = unsafe { transmute(_mm256_sad_epu8(self, Self::splat(0))) };
        (a + b + c + d) as usize
    }
}
