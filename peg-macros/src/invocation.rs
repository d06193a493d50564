//! Reads what stands around a pattern in a macro: attributes, the head of an item, `as Type`, and
//! `name = value` arguments.

use crate::source::{Appended, Provenance, Source, Token, extent, places};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use repeg_compiler::code::{Code, Form};
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::emit::rust::Item;
use repeg_compiler::pipeline::Options;
use repeg_compiler::rust::Generics;
use repeg_compiler::syntax::{self, Definition, Imports, Store};
use repeg_compiler::{diagnostic, encoding, regex, rust};
use std::path::{Path, PathBuf};

/// One pattern in a macro, and all that is said about it.
#[derive(Default)]
pub struct Invocation {
    /// The pattern's source; `None` if it could not be read.
    pub pattern: Option<Span>,
    pub options: Options,
    /// The options that count instead, if the pattern is a regular expression.
    pub regex: Option<regex::Options>,
    /// For an expression, only the crate's path is set.
    pub item: Item,
    /// The places of the arguments that are evaluated once.
    pub stored: Vec<Span>,
    /// The files that the pattern was read from: its own, if it has one, and those that it imports.
    pub files: Vec<PathBuf>,
    pub diagnostics: Vec<Diagnostic>,
}

pub struct Reader<'t> {
    pub source: &'t mut Source,
    pub tokens: &'t [Token],
    /// `$crate`.
    pub crate_path: TokenTree,
}

fn stream(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(|token| token.tree.clone()).collect()
}

/// What messages call the folder that paths start at.
const MANIFEST_FOLDER: &str = "the folder of the crate's `Cargo.toml`";

fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

impl Invocation {
    /// Appends to `source` the files that the pattern imports. `tokens` are all of the macro's.
    pub fn load_imports(&mut self, source: &mut Source, tokens: &[Token]) {
        let Some(pattern) = self.pattern else { return };
        let part = source.part(pattern);
        let file = part.and_then(|part| match &part.from {
            Provenance::File(path) => Some(path.clone()),
            Provenance::Literal(..) => None,
        });
        let literal = part.map(|part| part.literal);
        let store = Store::Disk { base: &manifest_folder(), name: MANIFEST_FOLDER };
        let file = file.as_deref().map(Path::new);
        let imports = Imports::load(&mut source.text, pattern, self.options.tokens, file, store);
        for file in &imports.files {
            let literal = literal.or_else(|| Some(places(tokens, file.cause)?.0));
            source.appended.push(Appended {
                span: file.span,
                literal: literal.unwrap_or_else(proc_macro2::Span::call_site),
                from: Provenance::File(file.name.clone()),
            });
            self.files.push(file.path.clone());
        }
        self.options.imports = imports;
    }
}

