//! Emits the module that matches: a function for each rule, the entry points, and the program.

use super::Target;
use super::constants::Constants;
use super::literal::{byte_string, string};
use crate::analyse::{Facts, recursion};
use crate::emit::Output;
use crate::emit::program::Assembled;
use crate::ir::{Matcher, Memory, Node, Spacing};
use crate::optimise::{self, Passes};
use crate::search;
use crate::set::Symbols;
use repeg_runtime::__private::log::INLINE;
use repeg_runtime::__private::program::{FORMAT, flag};
use std::collections::HashMap;
use std::fmt::Write;

/// Leaves a function that does not match.
const FAILURE: &str = "break 'fail";
/// The most runs of a pattern that is made for short subjects.
const MOST_SHORT_RUNS: usize = 12;
/// Counts a call.
const STEP: &str = "if M::WATCH && st.step(p) { break 'fail }\n";
/// Stands wherever `p` goes back, so that laps know how far the match has looked.
pub(super) const GIVE_UP: &str = "if M::WATCH { st.give_up(p); }\n";

/// Where a node stands in its function.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// The expression that leaves on failure. Whoever catches it restores `p` and the log.
    pub fail: &'a str,
    /// The next symbol is one of these.
    pub known: Symbols,
    /// Outside these symbols, what comes after the node would only `fail`.
    pub follow: Symbols,
    /// Nothing of the rule is left to do after the node.
    pub is_tail: bool,
}

impl Place<'_> {
    /// The place of a node whose failure is caught by `fail`.
    pub fn caught(fail: &str, known: Symbols) -> Place<'_> {
        Place { fail, known, follow: Symbols::ALL, is_tail: false }
    }
}

pub(super) struct Emitter<'m> {
    pub matcher: &'m Matcher,
    pub facts: Facts,
    pub passes: Passes,
    pub constants: Constants,
    /// The body of the function that is being written.
    pub out: String,
    pub rule: usize,
    /// The rules that it calls.
    pub calls: Vec<usize>,
    pub loops_to_start: bool,
    /// The windows of the innermost loop, if it is one that may have any.
    pub windows: Option<Vec<String>>,
    /// How many loops it has so far.
    pub loops: usize,
    labels: usize,
    names: Vec<String>,
    /// For each rule, whether a call of it may end in a hand-over to the machine.
    may_hand_over: Vec<bool>,
    /// A failure after such a call is caught somewhere, so work could be repeated.
    pub backtracks: bool,
    /// The functions take a `Context`.
    has_context: bool,
    /// It logs little, does not recurse, and has no loops but runs. Its subjects tend to be short.
    pub is_small: bool,
    /// The method that adds to the log, and the one that cuts it short.
    pub push: &'static str,
    pub truncate: &'static str,
}

/// The ways into a module.
#[derive(Clone, Copy, PartialEq)]
enum Entries {
    /// Attempts and searches.
    All,
    /// The same, where an attempt that is to make a tree goes on to the module `outline`.
    WithOutline,
    /// Those attempts.
    Outline,
}

/// What other code names of the module for `matcher`, without the work.
fn stand_in(matcher: &Matcher) -> String {
    let mut code =
        "pub static PROGRAM: Program<'static> = loop {};\npub static LAYOUTS: &[u32] = &[];\n"
            .to_string();
    for rule in std::collections::BTreeSet::from_iter(&matcher.entries) {
        for (name, result) in [("attempt", "usize"), ("search", "Option<(usize, usize)>")] {
            let _ = writeln!(
                code,
                "pub fn {name}{rule}<M: Mode, H: Host>(_: &H, _: &mut State<'_>, _: usize) -> {result} {{ loop {{}} }}"
            );
        }
    }
    code
}

/// The module is most of an expansion, and an editor has no use for it.
pub fn module_for(target: &dyn Target, output: &Output) -> String {
    if target.is_editor() { stand_in(&output.matcher) } else { module(output) }
}

