//! The captures of a typed grammar.

use super::action::{self, Action};
use super::shape::Shape;
use super::sink::{self, Field, List, Local, Record, Sink};
use crate::check::plural;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::splice;
use crate::ir::Node;
use crate::lower::{Flavour, Lowering};
use crate::syntax::ast::{Capture, Code, Expr, Kind};
use crate::syntax::rust;
use repeg_runtime::__private::program::capture;

/// When the builder needs the text of a capture's pattern.
#[derive(Clone, Copy, PartialEq)]
enum Text {
    Never,
    /// As its value, if it yields no other.
    IfNoValue,
    /// As the first of its values.
    Always,
}

/// The struct that a table of named groups is meant to become.
fn record_type(expect: Option<&Shape>) -> Option<&Code> {
    match expect.filter(|shape| !shape.is_scalar())? {
        Shape::Declared(code) => Some(code),
        Shape::List(inner) | Shape::Option { inner, .. } => record_type(Some(inner)),
        Shape::Tuple(parts) => {
            let mut types = parts.iter().filter_map(|part| record_type(Some(part)));
            let first = types.next()?;
            types.all(|other| other.text == first.text).then_some(first)
        }
        _ => None,
    }
}

impl<'g> Lowering<'g> {
    /// Lowers the pattern inside a capture. Gives its node without marks, its values, and whether
    /// the code reads an open before them and a close after them.
    fn inside(
        &mut self,
        body: &'g Expr,
        text: Text,
        is_marked: bool,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> (Node, Vec<Local>, bool) {
        let mut code = String::new();
        let (node, mut values) = self.values(body, &mut code, expect);
        let wants_text = text == Text::Always || text == Text::IfNoValue && values.is_empty();
        let is_marked =
            is_marked || wants_text || self.grammar.properties.of(body).referenced_fields;
        let subject = self.subject();
        if !is_marked {
            *out += &code;
        } else if wants_text && code.is_empty() {
            values.push(self.bind(
                out,
                Shape::Text,
                body.span,
                &format!("__r.text::<{subject}>()"),
            ));
        } else if wants_text {
            let start = self.fresh("start");
            *out += &format!("let {start} = __r.payload();\n{code}");
            values.insert(
                0,
                self.bind(
                    out,
                    Shape::Text,
                    body.span,
                    &format!("__r.text_from::<{subject}>({start})"),
                ),
            );
        } else {
            *out += &format!("__r.payload();\n{code}__r.payload();\n");
        }
        (node, values, is_marked)
    }

    /// As [`inside`](Self::inside), for a capture that needs no marks of its own.
    fn operand(
        &mut self,
        body: &'g Expr,
        text: Text,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> (Node, Vec<Local>) {
        let (node, values, is_marked) = self.inside(body, text, false, out, expect);
        (if is_marked { self.around(capture::GROUP, 0, node) } else { node }, values)
    }

    /// Lowers `body` into a sink of its own, hiding its groups from later back references.
    fn gathered(
        &mut self,
        body: &'g Expr,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> Node {
        if !self.grammar.properties.of(body).referenced_fields {
            return self.walk(body, sink, out, expect);
        }
        *out += "__r.payload();\n";
        let node = self.walk(body, sink, out, expect);
        *out += "__r.payload();\n";
        self.around(capture::GROUP, 0, node)
    }

    pub(super) fn typed_capture(
        &mut self,
        expr: &'g Expr,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> Node {
        let (span, subject) = (expr.span, self.subject());
        let (capture, body) = match &expr.kind {
            Kind::Capture(capture, body) => (capture, &**body),
            Kind::External(code) => {
                let read = splice::at(
                    span,
                    &format!("__r.embedded::<{subject}, _, _>(&{})?", splice::pattern(code)),
                );
                let value = self.bind(out, Shape::Embedded, span, &read);
                self.give(sink, out, vec![value]);
                return self.embed(code, Flavour::Typed);
            }
            _ => return self.ignore(expr, out),
        };
        let mut evaluated = |this: &mut Self, shape, read: &str| {
            (this.node(expr, Flavour::Values), vec![this.bind(out, shape, span, read)])
        };
        let (node, item) = match capture {
            Capture::Substitution => {
                evaluated(self, Shape::Built, &format!("__r.substitution::<{subject}>(__host)?"))
            }
            Capture::Template(_) | Capture::Back(_) => {
                evaluated(self, Shape::Built, &format!("__r.string::<{subject}>(__host)?"))
            }
            Capture::Argument(_) => evaluated(self, Shape::Value, "__r.value(__host)?"),
            Capture::Position => evaluated(self, Shape::Position, "__r.position()"),
            Capture::Simple => {
                let (node, mut values, _) = self.inside(body, Text::Always, true, out, None);
                values[0].span = span;
                (self.around(capture::SIMPLE, 0, node), values)
            }
            Capture::Group => {
                let (node, values) = self.operand(body, Text::IfNoValue, out, expect);
                (node, vec![self.bind(out, sink::shape(&values), span, &sink::tuple(&values))])
            }
            Capture::Numbered(index) => {
                let (node, values) = self.operand(body, Text::IfNoValue, out, None);
                if *index as usize > values.len() {
                    self.refuse(Diagnostic::error(
                        span,
                        format!(
                            "there is no value {index}: the pattern yields {}",
                            plural(values.len(), "value")
                        ),
                    ));
                }
                (node, values.into_iter().skip(*index as usize - 1).take(1).collect())
            }
            Capture::Constant(code) => (
                self.ignore(expr, out),
                vec![self.bind(out, Shape::Opaque, code.span, &splice::constant(code))],
            ),
            Capture::Function(code) | Capture::Fallible(code) => {
                let takes_text =
                    rust::closure(code).is_none_or(|closure| !closure.parameters.is_empty());
                let (node, action) = self.action(capture, code, body, takes_text, out);
                let call = self.perform(&action, None);
                (node, vec![self.bind(out, Shape::Opaque, code.span, &call)])
            }
            Capture::Accumulator(code) | Capture::FallibleAccumulator(code) => {
                let takes_text =
                    rust::closure(code).is_some_and(|closure| closure.parameters.len() == 2);
                let (node, action) = self.action(capture, code, body, takes_text, out);
                self.accumulate(sink, out, &action, span);
                return node;
            }
            Capture::Fold(code) => {
                let mut fold = Sink::Fold { function: code.clone(), total: None, pending: None };
                let node = self.gathered(body, &mut fold, out, None);
                self.settle(&mut fold, out, span);
                let Sink::Fold { total: Some(total), .. } = fold else {
                    self.refuse(Diagnostic::error(span, "`~>` starts from the first value of its pattern, but this one yields nothing"));
                    return node;
                };
                (node, vec![Local { span, ..total }])
            }
            Capture::Table if self.is_record(body, expect) => self.record(body, span, out, expect),
            Capture::Table => {
                let is_converted =
                    self.state.current.converted_list == Some(std::ptr::from_ref(expr).addr());
                self.list(body, span, out, expect, is_converted)
            }
            Capture::Named(name, place) => return self.field(name, *place, body, sink, out),
            Capture::MatchTime(code) => {
                let Some(declared) = self.yielded_in(expr) else { return self.ignore(expr, out) };
                let kind = action::yield_kind(&declared);
                let read = format!("__r.yielded::<{kind}, {}>()?", splice::user_type(&declared));
                let value =
                    self.bind(out, self.shape_of(&declared), span, &splice::at(code.span, &read));
                (self.typed_guard(code, body, Some(&declared)), vec![value])
            }
        };
        self.give(sink, out, item);
        node
    }

    /// Whether `{| body |}` is a struct. Groups that back references name do not make it one by
    /// themselves, because a list may hold them only for the sake of matching.
    fn is_record(&self, body: &Expr, expect: Option<&Shape>) -> bool {
        let holds = self.grammar.properties.of(body);
        holds.plain_fields || holds.fields && !holds.values && record_type(expect).is_some()
    }

    /// Lowers the pattern of an action, whose text stands in for missing values if `takes_text`.
    fn action(
        &mut self,
        capture: &Capture,
        function: &'g Code,
        body: &'g Expr,
        takes_text: bool,
        out: &mut String,
    ) -> (Node, Action<'g>) {
        let is_fallible = matches!(capture, Capture::Fallible(_) | Capture::FallibleAccumulator(_));
        let start =
            is_fallible.then(|| self.bind(out, Shape::Position, body.span, "__r.next_position()"));
        let text = if takes_text { Text::IfNoValue } else { Text::Never };
        if super::action::is_constructor(function) {
            self.state.current.converted_list = Some(std::ptr::from_ref(body).addr());
        }
        let is_apart = self.state.current.operand_apart == Some(std::ptr::from_ref(body).addr());
        let mut code = String::new();
        let (node, values, is_marked) = self.inside(body, text, is_fallible, &mut code, None);
        if is_apart {
            let call = format!(
                "__rt::apart(__r, |__r| __rt::Ok({{\n{code}{}\n}}))?",
                sink::tuple(&values)
            );
            code = self.binding(&sink::pattern(&values), &call);
        }
        *out += &code;
        (
            if is_marked { self.around(capture::GROUP, 0, node) } else { node },
            Action { function, values, start },
        )
    }

    /// `{| p |}` as one `Vec`.
    fn list(
        &mut self,
        body: &'g Expr,
        span: Span,
        out: &mut String,
        expect: Option<&Shape>,
        is_converted: bool,
    ) -> (Node, Vec<Local>) {
        let (name, mut code) = (self.fresh("list"), String::new());
        let mut sink =
            Sink::List(List { name: name.clone(), waiting: Vec::new(), pushed: Vec::new() });
        let node = self.gathered(body, &mut sink, &mut code, expect);
        let Sink::List(mut list) = sink else { return (node, Vec::new()) };
        list.flush(&mut code);
        let mut item = list.pushed.first().map_or(Shape::Opaque, |first| first.shape.clone());
        for value in &list.pushed {
            match item.join(&value.shape) {
                Some(both) => item = both,
                None => {
                    let message = format!(
                        "this yields {}, but an earlier item of the same list is {}",
                        value.shape.describe(),
                        item.describe()
                    );
                    self.refuse(Diagnostic::error(value.span, message).help("`{| |}` makes one `Vec`; `{: … :}` makes a tuple of values that belong together"));
                }
            }
        }
        if is_converted {
            item = Shape::Opaque;
        }
        let mut pieces = code.split('\u{1}');
        *out += &format!("let mut {name} = __rt::Vec::new();\n{}", pieces.next().unwrap_or(""));
        while let (Some(local), Some(after)) = (pieces.next(), pieces.next()) {
            *out += &list
                .pushed
                .iter()
                .find(|value| value.name == local)
                .map_or(format!("\u{1}{local}\u{1}"), |value| value.converted(&item));
            *out += after;
        }
        (node, vec![Local { name, shape: Shape::List(Box::new(item)), span }])
    }

    /// `{| p |}` as the struct whose fields are the named groups of `p`.
    fn record(
        &mut self,
        body: &'g Expr,
        span: Span,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> (Node, Vec<Local>) {
        let (mut sink, mut code) = (Sink::Record(Record::default()), String::new());
        let node = self.gathered(body, &mut sink, &mut code, None);
        let (Sink::Record(record), Some(declared)) = (sink, record_type(expect)) else {
            let error = Diagnostic::error(
                span,
                "a table of named groups becomes a struct, but no struct is declared for it",
            );
            self.refuse(error.help(
                "give it a rule of its own, as in `point: Point <- {| {:x: … :} {:y: … :} |}`",
            ));
            return (node, Vec::new());
        };
        let mut fields = String::new();
        for Field { name, span, local, repeats } in &record.fields {
            *out += &format!(
                "let mut {local} = {};\n",
                if *repeats { "__rt::Vec::new()" } else { "__rt::None" }
            );
            let value = if !repeats && record.certain.contains(name) {
                format!("__r.present({local})?")
            } else {
                local.clone()
            };
            fields += &splice::at(*span, &format!("{}: {value}", splice::identifier(name)));
            fields += ",\n";
        }
        *out += &code;
        let path = declared.part(0, declared.text.find('<').unwrap_or(declared.text.len()));
        let literal =
            format!("{} {}", splice::user(&path), splice::at(span, &format!("{{\n{fields}}}")));
        (node, vec![self.bind(out, Shape::Declared(declared.clone()), span, &literal)])
    }

    fn field(
        &mut self,
        name: &str,
        span: Span,
        body: &'g Expr,
        sink: &mut Sink,
        out: &mut String,
    ) -> Node {
        let (node, values, _) = self.inside(body, Text::IfNoValue, true, out, None);
        if let Sink::Record(record) = sink
            && !name.starts_with('_')
        {
            let index =
                record.fields.iter().position(|field| field.name == name).unwrap_or_else(|| {
                    record.fields.push(Field {
                        name: name.into(),
                        span,
                        local: self.fresh("field"),
                        repeats: false,
                    });
                    record.fields.len() - 1
                });
            record.fields[index].repeats |= record.in_loop;
            record.certain.insert(name.into());
            let value =
                sink::parenthesised(values.iter().map(|value| value.converted(&Shape::Opaque)));
            *out += &format!("__rt::Field::set(&mut {}, {value});\n", record.fields[index].local);
        }
        self.named_group(name, node)
    }
}
