//! The command line. Each subcommand declares its own flags, beside its code.

use crate::commands::{check::Check, draw::Draw, find::Find, generate::Generate};
use crate::commands::{completions::Completions, format::Format, parse::Parse};
use crate::commands::{replace::Replace, tree::Tree};
use crate::lsp::Lsp;
use clap::{ColorChoice, Parser, Subcommand};

/// Check, generate, run and draw grammars in LPeg's re syntax; search and replace with them.
#[derive(Parser)]
#[command(name = "repeg", version)]
#[command(
    after_help = "Exit status: 0 for success, 1 for no match or a refused grammar, 2 for trouble."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(long, alias = "colour", global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(display_order = 100, help_heading = None)]
    pub color: ColorChoice,
}

/// The subcommands.
#[derive(Subcommand)]
pub enum Command {
    /// Report the errors and warnings of grammars
    #[command(override_usage = "repeg check [OPTIONS] <GRAMMAR... | -e PATTERN>")]
    Check(Check),
    /// Lay out grammar files in one style
    Fmt(Format),
    /// Generate a parser as Rust source, for `include!` or as a module
    #[command(override_usage = "repeg gen [OPTIONS] <GRAMMAR | -e PATTERN> [-o OUT]")]
    Gen(Generate),
    /// Match the whole input, and print the captured values
    #[command(override_usage = "repeg match [OPTIONS] <GRAMMAR | -e PATTERN> [PATH]...")]
    Match(Parse),
    /// Match the whole input, and print its syntax tree
    #[command(override_usage = "repeg tree [OPTIONS] <GRAMMAR | -e PATTERN> [PATH]...")]
    Tree(Tree),
    /// Print the lines that have a match
    #[command(override_usage = "repeg find [OPTIONS] <GRAMMAR | -e PATTERN> [PATH]...")]
    Find(Find),
    /// Replace every match
    #[command(
        override_usage = "repeg replace [OPTIONS] <GRAMMAR | -e PATTERN> <TEMPLATE> [PATH]..."
    )]
    Replace(Replace),
    /// Draw railroad diagrams, as one SVG image or HTML page
    #[command(override_usage = "repeg diagram [OPTIONS] <GRAMMAR | -e PATTERN> [-o OUT]")]
    Diagram(Draw),
    /// Serve an editor, as a language server for grammar files
    Lsp(Lsp),
    /// Print the script with which a shell completes this command
    Completions(Completions),
}