/// The items of the module for `output`.
pub fn module(output: &Output) -> String {
    let Output { matcher, outline, program, passes, .. } = output;
    let entries = if outline.is_some() { Entries::WithOutline } else { Entries::All };
    let mut code = functions(matcher, *passes, entries);
    if let Some(outline) = outline {
        let functions = functions(outline, *passes, Entries::Outline);
        let _ = writeln!(
            code,
            "/// The same grammar, logging the nodes of a tree.\nmod outline {{\nuse super::*;\n\n{functions}}}\n"
        );
    }
    if let Some(builders) = output.builders.as_ref().filter(|it| !it.layouts.is_empty()) {
        let (about, words) = ("Which entries the items of lists have", &builders.layouts);
        let _ = writeln!(code, "/// {about}.\npub static LAYOUTS: &[u32] = &{words:?};\n");
    }
    code + &program_item(program)
}

/// The functions of `matcher`, and their constants.
fn functions(matcher: &Matcher, passes: Passes, entries: Entries) -> String {
    let searched = (matcher, &Facts::new(matcher));
    let matcher = &optimise::for_rust(matcher, passes);
    let facts = Facts::new(matcher);
    let rules = &matcher.rules;
    let calls: Vec<_> = rules.iter().map(|rule| recursion::calls_of(&rule.body)).collect();
    let mut guarded = recursion::guarded(calls.clone(), matcher);
    guarded
        .iter_mut()
        .zip(rules)
        .for_each(|(guarded, rule)| *guarded |= rule.memory != Memory::None);
    let is_live = crate::graph::Graph::new(calls).reachable(matcher.entries.iter().copied());
    let live: Vec<usize> = (0..rules.len()).filter(|&rule| is_live[rule]).collect();
    let (mut marks, mut loops, mut uses) = (0, 0, HashMap::new());
    for &rule in &live {
        rules[rule].body.visit(&mut |node| match node {
            Node::Mark(_) => marks += 1,
            Node::Keywords(keywords) => marks += keywords.marks.len(),
            Node::Repeat(_) | Node::Counted(_) if facts.may(node).log => marks += INLINE,
            _ => {}
        });
        rules[rule].body.visit(&mut |node| {
            loops += match node {
                Node::Repeat(repeat) if matches!(repeat.body, Node::Class(_)) => 1,
                Node::Repeat(repeat) if repeat.max.is_none() => MOST_SHORT_RUNS + 1,
                _ => 0,
            }
        });
        *uses.entry(rules[rule].name.as_str()).or_insert(0) += 1;
    }
    let name = |index: usize| match rules[index].name.as_str() {
        "" => format!("pattern{index}"),
        name if uses.get(name) == Some(&1) => format!("match_{name}"),
        name => format!("match{index}_{name}"),
    };
    let recalled: Vec<usize> =
        live.iter().copied().filter(|&rule| rules[rule].memory == Memory::Last).collect();
    let is_dynamic = is_dynamic(matcher);
    let mut emitter = Emitter {
        matcher,
        passes,
        constants: Constants::default(),
        out: String::new(),
        rule: 0,
        calls: Vec::new(),
        loops_to_start: false,
        windows: None,
        loops: 0,
        labels: 0,
        names: (0..rules.len()).map(name).collect(),
        may_hand_over: facts.graph.reaching(&guarded),
        backtracks: false,
        has_context: is_dynamic || !recalled.is_empty(),
        is_small: loops <= MOST_SHORT_RUNS && !guarded.contains(&true),
        push: if marks <= INLINE && !guarded.contains(&true) { "extend_short" } else { "extend" },
        truncate: if is_dynamic || matcher.flags & flag::BACK_CAPTURES != 0 {
            "rewind"
        } else {
            "truncate"
        },
        facts,
    };

    let mut real_calls = vec![Vec::new(); rules.len()];
    let bodies: Vec<String> =
        live.iter().map(|&rule| emitter.body(rule, &mut real_calls[rule])).collect();
    let guarded = recursion::guarded(real_calls, matcher);
    let guards = guarded.iter().filter(|&&guarded| guarded).count();
    let mut code = String::new();
    for (position, &entry) in matcher.entries.iter().enumerate() {
        if !matcher.entries[..position].contains(&entry) {
            code += &emitter.entry(entry, recalled.len(), entries, searched);
        }
    }
    for (&rule, body) in live.iter().zip(bodies) {
        code += &emitter.function(
            rule,
            &body,
            guarded[rule].then_some(guards),
            recalled.binary_search(&rule).unwrap_or(0),
        );
    }
    if emitter.has_context {
        let _ = writeln!(
            code,
            "struct Context<'h, H> {{\nrecalls: [Recall; {}],\nhost: &'h H,\n}}\n",
            recalled.len()
        );
    }
    format!("{code}{}\n", emitter.constants.code)
}

