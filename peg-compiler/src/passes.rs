//! The names of the optimisations, and which of them are on.

/// Which optimisations are on. Tests switch them off, to check that no result depends on one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Passes {
    off: u16,
}

/// An optimisation. The last four are made while emitting.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Pass {
    /// Copies small rules into their callers.
    Inline,
    /// Merges classes.
    Classes,
    /// Matches a prefix that alternatives share once.
    Factor,
    /// Turns loops into runs.
    Runs,
    /// Keeps the last result of a rule that alternatives share.
    Recall,
    /// Matches the simple alternatives of a recursive rule without calling it.
    Peel,
    /// Looks keywords and operators up in a table.
    Keywords,
    /// Keeps in variables what a guard or a back reference would look up in the log.
    Locals,
    /// Matches and builds levels of precedence that are a rule each as one row of operators.
    Levels,
    /// Tests the next byte, and saves a position only where that does not decide.
    Dispatch,
    /// Checks the bounds of a stretch of fixed length once.
    Stretch,
    /// Scans runs with vectors.
    Vectors,
    /// Skips ahead in a search.
    Filter,
}

impl Passes {
    /// The name of each [`Pass`], in order.
    pub const NAMES: [&str; 13] = [
        "inline", "classes", "factor", "runs", "recall", "peel", "keywords", "locals", "levels",
        "dispatch", "stretch", "vectors", "filter",
    ];

    /// These passes without the one named, or without any for `all`; `None` for another name.
    pub fn without(self, name: &str) -> Option<Passes> {
        let bits = if name == "all" {
            !0
        } else {
            1 << Passes::NAMES.iter().position(|known| *known == name)?
        };
        Some(Passes { off: self.off | bits })
    }

    /// Whether `pass` is on.
    pub fn has(self, pass: Pass) -> bool {
        self.off >> pass as u16 & 1 == 0
    }
}
