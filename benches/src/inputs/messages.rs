//! Generated short subjects: dates, and the request heads that browsers send.

use super::text::word;
use super::{joined, pick};
use fastrand::Rng;

/// Texts that are nearly dates.
pub const INVALID_DATES: &[&str] = &["2026-12-2", "2026-12-200", "2026/12/20", "2o26-12-20"];

/// Texts that are nearly request heads.
pub const INVALID_REQUESTS: &[&str] = &[
    "GET / HTTP/1.1\r\nHost: a\r\n",
    "GET / HTTP/1.2\r\n\r\n",
    "GET /\u{1} HTTP/1.1\r\n\r\n",
    "GET / HTTP/1.1\r\nHo(st: a\r\n\r\n",
    "GET / HTTP/1.1\r\nHost: a\u{1}b\r\n\r\n",
];

const BROWSERS: &[&str] = &[
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0\r\n\
     Accept-Language: en-GB,en;q=0.5\r\n\
     Priority: u=0, i",
    "sec-ch-ua: \"Chromium\";v=\"130\", \"Not?A_Brand\";v=\"99\"\r\n\
     sec-ch-ua-mobile: ?0\r\n\
     sec-ch-ua-platform: \"Windows\"\r\n\
     User-Agent: Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 \
     (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36\r\n\
     Accept-Language: en-US,en;q=0.9,de;q=0.8",
    "User-Agent: Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 \
     (KHTML, like Gecko) Version/17.6 Safari/605.1.15\r\n\
     Accept-Language: fr-FR,fr;q=0.9",
];

/// A file's extension, its `Sec-Fetch-Dest` and its `Accept`.
const RESOURCES: &[(&str, &str, &str)] = &[
    ("html", "document", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"),
    ("png", "image", "image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5"),
    ("css", "style", "text/css,*/*;q=0.1"),
    ("js", "script", "*/*"),
];

/// A date such as `2026-12-20`.
pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u16(1900..2100), rng.u8(1..=12), rng.u8(1..=28))
}

/// A request line and 10 to 13 headers.
pub fn request(rng: &mut Rng) -> String {
    let path = joined(rng.usize(1..5), "/", || word(rng).to_owned());
    let (extension, destination, accept) = RESOURCES[rng.usize(..RESOURCES.len())];
    let (browser, referrer) = (pick(rng, BROWSERS), word(rng));
    let cookies = joined(rng.usize(1..5), "; ", || format!("{}={:x}", word(rng), rng.u128(..)));
    format!(
        "GET /{path}.{extension} HTTP/1.1\r\n\
         Host: www.example.com\r\n\
         Connection: keep-alive\r\n\
         {browser}\r\n\
         Accept: {accept}\r\n\
         Accept-Encoding: gzip, deflate, br, zstd\r\n\
         Sec-Fetch-Site: same-origin\r\n\
         Sec-Fetch-Dest: {destination}\r\n\
         Referer: https://www.example.com/{referrer}\r\n\
         Cookie: {cookies}\r\n\r\n"
    )
}
