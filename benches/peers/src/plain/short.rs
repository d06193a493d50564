//! Subjects of 5 to 30 bytes, in rust-peg. Versions and settings are in [`crate::failures`].

/// A method, a path and the minor version.
pub type Request<'i> = (&'i str, &'i str, u8);

/// The parts of `GET /path HTTP/1.1`.
pub fn request(subject: &str) -> Option<Request<'_>> {
    grammar::request(subject).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule request() -> Request<'input>
            = method:$(['A'..='Z']+) " " path:$([^ ' ']+) " HTTP/1." minor:$(['0'..='9']) {
                (method, path, minor.as_bytes()[0] - b'0')
            }
    }
}
