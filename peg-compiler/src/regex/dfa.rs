//! Builds a deterministic automaton, whose states are lists of threads of a nondeterministic one.
//!
//! In a scan, threads are kept in order of where they started. The first to accept ends all that
//! started later, so the last match that the scan sees is the leftmost one.

use super::nfa::{Nfa, State};
use crate::ir::regex::symbols_of;
use crate::limits;
use crate::search::filter::chance;
use crate::set::Symbols;
use repeg_runtime::__private::ByteSet;
use repeg_runtime::__private::regex::current::{Anchor, Dfa, Side, flag};
use std::collections::HashMap;

/// Parts threads with different starts.
const LATER: u32 = u32::MAX;
/// A state is left with a vector scan if no more than this share of bytes leads out of it.
const RARE_EXIT: f64 = 0.06;

/// The owned form of the runtime's [`Dfa`].
#[derive(Clone, Debug)]
pub struct Automaton {
    columns: [u8; 256],
    end: usize,
    table: Vec<u16>,
    starts: [u16; 4],
    special: usize,
    runs: Vec<ByteSet>,
}

impl Automaton {
    /// The automaton, as the runtime takes it.
    #[inline]
    pub fn dfa(&self) -> Dfa<'_> {
        let Automaton { columns, table, runs, .. } = self;
        Dfa { columns, end: self.end, table, starts: self.starts, special: self.special, runs }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    threads: Vec<u32>,
    /// The index of the side that the last byte makes.
    behind: usize,
    has_matched: bool,
    /// A new thread starts here.
    seeds: bool,
}

struct Builder<'n> {
    nfa: &'n Nfa,
    takes_first: bool,
    keys: Vec<Key>,
    numbers: HashMap<Key, usize>,
    /// For each state of the nondeterministic automaton, the last round that reached it.
    seen: Vec<usize>,
    round: usize,
    work: usize,
}

/// The automaton for `nfa`, which starts a match everywhere if `scans`. `None` if it would be over
/// the limit on cells, or take more than so much `work` to build.
pub fn determinise(nfa: &Nfa, takes_first: bool, scans: bool, work: usize) -> Option<Automaton> {
    let mut anchors = Vec::new();
    for state in &nfa.states {
        if let State::Assert(anchor, _) = *state
            && !anchors.contains(&anchor)
        {
            anchors.push(anchor);
        }
    }
    let seen = vec![0; nfa.states.len()];
    let mut builder = Builder {
        nfa,
        takes_first,
        keys: Vec::new(),
        numbers: HashMap::new(),
        seen,
        round: 0,
        work: 0,
    };
    // Sides that no anchor tells apart are one.
    let alike = |test: &dyn Fn(Anchor, Side, Side) -> bool| {
        Side::ALL.map(|side| {
            let agrees = |other| {
                anchors.iter().all(|&anchor| {
                    Side::ALL.iter().all(|&far| test(anchor, side, far) == test(anchor, other, far))
                })
            };
            Side::ALL.into_iter().position(agrees).unwrap_or(0)
        })
    };
    let behind = alike(&|anchor, near, far| builder.holds(anchor, near, far));
    let ahead = alike(&|anchor, near, far| builder.holds(anchor, far, near));
    let sides = [Side::Word, Side::Newline]
        .into_iter()
        .filter(|&side| behind[side as usize] + ahead[side as usize] > 0);
    let classes = partition(nfa.sets.iter().copied().chain(sides.map(symbols_of)));
    let samples: Vec<Option<u8>> =
        classes.iter().map(|class| class.bytes().next()).chain([None]).collect();
    let side_of: Vec<usize> = samples.iter().map(|byte| Side::of(byte.as_ref()) as usize).collect();
    let columns_of =
        |&set: &Symbols| (0..classes.len()).filter(|&column| classes[column].meets(set)).collect();
    let columns_of: Vec<Vec<usize>> = nfa.sets.iter().map(columns_of).collect();

    builder.number(Key::default());
    let threads = if scans { vec![] } else { vec![nfa.start] };
    let starts = behind.map(|behind| {
        builder.number(Key { threads: threads.clone(), behind, has_matched: false, seeds: scans })
    });
    let mut rows = Vec::new();
    while let Some(key) = builder.keys.get(rows.len()).cloned() {
        let mut row = vec![0; samples.len()];
        for side in (0..4).filter(|&side| ahead[side] == side) {
            let (reached, has_matched) = builder.close(&key, Side::ALL[side]);
            let mut targets = vec![Vec::new(); samples.len()];
            for thread in reached {
                if let Some(&State::Byte(set, next)) = nfa.states.get(thread as usize) {
                    builder.work += columns_of[set].len();
                    columns_of[set].iter().for_each(|&column| targets[column].push(next));
                } else {
                    builder.work += samples.len();
                    targets.iter_mut().for_each(|threads| threads.push(LATER));
                }
            }
            for (column, threads) in targets.into_iter().enumerate() {
                if ahead[side_of[column]] == side {
                    let seeds = key.seeds && !has_matched && samples[column].is_some();
                    row[column] = builder.number(Key {
                        threads,
                        behind: behind[side_of[column]],
                        has_matched,
                        seeds,
                    });
                }
            }
        }
        rows.push(row);
        if builder.keys.len() * (samples.len() + 1) > limits::AUTOMATON_CELLS || builder.work > work
        {
            return None;
        }
    }
    Some(lay_out(&builder.keys, &rows, &classes, starts))
}

