//! What `%n` and `%{name}` of a replacement template stand for in a grammar.
//!
//! Captures are numbered as in LPeg's string capture: in the order in which they open, looking
//! inside `{ p }` and inside no other capture. A typed grammar's actions are not run, and the
//! captures beneath them count.

use super::reader::Reader;
use crate::build::host::{Group, Host};
use crate::program::{Program, capture, guard, op};
use crate::state::log::{self, Entry};
use crate::{Error, Value};

/// How many instructions [`could_give`] follows before it settles for a rough answer.
const MOST_INSTRUCTIONS: usize = 2048;
/// How many calls deep it follows them.
const MOST_CALLS: usize = 16;

/// The address of the description of the capture that the instruction at `address` opens.
fn opened(program: &Program<'_>, address: usize) -> Option<usize> {
    let word = program.word(address);
    let entry = Entry::new(word.b(), 0);
    (word.op() == op::MARK && entry.opens()).then_some(entry.number() as usize)
}

/// How many captures the one with this description counts as.
fn weight(program: &Program<'_>, description: usize) -> usize {
    let word = program.word(description);
    1 + usize::from((word.op(), word.b()) == (capture::TYPED_MATCH_TIME, guard::CAPTURED))
}

fn is_named(program: &Program<'_>, description: usize, name: &str) -> bool {
    let word = program.word(description);
    word.op() == capture::NAMED && program.text(word) == name
}

/// Whether some match of `program` could have `group`. In doubt the answer is yes.
pub(crate) fn could_give(program: &Program<'_>, group: Group<'_>) -> bool {
    let code = program.body(0).start..program.body(program.rule_count() as u32 - 1).end;
    let mut captures = code.filter_map(|address| opened(program, address));
    match group {
        Group::Name(name) => captures.any(|description| is_named(program, description, name)),
        Group::Number(number) => {
            let mut fuel = MOST_INSTRUCTIONS;
            captures.next().is_some()
                && most_captures(program, program.entry(), number, MOST_CALLS, &mut fuel) >= number
        }
    }
}

/// An upper bound on the captures of one match of `rule`, or any number from `enough` up.
fn most_captures(
    program: &Program<'_>,
    rule: u32,
    enough: usize,
    calls: usize,
    fuel: &mut usize,
) -> usize {
    let (mut count, mut last_capture) = (0, 0);
    for address in program.body(rule) {
        if count >= enough || calls == 0 || *fuel == 0 {
            return enough;
        }
        *fuel -= 1;
        let word = program.word(address);
        let more = match word.op() {
            op::CALL | op::TAIL_CALL => most_captures(program, word.b(), enough, calls - 1, fuel),
            op::LOOP | op::AGAIN | op::JUMP | op::COMMIT if word.a() <= last_capture => enough,
            op::EMBED if word.a() == 1 => enough,
            _ => opened(program, address).map_or(0, |description| weight(program, description)),
        };
        if more > 0 {
            (count, last_capture) = (more.saturating_add(count), address);
        }
    }
    count
}

impl<'i> Reader<'_, 'i> {
    /// The first value of `group` in the match; see [`Engine::group`](crate::engine::Engine::group).
    pub(crate) fn group(
        &mut self,
        host: &dyn Host,
        group: Group<'_>,
        is_typed: bool,
    ) -> Result<Option<Value<'i>>, Error> {
        let program = host.program();
        // Another part of the template may need the same match-time values.
        self.copying = 1;
        self.next = 0;
        let (mut count, mut last_named) = (0, None);
        while let Some(&entry) = self.entries.get(self.next) {
            self.next += 1;
            if !entry.opens() {
                continue;
            }
            let description = entry.number() as usize;
            let kind = program.word(description).op();
            let looks_inside = match group {
                Group::Name(name) => {
                    if is_named(&program, description, name) {
                        last_named = Some(self.next - 1);
                    }
                    entry.class() != log::OPEN_EMBEDDED
                }
                Group::Number(_) if is_typed && kind == capture::GROUP => true,
                Group::Number(number) if !is_typed && kind == capture::EMBEDDED => {
                    self.next = 0;
                    return self.evaluate_slot(host, number);
                }
                Group::Number(number) => {
                    count += weight(&program, description);
                    if count >= number {
                        return self.first_value(host, self.next - 1, is_typed);
                    }
                    kind == capture::SIMPLE
                }
            };
            if !looks_inside {
                self.skip_to_close();
            }
        }
        match (last_named, group) {
            (Some(open), _) => self.first_value(host, open, is_typed),
            (None, Group::Name(_)) => Ok(Some(Value::Nil)),
            (None, Group::Number(_)) => Ok(None),
        }
    }

    /// The first value of the capture that opens at entry `open`.
    fn first_value(
        &mut self,
        host: &dyn Host,
        open: usize,
        is_typed: bool,
    ) -> Result<Option<Value<'i>>, Error> {
        let entry = self.entries[open];
        self.next = open + 1;
        let close = self.find_close();
        let end = self.entries.get(close).map_or(entry.payload(), |close| close.payload());
        let text = Value::slice(self.context.source, entry.payload()..end);
        let is_leaf = close == open + 1;
        Ok(match host.program().word(entry.number() as usize).op() {
            capture::SIMPLE | capture::TYPED_MATCH_TIME => Some(text),
            capture::NAMED | capture::EMBEDDED if is_typed || is_leaf => Some(text),
            capture::NAMED => {
                let first = self.evaluate_apart(host, false)?;
                Some(self.work().values.drain(first..).next().unwrap_or(text))
            }
            _ => {
                self.next = open;
                Some(self.value(host)?).filter(|value| !matches!(value, Value::Nil))
            }
        })
    }
}
