//! `repeg tree`: parses each input, and shows the rules that matched.

use super::subjects::{Subjects, refuse};
use crate::actions::Removed;
use crate::input::Input;
use crate::pattern::{self, Job, Kind, Printable};
use crate::report::{Outcome, Reporter, Status};
use repeg_compiler::diagnostic::Diagnostic;

/// The arguments of `repeg tree`.
#[derive(clap::Args)]
pub struct Tree {
    /// Print the tree as JSON: a list of the nodes, each with its depth
    #[arg(long)]
    json: bool,
    /// Print skipped text too, such as comments; JSON always has it
    #[arg(long)]
    skipped: bool,
    /// Let labels recover: report every error, and print the tree if the parse reaches the end
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    subjects: Subjects,
}

impl Tree {
    /// Prints the tree of each input.
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.subjects.grammar()?;
        if grammar.regex.is_some() {
            let help = "`repeg match` shows its groups";
            return Err(format!("a regular expression has no rules\nhelp: {help}").into());
        }
        pattern::run(&self, &grammar, reporter)
    }

    fn one<P: Printable>(
        &self,
        pattern: &P,
        input: &Input,
        subject: &P::Subject,
        reporter: Reporter,
    ) -> Outcome {
        let limited = self.subjects.limited(subject);
        let (tree, errors) = if self.recover {
            let recovered = pattern.tree_recovering(limited);
            (recovered.output, recovered.errors)
        } else {
            pattern
                .tree(limited)
                .map_or_else(|error| (None, vec![error]), |tree| (Some(tree), vec![]))
        };
        match tree {
            Some(tree) if self.json => {
                self.subjects.print_json(input, "tree", serde_json::to_string(&tree))?;
            }
            Some(tree) if self.skipped => {
                self.subjects.print(input, |out| write!(out, "{tree:#}"))?
            }
            Some(tree) => self.subjects.print(input, |out| write!(out, "{tree}"))?,
            None => {}
        }
        let each = |_, error| refuse(error, input, subject.bytes(), "", reporter);
        errors.iter().try_fold(Status::Success, each)
    }
}

impl Job for Tree {
    fn accept(&self, removed: &Removed, reporter: Reporter) -> Result<(), Diagnostic> {
        removed.notes(false).for_each(|note| reporter.say(note));
        Ok(())
    }

    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        self.subjects.each(reporter, |input, subject| self.one(pattern, input, subject, reporter))
    }
}