/// Whether matching calls back into the pattern's own value.
pub fn is_dynamic(matcher: &Matcher) -> bool {
    matcher.flags & (flag::NEEDS_LOG | flag::EFFECTS) != 0
}

fn program_item(program: &Assembled) -> String {
    let mut code = format!("const _: () = require_format({FORMAT});\n\n");
    code += "/// The same grammar for the machine, which explains failures and takes over in deep recursion.\n";
    code += "pub static PROGRAM: Program<'static> = Program::new(\n&[\n";
    for words in program.code.chunks(6) {
        words.iter().for_each(|word| _ = write!(code, "{word:#x}, "));
        code.pop();
        code.push('\n');
    }
    code + &format!("],\n{},\n{},\n);\n", byte_string(&program.data), string(&program.text))
}

impl Emitter<'_> {
    /// A label that no other in the function has.
    pub fn label(&mut self, stem: &str) -> String {
        self.labels += 1;
        format!("'{stem}{}", self.labels)
    }

    pub fn line(&mut self, line: &str) {
        self.out += line;
        self.out.push('\n');
    }

    pub fn host(&self) -> &'static str {
        if self.has_context { "cx.host" } else { "&PROGRAM" }
    }

    /// Whether a call in `node` may end in a hand-over to the machine.
    pub fn may_hand_over(&self, node: &Node) -> bool {
        node.callee().is_some_and(|rule| self.may_hand_over[rule])
            || node.children().iter().any(|child| self.may_hand_over(child))
    }

    /// A call of `function`, which matches `rule`. One that never logs is shared by all modes.
    fn call_as(&self, function: &str, rule: usize, mode: &str) -> String {
        let silent = if self.facts.may(&Node::Call(rule)).log { "" } else { "::Silent" };
        let mode = if silent.is_empty() { mode } else { "M" };
        format!(
            "{function}::<{mode}{silent}>(s, st, {}p)",
            if self.has_context { "cx, " } else { "" }
        )
    }

    pub fn call(&self, rule: usize) -> String {
        self.call_as(&self.names[rule], rule, "M")
    }

    fn body(&mut self, rule: usize, calls: &mut Vec<usize>) -> String {
        (self.rule, self.loops, self.labels, self.loops_to_start) = (rule, 0, 0, false);
        self.node(
            &self.matcher.rules[rule].body,
            Place { is_tail: true, ..Place::caught(FAILURE, Symbols::ALL) },
        );
        *calls = std::mem::take(&mut self.calls);
        let body = format!("{STEP}{}return p;\n", std::mem::take(&mut self.out));
        let body = if self.loops_to_start { format!("'rule: loop {{\n{body}}}\n") } else { body };
        format!("'fail: {{\n{body}}}\n{GIVE_UP}FAIL\n")
    }

    /// The function of `rule`. If it checks the stack, `guards` is the number of those that do.
    fn function(&self, rule: usize, body: &str, guards: Option<usize>, recall: usize) -> String {
        let (name, host) = (&self.names[rule], self.host());
        let context = if self.has_context { "cx: &mut Context<'_, impl Host>, " } else { "" };
        let head = |name: &str| {
            format!(
                "fn {name}<M: Mode>(s: &[u8], st: &mut State<'_>, {context}mut p: usize) -> usize {{\n"
            )
        };
        let guard = guards.map_or(String::new(), |guards| {
            let test = if self.backtracks {
                format!("is_deep_or_repeating(p, {guards})")
            } else {
                "is_deep()".into()
            };
            format!("if st.{test} {{\nreturn st.hand_over({host}, {rule}, p, M::LOG);\n}}\n")
        });
        let (mut code, mut name) = (String::new(), name.clone());
        // Each wrapper is a function that calls the next, whose name has a prefix.
        let mut wrap = |prefix: &str, mode: &str, before: &str, after: &str| {
            let inner = format!("{prefix}_{name}");
            let call = self.call_as(&inner, rule, mode);
            let _ =
                writeln!(code, "{}{before}\nlet end = {call};\n{after}\nend\n}}\n", head(&name));
            name = inner;
        };
        let written = &self.matcher.rules[rule];
        let memory = match written.memory {
            Memory::None => None,
            Memory::Last => Some((
                format!("recalled(&cx.recalls[{recall}], p, M::LOG)"),
                format!("cx.recalls[{recall}] = st.remember(call, M::LOG, end);"),
            )),
            Memory::All => Some((
                format!("memoised({host}, {rule}, p, M::LOG)"),
                format!("st.memoise({host}, {rule}, call, M::LOG, end);"),
            )),
        };
        if let Some((lookup, store)) = memory {
            let before = format!(
                "if let Some(end) = st.{lookup} {{\nreturn end;\n}}\nlet call = (p, st.log.mark());"
            );
            wrap("afresh", "M", &before, &store);
        }
        // Recognition logs only while something may read the entries, so its memory stays constant.
        let is_outermost = !written.refers_out || self.matcher.entries.contains(&rule);
        if self.matcher.flags & flag::NEEDS_LOG != 0
            && is_outermost
            && self.matcher.reads_log(&written.body)
        {
            wrap(
                "logged",
                "M::Logged",
                "let mark = st.log.mark();",
                "if !M::LOG { st.log.rewind(mark); }",
            );
        }
        let inline = if self.is_small { "#[inline]\n" } else { "" };
        format!("{code}{inline}{}{guard}{body}}}\n\n", head(&name))
    }

    /// The functions that match at one place, and that search, starting from `rule`. The search is
    /// planned for `searched`, whose keywords are still literals.
    fn entry(
        &mut self,
        rule: usize,
        recalls: usize,
        entries: Entries,
        searched: (&Matcher, &Facts),
    ) -> String {
        let (flags, call, mut setup) = (self.matcher.flags, self.call(rule), String::new());
        if entries == Entries::WithOutline {
            let _ = writeln!(
                setup,
                "if M::TREE {{\nreturn outline::attempt{rule}::<M, _>(host, st, p);\n}}"
            );
        }
        setup += if flags & flag::BACK_CAPTURES == 0 { "" } else { "st.forbid_links();\n" };
        setup += if flags & flag::STRUCTURED == 0 { "" } else { "st.expect_structure();\n" };
        setup += if flags & flag::BINARY == 0 { "" } else { "st.expect_binary();\n" };
        if self.has_context {
            let host = if is_dynamic(self.matcher) { "host" } else { "host: &PROGRAM" };
            let _ = writeln!(
                setup,
                "let cx = &mut Context {{ {host}, recalls: [Recall::NONE; {recalls}] }};"
            );
        }
        let attempt = format!(
            "#[inline(always)]\npub fn attempt{rule}<M: Mode, H: Host>(host: &H, st: &mut State<'_>, p: usize) -> usize {{\n{setup}let s = st.subject();\n{call}\n}}\n\n"
        );
        if entries == Entries::Outline
            || self.matcher.rules[rule].manner.spacing == Spacing::Skipper
        {
            return attempt;
        }
        let plan = search::grammar::plan(searched.0, searched.1, rule, self.passes);
        let (has_landmark, plan) = (plan.retraces, self.constants.plan(&plan));
        let search = match self.matcher.skip_before(rule) {
            Some(skip) => format!(
                "{plan}.skipping::<M>(st, from, |st, p| attempt{skip}::<M::Silent, _>(host, st, p)"
            ),
            None if has_landmark => format!("{plan}.search::<M>(st, from"),
            None => format!("search::<M>(st, from, {plan}"),
        };
        format!(
            "{attempt}#[inline]\npub fn search{rule}<M: Mode, H: Host>(host: &H, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {{\n\
             {search}, |st, p| attempt{rule}::<Searching<M>, _>(host, st, p))\n}}\n\n"
        )
    }
}
