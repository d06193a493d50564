//! Calls of the user's functions in a typed grammar: actions, and the guards of `=>`.

use super::Current;
use super::shape::Shape;
use super::sink::Local;
use super::structure::always_throws;
use crate::check::plural;
use crate::check::properties::Properties;
use crate::diagnostic::Diagnostic;
use crate::emit::rust::splice;
use crate::ir::{Node, Site};
use crate::lower::Lowering;
use crate::syntax::ast::{Capture, Code, Expr, Kind};
use crate::syntax::rust;
use repeg_runtime::__private::program::{capture, flag};

/// How the runtime keeps a guard's value of this type until the output is built.
pub fn yield_kind(declared: &Code) -> &'static str {
    if declared.borrows() { "__rt::Borrowed" } else { "__rt::Owned" }
}

/// A function, and what its pattern has given it.
pub struct Action<'g> {
    pub function: &'g Code,
    pub values: Vec<Local>,
    /// Where the pattern starts, if the function may fail.
    pub start: Option<Local>,
}

/// The help for an action that may have been meant for a whole sequence.
pub const BINDS_TIGHTLY: &str =
    "an action applies only to the pattern just before it; group a longer one: `(a b) -> f`";

/// The help for a count of values that `%name` may have upset.
pub const EMBEDDED_YIELDS: &str =
    "`%name` yields one value, that pattern's output; `%name -> 0` drops it";

/// The guards that yield the value of a rule with this body, and the patterns around them. They are
/// the last guard of each alternative that would otherwise yield nothing.
pub fn way_to_guards(expr: &Expr, properties: &Properties) -> Vec<*const Expr> {
    let way = |part| way_to_guards(part, properties);
    let has_values = |part| properties.of(part).values;
    let mut found = match &expr.kind {
        Kind::Capture(Capture::MatchTime(_), _) => return vec![expr],
        Kind::Sequence(parts) if !has_values(expr) => {
            parts.iter().rev().map(way).find(|way| !way.is_empty()).unwrap_or_default()
        }
        Kind::Choice(alternatives) => {
            let ways = alternatives.iter().map(|part| {
                Some(way(part))
                    .filter(|way| !way.is_empty() || has_values(part) || always_throws(part))
            });
            ways.collect::<Option<Vec<_>>>().unwrap_or_default().concat()
        }
        _ => Vec::new(),
    };
    if !found.is_empty() {
        found.push(expr);
    }
    found
}

/// Whether `function` fails only by `?`, which leaves rustc no way to infer its error type.
fn leaves_error_open(function: &Code) -> bool {
    let has = |wanted| rust::tokens(&function.text).any(|token| token.1 == wanted);
    has("?") && has("Ok") && !has("Err")
}

/// Whether `function` is a tuple struct or a variant of the user's own. Unlike a function's, or
/// `Some`'s, its parameters are seldom generic, so text can be converted to them.
pub(super) fn is_constructor(function: &Code) -> bool {
    const GENERIC: [&str; 6] = ["Some", "Ok", "Err", "Borrowed", "Owned", "Reverse"];
    let name = function.text.rsplit("::").next().unwrap_or_default().trim();
    function.is_path() && name.starts_with(char::is_uppercase) && !GENERIC.contains(&name)
}

impl<'g> Lowering<'g> {
    /// The type of the rule, if a guard in `expr` yields its value.
    pub(super) fn yielded_in(&self, expr: &Expr) -> Option<Code> {
        let (declared, way) = self.state.current.yielding.as_ref()?;
        way.contains(&std::ptr::from_ref(expr)).then(|| declared.clone())
    }

    /// The expression for the result of `action`, which takes `previous` first if it accumulates.
    pub(super) fn perform(&mut self, action: &Action, previous: Option<&Local>) -> String {
        let Action { function, values, start } = action;
        let arguments = Vec::from_iter(previous.into_iter().chain(values).cloned());
        let source =
            previous.map_or("the pattern yields", |_| "the previous value and this pattern give");
        let Some(start) = start else { return self.apply(function, &arguments, source) };
        let result = leaves_error_open(function).then_some("__rt::Result<_, __rt::Cause>");
        let call = self.apply_returning(function, &arguments, source, result);
        let checked = splice::at(function.span, &format!("__r.checked({}, __result)?", start.name));
        format!("{{\nlet __result = {call};\n{checked}\n}}")
    }

