//! Emits a regular expression as Rust: its tables as constants, which the runtime's loops are
//! specialised to, and matching functions where it is a grammar too.

use super::tree::Node;
use super::{Landmark, Output, direct};
use crate::emit::program::{self, Purpose};
use crate::emit::rust::constants::Constants;
use crate::emit::rust::splice::{self, byte_string, string};
use crate::emit::rust::{Item, matcher, prelude};
use crate::optimise::{self, Passes};
use repeg_runtime::__private::program::FORMAT;
use repeg_runtime::__private::regex::{Compiled, Dfa, Op, Rule};
use std::fmt::Write;

const DERIVE: &str = "#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]\n";
const POSITION: &str = "__st: &mut __rt::State<'_>, __at: __rt::usize";

/// An expression whose value is the pattern.
pub fn expression(output: &Output, crate_path: &str) -> String {
    format!(
        "{{\n{DERIVE}struct __Regex;\n{}__Regex\n}}",
        implementation(output, "__Regex", "", crate_path)
    )
}

/// A struct that is the pattern.
pub fn item(output: &Output, item: &Item) -> String {
    let Item { name, visibility, attributes, block_attributes, crate_path, .. } = item;
    let docs = if item.is_documented {
        ""
    } else {
        "/// A regular expression. The methods of `repeg::Pattern` match it.\n"
    };
    let derive = if item.derives { "" } else { DERIVE };
    format!(
        "{attributes}{docs}{derive}{visibility} struct {name};\n\n{block_attributes}const _: () = {{\n{}}};\n",
        implementation(output, name, "pub ", crate_path)
    )
}

fn implementation(output: &Output, name: &str, visibility: &str, crate_path: &str) -> String {
    let (groups, names) = (output.compiled().code.groups, string(&output.names));
    let named: Vec<(&str, usize)> =
        output.names.split(' ').zip(1..).filter(|name| !name.0.is_empty()).collect();
    let (subject, lookbehind) = (splice::subject(output.options.bytes), length(output.lookbehind));
    format!(
        "{prelude}impl __rt::Engine for {name} {{\nconst TYPED: __rt::bool = true;\n\n\
         fn program(&self) -> __rt::Program<'_> {{\n__rt::regex::NO_PROGRAM\n}}\n\n\
         #[inline]\nfn attempt<__M: __rt::Mode>(&self, {POSITION}) -> __rt::usize {{\n__matcher::attempt::<__M>(__st, __at)\n}}\n\n\
         #[inline]\nfn search<__M: __rt::Mode>(&self, {POSITION}) -> __rt::Option<(__rt::usize, __rt::usize)> {{\n__matcher::find::<__M>(__st, __at)\n}}\n\n\
         fn observe(&self, {POSITION}, __logs: __rt::bool) -> __rt::usize {{\n__matcher::REGEX.observe(__st, __at, __logs)\n}}\n\n\
         fn lookbehind(&self) -> __rt::usize {{\n{lookbehind}\n}}\n\n\
         fn has_group(&self, __group: __rt::Group<'_>) -> __rt::bool {{\n__rt::regex::Names::Static({names}).has(__group, {groups})\n}}\n\n\
         fn group<'i>(&self, __group: __rt::Group<'_>, __r: &mut __rt::Reader<'_, 'i>) -> __rt::Result<__rt::Option<__rt::Value<'i>>, __rt::Error> {{\n\
         __rt::Pattern::build(self, __r).map(|__groups| __rt::Some(__groups.inserted(__group)))\n}}\n}}\n\n\
         impl __rt::Pattern for {name} {{\ntype Subject = {subject};\ntype Output<'i> = __rt::regex::Groups<'i, {subject}>;\n\n\
         #[inline]\nfn build<'i>(&self, __r: &mut __rt::Reader<'_, 'i>) -> __rt::Result<Self::Output<'i>, __rt::Error> {{\n\
         __rt::Ok(__rt::regex::read_groups(__r, {groups}, __rt::regex::Names::Static({names})))\n}}\n}}\n\n\
         impl __rt::Consumes for {name} {{\ntype Empty = __rt::Flag<{empty}>;\n}}\n\n\
         impl {name} {{\n/// The number of groups, without group 0.\n#[must_use]\n{visibility}const fn group_count(&self) -> __rt::usize {{\n{groups}\n}}\n\n\
         /// The name and number of each named group, in order.\n\
         {visibility}fn names(&self) -> impl ::core::iter::Iterator<Item = (&'static __rt::str, __rt::usize)> + use<> {{\n\
         ::core::iter::IntoIterator::into_iter({named:?})\n}}\n}}\n",
        prelude = prelude(crate_path, &module(output)),
        empty = output.root.is_nullable(),
    )
}

fn length(length: usize) -> String {
    if length > u32::MAX as usize { "!0".into() } else { length.to_string() }
}

/// The functions of the grammar that means the same, if there is one.
fn grammar(output: &Output) -> Option<String> {
    let options = output.options;
    // Under Dao's rule, a loop may do better by stopping at a longer iteration.
    let loops_over_group = |node: &Node| {
        matches!(node, Node::Repeat { max: None | Some(2..), .. }) && node.has_groups()
    };
    let may_stop_early =
        output.compiled().code.rule == Rule::Heaviest && output.root.any(&loops_over_group);
    if options.backtrack || options.small || may_stop_early {
        return None;
    }
    let (plain, passes) = (direct::lower(&output.root, options.bytes)?, Passes::default());
    let program = program::assemble(&plain, Purpose::Plain);
    Some(matcher::module(&optimise::optimise(&plain, passes), &program, passes))
}

