//! Emits a regular expression as Rust: its tables as constants, which the runtime's loops are
//! specialised to, and matching functions where it is a grammar too.

use super::constants::Constants;
use super::plan::length;
use super::splice::{self, byte_string, string};
use super::{Item, matcher, prelude};
use crate::emit::program::{self, Purpose};
use crate::ir::regex::Node;
use crate::optimise::{self, Passes};
use crate::regex::{Output, direct};
use crate::search::Landmark;
use repeg_runtime::__private::program::FORMAT;
use repeg_runtime::__private::regex::current::{Code, Compiled, Dfa, Rule, Set};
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
        matches!(output.plan.landmark, Landmark::Start)
            || direct::searches_in_linear_time(&output.root, output.options.bytes)
    };
    let (attempt, find) = match grammar {
        None => ("REGEX.attempt::<M>(st, at)", "REGEX.find::<M>(&PLAN, st, from)"),
        Some(_) if is_linear() => {
            (compiled.anchored, compiled.scanners) = (None, None);
            (DIRECT, "PLAN.search::<M>(st, from, attempt::<Searching<M>>)")
        }
        Some(_) if compiled.anchored.is_none() => (DIRECT, "REGEX.find::<M>(&PLAN, st, from)"),
        Some(_) => (
            DIRECT,
            "let found = REGEX.find_range::<M>(&PLAN, st, from)?;\nif M::LOG {\nattempt::<M>(st, found.0);\n}\nSome(found)",
        ),
    };
    let mut code = format!(
        "use self::regex::current::{{Anchor::*, Code, Compiled, Dfa, Op::*, Rule, Set}};\n\n\
         const _: () = require_format({FORMAT});\n\n\
         #[inline(always)]\npub fn attempt<M: Mode>(st: &mut State<'_>, at: usize) -> usize {{\n{attempt}\n}}\n\n\
         #[inline]\npub fn find<M: Mode>(st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {{\n{find}\n}}\n\n"
    );
    if let Some(grammar) = grammar {
        let _ = writeln!(code, "mod grammar {{\nuse super::*;\n\n{grammar}}}\n");
    }
    let mut constants = Constants::default();
    let (plan, tables) = (constants.plan(&output.plan), tables(&compiled, &mut constants));
    format!("{code}const PLAN: Plan = {plan};\n{}\n{tables}", constants.code)
}

const DIRECT: &str = "grammar::attempt0::<M>(&regex::NO_PROGRAM, st, at)";

fn automaton(dfa: Dfa<'_>, constants: &mut Constants) -> String {
    let Dfa { columns, end, table, starts, special, runs } = dfa;
    let row = |row: &[u16]| Vec::from_iter(row.iter().map(u16::to_string)).join(", ") + ",\n";
    let rows: String = table.chunks(end + 2).map(row).collect();
    let (columns, runs) = (byte_string(columns), constants.byte_sets(runs));
    format!("Dfa::new(\n{columns},\n{end},\n&[\n{rows}],\n{starts:?},\n{special},\n{runs},\n)")
}

fn tables(compiled: &Compiled<'_>, constants: &mut Constants) -> String {
    let mut automaton = |dfa| automaton(dfa, constants);
    let anchored =
        compiled.anchored.map_or("None".into(), |dfa| format!("Some({})", automaton(dfa)));
    let pair =
        |(forward, reverse)| format!("Some(({}, {}))", automaton(forward), automaton(reverse));
    let scanners = compiled.scanners.map_or("None".into(), pair);
    let Code { ops, sets, ranges, text, groups, bits, tested, is_budgeted, rule } = compiled.code;
    let ops: String = ops.iter().map(|op| format!("{op:?},\n")).collect();
    let set = |Set { bytes, ranges, text, accepts }: &Set| {
        format!("Set::new({}, {ranges:?}, {text:?}, {accepts}),\n", byte_string(bytes))
    };
    let (sets, text) = (sets.iter().map(set).collect::<String>(), string(text));
    format!(
        "const SETS: &[Set] = &[\n{sets}];\n\n\
         pub static REGEX: Compiled<'static> = Compiled::new(\n\
         Code::new(\n&[\n{ops}],\nSETS,\n&{ranges:?},\n{text},\n{groups},\nRule::{rule:?},\n)\n\
         .with_memo({bits}, &{tested:?}, {is_budgeted}),\n{anchored},\n{scanners},\n);\n"
    )
}
