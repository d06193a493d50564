//! LPeg as a contestant: a `lua5.4` process that waits between rounds, so that they interleave.

use crate::Result;
use crate::race::Contestant;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

const LUA: &str = "lua5.4";

/// What LPeg does with a grammar and a subject.
#[derive(Clone, Copy, Debug)]
pub enum Mode {
    /// Matches once, for no value.
    Recognise,
    /// Matches once, for nested tables of strings.
    Values,
    /// Matches until the subject ends, for a table of fields each time.
    Records,
    /// Matches once, for a table of the starts and ends of what it found.
    Spans,
}

/// LPeg's version, if Lua and LPeg are installed.
pub fn version() -> Option<&'static str> {
    // `version` is a function up to LPeg 1.0, and a string after it.
    const SCRIPT: &str = "require 're'; local v = require 'lpeg'.version
        io.write(type(v) == 'string' and v or 'LPeg ' .. v())";
    static VERSION: OnceLock<Option<String>> = OnceLock::new();
    let ask = || {
        let output = Command::new(LUA).args(["-e", SCRIPT]).output().ok()?;
        String::from_utf8(output.stdout).ok().filter(|_| output.status.success())
    };
    VERSION.get_or_init(ask).as_deref()
}

/// A running Lua process that holds one compiled grammar and the subjects.
pub struct Lpeg {
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Lpeg {
    /// Starts Lua and hands it the work.
    pub fn start(mode: Mode, grammar: &str, subjects: &[String]) -> Result<Self> {
        let mut process = Command::new(LUA)
            // In one argument, or the script's opening `--` would be read as an option.
            .arg(concat!("-e", include_str!("lpeg.lua")))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let requests = process.stdin.take().expect("a piped input");
        let replies = BufReader::new(process.stdout.take().expect("a piped output"));
        let mut lpeg = Self { process, requests, replies };
        lpeg.send(&format!("{mode:?}").to_lowercase())?;
        lpeg.send(grammar)?;
        lpeg.send(&subjects.len().to_string())?;
        subjects.iter().try_for_each(|subject| lpeg.send(subject))?;
        Ok(lpeg)
    }

    fn send(&mut self, message: &str) -> Result<()> {
        write!(self.requests, "{}\n{message}", message.len())
            .map_err(|error| format!("{LUA} stopped reading: {error}").into())
    }

    fn ask(&mut self, request: &str, argument: &str) -> Result<String> {
        self.send(request)?;
        self.send(argument)?;
        let mut reply = String::new();
        if self.replies.read_line(&mut reply)? == 0 {
            return Err(format!("{LUA} ended without an answer").into());
        }
        Ok(reply.trim_end().to_owned())
    }
}

impl<'i> Contestant<'i> for Lpeg {
    fn digest(&mut self, subject: &'i str) -> Result<Option<u64>> {
        match self.ask("digest", subject)?.as_str() {
            "refused" => Ok(None),
            digest => Ok(Some(digest.parse::<i64>()?.cast_unsigned())),
        }
    }

    fn time(&mut self, passes: u32) -> Result<Duration> {
        Ok(Duration::from_secs_f64(self.ask("time", &passes.to_string())?.parse()?))
    }
}

impl Drop for Lpeg {
    fn drop(&mut self) {
        // Either call fails only if the process has gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
