//! Collects what a failed match expected at the farthest position that it reached.

use super::{FAIL, State};
use crate::error::{Details, Expected, Note, quote, quote_binary, quote_briefly};
use crate::program::{Program, Word, flag, op, quiet};
use crate::{Error, ErrorKind};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) const END_OF_INPUT: &str = "end of input";
/// How far past an error a closing bracket is looked for.
const FARTHEST_CLOSER: usize = 4096;

/// What the rules and brackets around the current position hide and show.
#[derive(Clone, Copy)]
struct Scope {
    /// Every failure is hidden.
    is_silent: bool,
    /// Every failure is hidden, except between delimiters.
    is_token: bool,
    /// The start of the innermost rule that hides what it expects there, or `FAIL`.
    quiet_at: usize,
    /// The innermost opener; inside a token, only one of its own.
    open: Option<Opener>,
}

/// An `OPEN`, and where it was met.
#[derive(Clone, Copy)]
struct Opener {
    at: usize,
    word: Word,
}

/// What is known of the farthest position.
#[derive(Default)]
struct Front {
    /// The running program's instructions that failed, each with whether it was required. Nearly
    /// every position is the farthest for a moment, so they are put into words only at the end.
    pending: Vec<(u32, bool)>,
    expected: Expected,
    /// The innermost of the openers that were open at a failure.
    open: Option<Opener>,
    /// The text that a guard refused, if nothing has taken it since.
    refused: Option<Range<usize>>,
}

/// What puts failures into words. Only an explanation leads to it, so a program that never explains
/// does not have it, though it has the machine.
struct Wording {
    describe: fn(&mut Explanation, &Program<'_>),
    take_error: fn(&mut Explanation, &[u8], usize) -> Error,
    expect: fn(&mut Expected, String, bool),
}

pub(crate) struct Explanation {
    wording: &'static Wording,
    farthest: usize,
    /// The end of the last token before `farthest`.
    token_end: usize,
    front: Front,
    scope: Scope,
    outer: Vec<Scope>,
    /// The latest text that nameless rules have taken, such as comments.
    hidden: Range<usize>,
    /// The farthest place at which a closer was due, with its opener.
    closer: Option<(usize, Opener)>,
    /// The farthest place at which a terminator was due.
    terminator: Option<(usize, Word)>,
    /// Where the last label was raised, unless the match has gone back before that since.
    raised: usize,
    /// The failure that made it go back, which says nothing of the labels that are raised later.
    stranded: Option<Error>,
    /// The farthest text that a `!p` refused.
    pub reserved: Range<usize>,
    /// How far the laps that were passed over since the last error may have reached.
    pub passed: usize,
    /// The first place of an error that one of those laps might have changed, or `FAIL`.
    pub doubted: usize,
}

impl Default for Explanation {
    fn default() -> Self {
        Explanation {
            wording: &Wording {
                describe: Explanation::describe_pending,
                take_error: Explanation::worded_error,
                expect: Expected::add,
            },
            farthest: 0,
            token_end: 0,
            front: Front::default(),
            scope: Scope { is_silent: false, is_token: false, quiet_at: FAIL, open: None },
            outer: Vec::new(),
            hidden: 0..0,
            closer: None,
            terminator: None,
            raised: 0,
            stranded: None,
            reserved: 0..0,
            passed: 0,
            doubted: FAIL,
        }
    }
}

fn is_blank(s: &[u8], range: Range<usize>) -> bool {
    s.get(range).is_some_and(|text| text.trim_ascii_start().is_empty())
}

/// Where the bracket that is open before `rest` closes, if that is within `most` bytes.
pub(crate) fn closer(rest: &[u8], [opening, closing]: [u8; 2], most: usize) -> Option<usize> {
    let mut depth = 1;
    rest.iter().take(most).position(|&byte| {
        depth += i32::from(byte == opening) - i32::from(byte == closing);
        depth == 0
    })
}

impl Explanation {
    pub fn farthest(&self) -> usize {
        self.farthest
    }

    /// The end of the last token before the farthest position.
    pub fn token_end(&self) -> usize {
        self.token_end
    }

    pub fn is_silent(&self) -> bool {
        self.scope.is_silent
    }

    /// How much a rule that starts at `at` would record; a memoised result holds only for the same.
    pub fn quietness(&self, at: usize) -> u8 {
        let Scope { is_silent, is_token, quiet_at, open } = self.scope;
        match () {
            () if is_silent => 3,
            () if is_token && open.is_none_or(|open| at <= open.at) => 2,
            () => u8::from(quiet_at == at),
        }
    }

    /// Starts a `QUIET`.
    pub fn hide(&mut self, how: usize, at: usize) {
        self.outer.push(self.scope);
        self.scope.quiet_at = at;
        self.scope.is_silent |= how == quiet::ALL as usize;
        if how == quiet::TOKEN as usize {
            (self.scope.is_token, self.scope.open) = (true, None);
        }
    }

