//! Generated prose, records and Lua, which stand in for real files.

use super::{joined, pick};
use fastrand::Rng;

/// Texts that are nearly Lua.
pub const INVALID_LUA: &[&str] = &[
    "x",
    "f() = 1",
    "a.b",
    "x = 1 +",
    "x = 3z",
    "local end = 1",
    "if x then",
    "x = 'a\nb'",
    r"x = '\q'",
    "x = [==[ a ]=]",
    "--[[ open",
    "return 1 x = 2",
];

/// An English word. Those early in the list are the likeliest.
pub fn word(rng: &mut Rng) -> &'static str {
    const WORDS: &[&str] = &[
        "the",
        "and",
        "of",
        "to",
        "a",
        "that",
        "in",
        "was",
        "it",
        "he",
        "you",
        "his",
        "is",
        "my",
        "have",
        "with",
        "had",
        "which",
        "at",
        "for",
        "upon",
        "there",
        "said",
        "very",
        "from",
        "would",
        "little",
        "door",
        "room",
        "before",
        "matter",
        "nothing",
        "street",
        "morning",
        "window",
        "quickly",
        "business",
        "looking",
        "remarked",
        "question",
        "judge",
        "examined",
        "puzzle",
        "extraordinary",
        "circumstances",
    ];
    let reach = rng.usize(..WORDS.len());
    WORDS[rng.usize(..=reach)]
}

/// Sentences, with the names and numbers that the searches look for.
pub fn prose(rng: &mut Rng) -> String {
    const RARE: &[&str] =
        &["Holmes", "Sherlock Holmes", "Watson", "Lestrade", "Irene Adler", "Baker Street", "1891"];
    joined(9000, "\r\n", || {
        let first = pick(rng, &["I", "It", "The", "He", "But", "Then", "Well,"]);
        let rest = joined(rng.usize(4..22), " ", || {
            if rng.u8(..100) == 0 { pick(rng, RARE) } else { word(rng) }.to_owned()
        });
        let quote = pick(rng, &["", "", "\""]);
        format!("{quote}{first} {rest}.{quote}")
    })
}

/// Lines with the fields of UnicodeData.txt.
pub fn records(rng: &mut Rng) -> String {
    let mut lines = String::new();
    for code in 0..35_000 {
        let script = pick(rng, &["LATIN", "GREEK", "CYRILLIC", "ARABIC", "EGYPTIAN", "YI"]);
        let kind = pick(rng, &["SMALL LETTER", "CAPITAL LETTER", "SIGN", "SYLLABLE", "DIGIT"]);
        let name = joined(rng.usize(1..4), " ", || word(rng).to_uppercase());
        let category = pick(rng, &["Lo", "Lo", "So", "Ll", "Lu", "Mn", "Nd"]);
        let parts = pick(rng, &["", "", "", "", "0041 0301", "<compat> 0020 0308", "<font> 0391"]);
        lines += &format!("{code:04X};{script} {kind} {name};{category};0;L;{parts};;;;N;;;;;\n");
    }
    lines
}

/// A module of commented functions.
pub fn lua(rng: &mut Rng) -> String {
    let functions = joined(25, "\n", || {
        let comment = joined(rng.usize(5..25), " ", || word(rng).to_owned());
        let (name, limit) = (word(rng), rng.u16(..));
        format!(
            r#"--- {comment}
function M.get_{name}(list, options, ...)
    local result <const> = {{ count = 0, ["{name}"] = 0x{limit:X}, [==[{name}]]]==] }}
    for index, item in ipairs(list) do
        if type(item) == 'string' and #item > {limit} then
            result[index], result.count = item:sub(1, -2) .. "\n", result.count + 1.5e0
        elseif not options.quiet then
            M.log(function() return index // 2 end, ...)
        end
    end
    return result
end
"#
        )
    });
    format!("local M = {{}}\n\n{functions}\nreturn M\n")
}
