//! What a pattern's type says about it: its output, and whether it can match nothing.

use super::splice;
use crate::check::{Grammar, Nullable};
use crate::ir::Site;
use crate::lower::typed::shape::Shape;
use crate::pipeline::Output;
use crate::syntax::ast::Code;

/// The type parameters of an expression's grammar: each a type that borrows from the subject, or
/// else one that rustc infers. An item has none.
pub type Parameters = Option<Vec<Option<Code>>>;

/// The type of `shape`. In an expression, each part that no item could name becomes a new type
/// parameter in `inferred`. In an item, a part that only rustc can work out makes the result `None`.
fn shape_type(shape: &Shape, subject: &str, inferred: &mut Parameters) -> Option<String> {
    Some(match shape {
        Shape::Text => format!("&'i {subject}"),
        Shape::Built => format!("__rt::Cow<'i, {subject}>"),
        Shape::Position => "__rt::usize".into(),
        Shape::Value => "__rt::Value<'i>".into(),
        Shape::Option { inner, .. } => {
            format!("__rt::Option<{}>", shape_type(inner, subject, inferred)?)
        }
        Shape::List(inner) => format!("__rt::Vec<{}>", shape_type(inner, subject, inferred)?),
        Shape::Tuple(parts) => format!(
            "({})",
            parts
                .iter()
                .map(|part| Some(shape_type(part, subject, inferred)? + ","))
                .collect::<Option<String>>()?
        ),
        Shape::Declared(code) if inferred.is_none() => splice::output_type(code),
        Shape::Declared(code) if code.borrows() => {
            let parameters = inferred.as_mut()?;
            parameters.push(Some(code.clone()));
            format!("<__T{} as __rt::Borrowing<'i>>::Type", parameters.len())
        }
        Shape::Declared(_) | Shape::Embedded | Shape::Opaque => {
            let parameters = inferred.as_mut()?;
            parameters.push(None);
            format!("__T{}", parameters.len())
        }
    })
}

/// The output of entry point number `entry`; see [`shape_type`] for `inferred`.
pub fn output_type(
    grammar: &Grammar,
    output: &Output,
    entry: usize,
    inferred: &mut Parameters,
) -> Option<String> {
    match (&output.builders, &grammar.rules[grammar.entries[entry]].declared) {
        (None, _) => Some("__rt::Values<'i>".into()),
        (_, Some(declared)) if inferred.is_none() => Some(splice::output_type(declared)),
        (Some(builders), _) => {
            shape_type(&builders.entries[entry].1, splice::subject(output.matcher.bytes), inferred)
        }
    }
}

/// The `Flag` that says whether `rule` can match nothing. It asks those of the patterns that it
/// calls for which `is_constant` holds, and takes it that the others cannot.
pub fn empty_flag(
    grammar: &Grammar,
    output: &Output,
    rule: usize,
    is_constant: &dyn Fn(&Code) -> bool,
) -> String {
    const MOST_ASKED: usize = 16;
    if grammar.nullable.rule(rule) {
        return "__rt::Flag<true>".into();
    }
    let patterns = output
        .matcher
        .sites
        .iter()
        .filter_map(|site| if let Site::Pattern(code, _) = site { Some(code) } else { None });
    let asked: Vec<&Code> = patterns.filter(|code| is_constant(code)).take(MOST_ASKED).collect();
    let is_empty_if = |codes: &[&Code]| {
        Nullable::new(&grammar.rules, &grammar.graph, &|other| {
            codes.iter().any(|code| code.text == other.text)
        })
        .rule(rule)
    };
    let question = |code: &&Code| {
        splice::at(code.span, &format!("__rt::may_be_empty(&{})", splice::pattern(code)))
    };
    let mut terms: Vec<String> =
        asked.iter().filter(|code| is_empty_if(&[code])).map(question).collect();
    if terms.is_empty() && asked.len() > 1 && is_empty_if(&asked) {
        let is_needed = |code: &&&Code| {
            !is_empty_if(
                &asked.iter().copied().filter(|other| other.text != code.text).collect::<Vec<_>>(),
            )
        };
        terms.extend(asked.iter().filter(is_needed).map(question).reduce(|a, b| a + " && " + &b));
    }
    if terms.is_empty() {
        "__rt::Flag<false>".into()
    } else {
        format!("__rt::Flag<{{ {} }}>", terms.join(" || "))
    }
}
