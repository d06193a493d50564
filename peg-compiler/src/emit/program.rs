//! Assembles a program for the machine; the runtime's `program` module has the format.
//!
//! A plain program follows the grammar step by step and says what each step expects, so it can
//! explain a failure. It leaves out only those choice points that would keep a tail call from
//! running in constant stack. A fast program comes from the optimised form, and explains nothing.

use crate::analyse::{Facts, delimiters, recursion};
use crate::ir::{Counted, Description, Makes, Matcher, Measure, Memory, Node, Repeat};
use crate::set::{CharSet, Form, Symbols, quote};
use repeg_runtime::__private::program::{flag, op, quiet, stall, word};
use repeg_runtime::__private::{Program, quote_binary};
use std::collections::HashMap;

/// The parts of a program.
#[derive(Clone, Debug, Default)]
pub struct Assembled {
    /// The words.
    pub code: Vec<u64>,
    /// The pool of bytes.
    pub data: Vec<u8>,
    /// The pool of text.
    pub text: String,
}

impl Assembled {
    /// The program, starting at its first rule.
    pub fn program(&self) -> Program<'_> {
        Program::borrowed(&self.code, &self.data, &self.text)
    }

    /// The length of the longest part. The program is valid only if that is below [`CAPACITY`].
    pub fn size(&self) -> usize {
        self.code.len().max(self.data.len()).max(self.text.len())
    }
}

/// One more than the greatest address or offset that an instruction can hold.
pub const CAPACITY: usize = 1 << 24;

/// What a program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Errors, traces, step counts and deep recursion.
    Plain,
    /// Speed; with dispatch on the next byte if the flag is set.
    Fast(bool),
}

/// Assembles `matcher`.
pub fn assemble(matcher: &Matcher, purpose: Purpose) -> Assembled {
    let facts = Facts::new(matcher);
    let mut assembler = Assembler {
        matcher,
        facts: &facts,
        is_plain: purpose == Purpose::Plain,
        dispatches: purpose != Purpose::Fast(false),
        out: Assembled { code: vec![0, 0], ..Assembled::default() },
        pool: HashMap::new(),
        names: HashMap::new(),
        classes: HashMap::new(),
        named: Vec::new(),
        calls: Vec::new(),
    };
    assembler.all();
    assembler.out
}

struct Assembler<'m> {
    matcher: &'m Matcher,
    facts: &'m Facts,
    is_plain: bool,
    dispatches: bool,
    out: Assembled,
    pool: HashMap<Vec<u8>, u32>,
    /// The index of each name; their words go after the code.
    names: HashMap<String, usize>,
    classes: HashMap<CharSet, String>,
    /// The instructions whose `b` is a name, with its index.
    named: Vec<(usize, usize)>,
    calls: Vec<usize>,
}

/// What surrounds a node.
#[derive(Clone, Copy)]
struct Context {
    /// Nothing of the rule is left to do after it.
    is_tail: bool,
    /// Outside these symbols, what comes after it fails just as the node itself would.
    follow: Symbols,
}

/// The context of a node under a frame of the backtrack stack.
const FRAMED: Context = Context { is_tail: false, follow: Symbols::ALL };

