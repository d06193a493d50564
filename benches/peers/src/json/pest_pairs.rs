//! JSON as pest's pairs.

use crate::digest;
use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "json/pairs.pest"]
struct Json;

/// The pairs of a subject.
pub struct Tree<'i>(Pairs<'i, Rule>);

/// Parses the subject.
pub fn tree(subject: &str) -> Option<Tree<'_>> {
    Json::parse(Rule::json, subject).ok().map(Tree)
}

/// The digest of the ranges of all the pairs.
pub fn tree_digest(tree: &Tree<'_>) -> u64 {
    let spans = tree.0.clone().flatten().map(|pair| pair.as_span());
    digest::sum(spans.map(|span| digest::span(span.start()..span.end())))
}
