//! Emits a grammar as an item: a struct that implements `Pattern`, with its entry rules.
//!
//! A grammar that has errors still gets its struct and its methods, so that the code that uses them
//! gains no errors of its own.

use super::hooks::Hooks;
use super::{matcher, output, prelude, splice};
use crate::check::Grammar;
use crate::diagnostic::Diagnostic;
use crate::lower::typed::shape::Shape;
use crate::pipeline::{Compilation, Output};
use crate::syntax::ast::Code;
use crate::syntax::rust;
use std::collections::BTreeSet;
use std::fmt::Write;

/// What a grammar item says beside the grammar. Each string is Rust, and may hold markers.
#[derive(Clone, Debug, Default)]
pub struct Item {
    /// The struct's name.
    pub name: String,
    /// Its visibility.
    pub visibility: String,
    /// Its attributes, each on a line.
    pub attributes: String,
    /// Those include a doc comment.
    pub is_documented: bool,
    /// Those include a `derive`, which replaces the usual one.
    pub derives: bool,
    /// The attributes of the block that holds everything else, each on a line.
    pub block_attributes: String,
    /// The `use` items at the start of that block, each on a line.
    pub imports: String,
    /// The name and type of each field.
    pub fields: Vec<(Code, Code)>,
    /// The path of the `repeg` crate.
    pub crate_path: String,
}

const READER: &str = "__r: &mut __rt::Reader<'_, 'i>";
const POSITION: &str = "__st: &mut __rt::State<'_>, __at: __rt::usize";
/// What the evaluator of LPeg's values calls back into.
pub(super) const HOST: &str = "let __host: &dyn __rt::Host = &__rt::host(self);\n";
const NEVER: &str = "loop {}\n";

struct Writer<'a> {
    item: &'a Item,
    grammar: &'a Grammar,
    /// `None` if the grammar has errors.
    compiled: Option<(&'a Output, Hooks<'a>)>,
    /// The struct's lifetime parameters, with their brackets.
    generics: String,
    /// Makes the host and the fields visible to the user's code.
    bindings: String,
    /// The type of an output that is not known, because the grammar has errors.
    unknown: &'a str,
}

/// The items for a grammar. `unknown` is the type to give an output that errors have left unknown.
/// Mistakes that only an item can have are added to the compilation's diagnostics.
pub fn item(compilation: &mut Compilation, item: &Item, unknown: &str) -> String {
    check(compilation);
    let grammar = &compilation.grammar;
    let mut lifetimes: Vec<&str> = item
        .fields
        .iter()
        .flat_map(|field| rust::tokens(&field.1.text))
        .map(|token| token.1)
        .collect();
    lifetimes
        .retain(|token| token.starts_with('\'') && !token.ends_with('\'') && *token != "'static");
    let mut seen = BTreeSet::new();
    lifetimes.retain(|lifetime| seen.insert(*lifetime));
    let mut bindings = String::from(HOST);
    for (name, kind) in &item.fields {
        let borrow = if is_plainly_copy(kind) { "" } else { "&" };
        let _ = writeln!(bindings, "let {0} = {borrow}self.{0};\nlet _ = {0};", splice::user(name));
    }
    let compiled =
        compilation.output.as_ref().map(|output| (output, Hooks::new(grammar, output, false)));
    let generics =
        if lifetimes.is_empty() { String::new() } else { format!("<{}>", lifetimes.join(", ")) };
    let writer = Writer { item, grammar, compiled, generics, bindings, unknown };
    let module = writer.compiled.as_ref().map_or(String::new(), |(output, _)| {
        matcher::module(&output.matcher, &output.program, grammar.options.passes)
    });
    let entries: String = (1..grammar.entries.len()).map(|entry| writer.entry(entry)).collect();
    format!(
        "{}\n{}const _: () = {{\n{}{}{}{entries}{}}};\n",
        writer.declaration(),
        item.block_attributes,
        item.imports,
        prelude(&item.crate_path, &module),
        writer.pattern(),
        writer.methods()
    )
}

/// Whether a field's type is a shared reference or a primitive, which actions see as it is declared.
fn is_plainly_copy(kind: &Code) -> bool {
    let is_shared = kind.text.starts_with('&')
        && rust::tokens(&kind.text).take(3).all(|token| token.1 != "mut");
    is_shared || kind.text != "String" && Shape::Declared(kind.clone()).is_scalar()
}

