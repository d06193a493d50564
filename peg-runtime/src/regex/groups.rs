//! The output of a regular expression, and its form in the log: a note for each start and each end
//! of a group, numbered twice the group and one more. The last note of a number counts.

use crate::build::host::Group;
use crate::build::reader::Reader;
use crate::state::log::{NOTE, tag};
use crate::state::{FAIL, State};
use crate::subject::Source;
use crate::value::Sink;
use crate::{IntoValues, Match, Subject, Value};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// So many groups, with group 0, need no allocation.
const INLINE: usize = 6;

#[inline]
pub(super) fn log(st: &mut State<'_>, group: u32, start: usize, end: usize) {
    st.log.push(tag(NOTE, 2 * group), start);
    st.log.push(tag(NOTE, 2 * group + 1), end);
}

/// The names of the groups from 1 on, with a space after each. A group with no name has an empty one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Names {
    /// Those of a macro's pattern.
    Static(&'static str),
    /// Those of a run-time pattern.
    #[cfg(feature = "std")]
    Shared(alloc::sync::Arc<str>),
}

impl Names {
    /// Each name with the number of its group.
    pub fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        let names = match self {
            Names::Static(names) => *names,
            #[cfg(feature = "std")]
            Names::Shared(names) => names,
        };
        names.split(' ').zip(1..).filter(|(name, _)| !name.is_empty())
    }

    /// Whether a pattern with these names and `count` groups has `group`.
    pub fn has(&self, group: Group<'_>, count: usize) -> bool {
        match group {
            Group::Number(number) => number <= count,
            Group::Name(name) => self.iter().any(|named| named.0 == name),
        }
    }
}

/// The groups of a match of a regular expression. They are numbered by their opening brackets, and
/// group 0 is the whole match.
///
/// ```
/// use repeg::{Groups, Pattern, regex};
///
/// let groups: Groups = regex!(r"(?<key>\w+)(=\d+)?").parse("fast")?;
/// assert_eq!(groups.name("key").unwrap().text(), "fast");
/// assert!(groups.get(2).is_none());
/// # Ok::<(), repeg::Error>(())
/// ```
pub struct Groups<'i, S: Subject + ?Sized = str> {
    source: Source<'i>,
    /// The offset in a stream of the first byte of `source`.
    origin: usize,
    names: Names,
    /// With group 0.
    count: usize,
    inline: [[usize; 2]; INLINE],
    /// Takes the place of `inline` where that is too small.
    heap: Vec<[usize; 2]>,
    subject: PhantomData<&'i S>,
}

/// Reads a match of a pattern with `count` groups beside group 0.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_groups<'i, S: Subject + ?Sized>(
    reader: &mut Reader<'_, 'i>,
    count: usize,
    names: Names,
) -> Groups<'i, S> {
    let (source, origin, count) = (reader.context.source, reader.context.origin, count + 1);
    let heap = if count > INLINE { alloc::vec![[FAIL; 2]; count] } else { Vec::new() };
    let inline = [[FAIL; 2]; INLINE];
    let mut groups = Groups { source, origin, names, count, inline, heap, subject: PhantomData };
    let spans = if count > INLINE { &mut groups.heap[..] } else { &mut groups.inline[..] };
    let spans = spans.as_flattened_mut();
    while let Some(entry) = reader.entries.get(reader.next).filter(|entry| entry.class() == NOTE) {
        if let Some(slot) = spans.get_mut(entry.number() as usize) {
            *slot = entry.payload();
        }
        reader.next += 1;
    }
    groups
}

impl<'i, S: Subject + ?Sized> Groups<'i, S> {
    /// What group `number` matched last; `None` if it took no part in the match, or if there is no
    /// such group.
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> Option<Match<'i, S>> {
        let spans = if self.count > INLINE { &self.heap[..] } else { &self.inline[..] };
        let &[start, end] = spans.get(number).filter(|span| span[1] != FAIL)?;
        Some(Match::new(self.origin + start, self.source.slice(start..end)))
    }

    /// What the group with this name matched. Of several with one name, it is the last that took
    /// part in the match.
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'i, S>> {
        self.names().filter(|named| named.0 == name).filter_map(|named| self.get(named.1)).last()
    }

    /// The number of groups in the pattern, without group 0.
    #[inline]
    #[must_use]
    pub fn group_count(&self) -> usize {
        self.count - 1
    }

    /// The name and number of each named group, in order. A name may occur more than once.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.names.iter()
    }

    /// What [`get`](Self::get) gives for each group, from group 0 on.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'i, S>>> {
        (0..self.count).map(|number| self.get(number))
    }

    /// What `group` stands for in a template.
    #[doc(hidden)]
    pub fn inserted(&self, group: Group<'_>) -> Value<'i> {
        let found = match group {
            Group::Number(number) => self.get(number),
            Group::Name(name) => self.name(name),
        };
        let range = found.map(|found| found.range());
        range.map_or(Value::Nil, |range| {
            Value::slice(self.source, range.start - self.origin..range.end - self.origin)
        })
    }
}

impl<S: Subject + ?Sized> Clone for Groups<'_, S> {
    fn clone(&self) -> Self {
        Groups { names: self.names.clone(), heap: self.heap.clone(), ..*self }
    }
}

impl<S: Subject + ?Sized> PartialEq for Groups<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter()) && self.names().eq(other.names())
    }
}

impl<S: Subject + ?Sized> Eq for Groups<'_, S> {}

impl<S: Subject + ?Sized> fmt::Debug for Groups<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The text of each group from 1 on, or `Nil` for one that took no part.
impl<'i, S: Subject + ?Sized> IntoValues<'i> for Groups<'i, S> {
    fn put(self, sink: &mut Sink<'_, 'i>) {
        (1..self.count).for_each(|number| sink.push(self.inserted(Group::Number(number))));
    }
}