impl<'t> Reader<'t> {
    pub fn word(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| self.source.of(token))
    }

    pub fn take(&mut self, count: usize) -> &'t [Token] {
        let (taken, rest) = self.tokens.split_at(count.min(self.tokens.len()));
        self.tokens = rest;
        taken
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.word(0) == word && !self.take(1).is_empty()
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let end =
            self.source.appended.first().map_or(self.source.text.len(), |part| part.span.start - 1);
        Diagnostic::error(
            self.tokens.first().map_or(Span::new(end, end), |token| token.span),
            format!("expected {wanted}"),
        )
    }

    /// Whether the tokens are items, rather than an expression.
    pub fn sees_items(&self) -> bool {
        let first = (0..).step_by(2).find(|&index| self.word(index) != "#").unwrap_or(0);
        let is_visibility = self.word(first).starts_with("pub")
            || self.tokens.get(first).is_some_and(|token| token.span.range().is_empty());
        is_visibility || self.word(first) == "grammar"
    }

    /// Reads an expression.
    pub fn expression(&mut self) -> Invocation {
        let mut invocation = self.attributes(false, None);
        let result = self.pattern(&mut invocation, false);
        invocation.diagnostics.extend(result.err());
        invocation
    }

    /// Reads an item. If its name is empty, not even its head could be read, and nothing more can be.
    pub fn item(&mut self) -> Invocation {
        let mut invocation = self.attributes(true, None);
        let result = self.head(&mut invocation).and_then(|()| self.body(&mut invocation));
        if let Err(error) = result {
            invocation.diagnostics.push(error);
            let rest = (0..self.tokens.len()).find(|&index| {
                self.word(index) == ";" || self.tokens[index].is_group(Delimiter::Brace)
            });
            self.take(rest.map_or(usize::MAX, |end| end + 1));
        }
        invocation
    }

    /// Reads the attributes of a grammar or, given its options, of a regular expression.
    pub fn attributes(&mut self, is_item: bool, regex: Option<regex::Options>) -> Invocation {
        let mut invocation = Invocation { regex, ..Invocation::default() };
        invocation.options.in_rust = true;
        invocation.item.crate_path = self.crate_path.to_token_stream();
        while self.word(0) == "#"
            && self.tokens.get(1).is_some_and(|token| token.is_group(Delimiter::Bracket))
        {
            let tokens = self.take(2);
            let (inside, item) = (tokens[1].children.as_slice(), &mut invocation.item);
            let inside = if let [only] = inside
                && only.is_group(Delimiter::None)
            {
                &only.children
            } else {
                inside
            };
            let span = Span::new(tokens[0].span.start, tokens[1].span.end);
            let name = inside.first().map_or("", |token| self.source.of(token));
            // The grammar's warnings and rustc's lints can share a list.
            let list = inside.get(1).map_or(&[][..], |list| &list.children);
            let (warnings, lints): (Vec<_>, Vec<_>) = list
                .split(|token| self.source.of(token) == ",")
                .filter_map(|lint| Some((&self.source.text[extent(lint)?.range()], lint)))
                .partition(|lint| diagnostic::WARNINGS.contains(&lint.0));
            if name == "crate" {
                let path = match inside.get(2..).unwrap_or(&[]) {
                    [only] if self.source.string(only).is_some() => {
                        self.source.of(only).trim_matches('"').parse().unwrap_or_default()
                    }
                    [only] if only.is_group(Delimiter::None) => stream(&only.children),
                    path => stream(path),
                };
                match path.is_empty() {
                    true => invocation
                        .diagnostics
                        .push(Diagnostic::error(span, "expected `#[crate = path]`")),
                    false => item.crate_path = path,
                }
            } else if let Some(flag) = invocation.regex.as_mut().and_then(|regex| regex.flag(name))
                && inside.len() == 1
            {
                *flag = true;
            } else if invocation.regex.is_some() && !is_item {
                let error =
                    Diagnostic::error(span, "this is not an option of a regular expression");
                let names = regex::Options::NAMES.join("`, `");
                invocation.diagnostics.push(error.help(format!("the options are `{names}`")));
            } else if name == "import" && invocation.regex.is_none() {
                invocation.diagnostics.push(syntax::misplaced_import(span));
            } else if name == "tokens" && invocation.regex.is_none() {
                let missing = || {
                    Diagnostic::error(span, "expected the type of a token, as in `#[tokens(Tok)]`")
                };
                match extent(list)
                    .ok_or_else(missing)
                    .and_then(|span| rust::declared(&self.source.text, span))
                {
                    Ok(token) => {
                        (invocation.options.token_type, invocation.options.bytes) =
                            (Some(token), true)
                    }
                    Err(error) => invocation.diagnostics.push(error),
                }
            } else if is_item && name == "allow" && !warnings.is_empty() {
                invocation.options.allowed.extend(warnings.iter().map(|warning| warning.0.into()));
                let lints = Vec::from_iter(lints.iter().map(|lint| stream(lint.1)));
                let attribute = (!lints.is_empty()).then(|| quote!(#[allow(#(#lints),*)]));
                item.attributes.extend(attribute.clone());
                item.block_attributes.extend(attribute);
            } else if !is_item
                || ["bytes", "unicode", "without_passes", "entry", "memo", "expected"]
                    .contains(&name)
            {
                invocation.diagnostics.extend(
                    syntax::apply_attribute(&self.source.text, span, &mut invocation.options).err(),
                );
            } else {
                item.is_documented |= name == "doc";
                item.derives |= name == "derive";
                item.attributes.extend(stream(tokens));
                if ["cfg", "allow", "warn", "deny"].contains(&name) {
                    item.block_attributes.extend(stream(tokens));
                }
                if name == "deprecated" {
                    item.block_attributes.extend(quote!(#[allow(deprecated)]));
                }
                if name == "allow" && lints.iter().any(|lint| lint.0 == "warnings") {
                    invocation.options.allowed.push("warnings".into());
                }
            }
        }
        invocation
    }

    pub fn head(&mut self, invocation: &mut Invocation) -> Result<(), Diagnostic> {
        let length = (0..3)
            .find(|&index| self.word(index) == "grammar")
            .ok_or_else(|| self.expected("`grammar Name …`"))?;
        let visibility = self.take(length);
        self.take(1);
        if !self
            .tokens
            .first()
            .is_some_and(|token| matches!(token.bare().tree, TokenTree::Ident(_)))
        {
            return Err(self.expected("the grammar's name"));
        }
        (invocation.item.name, invocation.item.visibility) =
            (stream(self.take(1)), stream(visibility));
        if self.word(0) == "<" {
            let (tokens, span) = self.generics(invocation, |_, at| at > 0)?;
            invocation.item.generics = Generics::read(tokens, span)?;
        }
        if self.tokens.first().is_some_and(|token| token.is_group(Delimiter::Parenthesis)) {
            let fields = extent(&self.take(1)[0].children).unwrap_or_default();
            invocation.item.fields = rust::fields(&self.source.text, fields)?;
        }
        if self.word(0) == "where" {
            let (tokens, span) = self.generics(invocation, |this, at| {
                this.word(at) == "=" || this.tokens[at].is_group(Delimiter::Brace)
            })?;
            invocation.item.generics.constrain(tokens, span)?;
        }
        let names = invocation.item.fields.iter().map(|field| field.0.text.clone());
        invocation.options.item_fields = Some(names.collect());
        Ok(())
    }

    /// The parameters or the `where` clause that come next, and their place. They stop before the
    /// first token outside angle brackets that `ends` them.
    fn generics(
        &mut self,
        invocation: &Invocation,
        ends: fn(&Self, usize) -> bool,
    ) -> Result<(TokenStream, Span), Diagnostic> {
        let (mut length, mut open) = (0, 0_usize);
        while length < self.tokens.len()
            && self.word(length) != ";"
            && (open > 0 || !ends(self, length))
        {
            match self.word(length) {
                "<" => open += 1,
                ">" if self.word(length - 1) != "-" => open = open.saturating_sub(1),
                _ => {}
            }
            length += 1;
        }
        if open > 0 {
            return Err(Diagnostic::error(
                self.tokens[0].span,
                "a `<` from here on is never closed",
            ));
        }
        let tokens = self.take(length);
        let span = extent(tokens).unwrap_or_default();
        match invocation.regex {
            Some(_) => Err(Diagnostic::error(span, "a regular expression has no parameters")),
            None => Ok((stream(tokens), span)),
        }
    }

    fn body(&mut self, invocation: &mut Invocation) -> Result<(), Diagnostic> {
        if self.eat("=") {
            self.pattern(invocation, true)?;
            return if self.eat(";") || self.tokens.is_empty() {
                Ok(())
            } else {
                Err(self.expected("`;`"))
            };
        }
        let group = self
            .tokens
            .first()
            .filter(|token| token.is_group(Delimiter::Brace))
            .ok_or_else(|| self.expected("`= \"…\";` or rules in braces"))?;
        invocation.pattern = Some(Span::new(group.span.start + 1, group.span.end - 1));
        invocation.options.tokens = true;
        self.take(1);
        self.eat(";");
        Ok(())
    }

    /// The place of the tokens up to the next `;`, or the `,` before another argument. In a type,
    /// that `,` is outside its angle brackets.
    fn phrase(&mut self, is_type: bool) -> Option<Span> {
        let all = (0..self.tokens.len()).take_while(|&index| self.word(index) != ";").count();
        let whole = extent(&self.tokens[..all])?;
        let end = is_type.then(|| rust::leading_type(&self.source.text, whole)).flatten();
        let ends = |&index: &usize| match end {
            Some(written) => self.tokens[index].span.start >= written.end,
            None => {
                let starts_argument = self.word(index + 2) == "=" && self.word(index + 3) != "=";
                self.word(index) == "," && (index + 1 == all || starts_argument)
            }
        };
        extent(self.take((0..all).find(ends).unwrap_or(all)))
    }

    /// A string or a file, then `as Type`, then arguments.
    fn pattern(&mut self, invocation: &mut Invocation, is_item: bool) -> Result<(), Diagnostic> {
        let pattern = self.text(invocation)?;
        if self.eat("as") {
            let span = self.phrase(true).ok_or_else(|| self.expected("a type, or `_`"))?;
            invocation.options.output = Some(rust::declared(&self.source.text, span)?);
        }
        while self.eat(",") && !matches!(self.word(0), "" | ";") {
            if self.word(1) != "=" {
                return Err(self.expected("`name = value`"));
            }
            let (name, place) =
                (self.word(0).trim_start_matches("r#").to_string(), self.take(2)[0].span);
            let string = self
                .tokens
                .first()
                .and_then(|token| self.source.string(token).map(|value| (value.0, token.span)));
            let span = self.phrase(false).ok_or_else(|| self.expected("a value"))?;
            let code = rust::code(&self.source.text, span)?;
            let definition = match (string, code.text.parse()) {
                (Some((text, span)), _) if span == code.span => Definition::Text(text),
                (_, Ok(number)) => Definition::Number(number),
                // A path is borrowed, as `format!` does, and a closure needs the types of its arguments.
                _ if is_item || code.form != Form::Opaque => Definition::Code(code),
                _ => {
                    let form = Form::Stored(invocation.stored.len());
                    invocation.stored.push(span);
                    Definition::Code(Code { form, ..code })
                }
            };
            if invocation.options.definitions.insert(name.clone(), definition).is_some() {
                invocation.diagnostics.push(Diagnostic::error(
                    place,
                    format!("the argument `{name}` is given twice"),
                ));
            }
        }
        if !is_item && !self.tokens.is_empty() {
            return Err(self.expected("`as Type` or `, name = value`"));
        }
        invocation.pattern = pattern;
        Ok(())
    }

    /// A string literal or `file("…")`, appended to the source.
    pub fn text(&mut self, invocation: &mut Invocation) -> Result<Option<Span>, Diagnostic> {
        let is_file = self.word(0) == "file"
            && self.tokens.get(1).is_some_and(|token| token.is_group(Delimiter::Parenthesis));
        let literal = if is_file { self.tokens[1].children.first() } else { self.tokens.first() };
        let Some((literal, (value, offsets))) =
            literal.and_then(|token| Some((token.bare(), self.source.string(token)?)))
        else {
            let has_rule =
                (0..self.tokens.len()).any(|at| self.word(at) == "<" && self.word(at + 1) == "-");
            return Err(self.expected("a string literal or `file(\"…\")`").help(if has_rule {
                "rules that are written as tokens need a name: `grammar Name { … }`"
            } else if self.word(0) == "include_str" {
                "write `file(\"…\")`, with a path from the folder of the crate's `Cargo.toml`"
            } else if self.word(0).starts_with("b\"") || self.word(0).starts_with("br") {
                "to match bytes, write `#[bytes]` before an ordinary string"
            } else {
                "a macro cannot see the value of a variable, a constant or another macro"
            }));
        };
        self.take(1 + usize::from(is_file));
        if !is_file {
            let written = self.source.of(literal).into();
            return Ok(Some(self.source.append(
                &value,
                literal.tree.span(),
                Provenance::Literal(written, offsets),
            )));
        }
        let path = manifest_folder().join(&value);
        match encoding::read(&path) {
            Ok(text) => {
                invocation.files.push(path);
                Ok(Some(self.source.append(&text, literal.tree.span(), Provenance::File(value))))
            }
            Err(message) => {
                let mut error = Diagnostic::error(
                    literal.span,
                    message.replacen(&path.display().to_string(), &value, 1),
                );
                error.help.extend(
                    (!path.exists()).then(|| format!("the path is relative to {MANIFEST_FOLDER}")),
                );
                invocation.diagnostics.push(error);
                Ok(None)
            }
        }
    }
}
