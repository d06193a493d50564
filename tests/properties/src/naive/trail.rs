//! What a match leaves behind it, and takes back when it fails.

use super::tree::Branch;
use super::{Form, Node};

#[derive(Clone, Default)]
pub(super) struct Trail<'g> {
    /// The complete nodes that are not inside another complete one.
    pub nodes: Vec<Node<'g>>,
    /// The same, of the syntax tree.
    pub branches: Vec<Branch>,
    /// The place and the error of each label that was recovered from.
    pub recoveries: Vec<(usize, String)>,
    pub forms: Vec<Form>,
}

/// The length of a trail.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub nodes: usize,
    pub branches: usize,
    pub recoveries: usize,
    forms: usize,
}

impl<'g> Trail<'g> {
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            branches: self.branches.len(),
            recoveries: self.recoveries.len(),
            forms: self.forms.len(),
        }
    }

    /// Removes what came after `mark`.
    pub fn take(&mut self, mark: Mark) -> Trail<'g> {
        Trail {
            nodes: self.nodes.split_off(mark.nodes),
            branches: self.branches.split_off(mark.branches),
            recoveries: self.recoveries.split_off(mark.recoveries),
            forms: self.forms.split_off(mark.forms),
        }
    }

    /// Forgets what came after `mark`.
    pub fn truncate(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.branches.truncate(mark.branches);
        self.recoveries.truncate(mark.recoveries);
        self.forms.truncate(mark.forms);
    }

    pub fn append(&mut self, later: Trail<'g>) {
        self.nodes.extend(later.nodes);
        self.branches.extend(later.branches);
        self.recoveries.extend(later.recoveries);
        self.forms.extend(later.forms);
    }
}
