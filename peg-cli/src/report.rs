//! What the command says when something is wrong, and the status that it exits with.

use clap::ColorChoice;
use std::fmt::Write as _;
use std::io::{self, BufWriter, IsTerminal, Write};

/// The exit status, as grep has it. Of two, the greater is the worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// No match, a refused grammar or a stale output.
    Refusal = 1,
    Trouble = 2,
}

impl Status {
    /// Success, or else a refusal.
    pub fn success_if(condition: bool) -> Status {
        if condition { Status::Success } else { Status::Refusal }
    }
}

/// What keeps a job from being done.
pub enum Trouble {
    /// The reader of standard output has gone, having seen all that it wanted.
    ClosedPipe,
    /// Standard output cannot be written, so no other input is worth trying.
    Output(io::Error),
    Other(String),
}

/// What a job gives, unless there is trouble.
pub type Outcome<T = Status> = Result<T, Trouble>;

impl From<String> for Trouble {
    fn from(message: String) -> Self {
        Trouble::Other(message)
    }
}

impl From<&str> for Trouble {
    fn from(message: &str) -> Self {
        Trouble::Other(message.into())
    }
}

/// An error of standard output. Every other file's error is put into words with its path.
impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Trouble::ClosedPipe,
            _ => Trouble::Output(error),
        }
    }
}

/// Standard output: by lines for a terminal, and in large blocks otherwise.
pub fn stdout() -> impl Write {
    let out = io::stdout().lock();
    BufWriter::with_capacity(if out.is_terminal() { 0 } else { 64 * 1024 }, out)
}

/// Writes all of `text` to standard output.
pub fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    let mut out = stdout();
    Ok(out.write_all(text.as_ref()).and_then(|()| out.flush())?)
}

// The escape codes of a terminal's colours.
pub const RED: &str = "\x1B[1;31m";
pub const GREEN: &str = "\x1B[32m";
pub const MAGENTA: &str = "\x1B[35m";
pub const PLAIN: &str = "\x1B[0m";
const YELLOW: &str = "\x1B[1;33m";
pub const BLUE: &str = "\x1B[1;34m";
pub const BOLD: &str = "\x1B[1m";

/// Writes to standard error, and knows where colour is wanted.
#[derive(Clone, Copy)]
pub struct Reporter {
    pub colours_output: bool,
    colours_errors: bool,
}

impl Reporter {
    /// Colours each stream if `choice` says so, or leaves that to the terminal and `NO_COLOR`.
    pub fn new(choice: ColorChoice) -> Self {
        let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let colours = |is_terminal| match choice {
            ColorChoice::Auto => is_terminal && is_wanted,
            _ => choice == ColorChoice::Always,
        };
        Reporter {
            colours_output: colours(io::stdout().is_terminal()),
            colours_errors: colours(io::stderr().is_terminal()),
        }
    }

    /// Shows `message` as an error.
    pub fn error(self, message: &str) {
        self.say(&format!("error: {message}"));
    }

    /// Shows lines that are laid out as the compiler's diagnostics are.
    pub fn say(self, text: &str) {
        let text = if self.colours_errors { painted(text) } else { format!("{text}\n") };
        // There is nowhere left to report that standard error is closed.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

fn painted(text: &str) -> String {
    let severity = if text.starts_with("warning") { YELLOW } else { RED };
    let mut out = String::new();
    for line in text.split('\n') {
        let is_margin =
            |start: &str| start.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
        let split = |mark| line.split_once(mark).filter(|parts| is_margin(parts.0));
        let _ = match (line.split_once(':'), split("|"), split("-->")) {
            (Some((word @ ("error" | "warning"), rest)), ..) => {
                writeln!(out, "{severity}{word}{PLAIN}{BOLD}:{rest}{PLAIN}")
            }
            (Some((word @ ("help" | "note"), rest)), ..) => {
                writeln!(out, "{BOLD}{word}{PLAIN}:{rest}")
            }
            (_, Some((margin, carets)), _) if margin.trim().is_empty() => {
                writeln!(out, "{BLUE}{margin}|{severity}{carets}{PLAIN}")
            }
            (_, Some((margin, source)), _) => writeln!(out, "{BLUE}{margin}|{PLAIN}{source}"),
            (.., Some((margin, place))) => writeln!(out, "{BLUE}{margin}-->{PLAIN}{place}"),
            _ => writeln!(out, "{line}"),
        };
    }
    out
}
