//! Emits a grammar as an item: a struct that implements `Pattern`, with its entry rules.
//!
//! A grammar that has errors still gets its struct and its methods, so that the code that uses them
//! gains no errors of its own.

use super::hooks::Hooks;
use super::user::{Target, User};
use super::{builder, matcher, output, position, prelude};
use crate::code::{Code, Structure, Type, can_be_identifier};
use crate::emit::Output;
use crate::ir::interface::Interface;
use crate::ir::shape::Shape;
use crate::rust::Generics;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// What a grammar item says beside the grammar.
#[derive(Clone, Debug, Default)]
pub struct Item {
    /// The struct's name.
    pub name: TokenStream,
    /// Its visibility.
    pub visibility: TokenStream,
    /// Its attributes.
    pub attributes: TokenStream,
    /// Those include a doc comment.
    pub is_documented: bool,
    /// Those include a `derive`, which replaces the usual one.
    pub derives: bool,
    /// The attributes of the block that holds everything else.
    pub block_attributes: TokenStream,
    /// The `use` items at the start of that block.
    pub imports: TokenStream,
    /// Its parameters and `where` clause, as written.
    pub generics: Generics,
    /// The name and type of each field.
    pub fields: Vec<(Code, Type)>,
    /// The path of the `repeg` crate.
    pub crate_path: TokenStream,
    /// The span that lets the user's actions see `self`.
    pub receiver: Option<Span>,
    /// What reports the first error of the grammar, if the item is to do that.
    pub error: Option<TokenStream>,
}

impl Item {
    /// The attributes, with `docs` or else `fallback` as a doc comment, and what a struct with no
    /// fields or parameters derives.
    pub(crate) fn head(&self, docs: &[String], fallback: &str) -> TokenStream {
        let (docs, attributes) =
            (documented(docs, (!self.is_documented).then_some(fallback)), &self.attributes);
        let derive = (self.fields.is_empty() && self.generics.is_empty() && !self.derives).then(|| {
            quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)])
        });
        quote!(#docs #attributes #derive)
    }
}

pub(super) struct Writer<'a> {
    pub user: User<'a>,
    pub item: &'a Item,
    pub interface: &'a Interface,
    /// `None` if the grammar has errors.
    pub compiled: Option<(&'a Output, Hooks<'a>)>,
    pub receiver: &'a Ident,
    /// The struct's parameters, with the lifetimes that its fields imply.
    pub generics: Generics,
    /// Makes the fields visible to the user's code.
    pub bindings: TokenStream,
}

