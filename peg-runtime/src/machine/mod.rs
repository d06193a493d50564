//! The machine: one interpreter, with its backtrack stack on the heap.
//!
//! It takes over from generated code in deep recursion, explains failures, traces, counts steps,
//! and runs the patterns that are compiled at run time.

mod explain;
mod hand_over;
#[cfg(feature = "std")]
pub mod locate;
mod stack;

use crate::build::host::{Check, Host};
use crate::mode::Stream;
use crate::program::{Program, Word, flag, op, stall};
use crate::scan::has;
use crate::state::{FAIL, State, structure};
use crate::{Error, ErrorKind, step};
use alloc::{boxed::Box, vec::Vec};
use stack::{Frame, Kind};

/// Matches `rule` of an unoptimised program at `at`, with whatever the state asks to observe.
pub(crate) fn run_plain(
    program: Program<'_>,
    host: &dyn Host,
    st: &mut State<'_>,
    rule: u32,
    at: usize,
    logging: bool,
) -> usize {
    run::<true>(program, host, st, rule, at, logging)
}

/// Matches an optimised program at `at`, observing nothing.
pub fn run_optimised(
    program: Program<'_>,
    host: &dyn Host,
    st: &mut State<'_>,
    at: usize,
    logging: bool,
) -> usize {
    run::<false>(program, host, st, program.entry(), at, logging)
}

struct Machine<'m, 'i, const OBSERVE: bool> {
    program: Program<'m>,
    host: &'m dyn Host,
    st: &'m mut State<'i>,
    frames: Vec<Frame>,
    /// The most frames that this machine may hold.
    room: usize,
    logging: bool,
    explaining: bool,
    tracing: bool,
    /// It logs the nodes of a tree.
    outlining: bool,
}

#[inline(always)]
fn run<const OBSERVE: bool>(
    program: Program<'_>,
    host: &dyn Host,
    st: &mut State<'_>,
    rule: u32,
    at: usize,
    logging: bool,
) -> usize {
    if program.has(flag::BACK_CAPTURES) {
        st.forbid_links();
    }
    if program.has(flag::STRUCTURED) {
        st.expect_structure();
    }
    if program.has(flag::BINARY) {
        st.expect_binary();
    }
    st.watch.barrier = at;
    let (mut room, mut kept) = (st.context.limits.stack, None::<Box<Vec<Frame>>>);
    if let Some(cold) = &mut st.context.cold {
        (room, kept) = (room.saturating_sub(cold.outer_frames), cold.machine.take());
    }
    let mut machine = Machine::<OBSERVE> {
        program,
        host,
        frames: kept.as_deref_mut().map(core::mem::take).unwrap_or_default(),
        room,
        logging: logging || program.has(flag::NEEDS_LOG),
        explaining: OBSERVE && st.explanation().is_some(),
        tracing: OBSERVE && st.context.cold().trace.is_some(),
        outlining: OBSERVE && logging && st.context.cold().outlines && st.embedding.path == 0,
        st,
    };
    // Where nothing watches the first call, a return from an empty stack ends the match as well.
    let call = program.rule(rule);
    let is_watched = OBSERVE || program.rule_flags(rule) & flag::MEMO != 0;
    let end = machine.execute(if is_watched { call } else { program.word(call).a() }, at);
    machine.describe_expected();
    let Machine { mut frames, st, .. } = machine;
    // A run-time pattern that is matched once has no further use for its stack.
    if frames.capacity() > 0 && (OBSERVE || st.search.is_on || st.embedding.path != 0) {
        frames.clear();
        let mut kept = kept.unwrap_or_default();
        *kept = frames;
        st.context.cold().machine.put(kept);
    }
    end
}

