//! Emits what a `#[tokens]` item has in place of `Pattern`: the runtime's traits for tokens, and
//! methods of its own.

use super::item::Writer;
use super::user::User;
use super::{matcher, position};
use crate::code::Variant;
use crate::rust::lifetimes::{self, SUBJECT};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The pattern for `variant`, with `hole` for each `_`.
pub(super) fn pattern(
    user: User<'_>,
    variant: &Variant,
    mut hole: impl FnMut() -> TokenStream,
) -> TokenStream {
    let (path, place) = (user.written(variant.path), user.at(variant.path));
    let part = |&is_hole: &bool| if is_hole { hole() } else { quote_spanned!(place=> ..) };
    match variant.holes.as_ref().map(|holes| holes.iter().map(part)) {
        Some(parts) => quote_spanned!(place=> #path(#(#parts),*)),
        None => quote_spanned!(place=> #path { .. }),
    }
}

/// The references to the fields of the token at `at`, which is a `variant`.
pub(super) fn fields(user: User<'_>, variant: &Variant, at: &TokenStream) -> TokenStream {
    let place = user.at(variant.path);
    let name = |index| format_ident!("__field{index}", span = place);
    let names = Vec::from_iter((0..variant.values()).map(name));
    let mut each = names.iter();
    let pattern =
        pattern(user, variant, || each.next().map(|name| quote!(#name)).unwrap_or_default());
    let values =
        if let [only] = &names[..] { quote!(#only) } else { quote_spanned!(place=> (#(#names),*)) };
    quote!(match __tokens.get(#at) { __rt::Some(#pattern) => #values, _ => __rt::other_token(), })
}

impl Writer<'_> {
    /// The type of a token, if the subject is tokens.
    pub(super) fn token(&self) -> Option<TokenStream> {
        let declared = self.interface.token_type.as_ref()?;
        Some(lifetimes::named(self.user.target.tokens(declared.span), SUBJECT))
    }

    /// The lifetimes that a method declares: the subject's, and those of a token's own.
    pub(super) fn lifetimes(&self) -> TokenStream {
        let token = self.token().unwrap_or_default();
        let all = self.generics.undeclared(quote!(&'i #token));
        quote!(#(#all),*)
    }

    /// An impl of the runtime's trait `name`, which has the subject among its arguments.
    fn implement_over(&self, token: &TokenStream, name: TokenStream) -> TokenStream {
        self.generics.implement_using(
            quote!(&'i [#token]),
            quote!(__rt::#name for),
            &self.item.name,
        )
    }

    /// What gives the kinds and the names of tokens, and the grammar's methods.
    pub(super) fn over_tokens(&self, token: &TokenStream) -> TokenStream {
        let (receiver, bindings, variants) =
            (self.receiver, &self.bindings, &self.interface.variants);
        let arms = variants.iter().enumerate().flat_map(|(index, uses)| {
            let kind = Literal::u8_unsuffixed(Variant::kind(index));
            uses.iter().map(move |variant| {
                let pattern =
                    pattern(self.user, variant, || quote_spanned!(self.user.at(variant.path)=> _));
                quote!(__rt::Some(#pattern) => #kind,)
            })
        });
        let names = variants.iter().map(|uses| &uses[0].name);
        let (dynamic, hook) = self.compiled.as_ref().map_or((false, None), |(output, hooks)| {
            (matcher::is_dynamic(&output.matcher), hooks.hook())
        });
        let constant = self.compiled.is_some().then(super::program_constant);
        let (head, hook) =
            (self.implement_over(token, quote!(OverTokens<&'i [#token]>)), hook.into_iter());
        let (first, methods) = (self.token_rule(token, 0), self.token_methods(token));
        quote! {
            #head {
                const DYNAMIC: __rt::bool = #dynamic;
                const NAMES: &'static [&'static __rt::str] = &[#(#names),*];
                #constant
                #[inline]
                #[allow(unreachable_patterns)]
                fn kinds(__tokens: &'i [#token], __kinds: &mut __rt::Vec<__rt::u8>) {
                    __rt::add_kinds(__tokens, __kinds, |__token| match __rt::Some(__token) { #(#arms)* _ => 0, })
                }
                fn shown(__tokens: &'i [#token]) -> __rt::Option<__rt::String> {
                    use __rt::AnyToken as _;
                    __rt::Shown(__tokens).first()
                }
                #(#[inline] fn hook(&#receiver, __tokens: &'i [#token], __site: __rt::u32, __r: &mut __rt::Reader<'_, '_>) -> __rt::Result<(), __rt::Error> { #bindings #hook })*
            }
            #first
            #methods
        }
    }

    /// What matches and builds entry point number `entry`.
    pub(super) fn token_rule(&self, token: &TokenStream, entry: usize) -> TokenStream {
        let (receiver, bindings, position) = (self.receiver, &self.bindings, position());
        let number = Literal::usize_unsuffixed(self.rule_number(entry));
        let (head, output) = (
            self.implement_over(token, quote!(TokenRule<&'i [#token], #number>)),
            self.output(entry),
        );
        let function = format_ident!("attempt{}", self.rule_number(entry));
        let attempt = self.body(|_, _| quote!(__matcher::#function::<__M, _>(__host, __st, __at)));
        let build = self.body(|_, hooks| hooks.build(entry));
        quote! {
            #head {
                type Yields = #output;
                #[inline]
                fn attempt<__M: __rt::Mode>(__host: &impl __rt::Host, #position) -> __rt::usize { #attempt }
                #[inline]
                fn build(&#receiver, __tokens: &'i [#token], __r: &mut __rt::Reader<'_, '_>) -> __rt::Result<#output, __rt::Error> { #bindings #build }
            }
        }
    }

    fn token_methods(&self, token: &TokenStream) -> TokenStream {
        let (output, tree) = (self.output(0), quote!(__rt::tree::Tree<'i, [#token]>));
        let (lifetimes, number) =
            (self.lifetimes(), Literal::usize_unsuffixed(self.rule_number(0)));
        let methods = [
            ("parse", quote!(__rt::Result<#output, __rt::Error>)),
            ("parse_prefix", quote!(__rt::Result<(#output, __rt::usize), __rt::Error>)),
            ("parse_recovering", quote!(__rt::Recovered<#output>)),
            ("tree", quote!(__rt::Result<#tree, __rt::Error>)),
            ("tree_recovering", quote!(__rt::Recovered<#tree>)),
            ("match_len", quote!(__rt::Result<__rt::Option<__rt::usize>, __rt::Error>)),
        ];
        let methods = methods.into_iter().map(|(name, result)| {
            let docs = format!("As `repeg::Pattern::{name}`, on tokens. Offsets count tokens.");
            let name = format_ident!("{name}");
            quote! {
                #[doc = #docs]
                #[inline]
                #[allow(dead_code, clippy::missing_errors_doc, clippy::type_complexity)]
                pub fn #name<#lifetimes, __I>(&self, input: __I) -> #result where #token: 'i, __I: ::core::convert::Into<__rt::Input<'i, [#token]>> {
                    __rt::TokenEntry::<Self, #number>(self).#name::<#token>(input)
                }
            }
        });
        self.implement(None, methods.collect())
    }
}