fn module(output: &Output) -> String {
    let (mut compiled, grammar) = (output.compiled(), grammar(output));
    let is_linear = || {
        output.starts.landmark == Landmark::Start
            || direct::searches_in_linear_time(&output.root, output.options.bytes)
    };
    let (attempt, find) = match grammar {
        None => ("REGEX.attempt::<M>(st, at)", "REGEX.search::<M>(&STARTS, st, from)"),
        Some(_) if is_linear() => {
            (compiled.anchored, compiled.scanners) = (None, None);
            (DIRECT, "STARTS.search::<M>(st, from, attempt::<Searching<M>>)")
        }
        Some(_) if compiled.anchored.is_none() => (DIRECT, "REGEX.search::<M>(&STARTS, st, from)"),
        Some(_) => (
            DIRECT,
            "let found = REGEX.locate::<M>(&STARTS, st, from)?;\nif M::LOG {\nattempt::<M>(st, found.0);\n}\nSome(found)",
        ),
    };
    let mut code = format!(
        "use self::regex::{{Anchor::*, Code, Compiled, Dfa, Landmark, Op::*, Rule, Set, Starts}};\n\n\
         const _: () = require_format({FORMAT});\n\n\
         #[inline(always)]\npub fn attempt<M: Mode>(st: &mut State<'_>, at: usize) -> usize {{\n{attempt}\n}}\n\n\
         #[inline]\npub fn find<M: Mode>(st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {{\n{find}\n}}\n\n"
    );
    if let Some(grammar) = grammar {
        let _ = writeln!(code, "mod grammar {{\nuse super::*;\n\n{grammar}}}\n");
    }
    code + &starts(output) + &tables(&compiled)
}

const DIRECT: &str = "grammar::attempt0::<M>(&regex::NO_PROGRAM, st, at)";

fn starts(output: &Output) -> String {
    let (starts, mut constants) = (&output.starts, Constants::default());
    let [skip, first] = [starts.skip, starts.first]
        .map(|set| set.map_or("None".into(), |set| format!("Some({})", constants.class(set))));
    let before: String = starts
        .before
        .iter()
        .map(|&(set, most)| format!("(Class::new(&{:?}), {}), ", set.ranges(), length(most)))
        .collect();
    let landmark = match &starts.landmark {
        Landmark::Inside(filter) => format!("Inside({})", constants.filter(filter)),
        Landmark::Around(filter, byte, offset) => {
            format!("Around({}, {byte}, {offset})", constants.filter(filter))
        }
        Landmark::Run(set, count) => format!("Run({}, {count})", constants.class(*set)),
        other => format!("{other:?}"),
    };
    let after: String =
        starts.after.iter().map(|set| format!("*{},\n", byte_string(&set.to_byte_set()))).collect();
    let (distance, is_dense) = (starts.distance, starts.is_dense());
    let prefix = constants.filter(&starts.prefix);
    format!(
        "const STARTS: Starts<'static> = Starts {{\nprefix: {prefix},\nskip: {skip},\nlandmark: Landmark::{landmark},\nbefore: &[{before}],\n\
         distance: {distance},\nafter: &[{after}],\nis_dense: {is_dense},\nfirst: {first},\n}};\n{}\n",
        constants.code
    )
}

fn tables(compiled: &Compiled<'_>) -> String {
    let automaton = |dfa: &Dfa<'_>| {
        let Dfa { columns, end, table, starts, special, runs } = *dfa;
        let rows: String = table
            .chunks(end + 2)
            .map(|row| format!("{row:?},\n").replace(['[', ']'], ""))
            .collect();
        let runs: String = runs.iter().map(|run| format!("*{},\n", byte_string(run))).collect();
        format!(
            "Dfa {{\ncolumns: {},\nend: {end},\ntable: &[\n{rows}],\nstarts: {starts:?},\nspecial: {special},\nruns: &[{runs}],\n}}",
            byte_string(columns)
        )
    };
    let anchored =
        compiled.anchored.map_or("None".into(), |dfa| format!("Some({})", automaton(&dfa)));
    let pair =
        |(forward, reverse)| format!("Some(({}, {}))", automaton(&forward), automaton(&reverse));
    let scanners = compiled.scanners.map_or("None".into(), pair);
    let code = &compiled.code;
    let ops: String = code.ops.iter().map(|op: &Op| format!("{op:?},\n")).collect();
    let mut sets = String::new();
    for set in code.sets {
        let (bytes, ranges, text, accepts) =
            (byte_string(&set.bytes), set.ranges, set.text, set.accepts);
        let _ = writeln!(
            sets,
            "Set {{ bytes: *{bytes}, ranges: {ranges:?}, text: {text:?}, accepts: {accepts} }},"
        );
    }
    format!(
        "pub static REGEX: Compiled<'static> = Compiled {{\ncode: Code {{\nops: &[\n{ops}],\nsets: &[\n{sets}],\nranges: &{:?},\ntext: {},\n\
         groups: {},\nbits: {},\ntested: &{:?},\nis_budgeted: {},\nrule: Rule::{:?},\n}},\nanchored: {anchored},\nscanners: {scanners},\n}};\n",
        code.ranges,
        string(code.text),
        code.groups,
        code.bits,
        code.tested,
        code.is_budgeted,
        code.rule
    )
}
