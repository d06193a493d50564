//! JSON in pest.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Recogniser;

/// Whether the subject is JSON.
pub fn recognise(subject: &str) -> bool {
    Recogniser::parse(Rule::json, subject).is_ok()
}
