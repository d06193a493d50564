//! Brings the user's own tokens into generated code.

use crate::code::{Closure, Code, Form, Type};
use crate::diagnostic::Span;
use crate::rust::lifetimes::{self, SUBJECT};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

/// Where generated code goes: into a macro's expansion, or into a file.
pub trait Target {
    /// The user's tokens at `span`.
    fn tokens(&self, span: Span) -> TokenStream;

    /// The same, for tokens that are only passed on.
    fn verbatim(&self, span: Span) -> TokenStream {
        self.tokens(span)
    }

    /// The items that an emitter has written as text.
    fn generated(&self, items: &str) -> TokenStream;

    /// Whether the code is only to be read by an editor, and never run.
    fn is_editor(&self) -> bool {
        false
    }

    /// The user's own token at `span`, if it is the identifier `name`.
    fn own(&self, _name: &str, _span: Span) -> Option<Ident> {
        None
    }

    /// The span of generated tokens that rustc's errors are to show at `span`.
    fn place(&self, span: Span) -> proc_macro2::Span;
}

/// `name` as an identifier; raw, where it is a keyword.
pub fn identifier(name: &str, span: proc_macro2::Span) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
        for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
        typeof unsafe unsized use virtual where while yield";
    if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// The user's code, for an item or for an expression.
#[derive(Clone, Copy)]
pub(super) struct User<'t> {
    pub target: &'t dyn Target,
    /// The code goes into closures, where the subject's lifetime has no name.
    pub in_closures: bool,
    /// The subject is tokens, which the code has as `__tokens`.
    pub has_tokens: bool,
    /// The user's code can name variables: a function's, or the fields of an item.
    pub has_variables: bool,
    /// The names of the item's type and const parameters.
    pub parameters: &'t [String],
}

impl User<'_> {
    pub fn at(self, span: Span) -> proc_macro2::Span {
        self.target.place(span)
    }

    /// The name that was written at `span`. Given the user's own token, an editor can rename it.
    pub fn name(self, name: &str, span: Span) -> Ident {
        let own = self.target.own(name, span).filter(|_| self.target.is_editor());
        own.unwrap_or_else(|| identifier(name, self.at(span)))
    }

    /// The code at `span`, as it was written.
    pub fn written(self, span: Span) -> TokenStream {
        match self.in_closures {
            true => lifetimes::renamed(self.target.tokens(span), "_"),
            false => self.target.verbatim(span),
        }
    }

    /// The type of a rule, in a builder.
    pub fn declared(self, declared: &Type) -> TokenStream {
        if let Some(inner) = declared.without_implied_span() {
            let inner = self.declared(inner);
            return quote_spanned!(self.at(declared.span)=> __rt::Spanned<#inner>);
        }
        match self.in_closures || !declared.borrows {
            true => self.written(declared.span),
            false => lifetimes::named(self.target.tokens(declared.span), SUBJECT),
        }
    }

    /// The path of the struct `declared`, without the generic arguments, which rustc infers.
    pub fn constructor(self, declared: &Type) -> TokenStream {
        crate::rust::without_arguments(self.target.tokens(declared.span))
    }

    /// `code` as something that can be called or borrowed.
    pub fn operand(self, code: &Code) -> TokenStream {
        let (place, written) = (self.at(code.span), || self.written(code.span));
        match code.form {
            Form::Path(_) => written(),
            Form::Stored(index) => {
                let index = syn::Index { index: index as u32, span: place };
                quote_spanned!(place=> (__arguments.#index))
            }
            _ => {
                let written = written();
                quote_spanned!(place=> (#written))
            }
        }
    }

    /// The pattern that `%name` names.
    pub fn pattern(self, code: &Code) -> TokenStream {
        if code.is_entry() { self.call(code, &[], None) } else { self.operand(code) }
    }

    /// The value of `-> { … }`, whose type may be known. It is in a closure, so that `return` and
    /// `?` leave only the action.
    pub fn constant(self, code: &Code, result: Option<&TokenStream>) -> TokenStream {
        let (written, result) = (self.written(code.span), result.into_iter());
        match code.is_path() {
            true => written,
            false => quote_spanned!(self.at(code.span)=> (|| #(-> #result)* { #written })()),
        }
    }

    /// A call of `function`, whose result may have a known type.
    pub fn call(
        self,
        function: &Code,
        arguments: &[TokenStream],
        result: Option<&TokenStream>,
    ) -> TokenStream {
        let place = self.at(function.span);
        let Some(closure) = function.closure() else {
            let function = self.operand(function);
            return quote_spanned!(place=> #function(#(#arguments),*));
        };
        let code = self.without_parameters(closure, arguments, result, place);
        match closure.attributes.map(|attributes| self.written(attributes)) {
            // An expression takes attributes only as an element of a list.
            Some(attributes) => quote_spanned!(place=> (#attributes #code,).0()),
            None => quote_spanned!(place=> (#code)()),
        }
    }

    /// Whether `function` can stand for any other with its text. Hygiene may give two variables one
    /// name, and an editor must find each mention.
    pub fn is_shared(self, function: &Code) -> bool {
        let may_be_variable = self.has_variables && function.segments().len() == 1;
        function.is_path()
            && !(may_be_variable || function.text.contains('$') || self.target.is_editor())
    }

    /// Whether `code` mentions one of the item's parameters.
    pub fn is_generic(self, code: &Code) -> bool {
        let mut words = code.text.split(|unit: char| !unit.is_alphanumeric() && unit != '_');
        words.any(|word| self.parameters.iter().any(|name| name == word))
    }

    /// The `result` of an action that may fail, whose value may have a `known` type. In a generic
    /// item its error, of which the bounds may say nothing, is first made a cause.
    pub fn with_cause(
        self,
        result: TokenStream,
        known: Option<&TokenStream>,
        place: proc_macro2::Span,
    ) -> TokenStream {
        if self.parameters.is_empty() {
            return result;
        }
        // Method lookup needs the error's type at once, and that of `str::parse` follows from the
        // value's. Only a parameter is stated, since any other type may be reached by coercion.
        let is_parameter = |known: &&TokenStream| self.parameters.contains(&known.to_string());
        let value = known.filter(is_parameter).cloned().unwrap_or(quote_spanned!(place=> _));
        quote_spanned! {place=> {
            use __rt::{AnyRefusal as _, DebugRefusal as _, DisplayRefusal as _};
            __rt::Result::<#value, _>::map_err(#result, |__error| __rt::Refusal(__error).cause())
        }}
    }

    /// `closure` with its parameters as bindings before its body, so that their types are inferred
    /// from the arguments.
    fn without_parameters(
        self,
        closure: &Closure,
        arguments: &[TokenStream],
        result: Option<&TokenStream>,
        place: proc_macro2::Span,
    ) -> TokenStream {
        let bindings = closure.parameters.iter().zip(arguments).map(|(parameter, argument)| {
            let pattern = self.written(parameter.pattern.span);
            let declared = parameter.declared.iter().map(|declared| self.written(declared.span));
            quote_spanned!(place=> let #pattern #(: #declared)* = #argument;)
        });
        let stated = closure.result.as_ref().map(|stated| self.written(stated.span));
        let (result, body) = (stated.as_ref().or(result).into_iter(), self.written(closure.body));
        quote_spanned!(place=> || #(-> #result)* { #(#bindings)* #body })
    }
}
