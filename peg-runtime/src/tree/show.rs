//! Prints and serialises trees.

use super::{Node, Step, Tree};
use crate::error::quote;
use crate::subject::Sliced;
use core::fmt;

/// Deeper nodes are not indented further, or a long chain would print in quadratic space.
const MOST_INDENTED: usize = 40;

/// A line for each node, indented by its depth, with the text of those that have no children.
/// `{:#}` shows the skipped text too.
impl<S: Sliced + ?Sized> fmt::Display for Node<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut depth, mut hidden) = (0, 0);
        for step in self.walk() {
            match step {
                Step::Enter(node)
                    if hidden > 0 || depth > 0 && node.is_skipped() && !f.alternate() =>
                {
                    hidden += 1;
                }
                Step::Leave(_) if hidden > 0 => hidden -= 1,
                Step::Enter(node) => {
                    let indent = 2 * MOST_INDENTED.min(depth);
                    write!(f, "{:indent$}{} {:?}", "", node.rule(), node.range())?;
                    if let (Some(bytes), None) = (node.tree.bytes, node.children().next()) {
                        write!(f, " {}", quote(bytes.part_or_empty(node.range())))?;
                    }
                    writeln!(f)?;
                    depth += 1;
                }
                Step::Leave(_) => depth -= 1,
                Step::Text(_) => {}
            }
        }
        Ok(())
    }
}

impl<S: Sliced + ?Sized> fmt::Debug for Node<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.rule(), self.range())
    }
}

impl<S: Sliced + ?Sized> fmt::Display for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: Sliced + ?Sized> fmt::Debug for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
mod serialise {
    use super::{Node, Sliced, Step, Tree};
    use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

    /// A node at a depth.
    struct Row<'t, 'i, S: Sliced + ?Sized>(Node<'t, 'i, S>, usize);

    impl<S: Sliced + ?Sized> Serialize for Row<'_, '_, S> {
        fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
            let mut row = serializer.serialize_struct("Node", 5)?;
            row.serialize_field("rule", self.0.rule())?;
            row.serialize_field("start", &self.0.item.start)?;
            row.serialize_field("end", &self.0.item.end)?;
            row.serialize_field("depth", &self.1)?;
            row.serialize_field("skipped", &self.0.is_skipped())?;
            row.end()
        }
    }

    /// A flat list of `{rule, start, end, depth, skipped}`, each before those inside it. Nested
    /// lists would make every serialiser recurse.
    impl<S: Sliced + ?Sized> Serialize for Node<'_, '_, S> {
        fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
            let mut rows = serializer.serialize_seq(Some(1 + self.item.inside as usize))?;
            let mut depth = 0;
            for step in self.walk() {
                match step {
                    Step::Enter(node) => {
                        rows.serialize_element(&Row(node, depth))?;
                        depth += 1;
                    }
                    Step::Leave(_) => depth -= 1,
                    Step::Text(_) => {}
                }
            }
            rows.end()
        }
    }

    impl<S: Sliced + ?Sized> Serialize for Tree<'_, S> {
        fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
            self.root().serialize(serializer)
        }
    }
}
