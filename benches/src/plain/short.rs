//! Subjects of 5 to 30 bytes.

use crate::inputs::{pick, word};
use fastrand::Rng;
use repeg::peg;

peg! {
    pub grammar Version {
        version: (u32, u32, u32, Option<&'i str>) <- {%d+} "." {%d+} "." {%d+} ("-" {[a-z 0-9 .]+})?
    }

    pub grammar Pair {
        setting: (&'i str, u32) <- {[a-z _]+} "=" {%d+}
    }

    pub grammar Request {
        request: (&'i str, &'i str, u8) <- {[A-Z]+} " " {[^ ' ']+} " HTTP/1." {%d}
    }
}

fn number(rng: &mut Rng) -> u32 {
    let limit = [10, 10, 30, 2000][rng.usize(..4)];
    rng.u32(..limit)
}

/// Such as `1.20.3-rc.1`.
pub fn version(rng: &mut Rng) -> String {
    let tag = pick(rng, &["", "", "-rc.1", "-beta"]);
    format!("{}.{}.{}{tag}", number(rng), number(rng), number(rng))
}

/// Such as `max_depth=12`.
pub fn pair(rng: &mut Rng) -> String {
    let key = format!("{}_{}", word(rng), word(rng)).replace(|unit: char| unit.is_numeric(), "x");
    format!("{key}={}", number(rng))
}

/// Such as `GET /index HTTP/1.1`.
pub fn request(rng: &mut Rng) -> String {
    let method = pick(rng, &["GET", "GET", "POST", "DELETE"]);
    format!("{method} /{} HTTP/1.{}", word(rng), rng.u8(..2))
}
