//! The count of `p^=n`, on its way from the group to the loop.
//!
//! Where the compiler sees that nothing can come between the two, the group leaves its count here
//! and logs nothing. Otherwise the loop first looks the group up in the log.

use super::{FAIL, State};
use crate::binary::{Binary, count_in, count_of};
use crate::{Error, ErrorKind};
use alloc::format;
use core::ops::Range;

impl State<'_> {
    /// Takes the count of the group at `span`. That it has none is an error only if a loop asks.
    #[inline(always)]
    pub(crate) fn set_count(&mut self, count: Option<usize>, span: Range<usize>) {
        self.count = count.unwrap_or(FAIL);
        if count.is_none() {
            self.context.cold().miscount = span;
        }
    }

    /// Takes the count from the decimal text between two positions.
    #[inline]
    pub fn count_text(&mut self, start: usize, end: usize) {
        self.set_count(count_in(&self.subject()[start..end]), start..end);
    }

    /// Takes the count from the integer at `at`, which is the [`Binary`] with this code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count_binary(&mut self, code: u8, at: usize) {
        let (binary, bits) = (Binary(code), Binary(code).bits(self.subject(), at));
        let number = if binary.is(Binary::SIGNED) { (bits as i64).into() } else { bits.into() };
        self.set_count(count_of(number), at..at + binary.width());
    }

    /// The count for a loop at `at`, whose iterations take at least `least` bytes each. It is `None`
    /// if the subject is too short for them, or if the match has ended with an error.
    #[inline(always)]
    pub fn tally(&mut self, at: usize, least: usize) -> Option<usize> {
        let left = self.subject().len() - at;
        if self.count != FAIL && self.count.saturating_mul(least) <= left {
            return Some(self.count);
        }
        self.miscount(left, least);
        None
    }

    #[cold]
    #[inline(never)]
    fn miscount(&mut self, left: usize, least: usize) {
        let (s, count) = (self.subject(), self.count);
        if count == FAIL {
            let span = self.context.cold().miscount.clone();
            let text = &s[span.clone()];
            let is_plain = |text: &&str| {
                let is_shown = |byte: u8| byte.is_ascii_graphic() && byte != b'\'';
                (1..=40).contains(&text.len()) && text.bytes().all(is_shown)
            };
            let (mark, shown) =
                str::from_utf8(text).ok().filter(is_plain).map_or(("", "this"), |text| ("'", text));
            let message =
                format!("{mark}{shown}{mark} is not a count: that is an integer from 0 up");
            self.abort(Error::new(ErrorKind::Capture, span, message));
            return;
        }
        self.edges.hit_end = true;
        self.give_up(s.len());
        self.expect(s.len(), || match count.saturating_mul(least) - left {
            1 => "1 more byte".into(),
            more => format!("{more} more bytes"),
        });
    }
}
