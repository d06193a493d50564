//! Calls of the user's functions in a typed grammar: actions, and the guards of `=>`.

use super::Current;
use super::shape::Shape;
use super::sink::Local;
use crate::check::plural;
use crate::diagnostic::Diagnostic;
use crate::emit::rust::splice;
use crate::lower::Lowering;
use crate::lower::ir::{Node, Site};
use crate::syntax::ast::{Code, Expr};
use crate::syntax::rust;
use repeg_runtime::__private::program::{capture, flag};

/// How the runtime keeps a guard's value of this type until the output is built.
pub fn yield_kind(declared: &Code) -> &'static str {
    if declared.borrows() { "__rt::Borrowed" } else { "__rt::Owned" }
}

impl<'g> Lowering<'g> {
    /// The expression that calls `function` with `arguments`. `source` says in words where those
    /// come from, for the error if there is the wrong number.
    pub(super) fn apply(&mut self, function: &Code, arguments: &[Local], source: &str) -> String {
        let Some(closure) = rust::closure(function) else {
            return splice::call(
                function,
                &arguments.iter().map(Local::placed).collect::<Vec<_>>(),
            );
        };
        if closure.parameters.len() != arguments.len() {
            let (takes, given) = (plural(closure.parameters.len(), "value"), arguments.len());
            let shapes: Vec<String> =
                arguments.iter().map(|argument| argument.shape.describe()).collect();
            let error = Diagnostic::error(
                closure.head,
                format!("this closure takes {takes}, but {source} {given}"),
            );
            self.refuse(error.help(match shapes.is_empty() {
                true => "there are no values".into(),
                false => format!("the values are: {}", shapes.join("; ")),
            }).help("an action applies only to the pattern just before it; group a longer one: `(a b) -> f`"));
        }
        // Text is converted for a parameter that says what it wants.
        let convert =
            |((_, annotation), argument): (&(Code, Option<Code>), &Local)| match annotation {
                Some(annotation) => argument.converted(&self.shape_of(annotation)),
                None => argument.placed(),
            };
        splice::inline_closure(
            &closure,
            closure.parameters.iter().zip(arguments).map(convert).collect(),
        )
    }

    /// Lowers `body => function`. It yields a value only as the whole of a rule of type `declared`.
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
            let verdict = splice::at(span, &format!("__rt::Verdict::into_option({call})"));
            *out += &match declared {
                Some(declared) => format!(
                    "let __verdict: __rt::Option<{}> = {verdict};\n{};\n",
                    splice::user_type(declared),
                    splice::at(
                        span,
                        &format!(
                            "__r.decide_with::<_, {}, _>(&__cursor, __verdict)",
                            yield_kind(declared)
                        )
                    )
                ),
                None => format!(
                    "let __passed = {verdict}.is_some();\n__r.decide(&__cursor, __passed);\n"
                ),
            };
            *out += "let __out = ();\n";
            node
        });
        let builder = self.add_builder("guard", builder);
        let site = self.site(Site::Typed(builder));
        Node::Sequence(vec![self.open(capture::TYPED_MATCH_TIME, 0), body, Node::Guard(site)])
    }
}