fn check(compilation: &mut Compilation) {
    let Compilation { grammar, diagnostics, output } = compilation;
    let mut errors = Vec::new();
    for (entry, &rule) in grammar.entries.iter().enumerate() {
        let rule = &grammar.rules[rule];
        if entry > 0 && !splice::is_identifier(&rule.name) {
            errors.push(Diagnostic::error(
                rule.span,
                format!(
                    "`{}` cannot be the name of a function, so it cannot be an entry point",
                    rule.name
                ),
            ));
        }
        if output
            .as_ref()
            .is_some_and(|output| output::output_type(grammar, output, entry, &mut None).is_none())
        {
            let error = Diagnostic::error(
                rule.span,
                "this yields the result of an action or of another pattern, whose type a `grammar` item cannot infer",
            );
            errors.push(error.help(if rule.name.is_empty() {
                "write the type after `as`".into()
            } else {
                format!("write `{}: Type <- …`", rule.name)
            }));
        }
    }
    if !errors.is_empty() {
        *output = None;
        diagnostics.append(&mut errors);
        grammar.tidy(diagnostics);
    }
}

fn docs(lines: &[String], fallback: &str) -> String {
    let line = |line: &str| format!("#[doc = {}]\n", splice::string(line));
    if lines.is_empty() && !fallback.is_empty() {
        line(fallback)
    } else {
        lines.iter().map(|text| line(text)).collect()
    }
}