    /// Starts an `OPEN`.
    pub fn open(&mut self, word: Word, at: usize) {
        self.outer.push(self.scope);
        self.scope.open = Some(Opener { at, word });
    }

    /// Ends either.
    pub fn leave(&mut self) {
        self.scope = self.outer.pop().unwrap_or(self.scope);
    }

    /// Notes that a nameless rule has taken `range`.
    pub fn pass_over(&mut self, s: &[u8], range: Range<usize>) {
        if !range.is_empty() && range.end >= self.hidden.end {
            let joins = range.start >= self.hidden.start
                && is_blank(s, self.hidden.end.min(range.start)..range.start);
            self.hidden = if joins { self.hidden.start } else { range.start }..range.end;
        }
    }

    /// Notes that what the `DUE` in `word` stands for should come at `at`.
    pub fn await_at(&mut self, word: Word, at: usize) {
        match self.scope.open {
            _ if self.quietness(at) > 1 => {}
            _ if word.b() != 0 => {
                let earlier = self.terminator.filter(|known| known.0 >= at);
                self.terminator = earlier.or(Some((at, word)));
            }
            Some(open) if self.closer.is_none_or(|known| known.0 < at) => {
                self.closer = Some((at, open));
            }
            _ => {}
        }
    }

    /// Notes that a labelled part starts at `at`. Whatever was expected there is then optional.
    pub fn insist(&mut self, at: usize) {
        if self.is_due(at) && self.quietness(at) == 0 {
            self.front.pending.iter_mut().for_each(|pending| pending.1 = false);
            self.front.expected.is_required.fill(false);
        }
    }

    /// Whether a failure at `at` counts, having made it the farthest if so.
    #[inline]
    pub fn reach(&mut self, s: &[u8], at: usize) -> bool {
        if at < self.farthest || self.quietness(at) != 0 {
            return false;
        }
        if at > self.farthest {
            self.advance(s, at);
        }
        self.front.refused = None;
        let known = self.front.open.map(|open| open.at);
        let inner = self.scope.open.filter(|open| open.at < at && Some(open.at) > known);
        self.front.open = inner.or(self.front.open);
        true
    }

    fn advance(&mut self, s: &[u8], at: usize) {
        let floor = core::mem::replace(&mut self.farthest, at);
        let trim = |end: usize| floor + s.get(floor..end).map_or(0, |s| s.trim_ascii_end().len());
        let mut end = trim(at);
        if (self.hidden.start..=self.hidden.end).contains(&end) {
            end = trim(self.hidden.start);
        }
        if end > floor {
            self.token_end = end;
        }
        self.front.pending.clear();
        self.front.expected.clear();
        self.front.open = None;
    }

    /// Notes that the instruction at `pc` of `program` failed at the farthest position.
    #[inline]
    pub fn note(&mut self, program: &Program<'_>, pc: usize, is_required: bool) {
        const MOST_PENDING: usize = 1 << 16;
        if self.front.pending.len() == MOST_PENDING {
            self.describe(program);
        }
        self.front.pending.push((pc as u32, is_required));
    }

    /// Puts the pending instructions of `program` into words.
    pub fn describe(&mut self, program: &Program<'_>) {
        (self.wording.describe)(self, program);
    }

    fn describe_pending(&mut self, program: &Program<'_>) {
        let Front { pending, expected, .. } = &mut self.front;
        for (pc, is_required) in pending.drain(..) {
            let word = program.word(pc as usize);
            match word.op() {
                op::LITERAL if program.has(flag::BINARY) => {
                    expected.add(quote_binary(program.bytes(word)), is_required);
                }
                op::LITERAL => expected.add(quote(program.bytes(word)), is_required),
                op::AT_END => expected.add(END_OF_INPUT.into(), is_required),
                _ => program
                    .name(word.b())
                    .split_terminator('\n')
                    .for_each(|item| expected.add(item.into(), is_required)),
            }
        }
    }

    /// Notes that a guard refused `text`. What its own pattern might have gone on with is no help,
    /// but a failure of another alternative that took the same text is.
    fn refuse(&mut self, s: &[u8], text: Range<usize>) {
        let is_farthest = text.end > self.farthest
            || text.end >= self.token_end && !self.front.expected.has_required();
        if self.quietness(text.end) == 0 && is_farthest {
            self.reach(s, text.end);
            self.front.refused = Some(text);
        }
    }

    /// Notes that the match goes back to `at`.
    #[inline]
    pub fn go_back(&mut self, s: &[u8], at: usize) {
        if at < self.raised {
            (self.raised, self.stranded) = (0, Some(self.take_error(s, at)));
        }
    }

    /// The error of a match that started at `start` and has failed.
    pub fn conclude(&mut self, s: &[u8], start: usize) -> Error {
        let error = self.take_error(s, start);
        self.stranded.take().filter(|earlier| earlier.offset() >= error.offset()).unwrap_or(error)
    }

