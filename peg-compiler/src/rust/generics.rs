//! The generic parameters of a grammar item.

use super::lexed::parse_with;
use super::lifetimes::{self, SUBJECT};
use crate::diagnostic::{Diagnostic, Span};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::Parse;

/// Parameters and a `where` clause, as on a struct.
#[derive(Clone, Default)]
pub struct Generics(syn::Generics);

impl std::fmt::Debug for Generics {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.declared(), self.clause())
    }
}

impl Generics {
    /// The parameters in `tokens`, which have their brackets and stand at `span`.
    ///
    /// # Errors
    ///
    /// They are malformed, or one is the subject's lifetime.
    pub fn read(tokens: TokenStream, span: Span) -> Result<Generics, Diagnostic> {
        let generics = parse_with(syn::Generics::parse, tokens).ok_or_else(|| {
            Diagnostic::error(span, "expected parameters as on a struct, such as `<T: FromStr>`")
        })?;
        if generics.lifetimes().any(|declared| declared.lifetime.ident == SUBJECT) {
            let message = "`'i` is the lifetime of each subject, so it cannot be a parameter";
            let cure = "remove it; a bound can use it as in `T: for<'i> FromCapture<'i>`";
            return Err(Diagnostic::error(span, message).help(cure));
        }
        Ok(Generics(generics))
    }

    /// Adds the `where` clause in `tokens`, which stand at `span`.
    ///
    /// # Errors
    ///
    /// It is malformed.
    pub fn constrain(&mut self, tokens: TokenStream, span: Span) -> Result<(), Diagnostic> {
        let clause = parse_with(syn::WhereClause::parse, tokens).ok_or_else(|| {
            Diagnostic::error(span, "expected bounds as on a struct, such as `where T: FromStr`")
        })?;
        self.0.where_clause = Some(clause);
        Ok(())
    }

    /// Whether there are no parameters.
    pub fn is_empty(&self) -> bool {
        self.0.params.is_empty()
    }

    /// The lifetimes that `types` use and that are not among the parameters.
    pub(crate) fn undeclared(&self, types: TokenStream) -> Vec<syn::Lifetime> {
        let is_new = |name: &Ident| self.0.lifetimes().all(|own| own.lifetime.ident != *name);
        let lifetime = |mut ident: Ident| {
            ident.set_span(proc_macro2::Span::call_site().located_at(ident.span()));
            syn::Lifetime { apostrophe: ident.span(), ident }
        };
        lifetimes::free(types).into_iter().filter(is_new).map(lifetime).collect()
    }

    /// These parameters, after those lifetimes.
    pub(crate) fn with_lifetimes_of(&self, types: TokenStream) -> Generics {
        let mut all = self.0.clone();
        for (index, lifetime) in self.undeclared(types).into_iter().enumerate() {
            all.params
                .insert(index, syn::GenericParam::Lifetime(syn::LifetimeParam::new(lifetime)));
        }
        Generics(all)
    }

    /// The names of the types and the constants.
    pub(crate) fn names(&self) -> Vec<String> {
        let types = self.0.type_params().map(|parameter| &parameter.ident);
        let constants = self.0.const_params().map(|parameter| &parameter.ident);
        types.chain(constants).map(Ident::to_string).collect()
    }

    /// The parameters as a struct declares them.
    pub(crate) fn declared(&self) -> TokenStream {
        self.0.to_token_stream()
    }

    /// The parameters as arguments.
    pub(crate) fn arguments(&self) -> TokenStream {
        self.0.split_for_impl().1.into_token_stream()
    }

    /// The `where` clause, if there is one.
    pub(crate) fn clause(&self) -> TokenStream {
        self.0.where_clause.to_token_stream()
    }

    /// The head of an impl for the struct `name`. `prefix` is `Trait for`, or nothing.
    pub(crate) fn implement(&self, prefix: TokenStream, name: &TokenStream) -> TokenStream {
        self.implement_using(TokenStream::new(), prefix, name)
    }

    /// The same, for a trait whose arguments are these `types`.
    pub(crate) fn implement_using(
        &self,
        types: TokenStream,
        prefix: TokenStream,
        name: &TokenStream,
    ) -> TokenStream {
        let all = self.with_lifetimes_of(types);
        let ((declared, ..), (_, arguments, clause)) =
            (all.0.split_for_impl(), self.0.split_for_impl());
        quote!(impl #declared #prefix #name #arguments #clause)
    }

    /// The type of a field that uses every parameter and holds none, so that the struct is `Send`,
    /// `Sync` and `Copy` whatever they are.
    pub(crate) fn marker(&self) -> TokenStream {
        let lifetimes = self.0.lifetimes().map(|parameter| &parameter.lifetime);
        let types = self.0.type_params().map(|parameter| &parameter.ident);
        quote!(::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>)
    }
}
