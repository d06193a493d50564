//! Generated JSON, in the three shapes of the corpus.

use super::text::word;
use super::{joined, pick};
use fastrand::Rng;

/// Texts that are nearly JSON.
pub const INVALID: &[&str] = &[
    "",
    "[1,]",
    "[1 2]",
    "[1]]",
    "[01]",
    "[1.]",
    "[1e]",
    "[nul]",
    r#"{"a":1,}"#,
    r#"{"a" 1}"#,
    "{1:2}",
    r#"["\x"]"#,
    r#"["\u12"]"#,
    "[\"\t\"]",
    r#"["a]"#,
];

/// Pairs of long decimals, with no white space.
pub fn coordinates(rng: &mut Rng) -> String {
    let rings = joined(400, ",", || {
        let points = joined(rng.usize(10..250), ",", || {
            format!("[{:.15},{:.15}]", -50.0 - 90.0 * rng.f64(), 42.0 + 40.0 * rng.f64())
        });
        format!("[{points}]")
    });
    format!(r#"{{"type":"Polygon","coordinates":[{rings}]}}"#)
}

/// Small objects of integers, deeply indented.
pub fn catalogue(rng: &mut Rng) -> String {
    let events = joined(1500, ",", || {
        let areas = joined(rng.usize(1..12), ",", || {
            let id = rng.u32(100_000_000..400_000_000);
            format!(
                r#"
                {{
                    "areaId": {id},
                    "blockIds": []
                }}"#
            )
        });
        let (id, venue) = (rng.u32(..), word(rng));
        format!(
            r#"
        {{
            "id": {id},
            "logo": null,
            "venue": "{venue}",
            "areas": [{areas}
            ]
        }}"#
        )
    });
    format!("{{\n    \"events\": [{events}\n    ]\n}}\n")
}

/// Strings of many lengths, with escapes and text outside ASCII.
pub fn posts(rng: &mut Rng) -> String {
    const RARE: &[&str] =
        &["こんにちは世界", "ありがとう", r"\n", r#"\"so\""#, r"caf\u00e9", r"\ud83d\ude00", "😀"];
    let posts = joined(1400, ",", || {
        let text = joined(rng.usize(3..50), " ", || {
            if rng.u8(..8) == 0 { pick(rng, RARE) } else { word(rng) }.to_owned()
        });
        let (id, name, followers, verified) =
            (rng.u64(..1 << 59), word(rng), rng.u16(..), rng.bool());
        format!(
            r#"
  {{
    "id_str": "{id}",
    "text": "{text}",
    "in_reply_to_status_id": null,
    "user": {{
      "screen_name": "{name}",
      "profile_image_url": "https://images.example.com/profiles/{id}/normal.jpeg",
      "followers_count": {followers},
      "verified": {verified}
    }}
  }}"#
        )
    });
    format!("[{posts}\n]\n")
}
