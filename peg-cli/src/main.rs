//! The `repeg` command: a thin shell over the compiler and the run-time patterns.

mod actions;
mod arguments;
mod atomic;
mod commands;
mod diagram;
mod format;
mod grammar;
mod input;
mod lsp;
mod pattern;
mod report;
mod search;

use arguments::{Arguments, Command};
use clap::Parser;
use report::{Reporter, Status, Trouble};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Arguments { command, color } = Arguments::parse();
    let reporter = Reporter::new(color);
    let outcome = match command {
        Command::Check(command) => command.run(reporter),
        Command::Fmt(command) => command.run(reporter),
        Command::Gen(command) => command.run(reporter),
        Command::Match(command) => command.run(reporter),
        Command::Tree(command) => command.run(reporter),
        Command::Find(command) => command.run(reporter),
        Command::Replace(command) => command.run(reporter),
        Command::Diagram(command) => command.run(reporter),
        Command::Lsp(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    let status = match outcome {
        Ok(status) => status,
        Err(Trouble::ClosedPipe) => Status::Success,
        Err(Trouble::Output(cause)) => {
            reporter.error(&format!("cannot write the output: {cause}"));
            Status::Trouble
        }
        Err(Trouble::Other(message)) => {
            reporter.error(&message);
            Status::Trouble
        }
    };
    ExitCode::from(status as u8)
}
