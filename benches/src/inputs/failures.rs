//! Subjects with mistakes in them.

use super::{joined, pick};
use fastrand::Rng;

fn key(rng: &mut Rng) -> String {
    joined(rng.usize(1..3), "_", || (0..rng.usize(2..7)).map(|_| rng.lowercase()).collect())
}

/// `subject` with a character that it cannot have, somewhere after `from`.
fn spoilt(rng: &mut Rng, mut subject: String, from: usize) -> String {
    subject.insert_str(rng.usize(from..=subject.len()), pick(rng, &[" ", "+", "X", "/"]));
    subject
}

/// A wrong version, such as `1.2+.3-rc.1`.
pub fn version(rng: &mut Rng) -> String {
    let numbers =
        joined(3, ".", || rng.u32(..[10, 10, 30, 2000][rng.clone().usize(..4)]).to_string());
    let version = numbers + pick(rng, &["", "", "-rc.1", "-beta"]);
    spoilt(rng, version, 1)
}

/// A wrong `key=value`.
pub fn setting(rng: &mut Rng) -> String {
    let setting = format!("{}={}", key(rng), rng.u32(..100_000));
    spoilt(rng, setting, 1)
}

/// About 2 MB of right settings, such as `key = 1.5, "text";`.
pub fn settings(rng: &mut Rng) -> String {
    let value = |rng: &mut Rng| match rng.u8(..4) {
        0 => rng.u32(..100_000).to_string(),
        1 => format!("{}.{}", rng.u8(..), rng.u8(..)),
        2 => format!("\"{}\"", joined(rng.usize(1..4), " ", || key(rng))),
        _ => key(rng),
    };
    joined(55_000, "\n", || {
        let comment = if rng.u8(..10) == 0 { format!(" # {}", key(rng)) } else { String::new() };
        format!("{} = {};{comment}", key(rng), joined(rng.usize(1..5), ", ", || value(rng)))
    })
}