impl Assembler<'_> {
    fn all(&mut self) {
        let matcher = self.matcher;
        for description in &matcher.descriptions {
            match description {
                Description::Number(kind, operand) => _ = self.emit(*kind, 0, *operand),
                Description::Text(kind, text) => self.emit_text(*kind, text),
            }
        }
        let table = self.here();
        let is_live = self.facts.graph.reachable(matcher.entries.iter().copied());
        for (index, rule) in matcher.rules.iter().enumerate() {
            self.call(op::CALL, index);
            self.emit(op::END, 0, 0);
            let flags = if rule.is_pure { flag::PURE } else { 0 }
                | if rule.memory == Memory::All { flag::MEMO } else { 0 }
                | if self.facts.may(&Node::Call(index)).call_out { 0 } else { flag::NO_EFFECTS }
                | if rule.manner.is_untraced { flag::UNTRACED } else { 0 }
                | if rule.manner.sees_seed { flag::GROWS } else { 0 }
                | if rule.manner.is_lexeme && is_live[index] { flag::TOKEN } else { 0 }
                | match rule.manner.makes {
                    Makes::Node => 0,
                    Makes::Skipped => flag::SKIPPED,
                    Makes::Nothing | Makes::Applications => flag::NO_NODE,
                };
            self.emit_text(flags, if self.is_plain { &rule.name } else { "" });
        }
        let mut starts = Vec::new();
        for (rule, is_live) in matcher.rules.iter().zip(is_live) {
            starts.push(self.here());
            if is_live {
                self.node(&rule.body, Context { is_tail: true, ..FRAMED });
                self.emit(op::RETURN, 0, 0);
            }
        }
        for &call in &self.calls {
            self.out.code[call] |= word(0, starts[(self.out.code[call] >> 32) as usize], 0);
        }
        let mut names: Vec<_> = std::mem::take(&mut self.names).into_iter().collect();
        names.sort_by_key(|name| name.1);
        let first_name = self.here();
        names.iter().for_each(|(name, _)| self.emit_text(0, name));
        for &(instruction, index) in &self.named {
            self.out.code[instruction] |= word(0, 0, first_name + index as u32);
        }
        self.out.code[0] = word(matcher.flags, table, matcher.rules.len() as u32);
    }

    fn here(&self) -> u32 {
        self.out.code.len() as u32
    }

    fn emit(&mut self, operation: u8, a: u32, b: u32) -> usize {
        self.out.code.push(word(operation, a, b));
        self.out.code.len() - 1
    }

    fn emit_text(&mut self, operation: u8, text: &str) {
        self.emit(operation, self.out.text.len() as u32, text.len() as u32);
        self.out.text += text;
    }

    /// Emits an instruction whose `b` is the name `text`.
    fn emit_named(&mut self, operation: u8, a: u32, text: &str) {
        let instruction = self.emit(operation, a, 0);
        if !text.is_empty() {
            let count = self.names.len();
            self.named.push((instruction, *self.names.entry(text.into()).or_insert(count)));
        }
    }

    /// Makes the instruction at `from` go here.
    fn land(&mut self, from: impl IntoIterator<Item = usize>) {
        let target = word(0, self.here(), 0);
        from.into_iter().for_each(|from| self.out.code[from] |= target);
    }

    fn pooled(&mut self, bytes: Vec<u8>) -> u32 {
        let data = &mut self.out.data;
        *self.pool.entry(bytes).or_insert_with_key(|bytes| {
            data.extend(bytes);
            (data.len() - bytes.len()) as u32
        })
    }

    fn set(&mut self, symbols: Symbols) -> u32 {
        self.pooled(symbols.to_byte_set().into())
    }

    fn call(&mut self, operation: u8, rule: usize) {
        let call = self.emit(operation, 0, rule as u32);
        self.calls.push(call);
    }

    fn expectation(&mut self, set: &CharSet) -> String {
        if !self.is_plain {
            return String::new();
        }
        self.classes
            .entry(set.clone())
            .or_insert_with(|| {
                set.describe_in(self.matcher.bytes, self.matcher.flags & flag::BINARY != 0)
                    .join("\n")
            })
            .clone()
    }

    fn expectation_of(&self, byte: u8) -> String {
        match self.matcher.flags & flag::BINARY {
            _ if !self.is_plain => String::new(),
            0 => quote(&[byte]),
            _ => quote_binary(&[byte]),
        }
    }

    fn class(&mut self, set: &CharSet) {
        let expected = self.expectation(set);
        let (operation, operand) = match set.form(self.matcher.bytes) {
            Form::Byte(symbols) => (op::SET, self.set(symbols)),
            Form::Wide(symbols) => (op::WIDE, self.set(symbols)),
            Form::Decoded => {
                let bounds = set.ranges().iter().flat_map(|&(first, last)| [first, last]);
                (
                    op::CHARACTER,
                    self.pooled(
                        [set.ranges().len() as u32]
                            .into_iter()
                            .chain(bounds)
                            .flat_map(u32::to_le_bytes)
                            .collect(),
                    ),
                )
            }
        };
        self.emit_named(operation, operand, &expected);
    }

    fn node(&mut self, node: &Node, context: Context) {
        match node {
            Node::Literal(text) => match text.as_slice() {
                [] => {}
                &[byte] => self.emit_named(op::BYTE, byte.into(), &self.expectation_of(byte)),
                _ => self.bytes(op::LITERAL, text),
            },
            Node::Trie(trie) => self.bytes(op::TRIE, &trie.cells),
            Node::Until(text) => self.bytes(op::UNTIL, text),
            Node::Class(set) => self.class(set),
            Node::Sequence(_) if self.is_plain => self.delimited(node, context),
            Node::Sequence(parts) => {
                let follows = self.facts.follows(parts, context.follow);
                for (index, (part, follow)) in parts.iter().zip(follows).enumerate() {
                    self.node(
                        part,
                        Context { is_tail: context.is_tail && index + 1 == parts.len(), follow },
                    );
                }
            }
            Node::Choice(alternatives) => {
                self.choice(&alternatives.iter().collect::<Vec<_>>(), context)
            }
            Node::Repeat(repeat) => self.repeat(repeat, context),
            Node::Counted(counted) => self.tallied(counted),
            Node::Measure(how, body) => {
                self.emit(op::HOLD, 0, 0);
                self.node(body, FRAMED);
                match *how {
                    Measure::Text => self.emit(op::MEASURE, 0, 0),
                    Measure::Binary(binary) => self.emit(op::MEASURE, 1, binary.0.into()),
                    Measure::Site(site) => self.emit(op::MEASURE, 2, site),
                };
            }
            Node::Look { body, negated, behind } => self.look(body, *negated, *behind),
            Node::Call(rule) => self.call(
                if context.is_tail && self.matcher.rules[*rule].memory != Memory::All {
                    op::TAIL_CALL
                } else {
                    op::CALL
                },
                *rule,
            ),
            Node::Mark(tag) => _ = self.emit(op::MARK, 0, *tag),
            Node::Outline(tag) => _ = self.emit(op::OUTLINE, 0, *tag),
            Node::Retreat(parts) => {
                for part in &parts[..] {
                    self.emit(op::HOLD, 0, 0);
                    self.node(part, FRAMED);
                }
                self.emit(op::RETREAT, 0, 0);
            }
            Node::Grow(growth) => {
                let plant = self.emit(op::PLANT, 0, growth.rule as u32);
                self.emit(op::FAIL, 0, growth.cycle as u32);
                let round = self.emit(op::CHOICE, 0, 0);
                self.node(&growth.body, FRAMED);
                let commit = self.emit(op::COMMIT, 0, 0);
                for (from, has_failed) in [(round, 1), (commit, 0)] {
                    self.land([from]);
                    self.emit(op::GROW, round as u32, has_failed);
                }
                self.land([plant]);
            }
            Node::Hold(_) | Node::Test { .. } | Node::Again(_) | Node::Keywords(_) => {
                unreachable!("only generated code has these")
            }
            Node::Guard(site) => _ = self.emit(op::GUARD, 0, *site),
            Node::BackReference(group) => _ = self.emit(op::BACK_REFERENCE, 0, *group),
            Node::Embed { site, logs } => _ = self.emit(op::EMBED, u32::from(*logs), *site),
            Node::Throw { label, recovery } => {
                self.emit_named(op::THROW, u32::from(recovery.is_some()), label);
                recovery.iter().for_each(|&rule| self.call(op::CALL, rule));
            }
            Node::Named { name, hides, body } => {
                self.emit_named(op::QUIET, *hides, name);
                self.node(body, FRAMED);
                self.emit(op::UNQUIET, 0, 0);
            }
        }
    }

    fn bytes(&mut self, operation: u8, text: &[u8]) {
        let offset = self.pooled(text.into());
        self.emit(operation, offset, text.len() as u32);
    }

    /// A sequence of a plain program, which says where its delimiters are.
    fn delimited(&mut self, sequence: &Node, context: Context) {
        let (mut steps, mut pending) = (Vec::new(), vec![sequence]);
        while let Some(node) = pending.pop() {
            match node {
                Node::Sequence(parts) => pending.extend(parts.iter().rev()),
                _ => steps.push(node),
            }
        }
        let found = delimiters::find(&steps, self.matcher, self.facts);
        let mut opened = vec![Vec::new(); steps.len()];
        found.pairs.iter().rev().for_each(|pair| opened[pair.opener].push(pair));
        for (index, step) in steps.iter().enumerate() {
            for pair in &opened[index] {
                let bytes = [pair.first, pair.brackets[0], pair.brackets[1], 0];
                self.emit(op::OPEN, u32::from_le_bytes(bytes), pair.length as u32);
            }
            let closes = found.pairs.binary_search_by_key(&index, |pair| pair.closer).is_ok();
            let terminator = found.terminator.filter(|found| found.0 == index);
            if closes || terminator.is_some() {
                self.emit(op::DUE, 0, terminator.map_or(0, |found| found.1.into()));
            }
            let is_tail = context.is_tail && index + 1 == steps.len() && !closes;
            self.node(step, Context { is_tail, ..FRAMED });
            if closes {
                self.emit(op::SHUT, 0, 0);
            }
        }
    }

    /// Emits a test of the next byte, unless the end is viable too.
    fn test(&mut self, operation: u8, viable: Symbols) -> Option<usize> {
        (self.dispatches && !viable.has_end()).then(|| {
            let set = self.set(viable);
            self.emit(operation, 0, set)
        })
    }

    fn choice(&mut self, alternatives: &[&Node], context: Context) {
        let firsts: Vec<_> =
            alternatives.iter().map(|alternative| self.facts.first(alternative)).collect();
        let later = crate::analyse::first::later(&firsts, context.follow);
        let mut jumps = Vec::new();
        if !self.is_plain && self.dispatches && (3..255).contains(&alternatives.len()) {
            let viable = |has: &dyn Fn(Symbols) -> bool| {
                firsts.iter().position(|first| has(first.viable())).unwrap_or(firsts.len() - 1)
                    as u8
            };
            let table = self.pooled(
                (0..=255)
                    .map(|byte| viable(&|set| set.has(byte)))
                    .chain([viable(&Symbols::has_end)])
                    .collect(),
            );
            self.emit(op::SWITCH, 0, table);
            jumps = alternatives.iter().map(|_| self.emit(op::JUMP, 0, 0)).collect();
        }
        if self.is_plain && matches!(alternatives, [_, .., Node::Throw { .. }]) {
            self.emit(op::INSIST, 0, 0);
        }
        let mut exits = Vec::new();
        for (index, (alternative, first)) in alternatives.iter().zip(&firsts).enumerate() {
            if index + 1 == alternatives.len() {
                self.land(jumps.get(index).copied());
                self.node(alternative, context);
                break;
            }
            // An explanation knows an optional part by its choice point.
            let is_optional = self.is_plain && alternatives.last() == Some(&&Node::EMPTY);
            let has_tail_call = context.is_tail && !recursion::calls_of(alternative).is_empty();
            let is_decided = self.dispatches
                && (!is_optional || has_tail_call)
                && !first.viable().has_end()
                && !first.needs_choice_point(later[index]);
            let operation = if first.viable().meets(later[index]) { op::TEST } else { op::BRANCH };
            let mut failures = Vec::from_iter(if is_decided || !self.is_plain {
                self.test(operation, first.viable())
            } else {
                None
            });
            self.land(jumps.get(index).copied());
            failures.extend((!is_decided).then(|| self.emit(op::CHOICE, 0, is_optional.into())));
            self.node(alternative, if is_decided { context } else { FRAMED });
            exits.push(match is_decided {
                true if context.is_tail => self.emit(op::RETURN, 0, 0),
                true => self.emit(op::JUMP, 0, 0),
                false => self.emit(op::COMMIT, 0, 0),
            });
            self.land(failures);
        }
        if alternatives.is_empty() {
            self.emit(op::FAIL, 0, 0);
        }
        self.land(exits);
    }

    /// Whether `node` is white space, or a choice that has white space among its alternatives.
    /// Where it is optional, to list it as expected would be noise.
    fn is_blank(&self, node: &Node, depth: usize) -> bool {
        match node {
            Node::Class(set) => set.is_blank(),
            Node::Literal(text) => matches!(text.as_slice(), b" " | b"\t"),
            Node::Choice(alternatives) => {
                alternatives.iter().any(|alternative| self.is_blank(alternative, depth))
            }
            Node::Repeat(repeat) => self.is_blank(&repeat.body, depth),
            Node::Call(rule) => {
                depth < 3 && self.is_blank(&self.matcher.rules[*rule].body, depth + 1)
            }
            _ => false,
        }
    }

    fn repeat(&mut self, repeat: &Repeat, context: Context) {
        let Repeat { body, min, max, counted, stall, retraced, .. } = repeat;
        let is_blank = self.is_plain && self.is_blank(body, 0);
        let quiet = is_blank.then(|| Node::Named {
            name: String::new(),
            hides: quiet::START,
            body: Box::new(body.clone()),
        });
        let optional = quiet.as_ref().unwrap_or(body);
        let is_simple = !counted && *stall == stall::CONTINUE;
        let is_small = *retraced || (*min as usize).saturating_mul(body.size()) <= 8;
        if !(is_simple && is_small && max.is_none_or(|max| max - min <= 1)) {
            return self.counted(repeat, if *min == 0 { optional } else { body });
        }
        (0..*min).for_each(|_| self.node(body, FRAMED));
        let run = crate::optimise::as_class(body, self.matcher.bytes)
            .and_then(|set| Some((set.run_bytes(self.matcher.bytes)?, set)));
        match (max, run) {
            (Some(max), _) if max == min => {}
            (Some(_), _) => self.choice(&[optional, &Node::EMPTY], context),
            (None, Some((symbols, set))) => {
                let (offset, expected) = (
                    self.set(symbols),
                    if is_blank { String::new() } else { self.expectation(&set) },
                );
                self.emit_named(op::RUN, offset, &expected);
            }
            (None, None) => self.star(repeat, optional, context),
        }
    }

    /// Ends an iteration of `repeat`.
    fn lap(&mut self, repeat: &Repeat) {
        if self.is_plain && repeat.track.0 != 0 {
            self.emit(op::LAP, 0, repeat.track.0);
        }
    }

    /// The iterations of `repeat` after those that are needed.
    fn star(&mut self, repeat: &Repeat, body: &Node, context: Context) {
        let (first, retraced) = (self.facts.first(body), repeat.retraced);
        if repeat.min > 0 {
            self.lap(repeat);
        }
        let start = self.here();
        if retraced {
            self.emit(op::RETRACE, 0, 0);
        }
        let mut exits =
            Vec::from_iter(if self.is_plain { None } else { self.test(op::TEST, first.viable()) });
        if !exits.is_empty() && !first.needs_choice_point(context.follow) {
            self.node(body, Context { is_tail: false, follow: context.follow | first.viable() });
            self.emit(op::JUMP, start, 0);
        } else {
            exits.push(self.emit(op::CHOICE, 0, 1));
            self.node(body, FRAMED);
            self.lap(repeat);
            if exits.len() == 1 && !retraced {
                self.emit(op::LOOP, start + 1, 0)
            } else {
                self.emit(op::COMMIT, start, 0)
            };
        }
        self.land(exits);
    }

    fn counted(&mut self, repeat: &Repeat, body: &Node) {
        self.emit(op::COUNT, u32::from(repeat.counted), 0);
        let iterate = self.emit(op::ITERATE, 0, repeat.min);
        self.emit(repeat.stall, 0, repeat.max.unwrap_or(u32::MAX));
        self.node(body, FRAMED);
        self.lap(repeat);
        self.emit(op::AGAIN, iterate as u32, 0);
        self.land([iterate]);
        self.emit(op::COUNTED, u32::from(repeat.counted), 0);
    }

    fn tallied(&mut self, counted: &Counted) {
        counted.group.into_iter().for_each(|group| _ = self.emit(op::RECOUNT, 0, group));
        let is_skip = counted.is_skip(self.matcher.bytes);
        self.emit(op::TALLY, is_skip.into(), counted.least);
        if is_skip {
            return;
        }
        self.emit(op::COUNT, counted.is_logged.into(), 0);
        let iterate = self.emit(op::ITERATE, 0, 0);
        self.emit(if counted.least == 0 { stall::LIMIT } else { stall::CONTINUE }, 1, 0);
        self.node(&counted.body, FRAMED);
        self.emit(op::AGAIN, iterate as u32, 0);
        self.land([iterate]);
        self.emit(op::COUNTED, counted.is_logged.into(), 0);
        self.emit(op::COMMIT, self.here() + 1, 0);
    }

    fn look(&mut self, body: &Node, negated: bool, behind: Option<usize>) {
        let bytes = self.matcher.bytes;
        if negated
            && behind.is_none()
            && matches!(body, Node::Class(set) if set.complement(bytes).is_empty())
        {
            self.emit(op::AT_END, 0, 0);
            return;
        }
        let first = self.facts.first(body);
        let skip = if negated && behind.is_none() && !self.is_plain {
            self.test(op::TEST, first.viable())
        } else {
            None
        };
        if skip.is_some() && first.viable().is_within(first.sure) && !self.facts.may(body).abort {
            self.emit(op::FAIL, 0, 0);
            return self.land(skip);
        }
        let look = self.emit(op::LOOK, 0, 0);
        if let Some(count) = behind {
            self.emit(op::BACK, 0, count as u32);
            // Lookbehinds can nest, so only their sum is sure to be enough.
            self.out.code[1] += count as u64 * if bytes { 1 } else { 4 };
        }
        self.node(body, FRAMED);
        let looked = self.emit(op::LOOKED, 0, 0);
        let (refusal, success) = if negated { (looked, look) } else { (look, looked) };
        self.land([refusal]);
        self.emit(op::FAIL, 0, 0);
        self.land(skip.into_iter().chain([success]));
    }
}
