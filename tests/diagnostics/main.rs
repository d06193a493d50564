//! What the compiler says about a mistaken grammar, and that it says nothing about a sound one.

mod hygiene;
mod limits;
mod manual;
mod mutation;
mod places;
mod rebuild;
mod refusals;
mod scratch;
mod snapshots;
mod warnings;
