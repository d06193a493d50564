//! Scans for what every match has: bytes at a fixed distance from its start, or a landmark.

use super::{Class, Grams, Lane, Needle, Probe};
use alloc::boxed::Box;
use core::ops::Deref;

/// The longest run that a landmark can ask for.
pub const LONGEST_RUN: usize = 32;

/// Where the data of a search is kept.
pub trait Storage {
    /// What holds a `T`.
    type Of<T: ?Sized + 'static>: Deref<Target = T>;
}

/// In the constants of generated code, which the scans are specialised to.
#[derive(Clone, Copy)]
pub struct Static;
/// On the heap, as the compiler makes it and a run-time pattern keeps it.
#[derive(Clone)]
pub struct Owned;

impl Storage for Static {
    type Of<T: ?Sized + 'static> = &'static T;
}

impl Storage for Owned {
    type Of<T: ?Sized + 'static> = Box<T>;
}

/// Finds candidates: positions that include every start of a match.
#[derive(Clone, Copy)]
pub enum Filter<S: Storage> {
    /// Every position is a candidate.
    None,
    /// A match starts with a byte of this class.
    Class(S::Of<Class>),
    /// A match has one of these one to three bytes at this offset.
    Bytes(S::Of<[u8]>, usize),
    /// A match has this literal at this offset.
    Literal(S::Of<Needle>, usize),
    /// A match passes these one to four lanes, which are in order of offset.
    Lanes(S::Of<[Lane]>),
    /// A match passes these two to four probes, of which the first passes least often.
    Probes(S::Of<[Probe]>),
    /// A match starts with one of many texts.
    Grams(S::Of<Grams>),
}

/// Something that every match has, at a distance from its start that need not be fixed.
pub enum Landmark<S: Storage> {
    /// Nothing more than what the filter finds.
    None,
    /// It starts the subject.
    Start,
    /// It starts a line.
    LineStart,
    /// It ends the subject.
    End,
    /// It has a candidate of this filter inside.
    Inside(Filter<S>),
    /// As `Inside`, where a candidate has this byte at this offset. That is quicker to find, so it
    /// serves where the filter has found nothing for a while.
    Around(Filter<S>, u8, usize),
    /// It has so many bytes of this class in a row, at most [`LONGEST_RUN`].
    Run(S::Of<Class>, usize),
}

impl Copy for Landmark<Static> {}

impl Clone for Landmark<Static> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Storage> Filter<S> {
    /// The first candidate at or after `from`, which is at most the subject's length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, s: &[u8], from: usize) -> Option<usize> {
        match self {
            Filter::None => Some(from),
            Filter::Class(class) => {
                let mut from = from;
                if class.has(s.get(from).copied()) {
                    return Some(from);
                }
                if class.suits_inline_vectors()
                    && let Some(chunk) = s.get(from..).and_then(<[u8]>::first_chunk)
                {
                    if let Some(place) = super::first_in(chunk, class, true) {
                        return Some(from + place);
                    }
                    from += 16;
                }
                Some(super::run_end(s, from, class.set(), false)).filter(|&at| at < s.len())
            }
            Filter::Bytes(bytes, offset) => Some(find_any(s, from + offset, bytes)? - offset),
            Filter::Literal(needle, offset) => Some(needle.find(s, from + offset)? - offset),
            Filter::Lanes(lanes) => super::find_lanes(s, from, lanes),
            Filter::Probes(probes) => super::find_probes(s, from, probes),
            Filter::Grams(grams) => grams.find(s, from),
        }
    }

    /// How many bytes from a position decide whether it is a candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn width(&self) -> usize {
        match self {
            Filter::None | Filter::Class(_) => 1,
            Filter::Bytes(_, offset) => offset + 1,
            Filter::Literal(needle, offset) => offset + needle.bytes().len(),
            Filter::Lanes(lanes) => lanes.last().map_or(0, |lane| lane.offset) + 1,
            Filter::Probes(probes) => probes.iter().fold(0, |most, it| it.offset.max(most)) + 1,
            Filter::Grams(grams) => grams.stride - 1 + Grams::LONGEST,
        }
    }
}

impl<S: Storage> Landmark<S> {
    /// The first landmark at or after `from`, which is at most the subject's length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, s: &[u8], from: usize) -> Option<usize> {
        match self {
            Landmark::Inside(filter) => filter.next(s, from),
            Landmark::Around(filter, byte, offset) => find_around(s, from, filter, *byte, *offset),
            Landmark::Run(class, count) => find_run(s, from, class, *count),
            Landmark::Start if from > 0 => None,
            Landmark::LineStart if from > 0 => Some(find_any(s, from - 1, b"\n")? + 1),
            Landmark::End => Some(s.len()),
            _ => Some(from),
        }
    }
}

/// The first of one to three `bytes` at or after `from`.
#[inline(always)]
fn find_any(s: &[u8], from: usize, bytes: &[u8]) -> Option<usize> {
    let rest = s.get(from..)?;
    let found = match *bytes {
        [a] => memchr::memchr(a, rest),
        [a, b] => memchr::memchr2(a, b, rest),
        [a, b, c] => memchr::memchr3(a, b, c, rest),
        _ => None,
    };
    Some(from + found?)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_around(
    s: &[u8],
    mut from: usize,
    filter: &Filter<impl Storage>,
    byte: u8,
    offset: usize,
) -> Option<usize> {
    const FILTERED_AT_ONCE: usize = 512;
    loop {
        let window = &s[..s.len().min(from + FILTERED_AT_ONCE + filter.width())];
        if let Some(at) = filter.next(window, from) {
            return Some(at);
        }
        from = find_any(s, from + FILTERED_AT_ONCE + offset, &[byte])? - offset;
    }
}

/// The first position from which `count` bytes are in `class`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_run(s: &[u8], mut from: usize, class: &Class, count: usize) -> Option<usize> {
    while class.suits_inline_vectors()
        && let Some(block) = s.get(from..).and_then(<[u8]>::first_chunk::<64>)
    {
        // Bit `n` is set if the `length` bytes from `n` on are all in the class.
        let mut starts = !super::stops(block, class);
        let mut length = 1;
        while length < count {
            let more = length.min(count - length);
            starts &= starts >> more;
            length += more;
        }
        if starts != 0 {
            return Some(from + starts.trailing_zeros() as usize);
        }
        from += 65 - count;
    }
    let mut length = 0;
    let end = s.get(from..)?.iter().position(|&byte| {
        length = if class.has(Some(byte)) { length + 1 } else { 0 };
        length == count
    })?;
    Some(from + end + 1 - count)
}
