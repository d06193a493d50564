//! What a match can be replaced with, and the loop that replaces matches in memory.

pub use super::template::Recipe;
use super::template::{group_of, text_of};
use crate::build::host::Group;
use crate::engine::drive;
use crate::matches::Searcher;
use crate::mode::{Capture, Recognise};
use crate::state::State;
use crate::subject::sealed::Sealed;
use crate::{Error, Input, Match, Pattern, Subject, Value};
use alloc::borrow::{Borrow, Cow, ToOwned};
use alloc::collections::BTreeMap;
use alloc::format;
use core::ops::{Bound, Range, RangeBounds};

type Owned<P> = <<P as Pattern>::Subject as ToOwned>::Owned;

/// What [`Pattern::replace`] puts in the place of a match. `Kind` is inferred; it only keeps the
/// implementations apart.
///
/// | Replacement | Gives |
/// |---|---|
/// | A template: a string, or bytes for a `#[bytes]` pattern | Its text, with `%0` the match, `%1` to `%9` its captures, `%{name}` a named group and `%%` a percent sign |
/// | A closure of a [`Match`], of a `&Match`, or of a `Match` and the pattern's output | What the closure returns, as it is |
/// | A `HashMap` or `BTreeMap`, or a reference to one | The value for the first capture, or for the match if it has none. A match with no entry stays |
///
/// ```
/// use repeg::{Match, Pattern, peg};
/// use std::collections::BTreeMap;
///
/// let variable = peg!("'$' {%a+}");
/// assert_eq!(variable.replace_all("$a $b", "{%1}")?, "{a} {b}");
/// assert_eq!(variable.replace_all("$a $b", |m: Match| m.text().to_uppercase())?, "$A $B");
/// assert_eq!(variable.replace_all("$a $b", BTreeMap::from([("a", "1")]))?, "1 $b");
/// # Ok::<(), repeg::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot replace a match",
    label = "not a template, a map or a closure that returns text",
    note = "a closure needs the types of its parameters, as in `|m: Match| m.text().to_uppercase()`"
)]
pub trait Replacement<'i, P: Pattern + ?Sized, Kind> {
    /// Checks the replacement against `pattern`.
    #[doc(hidden)]
    fn prepare(&self, pattern: &P) -> Result<Recipe, Error>;

    /// Appends the replacement of a match to `out`.
    #[doc(hidden)]
    fn append(&mut self, found: Found<'_, 'i, P>, out: &mut Owned<P>) -> Result<(), Error>;
}

/// A match that is about to be replaced.
pub struct Found<'f, 'i, P: ?Sized> {
    pub(crate) pattern: &'f P,
    pub(crate) recipe: &'f mut Recipe,
    pub(crate) st: &'f mut State<'i>,
    pub(crate) range: Range<usize>,
}

impl<'i, P: Pattern + ?Sized> Found<'_, 'i, P> {
    #[inline]
    fn whole(&self) -> Match<'i, P::Subject> {
        Match::within(self.st, self.range.clone())
    }

    /// Appends what `get` has for the first capture, or else the match itself.
    fn look_up<'m>(
        self,
        out: &mut Owned<P>,
        get: impl FnOnce(&P::Subject) -> Option<&'m P::Subject>,
    ) -> Result<(), Error> {
        let whole = self.whole().text();
        let first = match self.recipe.logs {
            true => group_of(self.pattern, self.st, self.range, Group::Number(1))?,
            false => None,
        };
        let entry = match &first {
            None | Some(Value::Nil) => get(whole),
            Some(number @ (Value::Integer(_) | Value::Float(_))) => {
                get(P::Subject::of_text(&format!("{number}")))
            }
            Some(value) => text_of(value).and_then(get),
        };
        P::Subject::push(out, entry.unwrap_or(whole));
        Ok(())
    }
}

/// The `Kind` of a template.
#[derive(Debug)]
pub struct Template;

#[diagnostic::do_not_recommend]
impl<'i, P: Pattern + ?Sized, T: AsRef<P::Subject>> Replacement<'i, P, Template> for T {
    fn prepare(&self, pattern: &P) -> Result<Recipe, Error> {
        Recipe::read(self.as_ref(), pattern)
    }

    #[inline]
    fn append(&mut self, found: Found<'_, 'i, P>, out: &mut Owned<P>) -> Result<(), Error> {
        found.recipe.expand(T::as_ref(self), found.pattern, found.st, found.range, out)
    }
}