impl Writer<'_> {
    /// The start of an impl of `name` for the struct.
    fn implement(&self, name: &str) -> String {
        format!("impl{0} {name}{1}{0} {{\n", self.generics, self.item.name)
    }

    fn declaration(&self) -> String {
        let Item { name, visibility, attributes, fields, .. } = self.item;
        let fallback = if self.item.is_documented {
            ""
        } else {
            "A grammar. The methods of `repeg::Pattern` match it."
        };
        let head = format!("{}{attributes}", docs(&self.grammar.options.docs, fallback));
        if fields.is_empty() {
            let derive = "#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]\n";
            return format!(
                "{head}{}{visibility} struct {name};\n",
                if self.item.derives { "" } else { derive }
            );
        }
        let fields: String = fields
            .iter()
            .map(|(name, kind)| {
                format!(
                    "/// A value that the actions can use.\n{}: {},\n",
                    splice::user(name),
                    splice::user(kind)
                )
            })
            .collect();
        format!("{head}{visibility} struct {name}{} {{\n{fields}}}\n", self.generics)
    }

    fn output(&self, entry: usize) -> String {
        match (&self.compiled, &self.grammar.rules[self.grammar.entries[entry]].declared) {
            (Some((output, _)), _) => {
                output::output_type(self.grammar, output, entry, &mut None).unwrap_or_default()
            }
            (None, Some(declared)) => splice::output_type(declared),
            (None, None) => self.unknown.into(),
        }
    }

    fn empty_flag(&self, entry: usize) -> String {
        let is_constant = |code: &Code| {
            code.is_path() && self.item.fields.iter().all(|field| field.0.text != code.text)
        };
        self.compiled.as_ref().map_or("__rt::Flag<false>".into(), |(output, _)| {
            output::empty_flag(self.grammar, output, self.grammar.entries[entry], &is_constant)
        })
    }

    fn rule_number(&self, entry: usize) -> usize {
        self.compiled.as_ref().map_or(entry, |(output, _)| output.matcher.entries[entry])
    }

    /// The methods `attempt` and `search` of an entry point, with `suffix` after their names.
    fn matching(&self, entry: usize, suffix: &str) -> String {
        let method = |(name, result): (&str, &str)| {
            let body = match self.compiled {
                Some(_) => format!(
                    "__matcher::{name}{}::<__M>(&__rt::host(self), __st, __at)\n",
                    self.rule_number(entry)
                ),
                None => NEVER.into(),
            };
            format!(
                "#[inline]\nfn {name}{suffix}<__M: __rt::Mode>(&self, {POSITION}) -> {result} {{\n{body}}}\n\n"
            )
        };
        [("attempt", "__rt::usize"), ("search", "__rt::Option<(__rt::usize, __rt::usize)>")]
            .map(method)
            .concat()
    }

    fn building(&self, entry: usize, method: &str, output: &str) -> String {
        let body = self
            .compiled
            .as_ref()
            .map_or(NEVER.into(), |(_, hooks)| self.bindings.clone() + &hooks.build(entry));
        format!(
            "type {output}<'i> = {};\n\n#[inline]\nfn {method}<'i>(&self, {READER}) -> __rt::Result<{}, __rt::Error> {{\n{body}}}\n",
            self.output(entry),
            self.output(entry)
        )
    }

    fn pattern(&self) -> String {
        let mut code = self.implement("__rt::Engine for ");
        let mut program = NEVER;
        if let Some((output, hooks)) = &self.compiled {
            program = "__matcher::PROGRAM\n";
            let (typed, dynamic) =
                (output.builders.is_some(), matcher::is_dynamic(&output.matcher));
            let _ = writeln!(
                code,
                "const TYPED: __rt::bool = {typed};\nconst DYNAMIC: __rt::bool = {dynamic};\n"
            );
            if let Some(body) = hooks.hook() {
                let _ = writeln!(
                    code,
                    "fn hook<'i>(&self, __site: __rt::u32, {READER}) -> __rt::Result<(), __rt::Error> {{\n{}{body}}}\n",
                    self.bindings
                );
            }
            if let Some(body) = hooks.embed() {
                let _ = writeln!(
                    code,
                    "fn embed(&self, __site: __rt::u32, {POSITION}) -> __rt::usize {{\n{}{body}}}\n",
                    self.bindings
                );
            }
        }
        let _ = writeln!(
            code,
            "{}fn program(&self) -> __rt::Program<'_> {{\n{program}}}\n}}\n",
            self.matching(0, "")
        );
        let subject = splice::subject(self.grammar.options.bytes);
        let _ = writeln!(
            code,
            "{}type Subject = {subject};\n{}}}\n",
            self.implement("__rt::Pattern for "),
            self.building(0, "build", "Output")
        );
        let _ = writeln!(
            code,
            "{}type Empty = {};\n}}\n",
            self.implement("__rt::Consumes for "),
            self.empty_flag(0)
        );
        code
    }

    fn entry(&self, entry: usize) -> String {
        let (rule, number) =
            (&self.grammar.rules[self.grammar.entries[entry]], self.rule_number(entry));
        if !splice::is_identifier(&rule.name) {
            return String::new();
        }
        let (receiver, lifetime, value) = if self.item.fields.is_empty() {
            ("", "'static", "&Self")
        } else {
            ("&self", "'_", "self")
        };
        format!(
            "{}type Empty = {};\n{}\n{}}}\n\n{}{}pub const fn {}({receiver}) -> __rt::Entry<{lifetime}, Self, {number}> {{\n__rt::Entry({value})\n}}\n}}\n\n",
            self.implement(&format!("__rt::StartsAt<{number}> for ")),
            self.empty_flag(entry),
            self.building(entry, "build_rule", "Yields"),
            self.matching(entry, "_rule").trim_end_matches('\n').to_string() + "\n",
            self.implement(""),
            docs(
                &rule.attributes.docs,
                &format!("The pattern that starts at the rule `{}`.", rule.name)
            ),
            splice::at(rule.span, &splice::identifier(&rule.name)),
        )
    }

    /// The constructor, and the builders of the rules that declare a type.
    fn methods(&self) -> String {
        let mut code = String::new();
        if !self.item.fields.is_empty() {
            let each = |write: fn(String, String) -> String| {
                self.item
                    .fields
                    .iter()
                    .map(|(name, kind)| write(splice::user(name), splice::user(kind)))
                    .collect::<String>()
            };
            let (parameters, names) =
                (each(|name, kind| format!("{name}: {kind}, ")), each(|name, _| name + ", "));
            let _ = writeln!(
                code,
                "/// The grammar with these fields, which its actions can use.\n#[must_use]\npub const fn new({parameters}) -> Self {{\nSelf {{ {names} }}\n}}\n"
            );
        }
        if let Some((Output { builders: Some(builders), .. }, hooks)) = &self.compiled {
            for (index, builder) in builders.list.iter().enumerate() {
                let Some(declared) = &builder.declared else { continue };
                let inline = if builder.is_dispatch {
                    "cfg_attr(not(debug_assertions), inline(always))"
                } else {
                    "inline"
                };
                let (output, body) = (splice::user_type(declared), hooks.method(builders, index));
                let _ = writeln!(
                    code,
                    "#[{inline}]\nfn {}<'i>(&self, {READER}) -> __rt::Result<{output}, __rt::Error> {{\n{}{body}}}\n",
                    builder.name, self.bindings
                );
            }
        }
        if code.is_empty() {
            return code;
        }
        code = format!("{}{}\n}}\n", self.implement(""), code.trim_end());
        if !self.item.fields.is_empty() && !self.item.derives {
            let name = "::core::stringify!(".to_string() + &self.item.name + ")";
            let body = format!("__f.debug_struct({name}).finish_non_exhaustive()");
            let _ = writeln!(
                code,
                "\n{}fn fmt(&self, __f: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {{\n{body}\n}}\n}}",
                self.implement("__rt::fmt::Debug for ")
            );
        }
        code
    }
}
