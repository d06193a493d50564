//! Converts short integers, and plain decimals such as `-65.613616999999977`, faster than
//! `str::parse`, which is left whatever this cannot decide. Both round correctly, so they agree.

/// The most digits that fit a `u64`.
const MOST_DIGITS: usize = 19;

/// For each power of ten: its reciprocal, rounded down to 64 bits with the top one set, and the
/// power of two that this is scaled up by.
const RECIPROCALS: [(u64, u32); MOST_DIGITS + 1] = {
    let mut table = [(1 << 63, 63); MOST_DIGITS + 1];
    let mut power = 1;
    while power <= MOST_DIGITS {
        let divisor = 10_u128.pow(power as u32);
        let scale = 64 + divisor.ilog2();
        table[power] = (((1 << scale) / divisor) as u64, scale);
        power += 1;
    }
    table
};

/// Appends the digits that `text` starts with to `value`, and gives the rest.
#[inline(always)]
fn digits<'t>(mut text: &'t [u8], value: &mut u64) -> &'t [u8] {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        text = rest;
    }
    text
}

/// The value of eight digits, with the first in the lowest byte.
#[inline(always)]
fn eight_digits(word: u64) -> Option<u64> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let digits = word ^ (0x30 * ONES);
    if (digits.wrapping_add(0x76 * ONES) | digits) & (0x80 * ONES) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((fours * 10_000 + (fours >> 32)) & 0xFFFF_FFFF)
}

/// The value of up to eight digits, if it fits. It has no loop, whose end would be mispredicted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer<T: TryFrom<u64>>(text: &[u8]) -> Option<T> {
    let length = text.len();
    // The reads overlap where there are fewer digits. Then the last digit is in the highest byte.
    let value = match length {
        1..=4 => {
            let byte = |at: usize| u32::from(text[at]);
            let word = byte(0)
                | byte(length / 4) << 8
                | byte(length.saturating_sub(2)) << 16
                | byte(length - 1) << 24;
            let digits = (word ^ 0x3030_3030) & u32::MAX << (32 - 8 * length);
            if (digits.wrapping_add(0x7676_7676) | digits) & 0x8080_8080 != 0 {
                return None;
            }
            let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF;
            u64::from(pairs.wrapping_mul(100 << 16 | 1) >> 16)
        }
        5..=8 => {
            let [first, last] =
                [text.first_chunk()?, text.last_chunk()?].map(|four| u32::from_le_bytes(*four));
            let zeros = 0x3030_3030_u64 >> (8 * (length - 4));
            eight_digits(zeros | u64::from(first) << (64 - 8 * length) | u64::from(last) << 32)?
        }
        _ => return None,
    };
    T::try_from(value).ok()
}

/// `str::parse`, kept out of its caller.
#[inline(never)]
pub fn slowly<T: core::str::FromStr>(text: &str) -> Result<T, T::Err> {
    text.parse()
}

/// Appends all of `text` to `value`, if it is nothing but digits.
#[inline(always)]
fn all_digits(text: &[u8], mut value: u64) -> Option<u64> {
    let (Some(&first), Some(&last), ..=16) = (text.first_chunk(), text.last_chunk(), text.len())
    else {
        return digits(text, &mut value).is_empty().then_some(value);
    };
    const POWERS: [u64; 9] =
        [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    // The two words overlap, and the digits that the second repeats are made zeros.
    let more = text.len() - 8;
    let fresh = u64::MAX.checked_shl(64 - 8 * more as u32).unwrap_or(0);
    let last = u64::from_le_bytes(last) & fresh | u64::from_ne_bytes([b'0'; 8]) & !fresh;
    let value = value * POWERS[8] + eight_digits(u64::from_le_bytes(first))?;
    Some(value * POWERS[more] + eight_digits(last)?)
}

/// The nearest `f64` to `text`, if it is digits with an optional `-` and fraction, and is not too
/// long or too close to halfway between two.
#[inline]
pub fn parse(text: &[u8]) -> Option<f64> {
    let (sign, text) = if let [b'-', rest @ ..] = text { (1 << 63, rest) } else { (0, text) };
    if text.len() > MOST_DIGITS {
        return None;
    } else if let Some(whole) = integer::<u32>(text) {
        return Some(f64::from_bits(f64::from(whole).to_bits() | sign));
    }
    let eight = text
        .split_first_chunk()
        .and_then(|(first, rest)| Some((eight_digits(u64::from_le_bytes(*first))?, rest)));
    let (mut value, rest) = eight.unwrap_or((0, text));
    let (value, places) = match digits(rest, &mut value) {
        [] if !text.is_empty() => {
            return Some(f64::from_bits((i64::try_from(value).ok()? as f64).to_bits() | sign));
        }
        [b'.', fraction @ ..] if !fraction.is_empty() => {
            (all_digits(fraction, value)?, fraction.len())
        }
        _ => return None,
    };
    if value == 0 {
        return Some(f64::from_bits(sign));
    }
    let ((reciprocal, scale), shift) = (RECIPROCALS[places], value.leading_zeros());
    // The exact product is at least this, and less than two more.
    let product = ((u128::from(value << shift) * u128::from(reciprocal)) >> 64) as u64;
    let dropped = 11 - product.leading_zeros();
    let half = 1 << (dropped - 1);
    if (product + 1) & (2 * half - 2) == half {
        return None;
    }
    // The leading bit of the mantissa, or a carry out of it, adds to the exponent.
    let mantissa = (product >> dropped) + u64::from(product & half != 0);
    let exponent = u64::from(1023 + 52 - 1 + 64 + dropped - shift - scale);
    Some(f64::from_bits(((exponent << 52) + mantissa) | sign))
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::string::String;

    #[test]
    fn short_integers_agree_with_the_standard_library() {
        let digits = "90817263544";
        for (start, end) in (0..11).flat_map(|start| (start..=11).map(move |end| (start, end))) {
            let text = &digits[start..end];
            let fits = (1..=8).contains(&text.len());
            assert_eq!(super::integer::<u32>(text.as_bytes()), text.parse().ok().filter(|_| fits));
            assert_eq!(super::integer::<i8>(text.as_bytes()), text.parse().ok());
            for (at, wrong) in (0..text.len()).flat_map(|at| b"/:+- \0\xB1".map(|byte| (at, byte)))
            {
                let mut bytes = text.as_bytes().to_vec();
                bytes[at] = wrong;
                assert_eq!(super::integer::<u64>(&bytes), None, "{bytes:?}");
            }
        }
    }

    #[test]
    fn agrees_with_the_standard_library() {
        let (mut seed, mut decided) = (1_u64, 0);
        let mut next = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            seed ^ seed >> 32
        };
        let edges = [
            "",
            "-",
            ".",
            "1.",
            ".5",
            "-0",
            "-0.0",
            "1e3",
            "1.0e3",
            "1.2.3",
            "1.1234567x",
            "1.12345678:",
            "9007199254740993",
            "4503599627370496.5",
            "4503599627370497.5",
            "0.99999999999999999",
            "9999999999999999999",
        ];
        let random = (0..300_000).map(|_| {
            let mut text = format!("{}", next() >> (next() % 64));
            text.insert(next() as usize % text.len(), '.');
            String::from(["", "-", "0"][next() as usize % 3]) + &text
        });
        for text in edges.map(String::from).into_iter().chain(random) {
            if let Some(value) = super::parse(text.as_bytes()) {
                assert_eq!(Some(value.to_bits()), text.parse().ok().map(f64::to_bits), "{text}");
                decided += 1;
            }
        }
        assert!(decided > 250_000);
    }
}