macro_rules! closures {
    ($($(#[$doc:meta])* $kind:ident, $logs:literal, ($($parameter:ty),*), |$found:ident| ($($argument:expr),*);)*) => {$(
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $kind;

        #[diagnostic::do_not_recommend]
        impl<'i, P, F, R> Replacement<'i, P, $kind> for F
        where
            P: Pattern + ?Sized,
            F: FnMut($($parameter),*) -> R,
            R: AsRef<P::Subject>,
        {
            fn prepare(&self, _: &P) -> Result<Recipe, Error> {
                Ok(Recipe::new($logs))
            }

            #[inline]
            fn append(&mut self, $found: Found<'_, 'i, P>, out: &mut Owned<P>) -> Result<(), Error> {
                P::Subject::push(out, self($($argument),*).as_ref());
                Ok(())
            }
        }
    )*};
}

closures! {
    /// The `Kind` of a closure of a match.
    OfMatch, false, (Match<'i, P::Subject>), |found| (found.whole());
    /// The `Kind` of a closure of a reference to a match.
    OfReference, false, (&Match<'i, P::Subject>), |found| (&found.whole());
    /// The `Kind` of a closure of a match and its output.
    OfOutput, true, (Match<'i, P::Subject>, P::Output<'i>), |found| (
        found.whole(),
        drive::build(found.st, found.range, |reader| found.pattern.build(reader))?
    );
}

/// The `Kind` of a map.
#[derive(Debug)]
pub struct Map;

macro_rules! maps {
    ($($map:ty, [$($key:tt)*], [$($hasher:tt)*];)*) => {$(
        impl<'i, P, K, V, $($hasher)*> Replacement<'i, P, Map> for $map
        where
            P: Pattern + ?Sized,
            K: Borrow<P::Subject> + $($key)*,
            V: AsRef<P::Subject>,
        {
            fn prepare(&self, pattern: &P) -> Result<Recipe, Error> {
                Ok(Recipe::new(pattern.has_group(Group::Number(1))))
            }

            fn append(&mut self, found: Found<'_, 'i, P>, out: &mut Owned<P>) -> Result<(), Error> {
                found.look_up(out, |key| self.get(key).map(V::as_ref))
            }
        }
    )*};
}

maps! {
    BTreeMap<K, V>, [Ord], [];
    &BTreeMap<K, V>, [Ord], [];
}

#[cfg(feature = "std")]
maps! {
    std::collections::HashMap<K, V, H>, [Eq + core::hash::Hash], [H: core::hash::BuildHasher];
    &std::collections::HashMap<K, V, H>, [Eq + core::hash::Hash], [H: core::hash::BuildHasher];
}

/// Replaces the matches whose indices are in `which`, and counts them.
pub(crate) fn replace<'i, P: Pattern<Subject = S> + ?Sized, S: Subject + ?Sized, K>(
    pattern: &P,
    input: Input<'i, S>,
    which: (Bound<usize>, Bound<usize>),
    mut with: impl Replacement<'i, P, K>,
) -> Result<(Cow<'i, S>, usize), Error> {
    let mut recipe = with.prepare(pattern)?;
    let subject = input.subject;
    let (source, length) = (subject.source(), subject.source().bytes.len());
    let mut searcher = Searcher::new(pattern, input);
    drive::check(&mut searcher.st)?;
    let mut out = S::empty().to_owned();
    let (mut copied, mut count) = (0, 0);
    for index in (0..).take_while(|index| (Bound::Unbounded, which.1).contains(index)) {
        let is_chosen = which.contains(&index);
        let found = match recipe.logs && is_chosen {
            true => searcher.next::<Capture>()?,
            false => searcher.next::<Recognise>()?,
        };
        let Some(range) = found.map(|found| found.range()) else { break };
        if is_chosen {
            if count == 0 {
                S::reserve(&mut out, length);
            }
            S::push(&mut out, source.slice(copied..range.start));
            (copied, count) = (range.end, count + 1);
            let st = &mut searcher.st;
            with.append(Found { pattern, recipe: &mut recipe, st, range }, &mut out)?;
        }
    }
    if count == 0 {
        return Ok((Cow::Borrowed(subject), 0));
    }
    S::push(&mut out, source.slice(copied..length));
    Ok((Cow::Owned(out), count))
}