impl<const OBSERVE: bool> Machine<'_, '_, OBSERVE> {
    #[inline(never)]
    fn execute(&mut self, mut pc: usize, mut p: usize) -> usize {
        let program = self.program;
        let s = self.st.subject();
        // `break` fails and notes what was expected, `break 'silently` only fails, and an error
        // returns at once.
        macro_rules! push {
            ($kind:expr, $pc:expr, $position:expr) => {
                if !self.push($kind, $pc, $position) {
                    return self.overflow(p);
                }
            };
        }
        macro_rules! next {
            () => {
                step::peek::<Stream<true>>(s, self.st, p)
            };
        }
        loop {
            'silently: {
                loop {
                    let word = program.word(pc);
                    pc += 1;
                    if OBSERVE && !self.spend(1, p) {
                        return FAIL;
                    }
                    match word.op() {
                        op::END => return p,
                        op::BYTE => match next!() {
                            Some(byte) if byte == word.a() as u8 => p += 1,
                            _ => break,
                        },
                        op::LITERAL => {
                            let text = program.bytes(word);
                            if !starts_with(s, self.st, p, text) {
                                break;
                            }
                            p += text.len();
                        }
                        op::SET => match next!() {
                            Some(byte) if has(program.set(word.a()), byte) => p += 1,
                            _ => break,
                        },
                        op::WIDE => match next!() {
                            Some(byte) if has(program.set(word.a()), byte) => {
                                p = step::next_char(s, p)
                            }
                            _ => break,
                        },
                        op::CHARACTER => match next!().and_then(|_| step::decode(s, p)) {
                            Some((code, end)) if program.ranges_hold(word.a(), code) => p = end,
                            _ => break,
                        },
                        op::RUN => {
                            let (set, start) = (program.set(word.a()), p);
                            if next!().is_some_and(|byte| has(set, byte)) {
                                p += 1;
                                if next!().is_some_and(|byte| has(set, byte)) {
                                    p = step::wide_run(self.st, p + 1, set);
                                }
                            }
                            if OBSERVE {
                                self.note(p, pc - 1);
                                if !self.spend((p - start) / 16, p) {
                                    return FAIL;
                                }
                            }
                        }
                        op::TRIE => {
                            let cells = program.bytes(word);
                            let Some(end) = step::trie::<Stream<true>>(s, self.st, p, cells) else {
                                break;
                            };
                            p = end;
                        }
                        op::UNTIL => {
                            let text = program.bytes(word);
                            let find = || Some(p + memchr::memmem::find(&s[p..], text)?);
                            // Only optimised programs have it, and `memmem` is large.
                            if !OBSERVE {
                                p = step::until_with(self.st, p, text.as_ptr().addr() + 1, find);
                            }
                        }
                        op::AT_END if next!().is_none() => {}
                        op::RETRACE => {
                            if !OBSERVE {
                                p = self.st.retrace(pc, p);
                            }
                        }
                        op::JUMP => {
                            if OBSERVE {
                                self.frames
                                    .pop_if(|top| top.kind == Kind::Other && top.pc as usize == pc);
                            }
                            pc = word.a();
                        }
                        op::CHOICE => {
                            let is_optional = OBSERVE && word.b() == 1;
                            push!(
                                if is_optional { Kind::Optional } else { Kind::Choice },
                                word.a(),
                                p
                            );
                        }
                        op::COMMIT => {
                            self.frames.pop();
                            pc = word.a();
                        }
                        op::LOOP => {
                            if let Some(frame) = self.frames.last_mut() {
                                (frame.position, frame.mark) = (p, self.st.log.mark());
                            }
                            pc = word.a();
                        }
                        op::TEST | op::BRANCH => {
                            let set = program.set(word.b() as usize);
                            let passes = next!().is_some_and(|byte| has(set, byte));
                            // The side that must fail is run too, to see what it expects.
                            if OBSERVE && !passes && (self.tracing || self.could_be_farthest(p)) {
                                push!(Kind::Choice, word.a(), p);
                            } else if !passes {
                                pc = word.a();
                            } else if OBSERVE && self.could_be_farthest(p) {
                                // In deep recursion it comes first, which keeps tail calls.
                                if self.frames.len() < self.room / 16 {
                                    push!(Kind::Other, word.a(), p);
                                } else if word.op() == op::BRANCH {
                                    push!(Kind::Choice, pc, p);
                                    pc = word.a();
                                }
                            }
                        }
                        op::SWITCH => {
                            let index = next!().map_or(256, usize::from);
                            let skip = program.byte(word.b() as usize + index);
                            pc = program.word(pc + usize::from(skip)).a();
                        }
                        op::CALL | op::TAIL_CALL => {
                            let is_watched = OBSERVE && (self.tracing || self.outlining);
                            let is_tail = word.op() == op::TAIL_CALL
                                && !is_watched
                                && !(OBSERVE
                                    && self
                                        .frames
                                        .last()
                                        .is_some_and(|top| top.kind == Kind::Other));
                            let mut kind = Kind::Return;
                            if OBSERVE
                                || program.rule_flags(word.b()) & flag::MEMO != 0
                                || self.is_repeating(p)
                            {
                                match self.enter(word.b(), p) {
                                    Ok(frame) => kind = frame,
                                    Err(FAIL) => break 'silently,
                                    Err(end) => {
                                        p = end;
                                        continue;
                                    }
                                }
                            }
                            if !is_tail {
                                push!(kind, pc, p);
                            }
                            if is_watched {
                                self.outline(structure::ENTER, word.b(), p);
                            }
                            pc = word.a();
                        }
                        op::RETURN => {
                            while OBSERVE
                                && self.frames.pop_if(|top| top.kind == Kind::Other).is_some()
                            {
                            }
                            let Some(frame) = self.frames.pop() else { return p };
                            if frame.kind != Kind::Return {
                                self.leave(frame, p);
                                if self.st.aborted {
                                    return FAIL;
                                }
                            }
                            pc = frame.pc as usize;
                        }
                        op::LOOK => {
                            push!(Kind::Predicate, word.a(), p);
                            self.st.predicates += 1;
                        }
                        op::LOOKED => {
                            let Some(frame) = self.frames.pop() else { return FAIL };
                            self.st.predicates -= 1;
                            self.st.log.rewind(frame.mark);
                            if OBSERVE && program.word(word.a()).op() == op::FAIL {
                                self.reserve(frame.position..p);
                            }
                            (pc, p) = (word.a(), frame.position);
                        }
                        op::BACK => {
                            let is_text = self.st.context.source.text.is_some();
                            match step::back::<Stream<true>>(
                                s,
                                self.st,
                                p,
                                word.b() as usize,
                                is_text,
                            ) {
                                Some(start) => p = start,
                                None => break 'silently,
                            }
                        }
                        op::MARK => {
                            if self.logging {
                                self.st.log.push(word.b(), p);
                            }
                        }
                        op::COUNT => {
                            push!(Kind::Inert, 0, 0);
                            if self.logging && word.a() == 1 {
                                self.st.log.push(0, 0);
                            }
                        }
                        op::ITERATE => {
                            let Some(counter) = self.frames.last_mut() else { return FAIL };
                            counter.pc = self.st.effort();
                            let count = counter.position;
                            let (least, most) = self.bounds(pc - 1);
                            if count == most {
                                pc = word.a();
                            } else {
                                let is_needed = count < least;
                                push!(
                                    if is_needed { Kind::Inert } else { Kind::Optional },
                                    word.a(),
                                    p
                                );
                                pc += 1;
                            }
                        }
                        op::AGAIN => {
                            let Some(iteration) = self.frames.pop() else { return FAIL };
                            let Some(counter) = self.frames.last_mut() else { return FAIL };
                            counter.position += 1;
                            pc = word.a();
                            if p == iteration.position {
                                let (effort, count) = (counter.pc, counter.position);
                                let left = self.bounds(pc).1.saturating_sub(count);
                                match program.word(pc + 1).op() {
                                    stall::LIMIT if self.st.idles(effort, left, p) => {
                                        return FAIL;
                                    }
                                    stall::STOP => pc = iteration.pc as usize,
                                    stall::ERROR => return self.st.stalled(p),
                                    _ => {}
                                }
                            }
                        }
                        op::COUNTED => {
                            let Some(counter) = self.frames.pop() else { return FAIL };
                            if self.logging && word.a() == 1 {
                                self.st.log.set_count(counter.mark, counter.position);
                            }
                        }
                        op::MEASURE => {
                            let Some(Frame { position, .. }) = self.frames.pop() else {
                                return FAIL;
                            };
                            match word.a() {
                                0 => self.st.count_text(position, p),
                                1 => self.st.count_binary(word.b() as u8, position),
                                _ => {
                                    _ = self.host.check(
                                        Check::Measure(position),
                                        word.b(),
                                        self.st,
                                        p,
                                        false,
                                    )
                                }
                            }
                            if self.st.aborted {
                                return FAIL;
                            }
                        }
                        op::TALLY => {
                            self.describe_expected();
                            match self.st.tally(p, word.b() as usize) {
                                Some(count) if word.a() == 1 => p += count * word.b() as usize,
                                Some(count) => push!(Kind::Inert, 0, count),
                                None if self.st.aborted => return FAIL,
                                None => break 'silently,
                            }
                        }
                        op::GUARD | op::BACK_REFERENCE | op::RECOUNT | op::EMBED => {
                            match self.check(word, p) {
                                FAIL if self.st.aborted => return FAIL,
                                FAIL => break 'silently,
                                end => p = end,
                            }
                        }
                        op::THROW => {
                            self.describe_expected();
                            if !self.st.raise(program.name(word.b()), word.a() == 1, p) {
                                if self.st.aborted {
                                    return FAIL;
                                }
                                break 'silently;
                            }
                        }
                        op::QUIET => {
                            push!(Kind::Quiet, pc - 1, p);
                            if let Some(explanation) = self.explanation() {
                                explanation.hide(word.a(), p);
                            }
                        }
                        op::UNQUIET => {
                            let Some(frame) = self.frames.pop() else { return FAIL };
                            self.end_quiet(frame, p);
                        }
                        op::HOLD => push!(Kind::Inert, 0, p),
                        op::RETREAT => match (self.frames.pop(), self.frames.pop()) {
                            (Some(after), Some(before)) if p == after.position => {
                                p = before.position
                            }
                            _ => {}
                        },
                        op::OUTLINE => {
                            if OBSERVE && self.outlining {
                                self.st.log.push(word.b(), p);
                            }
                        }
                        op::PLANT => {
                            let (rule, cycle, host) = (word.b(), program.word(pc).b(), self.host);
                            let groups = |st: &mut State<'_>, mark| match program.has_effects(rule)
                            {
                                true => FAIL,
                                false => stack::groups(host, &program, rule, st, mark),
                            };
                            match self.st.plant((rule, cycle), p, self.logging, groups) {
                                None => pc += 1,
                                Some(FAIL) => break 'silently,
                                Some(end) => (pc, p) = (word.a(), end),
                            }
                        }
                        op::GROW => match self.st.grow(if word.b() == 1 { FAIL } else { p }) {
                            Err(start) => (pc, p) = (word.a(), start),
                            Ok(FAIL) if self.st.aborted => return FAIL,
                            Ok(FAIL) => break 'silently,
                            Ok(end) => (pc, p) = (pc + word.b() as usize, end),
                        },
                        op::OPEN | op::DUE | op::SHUT | op::LAP | op::INSIST => {
                            // These are no part of the match, so they cost no step.
                            self.st.context.steps += u64::from(OBSERVE);
                            if OBSERVE && self.explaining {
                                p = self.hint(word, p);
                            }
                        }
                        _ => break,
                    }
                }
                if OBSERVE {
                    self.note(p, pc - 1);
                }
            }
            let Some(frame) = self.backtrack() else { return FAIL };
            (pc, p) = (frame.pc as usize, frame.position);
        }
    }

    /// The least and the greatest count of the `ITERATE` at `pc`, whose counter is on top.
    #[inline(always)]
    fn bounds(&self, pc: usize) -> (usize, usize) {
        let bound = self.program.word(pc + 1);
        match (bound.a(), self.frames.as_slice(), bound.b()) {
            (1, [.., tally, _], _) => (tally.position, tally.position),
            (_, _, u32::MAX) => (self.program.word(pc).b() as usize, usize::MAX),
            (_, _, most) => (self.program.word(pc).b() as usize, most as usize),
        }
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize, at: usize) -> bool {
        self.st.context.spend(steps, at).map_err(|error| self.st.abort(error)).is_ok()
    }

    #[inline(never)]
    fn check(&mut self, word: Word, at: usize) -> usize {
        let check = match word.op() {
            op::GUARD => Check::Guard,
            op::BACK_REFERENCE => Check::BackReference,
            op::RECOUNT => Check::Count,
            _ => Check::Embedded,
        };
        self.describe_expected();
        self.st.context.cold().outer_frames += self.frames.len();
        let end = self.host.check(check, word.b(), self.st, at, self.logging && word.a() == 1);
        self.st.context.cold().outer_frames -= self.frames.len();
        end
    }

    #[cold]
    fn overflow(&mut self, at: usize) -> usize {
        let limit = self.st.context.limits.stack;
        let message = alloc::format!(
            "too deeply nested: the backtrack stack is over its limit of {limit} entries"
        );
        self.st.abort(Error::new(ErrorKind::TooDeep, at..at, message))
    }
}

/// Literals are short, so a loop beats a call of `memcmp`.
#[inline(always)]
fn starts_with(s: &[u8], st: &mut State<'_>, p: usize, text: &[u8]) -> bool {
    text.iter()
        .enumerate()
        .all(|(index, &byte)| step::peek::<Stream<true>>(s, st, p + index) == Some(byte))
}
