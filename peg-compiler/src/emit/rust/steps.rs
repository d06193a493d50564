//! Emits the nodes that never try anything twice: literals, classes, runs, calls and sequences.
//!
//! Each method writes statements that advance `p` or fail, and returns the symbols that can be next
//! afterwards, so that no byte is tested twice.

use super::constants::byte_pattern;
use super::literal::{byte_string, string};
use super::matcher::{Emitter, GIVE_UP, Place};
use crate::analyse::recursion;
use crate::ir::{Growth, Node, Repeat, Spacing};
use crate::optimise::Pass;
use crate::set::{CharSet, Form, Symbols};

pub(super) const NEXT: &str = "peek::<M>(s, st, p)";

/// A class of up to this many bytes, such as the digits, is taken to have runs of regular length.
const NARROW: usize = 12;
/// A class of at least this many bytes is taken to run up to a delimiter.
const WIDE: usize = 128;
/// The most entries that are logged at once.
const LARGEST_BATCH: usize = 8;
/// The most bytes that are checked as one stretch.
const LONGEST_STRETCH: usize = 40;

impl Emitter<'_> {
    pub(super) fn node(&mut self, node: &Node, place: Place<'_>) -> Symbols {
        let (fail, host) = (place.fail, self.host());
        let logging = |logs: bool| if logs { "M::LOG" } else { "false" };
        match node {
            Node::Literal(text) => match text.as_slice() {
                [] => return place.known,
                &[byte] => self.byte(Symbols::byte(byte), "p += 1;", place),
                _ => self.line(&format!(
                    "if !literal::<M>(s, st, p, {}) {{ {fail} }}\np += {};",
                    byte_string(text),
                    text.len()
                )),
            },
            Node::Class(set) => self.class(set, place),
            Node::Sequence(parts) => return self.sequence(parts, place),
            Node::Choice(alternatives) => self.choice(alternatives, place),
            Node::Repeat(repeat) => return self.repeat(repeat, place),
            Node::Counted(counted) => self.counted(counted, place),
            Node::Measure(how, body) => self.measure(*how, body, place),
            Node::Look { body, negated, behind } => {
                return self.look(body, *negated, *behind, place);
            }
            Node::Call(rule)
                if place.is_tail
                    && *rule == self.rule
                    && recursion::can_loop(&self.matcher.rules[*rule]) =>
            {
                self.loops_to_start = true;
                self.leave("continue 'rule");
            }
            Node::Call(rule) => self.call_rule(*rule, place),
            Node::Mark(tag) => {
                self.log(&mut vec![format!("({tag}, p)")]);
                return place.known;
            }
            Node::Guard(site) => {
                self.advance_by(&format!("{host}.check(Check::Guard, {site}, st, p, true)"), fail)
            }
            Node::Keywords(keywords) => {
                let find = if keywords.are_symbols { "symbol" } else { "keyword" };
                let (class, table) =
                    (self.constants.class(keywords.class), self.constants.keywords(keywords));
                self.line(&format!(
                    "let Some((end, tags)) = {find}::<M>(s, st, p, {class}, &{table}) else {{ {fail} }};"
                ));
                let entry = |(index, &is_last): (usize, &bool)| {
                    format!("(tags[{index}], {})", if is_last { "end" } else { "p" })
                };
                self.log(&mut Vec::from_iter(keywords.marks.iter().enumerate().map(entry)));
                self.line("p = end;");
            }
            Node::Hold(number) => {
                self.line(&format!("let kept{number} = p;"));
                return place.known;
            }
            Node::Test { site, from, logs } => self.advance_by(
                &format!(
                    "{host}.check(Check::Test(kept{from}), {site}, st, p, {})",
                    logging(*logs)
                ),
                fail,
            ),
            Node::Again(from) => self
                .advance_by(&format!("again::<M>(s, st, p, kept{from}, kept{})", from + 1), fail),
            Node::BackReference(group) => self.advance_by(
                &format!("{host}.check(Check::BackReference, {group}, st, p, true)"),
                fail,
            ),
            Node::Embed { site, logs } => self.advance_by(
                &format!("{host}.check(Check::Embedded, {site}, st, p, {})", logging(*logs)),
                fail,
            ),
            Node::Throw { label, recovery } => self
                .advance_by(&format!("st.throw({host}, {}, {recovery:?}, p)", string(label)), fail),
            Node::Outline(_) => return place.known,
            Node::Retreat(parts) => {
                let number = &self.label("")[1..];
                self.line(&format!("let held{number} = p;"));
                let known = self.node(&parts[0], Place::caught(fail, place.known));
                self.line(&format!("let skipped{number} = p;"));
                self.node(&parts[1], Place::caught(fail, known));
                self.line(&format!("if p == skipped{number} {{\n{GIVE_UP}p = held{number};\n}}"));
            }
            Node::Grow(growth) => self.grow(growth, fail),
            Node::Named { body, .. } => return self.node(body, place),
            Node::Trie(trie) => {
                let cells = format!("&[u8] = {}", byte_string(&trie.cells));
                let cells = self.constants.declare("static", "TRIE", cells);
                self.line(&format!(
                    "let Some(end) = trie::<M>(s, st, p, {cells}) else {{ {fail} }};\np = end;"
                ));
            }
            Node::Until(text) => {
                let needle = self.constants.needle(text);
                self.line(&format!("p = until(st, p, &{needle});"));
            }
        }
        Symbols::ALL
    }

    fn grow(&mut self, growth: &Growth, fail: &str) {
        let Growth { body, rule, cycle, is_pure } = growth;
        let (all, round) = (self.label("grow"), self.label("round"));
        self.backtracks |= self.may_hand_over(body);
        let may = self.facts.may(body);
        let groups = match () {
            () if may.call_out => "|_, _| FAIL",
            () if *is_pure || !may.refer_back => "|_, _| 0",
            () => "|st, at| cx.host.check(Check::VisibleGroups, 0, st, at, true)",
        };
        self.line(&format!(
            "p = match st.plant(({rule}, {cycle}), p, M::LOG, {groups}) {{\nSome(end) => end,\nNone => {all}: loop {{\nlet end = {round}: {{"
        ));
        self.node(body, Place::caught(&format!("break {round} FAIL"), Symbols::ALL));
        self.line(&format!(
            "p\n}};\n{GIVE_UP}if M::WATCH && st.step(if p == FAIL {{ 0 }} else {{ p }}) {{ return FAIL }}\nmatch st.grow(end) {{\nOk(end) => break {all} end,\nErr(start) => p = start,\n}}\n}},\n}};\nif p == FAIL {{ {fail} }}"
        ));
    }

    fn call_rule(&mut self, rule: usize, place: Place<'_>) {
        let node = &Node::Call(rule);
        self.calls.push(rule);
        let call = self.call(rule);
        let (acts, may) = (self.facts.first(node).acts, self.facts.may(node));
        // White space is mostly absent, and a test is cheaper than a call that finds that out.
        let is_optional = self.passes.has(Pass::Dispatch)
            && self.facts.cannot_fail(node)
            && (!may.log || self.matcher.rules[rule].manner.spacing == Spacing::Skipper)
            && acts.len() <= NARROW;
        let condition = is_optional.then(|| self.constants.condition(acts, NEXT));
        if let Some(condition) = &condition {
            self.line(&format!("if {condition} {{"));
        }
        if place.is_tail {
            self.line(&format!("p = {call};"));
        } else if self.facts.cannot_fail(node) && !self.may_abort(node) {
            self.line(&format!("p = {call};\nif M::WATCH && p == FAIL {{ return FAIL }}"));
        } else {
            self.advance_by(&call, place.fail);
        }
        if condition.is_some() {
            self.line("}");
        }
    }

    /// Whether a failure of `node` may be an error, which no choice may catch.
    pub(super) fn may_abort(&self, node: &Node) -> bool {
        self.facts.may(node).abort || self.may_hand_over(node)
    }

    /// Leaves by `exit`. The condition is there because rustc reports unreachable code even in
    /// what a macro generates, and an `allow` would clash with a user's `forbid`.
    pub(super) fn leave(&mut self, exit: &str) {
        self.line(&format!("if true {{ {exit} }}"));
    }

    fn advance_by(&mut self, call: &str, fail: &str) {
        self.line(&format!("p = {call};\nif p == FAIL {{ {fail} }}"));
    }

    /// Logs `entries`, if there are any, and clears them.
    fn log(&mut self, entries: &mut Vec<String>) {
        for batch in entries.chunks(LARGEST_BATCH) {
            self.line(&format!("if M::LOG {{ st.log.{}([{}]); }}", self.push, batch.join(", ")));
        }
        entries.clear();
    }

    /// Notes `position` for a mark that is logged later.
    fn defer(&mut self, tag: u32, position: &str, entries: &mut Vec<String>) {
        let name = &self.label("at")[1..];
        self.line(&format!("let {name} = {position};"));
        entries.push(format!("({tag}, {name})"));
    }

    /// Does `otherwise` unless the next symbol is in `set`.
    pub(super) fn require(&mut self, set: Symbols, known: Symbols, otherwise: &str) {
        if !known.is_within(set) {
            let statement = self.constants.require(set, NEXT, otherwise);
            self.out += &statement;
        }
    }

    fn byte(&mut self, set: Symbols, advance: &str, place: Place<'_>) {
        self.require(set, place.known, place.fail);
        self.line(advance);
    }

    fn class(&mut self, set: &CharSet, place: Place<'_>) {
        match set.form(self.matcher.bytes) {
            Form::Byte(symbols) => self.byte(symbols, "p += 1;", place),
            Form::Wide(symbols) => self.byte(symbols, "p = next_char(s, p);", place),
            Form::Decoded => {
                let table = (set.ranges().len() > 1).then(|| self.constants.characters(set));
                let test = match table.flatten() {
                    Some(table) => format!("member::<M>(s, st, p, &{table})"),
                    None => format!("character::<M>(s, st, p, {})", self.constants.ranges(set)),
                };
                let decode = format!("let Some(end) = {test} else {{ {} }};\np = end;", place.fail);
                if set.ascii().meets(place.known) {
                    let is_ascii = self.constants.condition(set.ascii(), NEXT);
                    self.line(&format!("if {is_ascii} {{\np += 1;\n}} else {{\n{decode}\n}}"));
                } else {
                    self.line(&decode);
                }
            }
        }
    }

    /// Emits `repeat` as a run, if it is one.
    pub(super) fn run(&mut self, repeat: &Repeat, place: Place<'_>) -> Option<Symbols> {
        let (Node::Class(class), None, false) = (&repeat.body, repeat.max, repeat.counted) else {
            return None;
        };
        let set = match class.form(self.matcher.bytes) {
            Form::Byte(set) => set,
            Form::Wide(set) if repeat.min <= 1 => set,
            _ => return None,
        };
        if repeat.min == 0 && !place.known.meets(set) {
            return Some(place.known);
        }
        let has_vectors = self.passes.has(Pass::Vectors);
        let is_regular = has_vectors && (set.len() <= NARROW || class.is_blank());
        let name = self.constants.class(set);
        if has_vectors
            && !is_regular
            && set.len() >= WIDE
            && set.ranges().len() <= 4
            && self.windows.is_some()
        {
            let window = self.label("window")[1..].to_string();
            self.line(&format!("let start = p;\np = window_run::<M>(s, st, p, {name}, {window});"));
            if repeat.min > 0 {
                self.line(&format!("if p - start < {} {{ {} }}", repeat.min, place.fail));
            }
            self.windows.iter_mut().for_each(|windows| windows.push(window.clone()));
            return Some(!set);
        }
        if has_vectors && self.is_small {
            self.line(&format!("let start = p;\np = short_run::<M>(s, st, p, {name});"));
            if repeat.min > 0 {
                self.line(&format!("if p - start < {} {{ {} }}", repeat.min, place.fail));
            }
            return Some(!set);
        }
        let scan = match (has_vectors, is_regular) {
            (false, _) => "scalar_run",
            (true, true) => "regular_run",
            (true, false) => "run",
        };
        let from = |start: &str| format!("p = {scan}::<M>(s, st, {start}, {name});");
        match repeat.min {
            0 | 1 if place.known.is_within(set) => self.line(&from("p + 1")),
            0 if is_regular => self.line(&from("p")),
            // An empty run is found sooner by one test than by a vector.
            0 => {
                self.line(&format!("if {name}.has({NEXT}) {{\n{}\n}}", from("p + 1")));
            }
            // Digits that must be there are seldom few, so they go straight to the vector.
            1 if is_regular && set.len() > 2 && !class.is_blank() => {
                self.byte(set, &format!("p = vector_run::<M, true>(s, st, p + 1, {name});"), place);
            }
            1 if is_regular => self.byte(set, &from("p + 1"), place),
            min => self.line(&format!(
                "let start = p;\n{}\nif p - start < {min} {{ {} }}",
                from("p"),
                place.fail
            )),
        }
        Some(!set)
    }

    /// Marks wait until a part uses the log, so that several are logged at once, or none on failure.
    fn sequence(&mut self, parts: &[Node], place: Place<'_>) -> Symbols {
        let follows = self.facts.follows(parts, place.follow);
        let (mut known, mut index, mut entries) = (place.known, 0, Vec::new());
        while let Some(part) = parts.get(index) {
            let is_tail = place.is_tail && index + 1 == parts.len();
            let here = Place { known, follow: follows[index], is_tail, ..place };
            index += if let Node::Mark(tag) = part {
                self.defer(*tag, "p", &mut entries);
                1
            } else if let Some(count) = self.stretch(&parts[index..], here, &mut entries) {
                known = Symbols::ALL;
                count
            } else if let Some((first, run)) = word(&parts[index..], self.matcher.bytes) {
                self.require(first, known, place.fail);
                known = self.node(run, Place { known: first, follow: follows[index + 1], ..here });
                2
            } else {
                let may = self.facts.may(part);
                let may_abort = may.abort && !matches!(part, Node::Test { .. });
                if may.log || may_abort || !recursion::calls_of(part).is_empty() {
                    self.log(&mut entries);
                }
                known = self.node(part, here);
                1
            };
        }
        self.log(&mut entries);
        known
    }

    /// The byte sets that `node` matches, one after another, if that is all that it does.
    pub(super) fn fixed(&self, node: &Node) -> Option<Vec<Symbols>> {
        match node {
            Node::Literal(text) if text.len() <= LONGEST_STRETCH => {
                Some(text.iter().copied().map(Symbols::byte).collect())
            }
            Node::Class(set) => match set.form(self.matcher.bytes) {
                Form::Byte(set) if !set.is_empty() => Some(vec![set]),
                _ => None,
            },
            Node::Repeat(repeat)
                if repeat.max == Some(repeat.min)
                    && !repeat.counted
                    && repeat.min as usize <= LONGEST_STRETCH =>
            {
                let sets = self.fixed(&repeat.body)?.repeat(repeat.min as usize);
                (sets.len() <= LONGEST_STRETCH).then_some(sets)
            }
            _ => None,
        }
    }

    /// Emits the first of `parts` under one bounds check, if they have a fixed length. Gives how many.
    pub(super) fn stretch(
        &mut self,
        parts: &[Node],
        place: Place<'_>,
        entries: &mut Vec<String>,
    ) -> Option<usize> {
        let (mut sets, mut marks, mut count) = (Vec::new(), Vec::new(), 0);
        for part in parts {
            match (part, self.fixed(part)) {
                (Node::Mark(tag), _) => marks.push((*tag, sets.len())),
                (_, Some(more)) if sets.len() + more.len() <= LONGEST_STRETCH => sets.extend(more),
                _ => break,
            }
            count += 1;
        }
        // A literal alone is compared a word at a time.
        if sets.len() < 3
            || sets.iter().all(|set| set.len() == 1)
            || !self.passes.has(Pass::Stretch)
        {
            return None;
        }
        // rustc checks an array pattern once for each combination of its alternatives.
        let is_range = |set: Symbols| set.ranges().len() == 1;
        let patterns: Vec<String> = sets
            .iter()
            .map(|&set| if is_range(set) { byte_pattern(set) } else { "_".into() })
            .collect();
        let all = Vec::from_iter(sets.iter().map(|set| set.to_byte_set()));
        let all = self.constants.byte_sets(&all);
        self.line(&format!(
            "let Some(bytes @ [{}]) = stretch::<M, {}>(s, st, p, {all}) else {{ {} }};",
            patterns.join(", "),
            sets.len(),
            place.fail
        ));
        for (index, &set) in sets.iter().enumerate().filter(|(_, set)| !is_range(**set)) {
            let statement =
                self.constants.require(set, &format!("Some(bytes[{index}])"), place.fail);
            self.out += &statement;
        }
        marks
            .into_iter()
            .for_each(|(tag, offset)| self.defer(tag, &format!("p + {offset}"), entries));
        self.line(&format!("p += {};", sets.len()));
        Some(count)
    }
}

/// If `parts` start with one byte and then a run that could have taken it, as a name does: the bytes
/// that the first can be, and the run. A vector then takes both, and no branch tells one letter from more.
fn word(parts: &[Node], bytes: bool) -> Option<(Symbols, &Node)> {
    let [Node::Class(first), run @ Node::Repeat(repeat), ..] = parts else { return None };
    let (Node::Class(rest), 0, None, false) =
        (&repeat.body, repeat.min, repeat.max, repeat.counted)
    else {
        return None;
    };
    let (Form::Byte(first), Form::Byte(rest)) = (first.form(bytes), rest.form(bytes)) else {
        return None;
    };
    (first.is_within(rest) && !first.is_empty() && rest.len() > NARROW).then_some((first, run))
}
