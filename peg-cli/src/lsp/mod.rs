//! `repeg lsp`: a language server for grammar files.
//!
//! `transport` reads messages, and `server` hands each request to one of the `features`. They ask
//! the `workspace` for a file's `project`, which holds the compiler's verdict and the `names` that
//! `lexer` finds. The compiler drops the body of a rule that has a mistake, so its tree would lose
//! the very names that are being typed.

mod features;
mod lexer;
mod lines;
mod names;
mod project;
mod server;
mod transport;
mod uri;
mod workspace;

use crate::report::{Outcome, Status};
use server::Server;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, TryRecvError};
use std::{io, thread};

/// The flags of the subcommand.
#[derive(clap::Args)]
pub struct Lsp {
    /// Talk over standard input and output, as is always done; some editors pass this
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    /// Serves until the editor says `exit`, or closes standard input.
    pub fn run(self) -> Outcome {
        let (sender, inbox) = mpsc::channel();
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|it| sender.send(it))
        });
        let mut server = Server::new(io::stdout().lock());
        loop {
            // Edits that arrive together are compiled once, after the last.
            let next = match inbox.try_recv() {
                Err(TryRecvError::Empty) => server.publish().map(|()| inbox.recv().ok())?,
                next => next.ok(),
            };
            let Some(message) = next else { break };
            if let ControlFlow::Break(()) = server.receive(message)? {
                break;
            }
        }
        Ok(Status::success_if(server.is_shut_down()))
    }
}
