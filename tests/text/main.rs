//! Searching, replacing and splitting, in memory and in streams, and the ready-made vocabulary.

mod cuts;
mod manuals;
mod replace;
mod split;
mod streams;
mod vocabulary;

use repeg::{Error, Match};

fn texts<'i>(matches: impl Iterator<Item = Result<Match<'i>, Error>>) -> Vec<&'i str> {
    matches.map(|found| found.unwrap().text()).collect()
}
