//! Emits the code that holds the user's own: the sites that the runtime calls back, and the
//! builders of a typed grammar.

use super::splice::{self, DECLARED};
use crate::check::Grammar;
use crate::graph::Graph;
use crate::ir::{Hint, Role, Site};
use crate::lower::typed::Builders;
use crate::pipeline::Output;
use crate::syntax::ast::Code;
use crate::syntax::rust;
use std::collections::BTreeSet;

const OUTCOMES: &str = "use __rt::{AnyOutcome as _, FlatOutcome as _, PlainOutcome as _};\n";

/// How a builder calls a branch of its own. If it calls one so, it calls every recursive one so.
const APART: &str = "__rt::apart(";

pub(super) struct Hooks<'c> {
    grammar: &'c Grammar,
    output: &'c Output,
    /// The code is in closures, where a builder cannot be a method.
    in_closures: bool,
    /// Each builder's rank: after those that it calls, apart from those that declare a type.
    ranks: Vec<usize>,
    /// Whether each builder counts the depth of recursion.
    guarded: Vec<bool>,
}

impl<'c> Hooks<'c> {
    pub fn new(grammar: &'c Grammar, output: &'c Output, in_closures: bool) -> Self {
        let list = output.builders.as_ref().map_or(&[][..], |builders| &builders.list);
        let calls = |all: bool| {
            list.iter()
                .map(|builder| {
                    builder
                        .calls
                        .iter()
                        .copied()
                        .filter(|&callee| all || list[callee].declared.is_none())
                        .collect()
                })
                .collect()
        };
        let mut ranks = vec![0; list.len()];
        Graph::new(calls(false))
            .order
            .into_iter()
            .enumerate()
            .for_each(|(rank, builder)| ranks[builder] = rank);
        Hooks { grammar, output, in_closures, ranks, guarded: Graph::new(calls(true)).closes_cycle }
    }

