//! Puts a failure to match into words.

use super::Details;
use crate::ErrorKind;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// More than this many expectations are noise; `Error::expected` has them all.
const MOST_SHOWN: usize = 10;

/// What could have matched at a place.
#[derive(Default)]
pub(crate) struct Expected {
    /// In sorted order.
    pub items: Vec<String>,
    /// For each, whether the match could not have gone on without it or another such.
    pub is_required: Vec<bool>,
}

impl Expected {
    pub fn clear(&mut self) {
        self.items.clear();
        self.is_required.clear();
    }

    pub fn add(&mut self, item: String, is_required: bool) {
        match self.items.binary_search(&item) {
            Ok(index) => self.is_required[index] |= is_required,
            Err(index) => {
                self.items.insert(index, item);
                self.is_required.insert(index, is_required);
            }
        }
    }

    pub fn has_required(&self) -> bool {
        self.is_required.contains(&true)
    }

    /// The items that are required, or else the others.
    pub fn those(&self, required: bool) -> impl Iterator<Item = &String> {
        let all = self.items.iter().zip(&self.is_required);
        all.filter(move |item| *item.1 == required).map(|item| item.0)
    }

    /// The text of each item that is a literal.
    pub fn literal(item: &str) -> Option<&str> {
        let mark = item.chars().next().filter(|mark| matches!(mark, '\'' | '"'))?;
        item[1..].strip_suffix(mark)
    }
}

impl Details {
    /// Gives the error the label that was raised at `at`: a name, and after a line feed a message.
    /// Neither is shown for a failure beyond that place, which they do not describe.
    pub fn label_at(&mut self, at: usize, label: &str) {
        let (name, message) = label.split_once('\n').unwrap_or((label, ""));
        self.label = (!name.is_empty()).then(|| name.into());
        self.shows_label = self.span.start == at;
        if self.shows_label && !message.is_empty() {
            (self.message, self.is_refusal) = (message.into(), false);
        }
    }

    pub(super) fn words(&self) -> String {
        if self.kind != ErrorKind::NoMatch || !self.message.is_empty() {
            return self.message.clone();
        }
        let mut text = String::with_capacity(80);
        if let Some(label) = self.label.as_ref().filter(|_| self.shows_label) {
            text += label;
            text += ": ";
        }
        let (expected, count) = (&self.expected, self.expected.items.len());
        let required = expected.those(true).count();
        let shown = match required {
            _ if count <= MOST_SHOWN => count,
            MOST_SHOWN => MOST_SHOWN,
            _ => MOST_SHOWN - 1,
        };
        let items: &mut dyn Iterator<Item = &String> =
            if self.has_tokens || self.label.is_some() || shown < count {
                &mut expected.those(true).chain(expected.those(false))
            } else {
                &mut expected.items.iter()
            };
        for (index, item) in items.take(shown).enumerate() {
            text += match index {
                0 => "expected ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            text += item;
        }
        if shown < count {
            text += &format!(" or one of {} more", count - shown);
        }
        text += if count == 0 { "unexpected " } else { ", found " };
        if self.found.is_empty() {
            return text + &self.place.describe_found();
        }
        if self.has_tokens && self.reserved == self.span.len() {
            text += if count == 0 { "keyword " } else { "the keyword " };
        }
        text + &self.found
    }
}