    /// The error for a failure at `at`, or at the farthest place beyond it. What comes after starts
    /// afresh from `at`.
    fn take_error(&mut self, s: &[u8], at: usize) -> Error {
        (self.wording.take_error)(self, s, at)
    }

    fn worded_error(&mut self, s: &[u8], at: usize) -> Error {
        let place = self.farthest.max(at);
        let passed = core::mem::take(&mut self.passed);
        if passed > 0 && passed >= place {
            self.doubted = self.doubted.min(place);
        }
        if at > self.farthest {
            self.advance(s, at);
            self.front.refused = None;
        }
        let mut details = Details::new(ErrorKind::NoMatch, place..place, String::new());
        let Front { expected, open, refused, .. } = core::mem::take(&mut self.front);
        if let Some(text) = refused {
            details.message = quote_briefly(&s[text.clone()]) + " was refused";
            (details.span, details.is_refusal) = (text, true);
        } else {
            details.expected = expected;
            details.notes.extend(self.unclosed(s, open).into_iter().chain(self.unterminated()));
            details.reserved = if self.reserved.start == place { self.reserved.len() } else { 0 };
        }
        (self.closer, self.terminator, self.reserved) = (None, None, 0..0);
        (self.farthest, self.token_end) = (at, self.token_end.min(at));
        details.into()
    }

    fn is_due(&self, at: usize) -> bool {
        (self.token_end..=self.farthest).contains(&at)
    }

    /// The note at the opener whose closer was due, or that was open at the end of the subject.
    fn unclosed(&self, s: &[u8], innermost: Option<Opener>) -> Option<Note> {
        let due = self.closer.filter(|closer| self.is_due(closer.0)).map(|closer| closer.1);
        let Opener { at, word } = due.or(innermost.filter(|_| self.farthest == s.len()))?;
        let [first, opening, closing, _] = (word.a() as u32).to_le_bytes();
        let is_start = |byte: &u8| first == 0 || byte.eq_ignore_ascii_case(&first);
        let start = at + s.get(at..self.farthest)?.iter().position(is_start)?;
        let span = start..(start + word.b() as usize).min(self.farthest);
        let is_closed = closer(&s[self.farthest..], [opening, closing], FARTHEST_CLOSER).is_some();
        let message = match opening {
            0 => "the block that starts here is not closed".into(),
            _ => format!("this {} is not closed", quote(&s[span.clone()])),
        };
        (!is_closed).then(|| Note::new(span, message))
    }

    /// The note at the end of the token after which a terminator was due.
    fn unterminated(&self) -> Option<Note> {
        let (at, word) = self.terminator?;
        let message = || format!("{} may be missing here", quote(&[word.b() as u8]));
        (self.is_due(at) && self.token_end < self.farthest)
            .then(|| Note::new(self.token_end..self.token_end, message()))
    }
}

impl State<'_> {
    /// The explanation that is being made, if any.
    #[inline]
    pub(crate) fn explanation(&mut self) -> Option<&mut Explanation> {
        self.context.cold.as_mut()?.explanation.as_mut()
    }

    /// When explaining, records that `item` was expected at `at`. An empty item marks only the place.
    pub(crate) fn expect(&mut self, at: usize, item: impl FnOnce() -> String) {
        let s = self.subject();
        if self.predicates == 0
            && let Some(explanation) = self.explanation()
            && explanation.reach(s, at)
        {
            let item = item();
            if !item.is_empty() {
                (explanation.wording.expect)(&mut explanation.front.expected, item, true);
            }
        }
    }

    /// When explaining, records that a guard refused `text`.
    pub(crate) fn refuse(&mut self, text: Range<usize>) {
        let s = self.subject();
        if text.is_empty() {
            self.expect(text.end, String::new);
        } else if self.predicates == 0
            && let Some(explanation) = self.explanation()
        {
            explanation.refuse(s, text);
        }
    }

    /// Records a label, and returns whether its recovery rule is to be matched next. A message for
    /// it may follow its name, after a line feed.
    pub(crate) fn raise(&mut self, label: &str, can_recover: bool, at: usize) -> bool {
        if self.predicates > 0 {
            return false;
        }
        self.end_laps(at);
        let (s, cold) = (self.subject(), self.context.cold());
        let mut error = match &mut cold.explanation {
            Some(explanation) => {
                (explanation.raised, explanation.stranded) = (at, None);
                explanation.take_error(s, at)
            }
            None => Error::new(ErrorKind::NoMatch, at..at, ""),
        };
        error.details_mut().label_at(at, label);
        match &mut cold.recovered {
            Some(errors) if can_recover => {
                self.log.push(super::log::RECOVERY, errors.len());
                errors.push(error);
                true
            }
            _ => {
                self.abort(error);
                false
            }
        }
    }
}
