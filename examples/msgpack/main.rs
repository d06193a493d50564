//! Prints a MessagePack value: `cargo run --example msgpack [FILE]`.

mod grammar;
#[cfg(test)]
mod tests;

use grammar::MessagePack;
use repeg::Pattern;
use std::process::ExitCode;

const SAMPLE: &[u8] = b"\x82\xA7compact\xC3\xA6schema\x93\x00\xCD\x01\x00\xFF";

fn main() -> ExitCode {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read);
    let printed = bytes.map_err(|error| error.to_string()).and_then(|bytes| {
        let value = MessagePack.parse(&bytes).map_err(|error| format!("{error:#}"))?;
        Ok(format!("{value:?}"))
    });
    match printed {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
