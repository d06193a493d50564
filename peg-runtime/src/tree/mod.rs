//! Syntax trees: what [`Pattern::tree`](crate::Pattern::tree) gives, and the ways to walk one.

mod grow;
mod show;

use crate::subject::Sliced;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;
pub(crate) use grow::grow;

/// The rules that matched a subject, nested as they matched.
///
/// It is one flat list, so nothing that it does recurses, however deep it is. `{}` prints it with
/// a line for each node.
///
/// ```
/// use repeg::{Pattern, Tree, peg};
///
/// let pair = peg!("pair <- key '=' value  key <- %a+  value <- %d+");
/// let tree: Tree = pair.tree("tab=4")?;
/// assert_eq!(tree.to_string(), "pair 0..5\n  key 0..3 'tab'\n  value 4..5 '4'\n");
/// # Ok::<(), repeg::Error>(())
/// ```
pub struct Tree<'i, S: Sliced + ?Sized = str> {
    subject: &'i S,
    /// The same, unless it is tokens.
    bytes: Option<&'i [u8]>,
    /// The nodes, each before those inside it.
    items: Vec<Item>,
    /// The name of each rule, and whether it is skipped.
    rules: Vec<(Cow<'static, str>, bool)>,
}

#[derive(Clone, Copy)]
struct Item {
    start: u32,
    end: u32,
    rule: u32,
    /// How many items are inside it.
    inside: u32,
}

/// The rule of text that is in no node of its own.
const TEXT: u32 = u32::MAX;

/// A match of one rule in a [`Tree`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let list = peg!("list <- '(' (word / list / ' ')* ')'  word <- %a+");
/// let tree = list.tree("(a (b c))")?;
/// let inner = tree.root().children().last().unwrap();
/// assert_eq!((inner.rule(), inner.text(), inner.children().count()), ("list", "(b c)", 2));
/// # Ok::<(), repeg::Error>(())
/// ```
pub struct Node<'t, 'i, S: Sliced + ?Sized = str> {
    tree: &'t Tree<'i, S>,
    item: Item,
    /// The index of the first item inside it.
    first: usize,
}

/// What [`Node::walk`] meets.
///
/// ```
/// use repeg::{Pattern, peg};
/// use repeg::tree::Step;
///
/// let pair = peg!("pair <- word '=' word  word <- %a+");
/// let tree = pair.tree("a=b")?;
/// let texts = tree.root().walk().filter_map(|step| match step {
///     Step::Text(node) => Some(node.text()),
///     _ => None,
/// });
/// assert_eq!(Vec::from_iter(texts), ["a", "=", "b"]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Debug)]
pub enum Step<'t, 'i, S: Sliced + ?Sized = str> {
    /// A node starts. It may be one that [is skipped](Node::is_skipped).
    Enter(Node<'t, 'i, S>),
    /// Text that is directly in the innermost open node, as a node whose rule is `""`.
    Text(Node<'t, 'i, S>),
    /// A node ends.
    Leave(Node<'t, 'i, S>),
}

impl<'i, S: Sliced + ?Sized> Tree<'i, S> {
    /// The node of the rule at which matching started. It covers the whole input, with the skipped
    /// text at both ends.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, S> {
        self.node(0)
    }

    /// The same tree over the tokens whose kinds it is over.
    pub(crate) fn over<T>(self, tokens: &[T]) -> Tree<'_, [T]> {
        Tree { subject: tokens, bytes: None, items: self.items, rules: self.rules }
    }

    #[inline]
    fn node(&self, index: usize) -> Node<'_, 'i, S> {
        Node { tree: self, item: self.items[index], first: index + 1 }
    }
}

impl<'t, 'i, S: Sliced + ?Sized> Node<'t, 'i, S> {
    /// The name of the rule.
    #[inline]
    #[must_use]
    pub fn rule(&self) -> &'t str {
        self.tree.rules.get(self.item.rule as usize).map_or("", |rule| &rule.0)
    }

    /// Whether this is the match of a `#[skip]` rule, such as white space or a comment.
    #[inline]
    #[must_use]
    pub fn is_skipped(&self) -> bool {
        self.tree.rules.get(self.item.rule as usize).is_some_and(|rule| rule.1)
    }

    /// The byte offsets of the match.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.item.start as usize..self.item.end as usize
    }

    /// The text of the match, or its tokens.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &'i S {
        self.tree.subject.part_or_empty(self.range())
    }

    /// The nodes directly inside this one, apart from skipped text.
    #[inline]
    pub fn children(&self) -> impl Iterator<Item = Node<'t, 'i, S>> + Clone + use<'t, 'i, S> {
        self.nodes(false)
    }

    /// The nodes at any depth inside this one, each before its children, apart from skipped text.
    #[inline]
    pub fn descendants(&self) -> impl Iterator<Item = Node<'t, 'i, S>> + Clone + use<'t, 'i, S> {
        self.nodes(true)
    }

    /// The index after the last item inside it.
    #[inline]
    fn after(&self) -> usize {
        self.first + self.item.inside as usize
    }

    #[inline]
    fn nodes(&self, is_deep: bool) -> impl Iterator<Item = Self> + Clone + use<'t, 'i, S> {
        let (tree, mut next, after) = (self.tree, self.first, self.after());
        core::iter::from_fn(move || {
            while next < after {
                let node = tree.node(next);
                next = if is_deep && !node.is_skipped() { node.first } else { node.after() };
                if !node.is_skipped() {
                    return Some(node);
                }
            }
            None
        })
    }

    /// This node and everything in it, in order, with the skipped text. Joined, the
    /// [`Step::Text`]s are the node's [`text`](Self::text).
    pub fn walk(&self) -> impl Iterator<Item = Step<'t, 'i, S>> + use<'t, 'i, S> {
        let (tree, mut next, mut at) = (self.tree, self.first, self.item.start);
        let mut open = alloc::vec![*self];
        let inside = core::iter::from_fn(move || {
            let parent = *open.last()?;
            let child = (next < parent.after()).then(|| tree.node(next));
            let end = child.map_or(parent.item.end, |child| child.item.start);
            if at < end {
                let start = core::mem::replace(&mut at, end);
                let item = Item { start, end, rule: TEXT, inside: 0 };
                return Some(Step::Text(Node { tree, item, first: next }));
            }
            let Some(child) = child else { return open.pop().map(Step::Leave) };
            open.push(child);
            next += 1;
            Some(Step::Enter(child))
        });
        core::iter::once(Step::Enter(*self)).chain(inside)
    }
}

impl<S: Sliced + ?Sized> Clone for Tree<'_, S> {
    fn clone(&self) -> Self {
        Tree { items: self.items.clone(), rules: self.rules.clone(), ..*self }
    }
}

impl<S: Sliced + ?Sized> Clone for Node<'_, '_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Sliced + ?Sized> Copy for Node<'_, '_, S> {}
