//! Emits the functions that hold the user's code: the sites that the runtime calls back, and the
//! building of the output.

use super::builder::{self, Writer};
use super::user::User;
use crate::code::Code;
use crate::emit::Output;
use crate::graph::Graph;
use crate::ir::builder::{Builders, Operation, Step};
use crate::ir::{Hint, Role, Site};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

pub(super) struct Hooks<'c> {
    user: User<'c>,
    output: &'c Output,
    builders: &'c Builders,
    receiver: &'c Ident,
    subject: TokenStream,
    /// The statements of each builder.
    bodies: Vec<TokenStream>,
    /// The builders that each one needs as closures. In an item, those that declare a type are methods.
    closures: Graph,
    /// Each builder's rank: after those that it calls, apart from those that declare a type.
    ranks: Vec<usize>,
}

impl<'c> Hooks<'c> {
    /// `receiver` is the `self` of an item.
    pub fn new(user: User<'c>, output: &'c Output, receiver: &'c Ident) -> Self {
        static NONE: Builders =
            Builders { list: Vec::new(), entries: Vec::new(), locals: 0, layouts: Vec::new() };
        let (builders, subject) =
            (output.builders.as_ref().unwrap_or(&NONE), super::subject(output.matcher.bytes));
        let graph = |all: bool| {
            let mut calls =
                Vec::from_iter(builders.list.iter().map(|builder| builder.body.calls()));
            calls.iter_mut().for_each(|calls| {
                calls.retain(|&callee| all || builders.list[callee].declared.is_none())
            });
            Graph::new(calls)
        };
        let mut ranks = vec![0; builders.list.len()];
        graph(false)
            .order
            .into_iter()
            .enumerate()
            .for_each(|(rank, builder)| ranks[builder] = rank);
        let bodies = builders
            .list
            .iter()
            .map(|builder| Writer::write(user, builders, builder, &subject, receiver))
            .collect();
        Hooks {
            user,
            output,
            builders,
            receiver,
            subject,
            bodies,
            closures: graph(user.in_closures),
            ranks,
        }
    }

