//! Finds the groups of a match, by following the thread that accepted back to the start.
//!
//! A traced transition has a *link*, which says where each of its threads came from and which
//! groups it opened and closed on the way. A walk records the links that say anything.

use crate::state::log::{Log, NOTE, tag};
use alloc::vec::Vec;

/// A longer record is not kept for the next match.
const KEPT_STEPS: usize = 1 << 14;

/// Marks and links. A mark is the number of a note in the log, and the index of the mark before it,
/// or 0. A link is a row of origins: that of the accepting thread, and then each other's.
#[derive(Default)]
pub struct Links(Vec<[u32; 2]>);

impl Links {
    pub fn clear(&mut self) {
        self.0.clear();
        self.0.push([0; 2]);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub fn mark(&mut self, note: u32, previous: u32) -> u32 {
        self.0.push([note, previous]);
        self.0.len() as u32 - 1
    }

    /// Twice the link's index, and one more unless each thread keeps its index and marks nothing.
    pub fn link(&mut self, accepted: Option<[u32; 2]>, origins: &[[u32; 2]]) -> u32 {
        let index = self.0.len() as u32;
        self.0.push(accepted.unwrap_or_default());
        let is_telling = (0..).zip(origins).any(|(thread, &origin)| origin != [thread, 0]);
        self.0.extend(if is_telling { origins } else { &[] });
        2 * index + u32::from(is_telling)
    }
}

/// The record of the last traced walk.
#[derive(Default)]
pub struct Trace {
    /// Links, each with its position. The length is the room, not the count.
    pub steps: Vec<(u32, usize)>,
    most_steps: usize,
    /// Where the walk started, unless a part of the record has been lost.
    pub start: Option<usize>,
    /// The link of the transition that last accepted, and the number of steps before it.
    pub accepted: (u32, usize),
    /// Whether the match has each note.
    is_noted: Vec<bool>,
}

impl Trace {
    #[inline]
    pub fn restart(&mut self, most_steps: usize) {
        (self.start, self.most_steps) = (None, most_steps);
    }

    /// Makes room after `count` steps, and gives how many are kept.
    #[cold]
    pub fn grow(&mut self, count: usize) -> usize {
        if count >= self.most_steps {
            self.start = None;
            return 0;
        }
        self.steps.resize((2 * count + 16).min(self.most_steps), (0, 0));
        count
    }

    /// Logs the groups, from 1 to `groups`, of the match that ends at `end`.
    pub fn log(&mut self, links: &Links, groups: usize, end: usize, log: &mut Log) {
        let (links, (link, count)) = (&links.0[..], self.accepted);
        self.is_noted.clear();
        self.is_noted.resize(2 * groups + 2, false);
        let is_noted = &mut self.is_noted[..];
        let mut follow = |[thread, mut mark]: [u32; 2], p: usize| {
            while mark != 0 {
                let [note, previous] = links[mark as usize];
                if !core::mem::replace(&mut is_noted[note as usize], true) {
                    log.push(tag(NOTE, note), p);
                }
                mark = previous;
            }
            thread as usize
        };
        let mut thread = follow(links[link as usize / 2], end);
        for &(link, p) in self.steps[..count].iter().rev() {
            thread = follow(links[link as usize / 2 + 1 + thread], p);
        }
    }

    /// Frees the record if it is long.
    #[inline]
    pub fn trim(&mut self) {
        if self.steps.len() > KEPT_STEPS {
            (self.steps, self.start) = (Vec::new(), None);
        }
    }
}
