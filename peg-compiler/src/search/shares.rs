//! How common each byte is taken to be in a subject. Only the order of the shares matters much.
//!
//! A pattern that names letters of some script is likely to be used on text in that script, where
//! a few lead bytes are half of all bytes. So the shares of the scripts are not weighed against
//! each other, and they add up to more than 1.

use crate::set::Symbols;
use std::sync::LazyLock;

/// Alphabets with their commonest letters first.
const ALPHABETS: [&str; 3] = [
    "etaoinsrhldcumfpgwybvkxjqz",
    "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъ",
    "αοιετσνηυρπκμλάίέόςωδγήχύθφώβξζψ",
];

/// A set with more lead bytes than this, as `[^a]` has, says nothing of the script.
const MOST_NAMED: usize = 24;

static SHARES: LazyLock<[f64; 256]> = LazyLock::new(|| {
    let mut shares = std::array::from_fn(|byte| match byte as u8 {
        b' ' => 0.14,
        b'a'..=b'z' => 0.0,
        b'A'..=b'Z' => 0.001,
        b'0'..=b'9' => 0.006,
        b'\n' | b',' | b'.' | b'"' | b'\t' | b'\r' => 0.012,
        b'!'..=b'~' => 0.002,
        0 => 0.003,
        0x80..=0xBF => 0.006,
        // Greek, Cyrillic, Hebrew, Arabic, the scripts of India, and kana.
        0xCE..=0xD1 | 0xD7..=0xD9 | 0xE0 | 0xE3 => 0.2,
        0xC3 | 0xE4..=0xED => 0.05,
        0xC2..=0xF0 => 0.01,
        _ => 0.0002,
    });
    for alphabet in ALPHABETS {
        for (letter, rank) in alphabet.chars().zip(0..) {
            let share = 0.09 * 0.87_f64.powi(rank);
            if letter.is_ascii() {
                shares[letter as usize] += share;
                shares[letter.to_ascii_uppercase() as usize] += share / 25.0;
            } else {
                shares[0x80 | letter as usize & 0x3F] += share / 2.0;
            }
        }
    }
    shares
});

/// The chance that a byte of a subject is in `set`.
pub fn chance(set: Symbols) -> f64 {
    let shares = &*SHARES;
    let sum = |set: Symbols| set.bytes().map(|byte| shares[usize::from(byte)]).sum::<f64>();
    let is_neutral = (set & Symbols::range(0xC2, 0xF4)).len() > MOST_NAMED;
    let others = if is_neutral { 0.2 } else { sum(set & Symbols::HIGH).min(0.6) };
    (sum(set - Symbols::HIGH) + others).min(1.0)
}

/// The chance that a byte is one of `bytes`, as one of several tests. Where the others pass, the
/// characters are in step with the pattern's, so a lead byte is almost sure to fit.
pub fn chance_beside(bytes: impl Iterator<Item = u8>) -> f64 {
    let shares = &*SHARES;
    let share = |byte: u8| shares[usize::from(byte)] * if byte >= 0xC2 { 4.0 } else { 1.0 };
    bytes.map(share).sum::<f64>().min(1.0)
}

/// The chance of several bytes together, from the product of their own. The letters of a word go
/// together far more often than chance would have it.
pub fn together(product: f64) -> f64 {
    (product * product.sqrt()).sqrt()
}
