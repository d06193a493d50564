//! Emits the steps of one builder. They read from `__r`, and return early with an error.

use super::user::User;
use crate::code::Code;
use crate::ir::builder::{Block, Builder, Builders, Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};

/// What callers name builder number `index` by.
pub(super) fn name(builders: &Builders, index: usize) -> Ident {
    let words = builders.list[index].name.split('_').filter(|word| !word.is_empty());
    let stem = Vec::from_iter(words).join("_").to_lowercase();
    format_ident!("__{}{}{index}", stem, if stem.is_empty() { "" } else { "_" })
}

/// Whether `builder` uses `__host`, which the evaluator of LPeg's values calls back into.
pub(super) fn uses_host(builder: &Builder) -> bool {
    use Read::{String, Substitution, Value};
    builder.body.any(&|step| {
        matches!(
            step.operation,
            Operation::Read(Substitution | String | Value) | Operation::Referent
        )
    })
}

pub(super) struct Writer<'w> {
    pub user: User<'w>,
    builders: &'w Builders,
    builder: &'w Builder,
    subject: &'w TokenStream,
    /// The numbers of the locals that change.
    mutable: HashSet<usize>,
    /// The numbers of those that are converted from text.
    converted: HashSet<usize>,
    /// What to call the locals that have a special use.
    stems: HashMap<usize, &'static str>,
    /// The name of the grammar's value in an item.
    receiver: &'w Ident,
    /// The layout of the item of a list that an error leaves, if it does not leave the function.
    item: Cell<Option<u32>>,
}

/// A label for the item with this layout.
fn label(stem: &str, layout: u32) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'__{stem}{layout}"), Span::call_site())
}

