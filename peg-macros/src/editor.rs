//! What only rust-analyzer is given: Rust that stands for the grammar's names, at the user's own tokens.
//!
//! It completes a name by expanding the macro with and without a marker at the cursor, and needs the
//! two expansions to agree up to there. One of them may have errors, so this code comes first.

use crate::invocation::Invocation;
use crate::source::{Token, within};
use crate::target::Expansion;
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;
use repeg_compiler::code::can_be_identifier;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::emit::rust::{Target, identifier};
use repeg_compiler::syntax::ast::{Expr, Kind, Rule};
use std::collections::BTreeSet;

/// Whether the macro runs in rust-analyzer, which reads an expansion but never runs it.
pub fn is_running() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

/// The user's actions that are paths, and those that are in braces, each as a statement. They are
/// found among the tokens, so that a rule with a syntax error has them too.
pub fn actions(expansion: &Expansion<'_>, pattern: Span) -> [TokenStream; 2] {
    fn find(expansion: &Expansion<'_>, tokens: &[Token], found: &mut [TokenStream; 2]) {
        let word = |at: usize| tokens.get(at).map_or("", |token| expansion.source.of(token));
        let is_name =
            |at| word(at).starts_with(|first: char| first.is_alphabetic() || first == '_');
        for (at, token) in tokens.iter().enumerate() {
            let before = at - usize::from(at > 0 && word(at - 1) == "?");
            let is_action = before >= 2
                && word(before - 1) == ">"
                && matches!(word(before - 2), "-" | "=" | ">" | "~");
            if is_action && token.is_group(Delimiter::Brace) {
                let block = &token.tree;
                found[1].extend(quote!(let _ = #block;));
            } else if is_action && is_name(at) && word(at + 1) == ":" && word(at + 2) == ":" {
                let mut end = at + 1;
                while word(end) == ":" && word(end + 1) == ":" {
                    end += 2 + usize::from(is_name(end + 2));
                }
                let path = tokens[at..end].iter().map(|token| &token.tree);
                found[0].extend(quote!(let _ = #(#path)*;));
            } else {
                find(expansion, &token.children, found);
            }
        }
    }
    let mut found = Default::default();
    find(expansion, within(expansion.tokens, pattern), &mut found);
    found
}

/// Gives each rule a variant of an enum, and each parameter a variable, and uses them at each mention.
struct Names<'e> {
    expansion: &'e Expansion<'e>,
    /// The grammar, whose entry points are its functions.
    grammar: &'e TokenStream,
}

impl Names<'_> {
    /// `name`, as the first of the user's tokens within `span` that spells it.
    fn own(&self, name: &str, span: Span) -> Option<Ident> {
        let mut tokens = within(self.expansion.tokens, span).iter();
        tokens.find_map(|token| {
            self.expansion
                .own(name, token.span)
                .or_else(|| self.own(name, crate::source::extent(&token.children)?))
        })
    }

    fn rules(&self, rules: &[Rule], is_outermost: bool) -> TokenStream {
        let mut seen = BTreeSet::new();
        let named = rules.iter().filter(|rule| can_be_identifier(&rule.name));
        let named = Vec::from_iter(named.filter(|rule| seen.insert(&rule.name)));
        let is_entry = |rule: &Rule| is_outermost && rule.attributes.entry;
        let variants = named.iter().map(|rule| {
            let own = self.own(&rule.name, rule.span).filter(|_| !is_entry(rule));
            let name =
                own.unwrap_or_else(|| identifier(&rule.name, proc_macro2::Span::call_site()));
            let declared = rule.declared.iter().map(|declared| format!("Yields `{declared}`.\n"));
            let docs = &rule.attributes.docs;
            quote!(#(#[doc = #declared])* #(#[doc = #docs])* #name)
        });
        let entries = Vec::from_iter(named.iter().filter(|it| is_entry(it)).map(|it| &*it.name));
        let bodies = rules.iter().map(|rule| {
            let head = Span::new(rule.span.end, rule.body.span.start.max(rule.span.end));
            let parameters = rule.parameters.iter().filter_map(|name| self.own(name, head));
            let mut uses = TokenStream::new();
            rule.body.visit(&mut |expr| uses.extend(self.mention(expr, rule, &seen, &entries)));
            quote!({ #(let #parameters = ();)* #uses })
        });
        quote!({ enum Rule { #(#variants,)* } #(#bodies)* })
    }

    /// The statement for `expr`, if it names anything.
    fn mention(
        &self,
        expr: &Expr,
        rule: &Rule,
        defined: &BTreeSet<&String>,
        entries: &[&str],
    ) -> Option<TokenStream> {
        let name = match &expr.kind {
            Kind::Grammar(rules) => return Some(self.rules(rules, false)),
            Kind::Name { name, .. } => name,
            Kind::Throw { label, .. } if defined.contains(label) => label,
            _ => return None,
        };
        let (own, grammar) = (self.own(name, expr.span)?, self.grammar);
        Some(match () {
            () if rule.parameters.contains(name) => quote!(let _ = #own;),
            () if entries.contains(&name.as_str()) => quote!(let _ = #grammar::#own;),
            () => quote!(let _ = Rule::#own;),
        })
    }
}

/// A function that holds these statements and sees the grammar's fields. Nothing can name it.
pub fn aside(invocation: &Invocation, expansion: &Expansion<'_>, code: TokenStream) -> TokenStream {
    let fields = invocation.item.fields.iter();
    let fields = fields.map(|(name, _)| expansion.tokens(name.span));
    let cfg = &invocation.item.block_attributes;
    quote!(#cfg #[allow(warnings, nonstandard_style, unused)] const _: fn() = || { #(let #fields;)* #code };)
}

/// The statements for the names in `pattern`.
pub fn names(expansion: &Expansion<'_>, grammar: &TokenStream, pattern: &Expr) -> TokenStream {
    match &pattern.kind {
        Kind::Grammar(rules) => Names { expansion, grammar }.rules(rules, true),
        _ => TokenStream::new(),
    }
}

/// The place of the grammar's own `self`, if its code has one. Any wider place would make each token
/// inside it seem to be `self` too.
pub fn receiver(expansion: &Expansion<'_>, pattern: Span) -> Option<proc_macro2::Span> {
    match expansion.source.part(pattern) {
        Some(part) => {
            expansion.source.text[pattern.range()].contains("self").then_some(part.literal)
        }
        None => {
            let mut pending = Vec::from_iter(within(expansion.tokens, pattern));
            while let Some(token) = pending.pop() {
                if token.children.is_empty() && expansion.source.of(token) == "self" {
                    return Some(token.tree.span());
                }
                pending.extend(&token.children);
            }
            None
        }
    }
}