    /// In an item, the statement that makes `__host`, which an expression's closures are given.
    fn host(&self, is_used: bool) -> Option<TokenStream> {
        let receiver = self.receiver;
        (is_used && !self.user.in_closures)
            .then(|| quote!(let __host: &dyn __rt::Host = &__rt::host(#receiver);))
    }

    /// The body of a function that builds the output of entry point number `entry`.
    pub fn build(&self, entry: usize) -> TokenStream {
        match self.builders.entries.get(entry) {
            Some(entry) => self.run(entry.0),
            // This keeps the evaluator out of the binary.
            None if self.output.matcher.descriptions.is_empty() => {
                quote!(__rt::Ok(__rt::Values::new()))
            }
            None => {
                let host = self.host(true);
                quote!(#host __r.values(__host))
            }
        }
    }

    /// Statements that run a builder from outside any other.
    fn run(&self, index: usize) -> TokenStream {
        let (name, receiver) = (builder::name(self.builders, index), self.receiver);
        match &self.builders.list[index].declared {
            Some(_) if !self.user.in_closures => {
                let tokens = self.user.has_tokens.then(|| quote!(__tokens,));
                quote!(#receiver.#name(#tokens __r))
            }
            Some(_) if self.builders.list[index].recurses => {
                let needs = self.needs(index);
                quote!(#needs #name.call(__r))
            }
            _ => self.method(index),
        }
    }

    /// The body of the function that a builder is, with the closures that it needs.
    pub fn method(&self, index: usize) -> TokenStream {
        let (needs, body) = (self.needs(index), &self.bodies[index]);
        quote!(#needs #body)
    }

    /// Declares the closures that a builder calls, directly or not.
    fn needs(&self, root: usize) -> TokenStream {
        let (list, callees) = (&self.builders.list, &self.closures.callees);
        let (mut needed, mut pending) = (BTreeSet::new(), callees[root].clone());
        while let Some(index) = pending.pop() {
            if needed.insert((list[index].declared.is_some(), self.ranks[index], index)) {
                pending.extend(&callees[index]);
            }
        }
        let mut all = needed.iter().map(|needed| needed.2).chain([root]);
        let host = self.host(all.any(|index| builder::uses_host(&list[index])));
        let (mut slots, mut closures) = (TokenStream::new(), TokenStream::new());
        for (_, _, index) in needed {
            let (name, body) = (builder::name(self.builders, index), &self.bodies[index]);
            let closure = quote!(__rt::rule(__r.lifetime(), |__r| { #body }));
            closures.extend(match &list[index].declared {
                None => quote!(let #name = #closure;),
                Some(declared) => {
                    let (declared, code) =
                        (self.user.declared(declared), format_ident!("{name}_code"));
                    slots.extend(quote!(let #name = __rt::Slot::<#declared>::new(__r.lifetime());));
                    quote!(let #code = #closure; #name.set(&#code);)
                }
            });
        }
        quote!(#host #slots #closures)
    }

    /// The arms of a `match` on the site, for those that `write` has code for; `None` if none.
    fn arms(&self, write: impl Fn(&Site) -> Option<TokenStream>) -> Option<TokenStream> {
        let arm = |(index, site)| {
            let (index, code) = (Literal::usize_unsuffixed(index), write(site)?);
            Some(quote!(#index => { #code }))
        };
        let arms: TokenStream =
            self.output.matcher.sites.iter().enumerate().filter_map(arm).collect();
        (!arms.is_empty()).then_some(arms)
    }

    /// Whether the sites are best copied into the matcher: each gives a count, or is one of a few
    /// guards. Every place that calls one is given them all at first.
    pub fn are_inlined(&self) -> bool {
        const MOST_GUARDS: usize = 16;
        let sites = &self.output.matcher.sites;
        let is_small = |step: &Step| match step.operation {
            Operation::Decide(..) => sites.len() <= MOST_GUARDS,
            _ => matches!(step.operation, Operation::Count),
        };
        sites.iter().all(|site| match *site {
            Site::Typed(builder) => self.builders.list[builder].body.any(&is_small),
            _ => matches!(site, Site::Pattern { gives_values: false, .. }),
        })
    }

    /// The body of `Engine::hook`, if any site needs one.
    pub fn hook(&self) -> Option<TokenStream> {
        let arms = self.arms(|site| self.site(site))?;
        Some(quote! {
            use __rt::{AnyOutcome as _, FlatOutcome as _, PlainOutcome as _};
            match __site { #arms _ => __rt::Ok(()), }
        })
    }

    fn site(&self, site: &Site) -> Option<TokenStream> {
        let subject = &self.subject;
        let put = |code: &Code, sink: TokenStream| quote_spanned!(self.user.at(code.span)=> __rt::Outcome(__result).flattened().put_into(&mut #sink););
        let code = match site {
            Site::Typed(builder) => return Some(self.run(*builder)),
            Site::Pattern { gives_values: false, .. } => return None,
            Site::Pattern { code, .. } => {
                let (pattern, put) = (self.user.pattern(code), put(code, quote!(__r.call().1)));
                quote_spanned!(self.user.at(code.span)=> let __result = __r.embedded_values::<#subject, _, _>(&#pattern)?; #put)
            }
            Site::Constant(code) => {
                let (value, put) =
                    (self.user.constant(code, None), put(code, quote!(__r.call().1)));
                quote!(let __result = __rt::Some(#value); #put)
            }
            Site::Function { code, role, hints } => {
                let (span, put) = (self.user.at(code.span), put(code, quote!(__sink)));
                let call = self.call(code, *role == Role::Guard, hints);
                let call = quote!(let (mut __values, mut __sink) = __r.call(); #call);
                match role {
                    Role::Plain => quote!(#call let __result = __rt::Some(__result); #put),
                    Role::Fallible => {
                        let is_open =
                            code.closure().is_some_and(|closure| closure.may_leave_error_open);
                        let settle = is_open.then(|| quote!(use __rt::AnyError as _; let __result = __rt::Tried(__result).settled();));
                        quote_spanned!(span=> #call #settle let __result = __rt::Some(__sink.checked(__result)?); #put)
                    }
                    Role::Guard => {
                        let verdict = quote_spanned!(span=> __rt::Verdict::into_option(__result));
                        quote! {
                            let mut __cursor = __r.cursor::<#subject>();
                            #call
                            let __result = #verdict;
                            let __passed = __result.is_some();
                            #put
                            let __cursor = __rt::settled(__cursor);
                            __r.decide(&__cursor, __passed);
                        }
                    }
                }
            }
        };
        Some(quote!(#code __rt::Ok(())))
    }

    /// Statements that call an untyped pattern's function, and leave what it returns in `__result`.
    fn call(&self, function: &Code, is_guard: bool, hints: &[Option<Hint>]) -> TokenStream {
        let (span, subject) = (self.user.at(function.span), &self.subject);
        let cursor = is_guard.then(|| quote_spanned!(span=> &mut __cursor));
        let Some(closure) = function.closure() else {
            let (function, cursor) = (self.user.operand(function), cursor.unwrap_or(quote!(())));
            return quote_spanned!(span=> let __result = __rt::invoke(&#function, #cursor, __values, &__sink)?;);
        };
        let (mut code, mut arguments) = (TokenStream::new(), Vec::from_iter(cursor));
        for (index, parameter) in closure.parameters.iter().skip(arguments.len()).enumerate() {
            let wanted = match (&parameter.declared, hints.get(index).copied().flatten()) {
                (Some(declared), _) => self.user.written(declared.span),
                (None, Some(Hint::Text)) => quote!(&#subject),
                (None, Some(Hint::Position)) => quote!(__rt::usize),
                (None, None) if parameter.pattern.text == "_" => {
                    quote!(__rt::Option<__rt::Value<'_>>)
                }
                (None, None) => quote!(__rt::Value<'_>),
            };
            let name = format_ident!("__value{index}", span = span);
            code.extend(quote_spanned!(self.user.at(parameter.pattern.span)=> let #name = __values.take::<#wanted>()?;));
            arguments.push(quote!(#name));
        }
        let call = self.user.call(function, &arguments, None);
        quote!(#code let __result = #call;)
    }

    /// The body of `Engine::embed`, if the pattern calls another.
    pub fn embed(&self) -> Option<TokenStream> {
        let arms = self.arms(|site| {
            let Site::Pattern { code, must_consume, .. } = site else { return None };
            let (span, pattern, subject) =
                (self.user.at(code.span), self.user.pattern(code), &self.subject);
            let check = must_consume.then(|| quote_spanned!(span=> __st.consumes(__pattern);));
            let call =
                quote_spanned!(span=> __rt::Embed::<#subject, _>::matches(__pattern, __st, __at));
            Some(quote!(let __pattern = &#pattern; #check #call))
        })?;
        Some(quote!(match __site { #arms _ => __rt::FAIL, }))
    }
}
