//! Emits a pattern as an expression, whose actions may use local variables.

use super::hooks::Hooks;
use super::user::{Target, User};
use super::{matcher, output, position, prelude};
use crate::diagnostic::Span;
use crate::emit::Output;
use crate::ir::interface::Interface;
use crate::ir::shape::Shape;
use crate::rust::lifetimes;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

/// The expression for a pattern. `stored` are the places of the macro's arguments that are
/// evaluated once.
pub fn expression(
    target: &dyn Target,
    interface: &Interface,
    output: &Output,
    stored: &[Span],
    crate_path: &TokenStream,
) -> TokenStream {
    let (user, receiver) = (
        User { target, in_closures: true, has_tokens: false, has_variables: true, parameters: &[] },
        format_ident!("self"),
    );
    let (hooks, entry) = (Hooks::new(user, output, &receiver), &interface.entries[0]);
    let subject = super::subject(interface.bytes);
    // The grammar's struct cannot name the generics of the function around it, nor what rustc
    // infers. So each such part of the output is a type parameter, which a marker's type gives.
    let (mut names, mut bounds, mut markers) = (Vec::new(), Vec::new(), Vec::new());
    let output_type = output::output(entry, &subject, &mut |shape| {
        let name = format_ident!("__T{}", names.len() + 1);
        let borrowing = match shape {
            Shape::Declared(declared) if declared.borrows => {
                // The function around the expression may have an `'i` of its own.
                let declared = lifetimes::named(target.tokens(declared.span), "subject");
                Some(
                    quote!(__rt::PhantomData::<dyn for<'subject> __rt::Borrowing<'subject, Type = #declared>>),
                )
            }
            Shape::Embedded(code) => {
                let pattern = user.pattern(code);
                Some(
                    quote_spanned!(user.at(code.span)=> __rt::output_of::<#subject, _, _>(&#pattern)),
                )
            }
            _ => None,
        };
        let part = borrowing
            .as_ref()
            .map_or(quote!(#name), |_| quote!(<#name as __rt::Borrowing<'i>>::Type));
        bounds.push(
            borrowing
                .as_ref()
                .map(|_| quote!(?::core::marker::Sized + for<'i> __rt::Borrowing<'i>)),
        );
        markers.push(borrowing.unwrap_or(quote!(__rt::PhantomData)));
        names.push(name);
        part
    });
    let (generics, grammar) = (quote!(<#(#names: #bounds),*>), quote!(__Grammar<#(#names),*>));
    let prelude = prelude(target, crate_path, &matcher::module_for(target, output));
    let (empty, position) = (output::empty_flag(user, entry), position());
    let (typed, dynamic) = (output.builders.is_some(), matcher::is_dynamic(&output.matcher));
    let arguments = stored.iter().map(|&span| user.written(span));
    // A constant outlives its statement, as in `let found = peg!("%a+").find_iter(text);`.
    let constant = (stored.is_empty() && !interface.has_code).then(|| quote!(const));
    let capture = interface.moves.then(|| quote!(move));
    let (program, build) = (super::program_constant(), hooks.build(0));
    let hook = hooks.hook().unwrap_or(quote!(__rt::Ok(())));
    let embed = hooks.embed().unwrap_or(quote!(__rt::FAIL));
    quote! {
        #constant {
            #prelude
            struct __Grammar #generics (__rt::PhantomData<fn() -> (#(__rt::PhantomData<#names>,)*)>);
            #[automatically_derived]
            impl #generics ::core::clone::Clone for #grammar {
                fn clone(&self) -> Self { *self }
            }
            impl #generics ::core::marker::Copy for #grammar {}
            impl #generics __rt::Consumes for #grammar {
                type Empty = #empty;
            }
            impl #generics __rt::Hooks for #grammar {
                type Subject = #subject;
                type Output<'i> = #output_type;
                const TYPED: __rt::bool = #typed;
                const DYNAMIC: __rt::bool = #dynamic;
                #program
                fn program() -> __rt::Program<'static> { __matcher::PROGRAM }
                #[inline]
                fn attempt<__M: __rt::Mode>(__host: &impl __rt::Host, #position) -> __rt::usize {
                    __matcher::attempt0::<__M, _>(__host, __st, __at)
                }
                #[inline]
                fn search<__M: __rt::Mode>(__host: &impl __rt::Host, #position) -> __rt::Option<(__rt::usize, __rt::usize)> {
                    __matcher::search0::<__M, _>(__host, __st, __at)
                }
            }
            let __arguments = (#(#arguments,)*);
            let __grammar = __Grammar(__rt::inferred(&|| (#(#markers,)*)));
            __rt::Inline {
                build: __rt::build_hook(&__grammar, &__arguments, #capture |__arguments, __host, __r| { #build }),
                hook: __rt::call_hook(&__arguments, #capture |__arguments, __host, __site, __r| { #hook }),
                embed: __rt::embed_hook(&__arguments, #capture |__arguments, __site, __st, __at| { #embed }),
                grammar: __grammar,
                arguments: __arguments,
            }
        }
    }
}
