//! Emits the nodes that may try something and go back: choices, loops and predicates.
//!
//! Each tests the next byte first, and saves the position only where that does not decide.

use super::constants::{MOST_COMPARED, pattern};
use super::matcher::{Emitter, GIVE_UP, Place};
use super::steps::NEXT;
use crate::analyse::first::{self, First};
use crate::analyse::recursion;
use crate::ir::{Node, Repeat};
use crate::optimise::Pass;
use crate::set::Symbols;
use repeg_runtime::__private::program::{flag, stall};

/// From this many different first sets on, a choice is a `match`.
const MATCH_FROM: usize = 3;
/// The most loops of one function. Borrow checking takes more than quadratic time in their number.
const MOST_LOOPS: usize = 48;

/// An alternative that may be tried.
#[derive(Clone, Copy)]
struct Alternative<'n> {
    node: &'n Node,
    viable: Symbols,
    /// Those after it may match where it fails.
    is_caught: bool,
}

impl Emitter<'_> {
    /// The first sets of `node`, or ones that say nothing if dispatch is off.
    fn first(&self, node: &Node) -> First {
        if self.passes.has(Pass::Dispatch) {
            self.facts.first(node)
        } else {
            First { acts: Symbols::ALL, ..First::NEVER }
        }
    }

    /// Saves what trying `node` may change. Gives the statements that restore it.
    fn save(&mut self, node: &Node) -> String {
        let number = &self.label("")[1..];
        self.line(&format!("let saved{number} = p;"));
        let mut restore = format!("{GIVE_UP}p = saved{number};\n");
        if self.facts.may(node).log {
            self.line(&format!("let mark{number} = st.log.mark();"));
            restore += &format!("if M::LOG {{ st.log.{}(mark{number}); }}\n", self.truncate);
        }
        if self.may_abort(node) {
            restore += "if st.aborted() { return FAIL }\n";
        } else if !recursion::calls_of(node).is_empty() {
            restore += "if M::WATCH && st.aborted() { return FAIL }\n";
        }
        self.backtracks |= self.may_hand_over(node);
        restore
    }

    /// Tries `node` and does `success`; after a failure, goes on as if nothing had been tried.
    fn attempt(&mut self, node: &Node, known: Symbols, success: &str) {
        let (restore, label) = (self.save(node), self.label("try"));
        self.line(&format!("{label}: {{"));
        let (start, fail) = (self.out.len(), format!("break {label}"));
        self.node(node, Place::caught(&fail, known));
        let is_digit = |unit: char| unit.is_ascii_digit();
        if self.out[start..].split(&fail).skip(1).any(|after| !after.starts_with(is_digit)) {
            self.line(success);
        } else {
            self.leave(success);
        }
        self.out += &format!("}}\n{restore}");
    }

    fn alternative(&mut self, alternative: Alternative<'_>, place: Place<'_>, success: &str) {
        let known = place.known & alternative.viable;
        if alternative.is_caught {
            self.attempt(alternative.node, known, success);
        } else {
            self.node(alternative.node, Place { known, ..place });
            self.line(success);
        }
    }

    pub(super) fn choice(&mut self, nodes: &[Node], mut place: Place<'_>) {
        let firsts: Vec<First> = nodes.iter().map(|node| self.first(node)).collect();
        let later = first::later(&firsts, place.follow);
        let alternative = |index: usize| Alternative {
            node: &nodes[index],
            viable: firsts[index].viable() & place.known,
            is_caught: firsts[index].needs_choice_point(later[index] & place.known),
        };
        // On its symbols, an alternative that is not caught is the last to be tried.
        let mut decided = Symbols::NONE;
        let is_reached = |alternative: &Alternative<'_>| {
            let is_reached = !alternative.viable.is_within(decided);
            if !alternative.is_caught {
                decided = decided | alternative.viable;
            }
            is_reached
        };
        let all: Vec<_> = (0..nodes.len()).map(alternative).filter(is_reached).collect();
        match all.as_slice() {
            [] => return self.leave(place.fail),
            [only] => {
                self.node(only.node, place);
                return;
            }
            [first, second] if !first.is_caught && !place.known.is_within(first.viable) => {
                let condition = self.constants.condition(first.viable, NEXT);
                self.line(&format!("if {condition} {{"));
                if second.node.steps().is_empty()
                    && self.fixed(first.node).is_some_and(|sets| sets.len() == 1)
                {
                    return self.line("p = after(p);\n}");
                }
                self.node(first.node, Place { known: first.viable, ..place });
                if !second.node.steps().is_empty() {
                    self.line("} else {");
                    self.node(second.node, Place { known: place.known - first.viable, ..place });
                }
                return self.line("}");
            }
            _ => {}
        }
        let label = self.label("choice");
        let success = format!("break {label};");
        self.line(&format!("{label}: {{"));
        let mut rest = all.as_slice();
        while let [next, after @ ..] = rest {
            let groups = groups(rest);
            if groups.len() >= MATCH_FROM {
                self.dispatch(&groups, place, &success);
            } else if after.is_empty() || !next.is_caught && place.known.is_within(next.viable) {
                self.node(next.node, place);
                return self.line("}");
            } else if place.known.is_within(next.viable) {
                self.alternative(*next, place, &success);
            } else {
                let condition = self.constants.condition(next.viable, NEXT);
                self.line(&format!("if {condition} {{"));
                self.alternative(*next, place, &success);
                self.line("}");
            }
            let done =
                if groups.len() >= MATCH_FROM { groups.iter().map(Vec::len).sum() } else { 1 };
            let decided = rest[..done].iter().filter(|alternative| !alternative.is_caught);
            place.known =
                decided.fold(place.known, |known, alternative| known - alternative.viable);
            rest = &rest[done..];
        }
        self.line(&format!("{};\n}}", place.fail));
    }

    fn dispatch(&mut self, groups: &[Vec<Alternative<'_>>], place: Place<'_>, success: &str) {
        // rustc would compare a scattered set range by range, and each of those may be mispredicted.
        let sets = Vec::from_iter(groups.iter().map(|group| group[0].viable));
        let is_scattered = |set: &Symbols| set.ranges().len() > MOST_COMPARED;
        let table = (sets.iter().any(is_scattered) && sets.len() < 256)
            .then(|| self.constants.kinds(&sets));
        self.line(&match &table {
            Some(table) => format!("match kind({NEXT}, {table}) {{"),
            None => format!("match {NEXT} {{"),
        });
        for (index, group) in groups.iter().enumerate() {
            let arm = if table.is_some() { index.to_string() } else { pattern(sets[index]) };
            self.line(&format!("{arm} => {{"));
            group.iter().for_each(|alternative| self.alternative(*alternative, place, success));
            self.line("}");
        }
        self.line("_ => {}\n}");
    }

    pub(super) fn repeat(&mut self, repeat: &Repeat, place: Place<'_>) -> Symbols {
        if let Some(known) = self.run(repeat, place) {
            return known;
        }
        if repeat.max == Some(repeat.min)
            && self
                .stretch(&[Node::Repeat(Box::new(repeat.clone()))], place, &mut Vec::new())
                .is_some()
        {
            return Symbols::ALL;
        }
        if self.loops == MOST_LOOPS {
            return self.repeat_in_closure(repeat, place);
        }
        self.loops += 1;
        let Repeat { body, min, max, counted, stall, retraced, track } = repeat;
        let (first, label) = (self.first(body), self.label("loop"));
        let number = label.trim_start_matches("'loop");
        let counts = *min > 0 || max.is_some() || *counted;
        if counts {
            self.line(&format!("let mut count{number} = 0_usize;"));
        }
        if *counted {
            self.line(&format!(
                "let list{number} = st.log.mark();\nif M::LOG {{ st.log.{}([(0, 0)]); }}",
                self.push
            ));
        }
        if track.0 != 0 {
            self.line(&format!("let mut lap{number} = Start::new(p);"));
        }
        // A window lives in registers, so it pays only in a loop that calls nothing. An escape
        // between runs is rare, so the loop must also be one that logs, as a list of fields does.
        let may_have_windows = self.facts.may(body).log
            && recursion::calls_of(body).is_empty()
            && !body.steps().iter().any(|step| matches!(step, Node::Choice(_)));
        let outer = std::mem::replace(&mut self.windows, may_have_windows.then(Vec::new));
        let before_loop = self.out.len();
        self.line(&format!("{label}: loop {{"));
        if *retraced {
            self.line(&format!("if M::SEARCH {{ p = st.retrace({number}, p); }}"));
        }
        if let Some(max) = max {
            self.line(&format!("if count{number} == {max} {{ break {label} }}"));
        }
        self.require(first.viable(), Symbols::ALL, &format!("break {label}"));
        let mut again = if counts { format!("count{number} += 1;\n") } else { String::new() };
        if *stall != stall::CONTINUE {
            self.line(&format!("let start{number} = p;"));
            again += &match *stall {
                stall::STOP => {
                    format!("if p == start{number} {{ count{number} += {min}; break {label} }}\n")
                }
                stall::LIMIT => {
                    self.line(&format!("let effort{number} = st.effort();"));
                    let left = format!("{} - count{number}", max.unwrap_or(0));
                    format!(
                        "if p == start{number} && st.idles(effort{number}, {left}, p) {{ return FAIL }}\n"
                    )
                }
                _ => format!("if p == start{number} {{ return st.stalled(p) }}\n"),
            };
        }
        let step = match (track.0, self.matcher.flags & flag::NEEDS_LOG != 0) {
            (0, _) => "step(p)".into(),
            (track, groups) => format!("lap::<{groups}>({track}, &mut lap{number}, p)"),
        };
        again += &format!("if M::WATCH && st.{step} {{ return FAIL }}\n");
        let needs_exit = max.is_none() && first.viable() == Symbols::ALL;
        let is_caught = needs_exit || first.needs_choice_point(place.follow) && *max != Some(*min);
        if is_caught {
            self.attempt(body, first.viable(), &format!("{again}continue {label};"));
            self.line(&format!("break {label};"));
        } else {
            self.node(
                body,
                Place {
                    known: first.viable(),
                    follow: place.follow | first.viable(),
                    is_tail: false,
                    ..place
                },
            );
            self.out += &again;
        }
        self.line("}");
        for window in std::mem::replace(&mut self.windows, outer).unwrap_or_default() {
            self.out.insert_str(before_loop, &format!("let {window} = &mut {{ Window::NONE }};\n"));
        }
        if *min > 0 {
            self.line(&format!("if count{number} < {min} {{ {} }}", place.fail));
        }
        if *counted {
            self.line(&format!("if M::LOG {{ st.log.set_count(list{number}, count{number}); }}"));
        }
        match () {
            () if max.is_some() => Symbols::ALL,
            () if is_caught => !first.sure,
            () => !first.viable(),
        }
    }

    fn repeat_in_closure(&mut self, repeat: &Repeat, place: Place<'_>) -> Symbols {
        self.line("let mut walk = |mut p: usize| {");
        let fail = "{ if M::WATCH { st.give_up(p); } return FAIL }";
        self.loops = 0;
        let known = self.repeat(repeat, Place { fail, is_tail: false, ..place });
        self.loops = MOST_LOOPS;
        // Clippy would report `p = walk(p)` in the user's crate.
        self.line("p\n};\nlet walked = walk(p);");
        self.line("if M::WATCH && st.aborted() { return FAIL }");
        self.line(&format!("p = walked;\nif p == FAIL {{ {} }}", place.fail));
        known
    }

    pub(super) fn look(
        &mut self,
        body: &Node,
        negated: bool,
        behind: Option<usize>,
        place: Place<'_>,
    ) -> Symbols {
        let first = if behind.is_some() {
            First { acts: Symbols::ALL, ..First::NEVER }
        } else {
            self.first(body)
        };
        let (may, viable) = (self.facts.may(body), first.viable());
        if (viable & place.known).is_within(first.sure)
            && (!may.abort || !viable.meets(place.known))
        {
            let allowed = if negated { !viable } else { viable };
            self.require(allowed, place.known, place.fail);
            return place.known & allowed;
        }
        let (restore, label) = (self.save(body), self.label("look"));
        if may.throw {
            self.line("st.predicates += 1;");
        }
        self.line(&format!("let matched = {label}: {{"));
        let fail = format!("break {label} false");
        if let Some(count) = behind {
            self.line(&format!(
                "let Some(start) = back::<M>(s, st, p, {count}, {}) else {{ {fail} }};\np = start;",
                !self.matcher.bytes
            ));
        }
        self.node(
            body,
            Place::caught(&fail, if behind.is_some() { Symbols::ALL } else { place.known }),
        );
        self.line("true\n};");
        self.out += &restore;
        if may.throw {
            self.line("st.predicates -= 1;");
        }
        self.line(&format!("if {}matched {{ {} }}", if negated { "" } else { "!" }, place.fail));
        place.known
    }
}

/// The longest start of `alternatives` whose first sets are each equal or disjoint, grouped by set.
fn groups<'n>(alternatives: &[Alternative<'n>]) -> Vec<Vec<Alternative<'n>>> {
    let (mut groups, mut seen): (Vec<Vec<Alternative<'n>>>, _) = (Vec::new(), Symbols::NONE);
    for &alternative in alternatives {
        if !seen.meets(alternative.viable) {
            seen = seen | alternative.viable;
            groups.push(vec![alternative]);
        } else if groups.len() > 1
            && let Some(group) =
                groups.iter_mut().find(|group| group[0].viable == alternative.viable)
        {
            group.push(alternative);
        } else {
            break;
        }
    }
    groups
}
