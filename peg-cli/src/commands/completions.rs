//! `repeg completions`: the script with which a shell completes the command's flags.

use crate::arguments::Arguments;
use crate::report::{self, Outcome, Status};
use clap::CommandFactory;

/// The arguments of `repeg completions`.
#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    /// Prints the script.
    pub fn run(self) -> Outcome {
        // The generator would panic at a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "repeg", &mut script);
        report::print(script).map(|()| Status::Success)
    }
}