/// One part as itself, and any other number as a tuple.
fn tuple(parts: impl Iterator<Item = TokenStream>, span: Span) -> TokenStream {
    let mut parts = Vec::from_iter(parts);
    if parts.len() == 1 { parts.remove(0) } else { quote_spanned!(span=> (#(#parts),*)) }
}

impl<'w> Writer<'w> {
    /// The statements of `builder`, which end with its `Result`.
    pub fn write(
        user: User<'w>,
        builders: &'w Builders,
        builder: &'w Builder,
        subject: &'w TokenStream,
        receiver: &'w Ident,
    ) -> TokenStream {
        use Operation::{Each, Lend, Link, Pop, Push, Repeat, Reserve, Set, Shift, Update};
        let (mut mutable, mut converted, mut stems) =
            (HashSet::new(), HashSet::new(), HashMap::new());
        builder.body.visit(&mut |step| {
            let (local, stem, changes) = match &step.operation {
                Update => (&step.outputs[0], "total", true),
                Each(local) => (local, "items", true),
                Lend(local) => (local, "cursor", true),
                Pop(local) | Push(local) | Reserve(local, ..) | Shift(local) => {
                    (local, "list", true)
                }
                Set(local) => (local, "field", true),
                Operation::Waiting => (&step.outputs[0], "waiting", true),
                Operation::Convert
                | Operation::ConvertBuilt
                | Operation::ConvertList
                | Operation::Widen(_) => {
                    return converted.extend(step.outputs.iter().map(|output| output.number));
                }
                Repeat(local) => (local, "count", false),
                Operation::AllBuilt(local) => (local, "unbuilt", false),
                Link(local, _) => (local, "links", false),
                _ => return,
            };
            mutable.extend(changes.then_some(local.number));
            stems.insert(local.number, stem);
        });
        let writer = Writer {
            user,
            builders,
            builder,
            subject,
            mutable,
            converted,
            stems,
            receiver,
            item: Cell::default(),
        };
        let declared = builder.declared.as_ref().map(|declared| user.declared(declared));
        let (statements, value) = writer.parts(&builder.body, declared.as_ref());
        let (value, declared) = (value.unwrap_or(quote!(())), declared.into_iter());
        let statements = quote!(#statements let __out #(: #declared)* = #value;);
        match builder.counts_depth {
            true => quote!(__r.enter()?; #statements __r.leave(); __rt::Ok(__out)),
            false => quote!(#statements __rt::Ok(__out)),
        }
    }

    fn variable(&self, local: &Local, span: Span) -> Ident {
        let stem = self.stems.get(&local.number).unwrap_or(&"value");
        format_ident!("__{stem}{}", local.number, span = span)
    }

    /// The variable, placed so that rustc's errors about it point at its pattern.
    pub fn local(&self, local: &Local) -> TokenStream {
        let name = self.variable(local, self.user.at(local.span));
        quote!(#name)
    }

    fn values(&self, locals: &[Local], span: Span) -> TokenStream {
        tuple(locals.iter().map(|local| self.local(local)), span)
    }

    /// The pattern that binds `locals`.
    pub fn pattern(&self, locals: &[Local]) -> TokenStream {
        let binding = |local: &Local| {
            let name = self.variable(local, Span::call_site());
            if self.mutable.contains(&local.number) { quote!(mut #name) } else { quote!(#name) }
        };
        tuple(locals.iter().map(binding), Span::call_site())
    }

    /// The statements of `block`, and the expression for its results, whose type may be `known`. A
    /// debug build gives each name a stack slot, so the last step is that expression if it can be.
    fn parts(
        &self,
        block: &Block,
        known: Option<&TokenStream>,
    ) -> (TokenStream, Option<TokenStream>) {
        let is_result = |step: &Step| {
            !step.outputs.is_empty()
                && step.outputs == block.results
                && !matches!(step.operation, Operation::Update)
        };
        let (steps, last) = match block.steps.split_last() {
            Some((last, steps)) if is_result(last) && !self.is_bound(last) => (steps, Some(last)),
            _ => (&block.steps[..], None),
        };
        let value = match (last, block.results.first()) {
            (Some(last), _) => Some(self.checked(last, known)),
            (None, Some(first)) => Some(self.values(&block.results, self.user.at(first.span))),
            (None, None) => None,
        };
        (steps.iter().map(|step| self.statement(step)).collect(), value)
    }

    pub fn block(&self, block: &Block, known: Option<&TokenStream>, span: Span) -> TokenStream {
        match self.parts(block, known) {
            (statements, Some(value)) if statements.is_empty() => value,
            (statements, value) => quote_spanned!(span=> { #statements #value }),
        }
    }

    /// The body of a closure that runs `block`.
    fn enclosed(&self, block: &Block, known: Option<&TokenStream>) -> TokenStream {
        let outer = self.item.take();
        let (statements, value) = self.parts(block, known);
        let value = value.unwrap_or(quote!(()));
        let is_tried =
            block.steps.last().is_some_and(|last| last.may_fail() && !self.is_bound(last));
        self.item.set(outer);
        if is_tried {
            // Clippy would report `Ok(…?)` in the user's crate.
            return quote!({ #statements let __out = #value; __rt::Ok(__out) });
        }
        quote!({ #statements __rt::Ok(#value) })
    }

    /// Whether the failure of `step` is handled by `bind!`, which can discard values, and is more
    /// sparing of the stack than `?`.
    fn is_bound(&self, step: &Step) -> bool {
        step.may_fail()
            && (self.builder.recurses
                || self.item.get().is_some()
                || matches!(step.operation, Operation::Item(_))
                || !step.abandons.is_empty())
    }

    fn checked(&self, step: &Step, known: Option<&TokenStream>) -> TokenStream {
        let value = self.expression(step, known);
        if step.may_fail() { quote_spanned!(self.user.at(step.span)=> #value?) } else { value }
    }

    fn statement(&self, step: &Step) -> TokenStream {
        let pattern = || self.pattern(&step.outputs);
        if self.is_bound(step) {
            let (pattern, value) = (pattern(), self.expression(step, None));
            let abandoned = step.abandons.iter().map(|local| self.local(local));
            let exit = self.item.get().map(|layout| label("failed", layout)).into_iter();
            return quote!(let __result = #value; __rt::bind!(#(break #exit,)* #pattern = __result #(, __r.discard(#abandoned))*););
        }
        let value = self.checked(step, None);
        match &step.operation {
            Operation::Update => {
                let total = self.local(&step.outputs[0]);
                quote!(#total = #value;)
            }
            Operation::Declare(declared) => {
                let (pattern, declared) = (pattern(), self.user.written(declared.span));
                quote!(let #pattern: #declared = #value;)
            }
            Operation::Repeat(_) | Operation::Each(_) => value,
            _ if step.outputs.is_empty() => quote!(#value;),
            _ => {
                let pattern = pattern();
                quote!(let #pattern = #value;)
            }
        }
    }

    fn read(&self, read: &Read, input: &TokenStream, span: Span) -> TokenStream {
        let subject = self.subject;
        match read {
            Read::Payload => quote!(__r.payload()),
            Read::Pass => quote!(__r.pass()),
            Read::Text => quote!(__r.text::<#subject>()),
            Read::TextFrom => quote!(__r.text_from::<#subject>(#input)),
            Read::Position => quote!(__r.position()),
            &Read::Binary(binary) => {
                let (number, code) = (super::number(binary), binary.0);
                quote!(__r.binary::<#number>(#code))
            }
            &Read::GuardedBinary(binary) => {
                let (number, code) = (super::number(binary), binary.0);
                quote!(__r.guarded_binary::<#number>(#code))
            }
            Read::NextPosition => quote!(__r.next_position()),
            Read::LastPosition => quote!(__r.last_position()),
            Read::Between => quote!(__r.between::<#subject>(#input)),
            Read::Span => quote!(__r.span(#input)),
            Read::Offset => quote!(__r.span((#input, #input)).start),
            Read::Substitution => quote!(__r.substitution::<#subject>(__host)),
            Read::String => quote!(__r.string::<#subject>(__host)),
            Read::Value => quote!(__r.value(__host)),
            Read::Guarded => quote!(__r.guarded::<#subject>()),
            Read::Cursor => quote!(__r.cursor::<#subject>()),
            Read::Embedded(code) => {
                let pattern = self.user.pattern(code);
                quote_spanned!(span=> __r.embedded::<#subject, _, _>(&#pattern))
            }
            Read::Yielded(declared) => {
                let yielded = self.yielded(declared);
                quote_spanned!(span=> __r.yielded::<#yielded>())
            }
        }
    }

    /// The type arguments that say how the runtime keeps a guard's value until the output is built.
    fn yielded(&self, declared: &crate::code::Type) -> TokenStream {
        let kind = if declared.borrows { quote!(Borrowed) } else { quote!(Owned) };
        let declared = self.user.declared(declared);
        quote!(__rt::#kind, #declared)
    }

    /// A call of a constructor, which boxes each of the user's own values whose field is a `Box`.
    fn construct(&self, constructor: &Code, inputs: &[Local]) -> TokenStream {
        let (mut fields, mut probes, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (index, input) in inputs.iter().enumerate() {
            let (value, field) = (self.local(input), format_ident!("__field{index}"));
            let is_own = matches!(input.shape, Shape::Declared(_) | Shape::Spanned(_))
                || input.shape.is_inferred();
            if is_own && !input.shape.is_scalar() && !self.converted.contains(&input.number) {
                probes.push(quote!(#field.never()));
                arguments.push(
                    quote_spanned!(self.user.at(input.span)=> #field.offer(&#value).fit(#value)),
                );
                fields.push(field);
            } else {
                probes.push(value.clone());
                arguments.push(value);
            }
        }
        let [probe, call] = [probes, arguments].map(|all| self.user.call(constructor, &all, None));
        if fields.is_empty() {
            return call;
        }
        quote_spanned! {self.user.at(constructor.span)=> {
            use __rt::{FitAny as _, FitBoxed as _};
            #(let #fields = __rt::Wanted(__rt::PhantomData);)*
            if false { #probe } else { #call }
        }}
    }

    /// What `step` does. If it may fail, that is a `Result`.
    fn expression(&self, step: &Step, known: Option<&TokenStream>) -> TokenStream {
        let (span, has_tokens) = (self.user.at(step.span), self.user.has_tokens);
        let (input, local) = (self.values(&step.inputs, span), |local| self.local(local));
        let arguments =
            |inputs: &[Local]| Vec::from_iter(inputs.iter().map(|input| self.local(input)));
        let block = |index: usize| self.block(&step.blocks[index], known, span);
        let parameter = |index: usize| self.pattern(step.blocks[index].parameters.as_slice());
        match &step.operation {
            Operation::Read(Read::Cursor) if has_tokens => quote!(__r.token_cursor(__tokens)),
            Operation::Read(
                read @ (Read::Text | Read::TextFrom | Read::Between | Read::Guarded),
            ) if has_tokens => {
                let kinds = self.read(read, &input, span);
                quote!({ let __kinds = #kinds; __r.tokens(__kinds, __tokens) })
            }
            Operation::Convert if has_tokens => {
                quote_spanned!(span=> __rt::Result::<_, __rt::Error>::Ok(::core::convert::Into::into(#input)))
            }
            Operation::Fields(variant) => super::tokens::fields(self.user, variant, &input),
            Operation::Read(read) => self.read(read, &input, span),
            Operation::Move | Operation::Declare(_) => input,
            Operation::Convert => quote_spanned!(span=> __r.convert(#input)),
            Operation::ConvertBuilt => quote_spanned!(span=> __r.convert_built(#input)),
            Operation::Widen(wider) => {
                let wider = wider.map_or(quote!(_), super::number);
                quote_spanned!(span=> __rt::widen::<_, #wider>(#input))
            }
            Operation::Count => quote_spanned!(span=> __r.give_count(#input)),
            Operation::Borrow => quote_spanned!(span=> __rt::Cow::Borrowed(#input)),
            Operation::ConvertList => {
                let (item, body) = (parameter(0), self.enclosed(&step.blocks[0], None));
                quote_spanned!(span=> __r.convert_items(#input, |__r, #item| #body))
            }
            Operation::Some => quote_spanned!(span=> __rt::Some(#input)),
            Operation::None => quote_spanned!(span=> __rt::None),
            Operation::Present => quote_spanned!(span=> __r.present(#input)),
            Operation::Spanned => {
                let (value, range) = (local(&step.inputs[0]), local(&step.inputs[1]));
                quote_spanned!(span=> __rt::Spanned { value: #value, span: #range })
            }
            Operation::Unspanned => quote_spanned!(span=> (#input.value, #input.span)),
            Operation::Waiting => quote!(<__rt::Waiting<_> as ::core::default::Default>::default()),
            Operation::Operators(powers) => {
                let declared =
                    self.builder.declared.as_ref().map(|declared| self.user.declared(declared));
                super::operators::expression(self, step, powers, declared.as_ref(), span)
            }
            Operation::Struct(declared, fields) => {
                let names = fields.iter().map(|(name, span)| self.user.name(name, *span));
                let (path, values) = (self.user.constructor(declared), arguments(&step.inputs));
                quote_spanned!(span=> #path { #(#names: #values,)* })
            }
            &Operation::Call(index) => {
                let (name, receiver) = (name(self.builders, index), self.receiver);
                match self.builders.list[index].declared {
                    None => quote!(#name(__r)),
                    Some(_) if self.user.in_closures => quote!(#name.call(__r)),
                    Some(_) if has_tokens => quote_spanned!(span=> #receiver.#name(__tokens, __r)),
                    Some(_) => quote_spanned!(span=> #receiver.#name(__r)),
                }
            }
            &Operation::Return(index) => {
                let call = self
                    .expression(&Step::new(Operation::Call(index), Vec::new(), step.span), None);
                match self.builder.counts_depth {
                    true => quote!({ let __result = #call; __r.leave(); return __result; }),
                    false => quote!({ return #call; }),
                }
            }
            Operation::Apply(function) if function.is_constructor() => {
                self.construct(function, &step.inputs)
            }
            Operation::Apply(function) => self.user.call(function, &arguments(&step.inputs), known),
            Operation::TryApply(function) => {
                let (start, mut call) = (
                    local(&step.inputs[0]),
                    self.user.call(function, &arguments(&step.inputs[1..]), None),
                );
                if function.closure().is_some_and(|closure| closure.may_leave_error_open) {
                    call = quote_spanned!(span=> { use __rt::AnyError as _; __rt::Tried(#call).settled() });
                }
                let call = self.user.with_cause(call, known, span);
                match step.inputs[0].shape {
                    Shape::Position => quote_spanned!(span=> __r.checked(#start, #call)),
                    _ => quote_spanned!(span=> __r.checked_between(#start, #call)),
                }
            }
            Operation::Constant(code) => self.user.constant(code, known),
            Operation::Choose => {
                let last = step.blocks.len() - 1;
                let (numbers, arms) =
                    ((0..last).map(Literal::usize_unsuffixed), (0..last).map(block));
                let otherwise = block(last);
                quote_spanned!(span=> match __r.alternative() { #(#numbers => #arms,)* _ => #otherwise, })
            }
            Operation::Unwrap => {
                let (none, item, some) = (block(0), parameter(1), block(1));
                quote_spanned!(span=> match #input { __rt::None => #none, __rt::Some(#item) => #some, })
            }
            Operation::Repeat(count) => {
                let (count, body) = (local(count), self.parts(&step.blocks[0], None).0);
                quote!(for _ in 0..#count { __r.free_spent(); #body })
            }
            Operation::Iterate => quote!(::core::iter::IntoIterator::into_iter(#input)),
            Operation::Each(items) => {
                let (item, items, body) = (parameter(0), local(items), block(0));
                quote!(while let __rt::Some(#item) = ::core::iter::Iterator::next(&mut #items) #body)
            }
            Operation::Update => block(0),
            &Operation::Apart(is_deeper) => {
                let (call, body) = (
                    if is_deeper { quote!(deeper) } else { quote!(apart) },
                    self.enclosed(&step.blocks[0], None),
                );
                quote!(__rt::#call(__r, |__r| #body))
            }
            Operation::List(None) => quote!(__rt::Vec::new()),
            Operation::List(Some(room)) => {
                let (count, length) =
                    (local(room), (room.shape != Shape::Position).then(|| quote!(.len())));
                quote!(__rt::Vec::with_capacity(#count #length))
            }
            Operation::Reserve(list, waiting, count) => {
                let (list, waiting, count) =
                    (local(list), Literal::usize_unsuffixed(*waiting), count.iter().map(local));
                quote!(__rt::reserve(&mut #list, #waiting #(+ #count)*))
            }
            Operation::Push(list) => {
                let list = local(list);
                quote!(__rt::push(&mut #list, #input))
            }
            Operation::Pop(list) => {
                let list = local(list);
                quote!(#list.pop())
            }
            Operation::Shift(list) => {
                let list = local(list);
                quote!(#list.remove(0))
            }
            Operation::Set(field) => {
                let field = local(field);
                quote!(__rt::Field::set(&mut #field, #input))
            }
            &Operation::Item(layout) => {
                let outer = self.item.replace(Some(layout));
                let (statements, _) = self.parts(&step.blocks[0], None);
                self.item.set(outer);
                let (built, failed) = (label("built", layout), label("failed", layout));
                quote!(#built: {
                    let __item = __r.item();
                    let __error = #failed: { #statements break #built __rt::Ok(()); };
                    __r.pass_item(__item, __error, __matcher::LAYOUTS, #layout)
                })
            }
            Operation::Unbuilt => quote!(__r.unbuilt()),
            Operation::AllBuilt(before) => {
                let before = local(before);
                quote!(__r.all_built(#before))
            }
            Operation::Lend(cursor) => {
                let cursor = local(cursor);
                quote!(&mut #cursor)
            }
            Operation::Decide(cursor, None) => {
                let cursor = local(cursor);
                quote_spanned!(span=> __r.decide(&#cursor, #input))
            }
            Operation::Decide(cursor, Some(declared)) => {
                let (cursor, yielded) = (local(cursor), self.yielded(declared));
                quote_spanned!(span=> __r.decide_with::<_, #yielded>(&#cursor, #input))
            }
            Operation::Piece => {
                let piece = self.local(&Local { span: step.span, ..step.inputs[0].clone() });
                quote_spanned!(span=> __r.give_piece(#piece))
            }
            Operation::Referent => {
                let body = self.enclosed(&step.blocks[0], None);
                quote!({ use __rt::AnyReferent as _; __rt::referent(__r.lifetime(), |__r| #body).give(__r, __host) })
            }
            Operation::Links => quote!(__r.links()),
            Operation::Link(start, total) => {
                let (start, total) = (local(start), local(total));
                quote!(__r.link(#start, &#total))
            }
            Operation::Discard => quote!(__r.discard(#input)),
        }
    }
}