    /// The expression that calls `function` with `arguments`. `source` says in words where those
    /// come from, for the error if there is the wrong number.
    pub(super) fn apply(&mut self, function: &Code, arguments: &[Local], source: &str) -> String {
        self.apply_returning(function, arguments, source, None)
    }

    /// As [`apply`](Self::apply), with the return type of a closure that states none.
    fn apply_returning(
        &mut self,
        function: &Code,
        arguments: &[Local],
        source: &str,
        result: Option<&str>,
    ) -> String {
        let Some(closure) = rust::closure(function) else {
            let pass = |argument: &Local| match is_constructor(function) {
                true => argument.converted(&Shape::Opaque),
                false => argument.placed(),
            };
            return splice::call(function, &Vec::from_iter(arguments.iter().map(pass)));
        };
        if closure.parameters.len() != arguments.len() {
            let (takes, given) = (plural(closure.parameters.len(), "value"), arguments.len());
            let shapes: Vec<String> =
                arguments.iter().map(|argument| argument.shape.describe()).collect();
            let error = Diagnostic::error(
                closure.head,
                format!("this closure takes {takes}, but {source} {given}"),
            );
            self.refuse(
                error
                    .help(match shapes.is_empty() {
                        true => "there are no values".into(),
                        false => format!("the values are: {}", shapes.join("; ")),
                    })
                    .help(
                        match arguments.iter().any(|argument| argument.shape == Shape::Embedded) {
                            true if given > closure.parameters.len() => EMBEDDED_YIELDS,
                            _ => BINDS_TIGHTLY,
                        },
                    ),
            );
        }
        // Text is converted for a parameter that says what it wants.
        let convert =
            |((_, annotation), argument): (&(Code, Option<Code>), &Local)| match annotation {
                Some(annotation) => argument.converted(&self.shape_of(annotation)),
                None => argument.placed(),
            };
        splice::inline_closure(
            &closure,
            result,
            closure.parameters.iter().zip(arguments).map(convert).collect(),
        )
    }

    /// Lowers `body => function`. It yields a value only if that has a `declared` type.
    pub(in crate::lower) fn typed_guard(
        &mut self,
        function: &Code,
        body: &'g Expr,
        declared: Option<&Code>,
    ) -> Node {
        self.matcher.flags |= flag::NEEDS_LOG | flag::EFFECTS;
        let current = Current { failed: self.state.current.failed, ..Current::default() };
        let (builder, body, _) = self.apart(current, |this, out| {
            let (subject, span) = (this.subject(), function.span);
            let (node, mut arguments) = this.values(body, out, None);
            if arguments.is_empty()
                && rust::closure(function).is_none_or(|closure| closure.parameters.len() != 1)
            {
                arguments.push(this.bind(
                    out,
                    Shape::Text,
                    body.span,
                    &format!("__r.guarded::<{subject}>()"),
                ));
            }
            *out += &format!("let mut __cursor = __r.cursor::<{subject}>();\n");
            let cursor = Shape::Declared(Code { text: "&mut Cursor".into(), span, stored: None });
            arguments.insert(0, this.bind(out, cursor, span, "&mut __cursor"));
            let call = this.apply(function, &arguments, "the cursor and the pattern's values make");
            let result = this.bind(out, Shape::Opaque, span, &call).placed();
            let decide = declared.map_or("decide".into(), |declared| {
                format!(
                    "decide_with::<_, {}, {}>",
                    yield_kind(declared),
                    splice::user_type(declared)
                )
            });
            *out += &(splice::at(span, &format!("__r.{decide}(&__cursor, {result})")) + ";\n");
            *out += "let __out = ();\n";
            node
        });
        let builder = self.add_builder("guard", builder);
        let site = self.site(Site::Typed(builder));
        Node::Sequence(vec![self.open(capture::TYPED_MATCH_TIME, 0), body, Node::Guard(site)])
    }
}
