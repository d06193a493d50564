//! Finds only the place of a short failure, without the heap. Many callers read nothing else.
//!
//! It notes the same failures as an explanation does. It gives up on whatever is rare, deep or long,
//! which leaves the answer to a full one.

use crate::program::{Program, op, quiet};
use crate::scan::has;
use crate::state::FAIL;
use crate::step;

/// The most frames, and the most steps for each byte.
const DEEPEST: usize = 24;
const STEPS: usize = 64;

/// What a frame's `pc` is for.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Choice,
    /// As the machine's frame of that name.
    Other,
    Quiet,
    Passed,
}

/// Which failures do not count: all of them, or those at one position.
#[derive(Clone, Copy)]
struct Hidden {
    all: bool,
    at: u16,
}

#[derive(Clone, Copy)]
struct Frame {
    kind: Kind,
    hidden: Hidden,
    position: u16,
    pc: u32,
}

/// The end of the match of `rule` at `p`, or [`FAIL`], having raised `farthest` to each failure. A
/// label is a failure where it is raised.
pub fn locate(
    program: &Program<'_>,
    rule: u32,
    s: &[u8],
    mut p: usize,
    farthest: &mut usize,
) -> Option<usize> {
    let mut hidden = Hidden { all: false, at: u16::MAX };
    let mut frames = [Frame { kind: Kind::Passed, hidden, position: 0, pc: 0 }; DEEPEST];
    let (mut depth, mut pc, mut far) = (0_usize, program.word(program.rule(rule)).a(), *farthest);
    macro_rules! push {
        ($kind:expr, $pc:expr, $position:expr) => {{
            *frames.get_mut(depth)? =
                Frame { kind: $kind, hidden, position: $position as u16, pc: $pc as u32 };
            depth += 1;
        }};
    }
    macro_rules! pop {
        () => {{
            depth = depth.checked_sub(1)?;
            *frames.get(depth)?
        }};
    }
    macro_rules! note {
        () => {
            if !hidden.all && usize::from(hidden.at) != p {
                far = far.max(p);
            }
        };
    }
    for _ in 0..(usize::from(u16::try_from(s.len() + 1).ok()?) + 8) * STEPS {
        let word = program.word(pc);
        let is_in = |p: usize, set: usize| s.get(p).is_some_and(|&it| has(program.set(set), it));
        pc += 1;
        match word.op() {
            op::BYTE if s.get(p) == Some(&(word.a() as u8)) => p += 1,
            op::LITERAL if s.get(p..)?.starts_with(program.bytes(word)) => p += word.b() as usize,
            op::SET | op::WIDE if is_in(p, word.a()) => {
                p = if word.op() == op::SET { p + 1 } else { step::next_char(s, p) };
            }
            op::RUN => {
                let set = program.set(word.a());
                p += s.get(p..)?.iter().take_while(|&&byte| has(set, byte)).count();
                note!();
            }
            op::AT_END if p == s.len() => {}
            op::MARK | op::OUTLINE | op::DUE | op::SHUT | op::LAP | op::INSIST => {}
            op::OPEN if !hidden.all => {}
            op::CHOICE => push!(Kind::Choice, word.a(), p),
            op::TEST | op::BRANCH if is_in(p, word.b() as usize) => push!(Kind::Other, word.a(), p),
            op::TEST | op::BRANCH => push!(Kind::Choice, word.a(), p),
            op::JUMP | op::COMMIT => {
                let top = frames.get(depth.wrapping_sub(1));
                let ends_test = top.is_some_and(|it| (it.kind, it.pc) == (Kind::Other, pc as u32));
                depth -= usize::from(ends_test || word.op() == op::COMMIT);
                pc = word.a();
            }
            op::LOOP => {
                (frames.get_mut(depth.wrapping_sub(1))?.position, pc) = (p as u16, word.a())
            }
            op::CALL | op::TAIL_CALL => {
                push!(Kind::Passed, pc, p);
                pc = word.a();
            }
            op::RETURN => {
                let Some(call) = frames[..depth].iter().rposition(|it| it.kind != Kind::Other)
                else {
                    *farthest = far;
                    return Some(p);
                };
                (depth, pc) = (call, frames[call].pc as usize);
            }
            op::LOOK => {
                push!(Kind::Choice, word.a(), p);
                hidden.all = true;
            }
            op::LOOKED => {
                let frame = pop!();
                (hidden, p, pc) = (frame.hidden, frame.position.into(), word.a());
            }
            op::QUIET => {
                push!(if word.b() == 0 { Kind::Passed } else { Kind::Quiet }, pc, p);
                hidden =
                    Hidden { all: hidden.all || word.a() != quiet::START as usize, at: p as u16 };
            }
            op::UNQUIET => hidden = pop!().hidden,
            op::COUNT => push!(Kind::Passed, 0, 0),
            op::ITERATE => {
                let count = u32::from(frames.get(depth.wrapping_sub(1))?.position);
                if count == program.word(pc).b() {
                    pc = word.a();
                } else {
                    push!(if count < word.b() { Kind::Passed } else { Kind::Choice }, word.a(), p);
                    pc += 1;
                }
            }
            op::AGAIN => {
                (usize::from(pop!().position) < p).then_some(())?;
                frames.get_mut(depth.wrapping_sub(1))?.position += 1;
                pc = word.a();
            }
            op::COUNTED => _ = pop!(),
            op::THROW if !hidden.all => {
                *farthest = far.max(p);
                return Some(FAIL);
            }
            op::FAIL | op::BYTE | op::LITERAL | op::SET | op::WIDE | op::AT_END => {
                note!();
                loop {
                    if depth == 0 {
                        *farthest = far;
                        return Some(FAIL);
                    }
                    let frame = pop!();
                    (hidden, p, pc) = (frame.hidden, frame.position.into(), frame.pc as usize);
                    match frame.kind {
                        Kind::Choice | Kind::Other => break,
                        Kind::Quiet => note!(),
                        Kind::Passed => {}
                    }
                }
            }
            _ => return None,
        }
    }
    None
}
