//! Emits a regular expression as Rust: its tables as constants, which the runtime's loops are
//! specialised to, and matching functions where it is a grammar too.

use super::constants::Constants;
use super::literal::{byte_string, string};
use super::{Item, Target, matcher, position, prelude, subject};
use crate::emit::program::{self, Purpose};
use crate::ir::regex::Node;
use crate::optimise::{self, Passes};
use crate::regex::{Output, direct};
use crate::search::Landmark;
use crate::set::{CharSet, Form};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use repeg_runtime::__private::program::FORMAT;
use repeg_runtime::__private::regex::current::{Code, Compiled, Dfa, Rule, Set};
use std::fmt::Write;

/// An expression whose value is the pattern.
pub fn expression(target: &dyn Target, output: &Output, crate_path: &TokenStream) -> TokenStream {
    let own = Item { name: quote!(__Regex), crate_path: crate_path.clone(), ..Item::default() };
    let (head, implementation) =
        (own.head(&[], DOCS), implementation(target, output, &own, quote!()));
    quote!({ #head struct __Regex; #implementation __Regex })
}

/// A struct that is the pattern.
pub fn item(target: &dyn Target, output: &Output, item: &Item) -> TokenStream {
    let Item { name, visibility, block_attributes, .. } = item;
    let (head, implementation) =
        (item.head(&[], DOCS), implementation(target, output, item, quote!(pub)));
    quote!(#head #visibility struct #name; #block_attributes const _: () = { #implementation };)
}

const DOCS: &str = "A regular expression. The methods of `repeg::Pattern` match it.";

fn implementation(
    target: &dyn Target,
    output: &Output,
    item: &Item,
    visibility: TokenStream,
) -> TokenStream {
    let (name, prelude) = (&item.name, prelude(target, &item.crate_path, &module(output)));
    let (groups, names) = (Literal::usize_unsuffixed(output.compiled().code.groups), &output.names);
    let named = names.split(' ').zip(1_usize..).filter(|name| !name.0.is_empty());
    let named = named.map(|(name, number)| quote!((#name, #number)));
    let lookbehind = u32::try_from(output.lookbehind).map(Literal::u32_unsuffixed);
    let lookbehind = lookbehind.map_or(quote!(!0), |length| quote!(#length));
    let (subject, position, empty) =
        (subject(output.options.bytes), position(), output.root.is_nullable());
    quote! {
        #prelude
        impl __rt::Engine for #name {
            const TYPED: __rt::bool = true;
            fn program(&self) -> __rt::Program<'_> { __rt::regex::NO_PROGRAM }
            #[inline]
            fn attempt<__M: __rt::Mode>(&self, #position) -> __rt::usize { __matcher::attempt::<__M>(__st, __at) }
            #[inline]
            fn search<__M: __rt::Mode>(&self, #position) -> __rt::Option<(__rt::usize, __rt::usize)> {
                __matcher::find::<__M>(__st, __at)
            }
            fn observe(&self, #position, __logs: __rt::bool) -> __rt::usize {
                __matcher::REGEX.observe(__st, __at, __logs)
            }
            fn lookbehind(&self) -> __rt::usize { #lookbehind }
            fn has_group(&self, __group: __rt::Group<'_>) -> __rt::bool {
                __rt::regex::Names::Static(#names).has(__group, #groups)
            }
            fn group<'i>(
                &self, __group: __rt::Group<'_>, __r: &mut __rt::Reader<'_, 'i>
            ) -> __rt::Result<__rt::Option<__rt::Value<'i>>, __rt::Error> {
                __rt::Pattern::build(self, __r).map(|__groups| __rt::Some(__groups.inserted(__group)))
            }
        }
        impl __rt::Pattern for #name {
            type Subject = #subject;
            type Output<'i> = __rt::regex::Groups<'i, #subject>;
            #[inline]
            fn build<'i>(&self, __r: &mut __rt::Reader<'_, 'i>) -> __rt::Result<Self::Output<'i>, __rt::Error> {
                __rt::Ok(__rt::regex::read_groups(__r, #groups, __rt::regex::Names::Static(#names)))
            }
        }
        impl __rt::Consumes for #name {
            type Empty = __rt::Flag<#empty>;
        }
        impl #name {
            #[doc = "The number of groups, without group 0."]
            #[must_use]
            #visibility const fn group_count(&self) -> __rt::usize { #groups }
            #[doc = "The name and number of each named group, in order."]
            #visibility fn names(&self) -> impl ::core::iter::Iterator<Item = (&'static __rt::str, __rt::usize)> + use<> {
                ::core::iter::IntoIterator::into_iter([#(#named),*])
            }
        }
    }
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
    if options.small || may_stop_early {
        return None;
    }
    let (plain, passes) = (direct::lower(&output.root, options.bytes)?, Passes::default());
    let program = program::assemble(&plain, Purpose::Plain);
    let matcher = optimise::optimise(&plain, passes);
    Some(matcher::module(&crate::emit::Output {
        program,
        matcher,
        outline: None,
        builders: None,
        passes,
    }))
}

/// Whether a search would look up most characters outside ASCII in a long list of ranges. An
/// automaton needs one step for each.
fn searches_large_classes(output: &Output) -> bool {
    const MOST_RANGES: usize = 8;
    let is_large = |set: &CharSet| {
        set.form(output.options.bytes) == Form::Decoded && set.ranges().len() > MOST_RANGES
    };
    output.may_be_slow && output.root.any(&|node| matches!(node, Node::Set(set) if is_large(set)))
}

fn module(output: &Output) -> String {
    let (mut compiled, grammar) = (output.described(), grammar(output));
    let is_linear = || {
        matches!(output.plan.landmark, Landmark::Start)
            || direct::searches_in_linear_time(&output.root, output.options.bytes)
    };
    let is_direct =
        grammar.is_some() && is_linear() && !(output.is_regular && searches_large_classes(output));
    let has_groups = grammar.is_none() && compiled.code.groups > 0;
    let would_gain = has_groups || output.may_be_slow && compiled.scanners.is_none();
    // The lazy automaton is linked only where it is named.
    let lazy = if is_direct {
        ""
    } else if output.is_regular
        && (compiled.anchored.is_none() || would_gain && !output.options.small)
    {
        "static CACHES: Lazy = Lazy::new();\nstatic LAZY: Option<&Lazy> = Some(&CACHES);\n\n"
    } else {
        "const LAZY: Option<&Lazy> = None;\n\n"
    };
    let (attempt, find) = match grammar {
        None => ("REGEX.match_at::<M>(LAZY, st, at)", "REGEX.find::<M>(LAZY, &PLAN, st, from)"),
        Some(_) if is_direct => {
            (compiled.anchored, compiled.scanners) = (None, None);
            (DIRECT, "PLAN.search::<M>(st, from, attempt::<Searching<M>>)")
        }
        Some(_) if !output.is_regular => (DIRECT, "REGEX.find::<M>(LAZY, &PLAN, st, from)"),
        Some(_) => (
            DIRECT,
            "let found = REGEX.find_range::<M>(LAZY, &PLAN, st, from)?;\nif M::LOG {\nattempt::<M>(st, found.0);\n}\nSome(found)",
        ),
    };
    let find = match output.shortest {
        ..=1 => find.into(),
        least => {
            format!("if regex::is_too_short::<M>(st, from, {least}) {{\nreturn None;\n}}\n{find}")
        }
    };
    let mut code = format!(
        "use self::regex::current::{{Anchor::*, Code, Compiled, Dfa, Lazy, Op::*, Rule, Set}};\n\n\
         const _: () = require_format({FORMAT});\n\n\
         #[inline(always)]\npub fn attempt<M: Mode>(st: &mut State<'_>, at: usize) -> usize {{\n{attempt}\n}}\n\n\
         #[inline]\npub fn find<M: Mode>(st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {{\n{find}\n}}\n\n"
    );
    code += lazy;
    if let Some(grammar) = grammar {
        let _ = writeln!(code, "mod grammar {{\nuse super::*;\n\n{grammar}}}\n");
    }
    let mut constants = Constants::default();
    let (plan, tables) = (constants.plan(&output.plan), tables(&compiled, &mut constants));
    format!("{code}const PLAN: Plan = {plan};\n{}\n{tables}", constants.code)
}

const DIRECT: &str = "grammar::attempt0::<M, _>(&regex::NO_PROGRAM, st, at)";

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
