//! Works out what the users of a pattern see of it.

use crate::check::{Grammar, Nullable};
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::ir::builder::Builders;
use crate::ir::interface::{Entry, Interface};
use crate::ir::shape::Shape;
use crate::syntax::ast::Kind;

/// How many other patterns are asked, at compile time, whether they can match nothing.
const MOST_ASKED: usize = 16;

/// The interface of `grammar`. An item whose output only rustc could infer is refused.
pub fn describe(
    grammar: &Grammar,
    builders: Option<&Builders>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Interface {
    let fields = grammar.options.item_fields.as_ref();
    let (mut has_code, mut moves, mut constants) = (false, false, Vec::<&Code>::new());
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Capture(capture, _) => {
                has_code |= capture.code().is_some();
                moves |=
                    capture.code().and_then(Code::closure).is_some_and(|closure| closure.moves);
            }
            Kind::External(code) => {
                has_code = true;
                let is_constant =
                    code.is_path() && fields.is_some_and(|fields| !fields.contains(&code.text));
                if is_constant
                    && constants.len() < MOST_ASKED
                    && !constants.iter().any(|known| known.has_type_of(code))
                {
                    constants.push(code);
                }
            }
            _ => {}
        });
    }
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let entry = |(number, &index): (usize, &usize)| {
        let rule = &grammar.rules[index];
        let shape = builders.map(|builders| builders.entries[number].1.clone());
        let is_inferred = shape.as_ref().is_some_and(|shape| shape.any(&Shape::is_inferred));
        if is_sound && is_inferred && fields.is_some() && rule.declared.is_none() {
            let error = Diagnostic::error(
                rule.span,
                "this yields the result of an action or of another pattern, whose type a `grammar` item cannot infer",
            );
            diagnostics.push(error.help(match rule.name.as_str() {
                "" => "write the type after `as`".into(),
                name => format!("write `{name}: Type <- …`"),
            }));
        }
        Entry {
            name: rule.name.clone(),
            span: rule.span,
            docs: rule.attributes.docs.clone(),
            declared: rule.declared.clone(),
            shape,
            empty_if: empty_if(grammar, index, &constants),
        }
    };
    let entries = grammar.entries.iter().enumerate().map(entry).collect();
    let (bytes, docs) = (grammar.options.bytes, grammar.options.docs.clone());
    let (token_type, variants) =
        (grammar.options.token_type.clone(), grammar.options.variants.clone());
    Interface {
        entries,
        kinds: kinds(grammar, diagnostics),
        bytes,
        token_type,
        variants,
        docs,
        has_code,
        moves,
    }
}

/// See [`Interface::kinds`].
fn kinds(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<(String, String)> {
    let mut kinds = Vec::<(String, String)>::new();
    if grammar.options.item_fields.is_none() || !grammar.has_marks {
        return kinds;
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        let is_kind = rule.attributes.node || grammar.entries.contains(&index);
        if !is_kind || rule.name.is_empty() || kinds.iter().any(|kind| kind.0 == rule.name) {
            continue;
        }
        let words = rule.name.split('_').filter(|word| !word.is_empty());
        let variant: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
        let is_name = variant.starts_with(char::is_alphabetic) && variant != "Self";
        if is_name && kinds.iter().all(|kind| kind.1 != variant) {
            kinds.push((rule.name.clone(), variant));
        } else {
            let message =
                format!("`{}` cannot have a kind of its own named `{variant}`", rule.name);
            diagnostics.push(Diagnostic::error(rule.span, message).help("rename the rule"));
        }
    }
    kinds
}

/// See [`Entry::empty_if`]. Only `constants` are asked; the other patterns are taken to consume.
fn empty_if(grammar: &Grammar, rule: usize, constants: &[&Code]) -> Vec<Vec<Code>> {
    if grammar.nullable.rule(rule) {
        return vec![Vec::new()];
    }
    let is_empty_if = |can: &dyn Fn(&Code) -> bool| {
        let is_asked = |other: &Code| constants.iter().any(|code| code.has_type_of(other));
        Nullable::new(&grammar.rules, &grammar.graph, &|other| is_asked(other) && can(other))
            .rule(rule)
    };
    let each = constants.iter().copied().cloned();
    let enough = each.clone().filter(|code| is_empty_if(&|other| other.has_type_of(code)));
    let mut lists: Vec<Vec<Code>> = enough.map(|code| vec![code]).collect();
    if lists.is_empty() && constants.len() > 1 && is_empty_if(&|_| true) {
        let needed: Vec<Code> =
            each.filter(|code| !is_empty_if(&|other| !other.has_type_of(code))).collect();
        lists.extend((!needed.is_empty()).then_some(needed));
    }
    lists
}
