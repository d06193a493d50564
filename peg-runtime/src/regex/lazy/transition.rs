//! Works out the state that a symbol leads to.
//!
//! A scan keeps a *mark*: the last position at which every earlier thread had died. Most matches
//! start there, and the kind says which do, so that few need a walk back to their start.

use super::alphabet::EDGE;
use super::cache::{Cache, DEAD, HEAD, LAST_DEAD, kind};
use super::threads::{LATER, Place, Threads};
use crate::regex::program::Code;
use core::mem::take;

impl Cache {
    /// Whether the answer is the same whatever follows `state`.
    #[cold]
    pub(super) fn is_settled(&mut self, code: &Code<'_>, state: u32) -> bool {
        let key = self.key(state).to_vec();
        self.step(code, &key, EDGE);
        !self.threads.has_looked
    }

    /// The target and the link of the transition from `state` on `symbol`.
    pub(super) fn work_out(&mut self, code: &Code<'_>, state: u32, symbol: u32) -> (u32, u32) {
        let mut key = self.spare.pop().unwrap_or_default();
        key.clear();
        key.extend(self.key(state));
        key[0] &= !(kind::MATCHED | kind::MARKS);
        let (kind, mut link) = (key[0], 0);
        if kind & kind::ENTRY != 0 {
            let first = if kind & kind::REVERSED == 0 { 0 } else { code.ops.len() as u32 - 1 };
            key.extend((kind & kind::SEEDS == 0).then_some(first));
            key[0] -= kind::ENTRY;
        } else {
            key[0] = match kind & kind::SEEDS {
                0 => self.step(code, &key, symbol),
                _ => self.step_and_seed(code, &key, symbol),
            };
            let Threads { moved, origins, accepted, .. } = &mut self.threads;
            if kind & kind::TRACED != 0 {
                link = self.links.link(*accepted, origins);
            } else if kind & kind::CUTS == 0 {
                moved.split_mut(|&thread| thread == LATER).for_each(<[u32]>::sort_unstable);
            }
            moved.pop_if(|last| *last == LATER);
            key.truncate(HEAD);
            key.extend(&*moved);
        }
        key[1] = self.alphabet.context(code, symbol);
        let target = self.state(&key);
        self.spare.push(key);
        (target, link)
    }

    /// Moves the threads of `key` over `symbol`, and gives the kind of the state that they make.
    fn step(&mut self, code: &Code<'_>, key: &[u32], symbol: u32) -> u32 {
        let (Cache { alphabet, threads, links, .. }, mut kind) = (self, key[0]);
        let (near, far) = (key[1], alphabet.context(code, symbol));
        let (is_reversed, cuts) = (kind & kind::REVERSED != 0, kind & kind::CUTS != 0);
        let (left, right) = if is_reversed { (far, near) } else { (near, far) };
        let place = Place { code, alphabet, left, right, symbol };
        threads.clear(code);
        let mut from_mark = if kind & kind::LEADS == 0 { 0 } else { kind::FROM_MARK };
        for part in key[HEAD..].split(|&thread| thread == LATER) {
            for (index, &thread) in (0..).zip(part) {
                if is_reversed {
                    threads.backward(&place, thread);
                } else if !cuts || threads.accepted.is_none() {
                    let links = (kind & kind::TRACED != 0).then_some(&mut *links);
                    threads.forward(&place, (index, thread), cuts, links);
                }
            }
            if threads.moved.is_empty() {
                kind &= !kind::LEADS;
            }
            if threads.accepted.is_some() {
                return kind & !(kind::SEEDS | kind::FROM_MARK) | kind::MATCHED | from_mark;
            }
            threads.part();
            from_mark = 0;
        }
        kind
    }

    /// As [`step`](Self::step), with a new thread after the others.
    fn step_and_seed(&mut self, code: &Code<'_>, key: &[u32], symbol: u32) -> u32 {
        let idle = [key[0] & !kind::LEADS, key[1]];
        if key.len() == HEAD {
            let kind = self.step(code, &[idle[0] | kind::LEADS, idle[1], 0], symbol);
            return if kind == idle[0] { kind } else { kind | kind::MARKS };
        }
        // The new thread may have thousands of alternatives, so what it does is looked up.
        let idle = self.state(&idle);
        let seeded = self.transition(code, idle, symbol).0;
        let kind = self.step(code, key, symbol);
        if kind & kind::MATCHED != 0 {
            return kind;
        }
        let mut threads = take(&mut self.threads);
        let is_alone = threads.moved.is_empty();
        let dead = [(key[0] & kind::CUTS) | (seeded % DEAD), 0];
        let new = if seeded > LAST_DEAD { self.key(seeded) } else { &dead };
        new[HEAD..].iter().for_each(|&thread| threads.add(thread, [0; 2]));
        let kind = match new[0] & kind::MATCHED {
            _ if is_alone => new[0],
            0 => kind,
            _ => kind & !kind::SEEDS | kind::MATCHED,
        };
        self.threads = threads;
        kind
    }
}
