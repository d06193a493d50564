//! Searching, replacing and splitting, in memory and in streams, and the ready-made vocabulary.

mod cuts;
mod replace;