/// The classes of bytes that none of `sets` tells apart.
fn partition(sets: impl Iterator<Item = Symbols>) -> Vec<Symbols> {
    sets.fold(vec![Symbols::BYTES], |classes, set| {
        let halves = classes.into_iter().flat_map(|class| [class & set, class - set]);
        halves.filter(|half| !half.is_empty()).collect()
    })
}

impl Builder<'_> {
    fn holds(&self, anchor: Anchor, behind: Side, ahead: Side) -> bool {
        if self.nfa.is_reversed { anchor.holds(ahead, behind) } else { anchor.holds(behind, ahead) }
    }

    /// The number of the state, in a form that equal states share.
    fn number(&mut self, mut key: Key) -> usize {
        self.round += 1;
        let mut threads = Vec::new();
        for group in key.threads.split(|&thread| thread == LATER) {
            let start = threads.len();
            for &thread in group {
                if std::mem::replace(&mut self.seen[thread as usize], self.round) != self.round {
                    threads.push(thread);
                }
            }
            if !self.takes_first && threads.len() > start {
                threads[start..].sort_unstable();
                threads.push(LATER);
            }
        }
        key.threads = threads;
        if key.threads.is_empty() && !key.seeds {
            key.behind = 0;
            if !key.has_matched && !self.keys.is_empty() {
                return 0;
            }
        }
        self.work += key.threads.len() + 4;
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        })
    }

    /// The states that take a byte which the threads of `key` reach before `ahead`, in order, and
    /// whether one accepts.
    fn close(&mut self, key: &Key, ahead: Side) -> (Vec<u32>, bool) {
        self.round += 1;
        let (mut reached, mut accepts) = (Vec::new(), false);
        let mut open: Vec<u32> = key.seeds.then_some(self.nfa.start).into_iter().collect();
        open.extend(key.threads.iter().rev());
        while let Some(thread) = open.pop() {
            self.work += 1;
            if thread == LATER {
                if accepts {
                    break;
                }
                reached.extend((!open.is_empty()).then_some(LATER));
            } else if std::mem::replace(&mut self.seen[thread as usize], self.round) != self.round {
                match self.nfa.states[thread as usize] {
                    State::Accept if self.takes_first => return (reached, true),
                    State::Accept => accepts = true,
                    State::Byte(..) => reached.push(thread),
                    State::Split(first, second) => open.extend([second, first]),
                    State::Assert(anchor, next) => {
                        open.extend(
                            self.holds(anchor, Side::ALL[key.behind], ahead).then_some(next),
                        );
                    }
                }
            }
        }
        (reached, accepts)
    }
}

/// Writes the table, with the states that need a second look first.
fn lay_out(
    keys: &[Key],
    rows: &[Vec<usize>],
    classes: &[Symbols],
    starts: [usize; 4],
) -> Automaton {
    let (mut runs, mut flags) = (Vec::new(), vec![0]);
    for (state, (key, row)) in keys.iter().zip(rows).enumerate().skip(1) {
        let staying = classes.iter().zip(row).filter(|cell| *cell.1 == state);
        let run = staying.fold(Symbols::NONE, |run, cell| run | *cell.0);
        let has_run = run.len() > 64 && chance(Symbols::range(0, 0x7F) - run) < RARE_EXIT;
        runs.extend(has_run.then(|| run.to_byte_set()));
        let index = if has_run { runs.len() as u16 } else { 0 };
        let is_idle = key.seeds && key.threads.is_empty();
        let matched = if key.has_matched { flag::MATCHED } else { 0 };
        flags.push(index << flag::BITS | matched | if is_idle { flag::IDLE } else { 0 });
    }
    let (mut order, plain): (Vec<usize>, Vec<usize>) =
        (0..keys.len()).partition(|&state| state == 0 || flags[state] & !flag::IDLE != 0);
    let stride = classes.len() + 2;
    let special = (order.len() - 1) * stride;
    order.extend(plain);
    let (mut offsets, mut columns, mut table) = (vec![0; keys.len()], [0; 256], Vec::new());
    for (position, &state) in order.iter().enumerate() {
        offsets[state] = (position * stride) as u16;
    }
    for &state in &order {
        table.extend(rows[state].iter().map(|&target| offsets[target]).chain([flags[state]]));
    }
    for (column, class) in classes.iter().enumerate() {
        class.bytes().for_each(|byte| columns[usize::from(byte)] = column as u8);
    }
    Automaton {
        columns,
        end: classes.len(),
        table,
        starts: starts.map(|state| offsets[state]),
        special,
        runs,
    }
}
