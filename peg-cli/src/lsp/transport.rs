//! Reads the protocol's frames. Unlike `lsp_server`'s reader, it goes on after a malformed one, and
//! allocates only for the bytes that arrive.

use lsp_server::Message;
use std::io::{BufRead, Read};

/// The next message, or why it is none; `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<serde_json::Result<Message>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a frame of the wrong length, the header follows the rest of that frame's body.
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body))
}
