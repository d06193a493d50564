//! The values of Lua's numerals and escapes. The grammar has checked their digits.

use crate::tree::Expr;

fn hex_digits(digits: &[u8]) -> impl Iterator<Item = u32> {
    digits.iter().filter_map(|&digit| char::from(digit).to_digit(16))
}

/// A hexadecimal number, which wraps around.
pub fn hex(digits: &[u8]) -> u64 {
    hex_digits(digits).fold(0, |value, digit| value << 4 | u64::from(digit))
}

/// A decimal numeral. An integer that is too large becomes a float.
pub fn decimal<'i>(text: &str) -> Result<Expr<'i>, std::num::ParseFloatError> {
    text.parse().map(Expr::Integer).or_else(|_| text.parse().map(Expr::Float))
}

/// A hexadecimal numeral: its digits before and after the point, and its power of two.
pub fn hexadecimal<'i>(whole: &[u8], fraction: Option<&[u8]>, exponent: Option<f64>) -> Expr<'i> {
    if fraction.is_none() && exponent.is_none() {
        return Expr::Integer(hex(whole).cast_signed());
    }
    let fraction = fraction.unwrap_or_default();
    let (mut mantissa, mut power) = (0_u64, exponent.unwrap_or(0.0) - 4.0 * fraction.len() as f64);
    for digit in hex_digits(whole).chain(hex_digits(fraction)) {
        match mantissa.checked_mul(16) {
            Some(shifted) => mantissa = shifted | u64::from(digit),
            // A digit that does not fit can only break a tie in rounding.
            None => (mantissa, power) = (mantissa | u64::from(digit != 0), power + 4.0),
        }
    }
    // The power is applied in two steps, because it may be out of range where the number is not.
    let power = power.clamp(-2000.0, 2000.0) as i32;
    Expr::Float(mantissa as f64 * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2))
}

/// The bytes of `\u{…}`. Lua extends UTF-8 to 31 bits.
pub fn utf8(digits: &[u8]) -> Option<Vec<u8>> {
    let code =
        hex_digits(digits).try_fold(0_u32, |code, digit| Some(code.checked_mul(16)? | digit));
    let mut code = code.filter(|&code| code < 1 << 31)?;
    if code < 0x80 {
        return Some(vec![code as u8]);
    }
    let (mut bytes, mut room) = (Vec::new(), 0x3F);
    while code > room {
        bytes.push(0x80 | (code & 0x3F) as u8);
        (code, room) = (code >> 6, room >> 1);
    }
    bytes.push((!room << 1 | code) as u8);
    bytes.reverse();
    Some(bytes)
}