/// The items for a grammar, which has no `output` if it has errors.
pub fn item(
    target: &dyn Target,
    interface: &Interface,
    output: Option<&Output>,
    item: &Item,
) -> TokenStream {
    let has_tokens = interface.token_type.is_some();
    let (has_variables, parameters) = (!item.fields.is_empty(), &item.generics.names());
    let user = User { target, in_closures: false, has_tokens, has_variables, parameters };
    let receiver = &Ident::new("self", item.receiver.unwrap_or(Span::call_site()));
    let types = item.fields.iter().map(|field| target.tokens(field.1.span)).collect();
    let binding = |(name, declared): &(Code, Type)| {
        let is_copied = matches!(
            declared.structure,
            Structure::Shared | Structure::Primitive | Structure::Text { built: false, .. }
        );
        let (name, borrow) = (user.written(name.span), (!is_copied).then(|| quote!(&)));
        quote!(let #name = #borrow #receiver.#name; let _ = #name;)
    };
    let writer = Writer {
        user,
        item,
        interface,
        compiled: output.map(|output| (output, Hooks::new(user, output, receiver))),
        receiver,
        generics: item.generics.with_lifetimes_of(types),
        bindings: item.fields.iter().map(binding).collect(),
    };
    let module = output.map(|output| matcher::module_for(target, output));
    let prelude = prelude(target, &item.crate_path, &module.unwrap_or_default());
    let Item { block_attributes, imports, .. } = item;
    let (declaration, pattern, methods) =
        (writer.declaration(), writer.pattern(), writer.methods());
    let entries = (1..interface.entries.len()).filter_map(|entry| writer.entry(entry));
    let (kinds, of) = super::kinds::kinds(interface, item).unzip();
    // An array with an error for its length is a type that rustc has no more to say about.
    let unknown = item.error.as_ref().map(|error| quote!(type __Unknown = [(); #error];));
    quote! {
        #declaration
        #kinds
        #block_attributes
        const _: () = { #unknown #imports #prelude #pattern #(#entries)* #methods #of };
    }
}

fn documented(lines: &[String], fallback: Option<&str>) -> TokenStream {
    let lines = lines.iter().map(String::as_str).chain(fallback.filter(|_| lines.is_empty()));
    quote!(#(#[doc = #lines])*)
}

impl Writer<'_> {
    /// An impl for the struct, of the runtime's trait `name` if there is one.
    pub fn implement(&self, name: Option<TokenStream>, items: TokenStream) -> TokenStream {
        let name = name.into_iter();
        let head = self.generics.implement(quote!(#(__rt::#name for)*), &self.item.name);
        quote!(#head { #items })
    }

    /// The names and the types of the fields.
    fn fields(&self) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let written = |span| self.user.written(span);
        self.item
            .fields
            .iter()
            .map(|(name, declared)| (written(name.span), written(declared.span)))
            .unzip()
    }

    fn declaration(&self) -> TokenStream {
        let (Item { name, visibility, .. }, generics) = (self.item, &self.generics);
        let fallback = match self.user.has_tokens {
            true => "A grammar of tokens.",
            false => "A grammar. The methods of `repeg::Pattern` match it.",
        };
        let head = self.item.head(&self.interface.docs, fallback);
        let (names, types) = self.fields();
        let (parameters, clause) = (generics.declared(), generics.clause());
        let marker = self.is_generic().then(|| self.item.generics.marker()).into_iter();
        match names.is_empty() && !self.is_generic() {
            true => quote!(#head #visibility struct #name #clause;),
            false => quote! {
                #head #visibility struct #name #parameters #clause {
                    #(#[doc = "A value that the actions can use."] #names: #types,)*
                    #(__parameters: #marker,)*
                }
            },
        }
    }

    /// Whether the item declares parameters, for which its struct has a field of no size.
    fn is_generic(&self) -> bool {
        !self.item.generics.is_empty()
    }

    /// The struct, with each field from the variable of its name.
    fn value(&self) -> TokenStream {
        let marker = self.is_generic().then(|| quote!(__parameters: __rt::PhantomData,));
        let names = self.fields().0;
        quote!(Self { #(#names,)* #marker })
    }

    /// What the struct cannot derive, because a derive would ask the same of its fields or parameters.
    fn standard_traits(&self) -> TokenStream {
        let (own, mut impls) = (&self.item.name, TokenStream::new());
        let has_fields = !self.item.fields.is_empty();
        if self.item.derives || !has_fields && !self.is_generic() {
            return impls;
        }
        let finish = if has_fields { quote!(finish_non_exhaustive) } else { quote!(finish) };
        impls.extend(self.implement(
            Some(quote!(fmt::Debug)),
            quote! {
                fn fmt(&self, __f: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                    __f.debug_struct(::core::stringify!(#own)).#finish()
                }
            },
        ));
        if !has_fields {
            let [clone, copy, default] =
                [quote!(clone::Clone), quote!(marker::Copy), quote!(default::Default)]
                    .map(|name| self.generics.implement(quote!(::core::#name for), own));
            impls.extend(quote! {
                #[automatically_derived] #clone { fn clone(&self) -> Self { *self } }
                #[automatically_derived] #copy {}
                #[automatically_derived] #default { fn default() -> Self { Self::new() } }
            });
        }
        impls
    }

    /// What `write` gives if the grammar has no errors.
    pub fn body(&self, write: impl FnOnce(&Output, &Hooks<'_>) -> TokenStream) -> TokenStream {
        self.compiled.as_ref().map_or(quote!(loop {}), |(output, hooks)| write(output, hooks))
    }

    pub fn rule_number(&self, entry: usize) -> usize {
        self.compiled.as_ref().map_or(entry, |(output, _)| output.matcher.entries[entry])
    }

    fn empty_flag(&self, entry: usize) -> TokenStream {
        let flag = self.compiled.as_ref().map(|_| {
            // A constant in a type cannot use a parameter, so such a pattern is taken to consume.
            let mut entry = self.interface.entries[entry].clone();
            entry.empty_if.retain(|all| !all.iter().any(|code| self.user.is_generic(code)));
            output::empty_flag(self.user, &entry)
        });
        flag.map_or(
            quote!(
                type Empty = __rt::Flag<false>;
            ),
            |flag| quote!(type Empty = #flag;),
        )
    }

    /// The methods `attempt` and `search` of an entry point, with `suffix` after their names.
    fn matching(&self, entry: usize, suffix: &str) -> TokenStream {
        let (receiver, position) = (self.receiver, position());
        let method = |name: &str, result: TokenStream| {
            let (method, function) = (
                format_ident!("{name}{suffix}"),
                format_ident!("{name}{}", self.rule_number(entry)),
            );
            let body = self.body(
                |_, _| quote!(__matcher::#function::<__M, _>(&__rt::host(#receiver), __st, __at)),
            );
            quote!(#[inline] fn #method<__M: __rt::Mode>(&#receiver, #position) -> #result { #body })
        };
        let search = method("search", quote!(__rt::Option<(__rt::usize, __rt::usize)>));
        TokenStream::from_iter([method("attempt", quote!(__rt::usize)), search])
    }

    /// A method that reads the log, with `body`, and gives `output`.
    fn reading(&self, name: &Ident, output: &TokenStream, body: TokenStream) -> TokenStream {
        let (signature, bindings) = (self.signature(name, output), &self.bindings);
        quote!(#signature { #bindings #body })
    }

    fn signature(&self, name: &Ident, output: &TokenStream) -> TokenStream {
        let receiver = self.receiver;
        let parameters = match self.token() {
            Some(token) => quote!(__tokens: &'i [#token], __r: &mut __rt::Reader<'_, '_>),
            None => quote!(__r: &mut __rt::Reader<'_, 'i>),
        };
        let lifetimes = self.lifetimes();
        quote!(fn #name<#lifetimes>(&#receiver, #parameters) -> __rt::Result<#output, __rt::Error>)
    }

    /// The output of an entry point.
    pub fn output(&self, number: usize) -> TokenStream {
        let entry = &self.interface.entries[number];
        let subject =
            self.token().map_or(super::subject(self.interface.bytes), |token| quote!([#token]));
        match (&entry.declared, &self.compiled) {
            (Some(declared), _) => self.user.declared(declared),
            (None, None) => quote!(__Unknown),
            (None, Some(_)) => output::output(entry, &subject, &mut |shape| match shape {
                Shape::Declared(declared) => self.user.declared(declared),
                _ => quote!(__Unknown),
            }),
        }
    }

    /// That output as the type `alias`, and the `method` that builds it.
    fn building(&self, number: usize, alias: &str, method: &str) -> TokenStream {
        let output = self.output(number);
        let method = self.reading(
            &format_ident!("{method}"),
            &output,
            self.body(|_, hooks| hooks.build(number)),
        );
        let alias = format_ident!("{alias}");
        quote!(type #alias<'i> = #output; #[inline] #method)
    }

    fn pattern(&self) -> TokenStream {
        if let Some(token) = self.token() {
            return self.over_tokens(&token);
        }
        let (receiver, bindings, position) = (self.receiver, &self.bindings, position());
        let sites = self.compiled.as_ref().map(|(output, hooks)| {
            let (typed, dynamic) = (output.builders.is_some(), matcher::is_dynamic(&output.matcher));
            let inline = match hooks.are_inlined() {
                true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
                false => quote!(#[inline]),
            };
            let program = super::program_constant();
            let (hook, embed) = (hooks.hook().into_iter(), hooks.embed().into_iter());
            quote! {
                const TYPED: __rt::bool = #typed;
                const DYNAMIC: __rt::bool = #dynamic;
                #program
                #(#inline fn hook<'i>(&#receiver, __site: __rt::u32, __r: &mut __rt::Reader<'_, 'i>) -> __rt::Result<(), __rt::Error> { #bindings #hook })*
                #(#inline fn embed(&#receiver, __site: __rt::u32, #position) -> __rt::usize { #bindings #embed })*
            }
        });
        let (matching, program) =
            (self.matching(0, ""), self.body(|_, _| quote!(__matcher::PROGRAM)));
        let (subject, building) =
            (super::subject(self.interface.bytes), self.building(0, "Output", "build"));
        TokenStream::from_iter([
            self.implement(
                Some(quote!(Engine)),
                quote!(#sites #matching fn program(&self) -> __rt::Program<'_> { #program }),
            ),
            self.implement(Some(quote!(Pattern)), quote!(type Subject = #subject; #building)),
            self.implement(Some(quote!(Consumes)), self.empty_flag(0)),
        ])
    }

    fn entry(&self, index: usize) -> Option<TokenStream> {
        let entry =
            Some(&self.interface.entries[index]).filter(|entry| can_be_identifier(&entry.name))?;
        let (name, number) = (
            self.user.name(&entry.name, entry.span),
            Literal::usize_unsuffixed(self.rule_number(index)),
        );
        let docs = documented(
            &entry.docs,
            Some(&format!("The pattern that starts at the rule `{}`.", entry.name)),
        );
        let kind = if self.user.has_tokens { quote!(TokenEntry) } else { quote!(Entry) };
        let function = match self.item.fields.is_empty() {
            // The parameters need not be `'static`.
            true if self.is_generic() => {
                let value = self.value();
                quote!(#docs pub const fn #name<'__g>() -> __rt::#kind<'__g, Self, #number> { __rt::#kind(&#value) })
            }
            true => {
                quote!(#docs pub const fn #name() -> __rt::#kind<'static, Self, #number> { __rt::#kind(&Self) })
            }
            false => {
                quote!(#docs pub const fn #name(&self) -> __rt::#kind<'_, Self, #number> { __rt::#kind(self) })
            }
        };
        if let Some(token) = self.token() {
            return Some(TokenStream::from_iter([
                self.token_rule(&token, index),
                self.implement(None, function),
            ]));
        }
        let items = [
            self.empty_flag(index),
            self.building(index, "Yields", "build_rule"),
            self.matching(index, "_rule"),
        ];
        let starts = self.implement(Some(quote!(StartsAt<#number>)), items.into_iter().collect());
        Some(TokenStream::from_iter([starts, self.implement(None, function)]))
    }

    /// The constructor, and the builders of the rules that declare a type.
    fn methods(&self) -> TokenStream {
        let ((names, types), value) = (self.fields(), self.value());
        let mut methods = TokenStream::new();
        if !names.is_empty() || self.is_generic() {
            let docs = match names.is_empty() {
                true => "The grammar for these parameters.",
                false => "The grammar with these fields, which its actions can use.",
            };
            methods.extend(quote! {
                #[doc = #docs]
                #[must_use]
                pub const fn new(#(#names: #types),*) -> Self { #value }
            });
        }
        let (mut builders, mut signatures) = (TokenStream::new(), Vec::new());
        if let Some((Output { builders: Some(all), .. }, hooks)) = &self.compiled {
            for (index, builder) in all.list.iter().enumerate() {
                let Some(declared) = &builder.declared else { continue };
                builders.extend(match builder.is_inlined {
                    true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
                    false => quote!(#[inline]),
                });
                let (name, output) = (builder::name(all, index), self.user.declared(declared));
                builders.extend(self.reading(&name, &output, hooks.method(index)));
                signatures
                    .extend(self.user.target.is_editor().then(|| self.signature(&name, &output)));
            }
        }
        let mut traits = self.standard_traits();
        if signatures.is_empty() {
            methods.extend(builders);
        } else {
            // An editor offers private methods, but not those of a trait that is out of scope.
            let (declared, clause) = (self.generics.declared(), self.generics.clause());
            let (arguments, hidden) = (self.generics.arguments(), super::hidden(self.user.target));
            let head = self.generics.implement(quote!(__Builders #arguments for), &self.item.name);
            traits.extend(
                quote!(#hidden trait __Builders #declared #clause { #(#hidden #signatures;)* } #head { #builders }),
            );
        }
        let methods = (!methods.is_empty()).then(|| self.implement(None, methods));
        quote!(#methods #traits)
    }
}