    fn subject(&self) -> &'static str {
        splice::subject(self.output.matcher.bytes)
    }

    /// The body of a function that builds the output of entry point number `entry`.
    pub fn build(&self, entry: usize) -> String {
        match &self.output.builders {
            // This keeps the evaluator out of the binary.
            None if self.output.matcher.descriptions.is_empty() => {
                "__rt::Ok(__rt::Values::new())\n".into()
            }
            None => "__r.values(__host)\n".into(),
            Some(builders) => self.run(builders, builders.entries[entry].0),
        }
    }

    /// Statements that run a builder from outside any other.
    fn run(&self, builders: &Builders, index: usize) -> String {
        let builder = &builders.list[index];
        match &builder.declared {
            Some(_) if !self.in_closures => format!("self.{}(__r)\n", builder.name),
            Some(_) if self.guarded[index] => {
                format!("{}{}.call(__r)\n", self.needs(builders, index), builder.name)
            }
            _ => self.method(builders, index),
        }
    }

    /// The body of the function that a builder is, with the closures that it needs.
    pub fn method(&self, builders: &Builders, index: usize) -> String {
        self.needs(builders, index) + &self.own_code(builders, index)
    }

    fn own_code(&self, builders: &Builders, index: usize) -> String {
        let [before, after] =
            if self.in_closures { ["", ".call(__r)"] } else { ["self.", "(__r)"] };
        let code =
            builders.list[index].code.replace(DECLARED[0], before).replace(DECLARED[1], after);
        if self.guarded[index] && code.contains(APART) {
            // Only its branches recurse, so its leaves need not count.
            code.replace(APART, "__rt::deeper(") + "__rt::Ok(__out)\n"
        } else if self.guarded[index] {
            format!("__r.enter()?;\n{code}__r.leave();\n__rt::Ok(__out)\n")
        } else {
            code + "__rt::Ok(__out)\n"
        }
    }

    /// Declares the closures that a builder calls, directly or not.
    fn needs(&self, builders: &Builders, root: usize) -> String {
        let list = &builders.list;
        let (mut needed, mut pending) = (BTreeSet::new(), list[root].calls.clone());
        while let Some(index) = pending.pop() {
            if (self.in_closures || list[index].declared.is_none())
                && needed.insert((list[index].declared.is_some(), self.ranks[index], index))
            {
                pending.extend(&list[index].calls);
            }
        }
        let mut code = String::new();
        for &(_, _, index) in &needed {
            if let Some(declared) = &list[index].declared {
                code += &format!(
                    "let {} = __rt::Slot::<{}>::new(__r.lifetime());\n",
                    list[index].name,
                    splice::user_type(declared)
                );
            }
        }
        for &(is_declared, _, index) in &needed {
            let (name, suffix) = (&list[index].name, if is_declared { "_code" } else { "" });
            code += &format!(
                "let {name}{suffix} = __rt::rule(__r.lifetime(), |__r| {{\n{}}});\n",
                self.own_code(builders, index)
            );
            if is_declared {
                code += &format!("{name}.set(&{name}_code);\n");
            }
        }
        code
    }

    /// The body of `Engine::hook`, if any site needs one.
    pub fn hook(&self) -> Option<String> {
        let arms: String = self
            .output
            .matcher
            .sites
            .iter()
            .enumerate()
            .filter_map(|(index, site)| Some(format!("{index} => {{\n{}}}\n", self.site(site)?)))
            .collect();
        (!arms.is_empty())
            .then(|| format!("{OUTCOMES}match __site {{\n{arms}_ => __rt::Ok(()),\n}}\n"))
    }

    fn site(&self, site: &Site) -> Option<String> {
        let put = |code: &Code, sink: &str| {
            splice::at(
                code.span,
                &format!("__rt::Outcome(__result).flattened().put_into(&mut {sink})"),
            ) + ";\n"
        };
        let code = match site {
            Site::Typed(builder) => {
                return Some(self.run(self.output.builders.as_ref()?, *builder));
            }
            Site::Pattern(_, false) => return None,
            Site::Pattern(code, true) => {
                let read = splice::at(
                    code.span,
                    &format!(
                        "__r.embedded_values::<{}, _, _>(&{})?",
                        self.subject(),
                        splice::pattern(code)
                    ),
                );
                format!("let __result = {read};\n{}", put(code, "__r.call().1"))
            }
            Site::Constant(code) => format!(
                "let __result = __rt::Some({});\n{}",
                splice::constant(code),
                put(code, "__r.call().1")
            ),
            Site::Function { code, role, hints } => {
                let call = self.call(code, *role == Role::Guard, hints);
                let start = format!("let (mut __values, mut __sink) = __r.call();\n{call}");
                match role {
                    Role::Plain => format!(
                        "{start}let __result = __rt::Some(__result);\n{}",
                        put(code, "__sink")
                    ),
                    Role::Fallible => format!(
                        "{start}let __result = __rt::Some({});\n{}",
                        splice::at(code.span, "__sink.checked(__result)?"),
                        put(code, "__sink")
                    ),
                    Role::Guard => format!(
                        "let mut __cursor = __r.cursor::<{}>();\n{start}let __result = {};\nlet __passed = __result.is_some();\n{}let __cursor = __rt::settled(__cursor);\n__r.decide(&__cursor, __passed);\n",
                        self.subject(),
                        splice::at(code.span, "__rt::Verdict::into_option(__result)"),
                        put(code, "__sink")
                    ),
                }
            }
        };
        Some(code + "__rt::Ok(())\n")
    }

    /// Statements that call an untyped pattern's function, and leave what it returns in `__result`.
    fn call(&self, function: &Code, is_guard: bool, hints: &[Option<Hint>]) -> String {
        let Some(closure) = rust::closure(function) else {
            let cursor = if is_guard { "&mut __cursor" } else { "()" };
            let call = format!(
                "__rt::invoke(&{}, {cursor}, __values, &__sink)?",
                splice::operand(function)
            );
            return format!("let __result = {};\n", splice::at(function.span, &call));
        };
        let (mut code, mut arguments) =
            (String::new(), Vec::from_iter(is_guard.then(|| "&mut __cursor".to_string())));
        for (index, (pattern, annotation)) in
            closure.parameters.iter().skip(arguments.len()).enumerate()
        {
            let wanted = match (annotation, hints.get(index).copied().flatten()) {
                (Some(annotation), _) => splice::user(annotation),
                (None, Some(Hint::Text)) => format!("&{}", self.subject()),
                (None, Some(Hint::Position)) => "__rt::usize".into(),
                (None, None) if pattern.text == "_" => "__rt::Option<__rt::Value<'_>>".into(),
                (None, None) => "__rt::Value<'_>".into(),
            };
            code += &format!(
                "let __value{index} = {};\n",
                splice::at(pattern.span, &format!("__values.take::<{wanted}>()?"))
            );
            arguments.push(format!("__value{index}"));
        }
        code + &format!("let __result = {};\n", splice::inline_closure(&closure, None, arguments))
    }

    /// The body of `Engine::embed`, if the pattern calls another.
    pub fn embed(&self) -> Option<String> {
        let mut arms = String::new();
        for (index, site) in self.output.matcher.sites.iter().enumerate() {
            let Site::Pattern(code, _) = site else { continue };
            arms += &format!("{index} => {{\nlet __pattern = &{};\n", splice::pattern(code));
            if self.grammar.must_consume.iter().any(|needed| needed.text == code.text) {
                arms += &(splice::at(code.span, "__st.consumes(__pattern)") + ";\n");
            }
            arms += &(splice::at(
                code.span,
                &format!("__rt::Embed::<{}, _>::matches(__pattern, __st, __at)", self.subject()),
            ) + "\n}\n");
        }
        (!arms.is_empty()).then(|| format!("match __site {{\n{arms}_ => __rt::FAIL,\n}}\n"))
    }
}
