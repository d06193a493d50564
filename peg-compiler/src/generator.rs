//! The API for build scripts: turns a grammar file into a Rust source file.

use crate::code::Code;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::file::File;
use crate::emit::rust::{self, Item};
use crate::error::Error;
use crate::pipeline::{self, Options};
use crate::syntax::{Imports, Store};
use crate::{encoding, regex};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Turns a grammar file into Rust: the struct that `peg! { pub grammar Name = file("…"); }` declares.
///
/// The source is the same on every run, and needs only the `repeg` crate, with none of its features.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Generator {
    grammar: PathBuf,
    name: Option<String>,
    visibility: String,
    crate_path: String,
    imports: Vec<String>,
    fields: Vec<(String, String)>,
    output: Option<PathBuf>,
}

/// The result of [`Generator::generate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The Rust source, for `include!` or as a module.
    pub code: String,
    /// Each warning, with its line and a caret.
    pub warnings: Vec<String>,
}

impl Generator {
    /// A generator for the grammar in this file. In a build script, a relative path starts at the
    /// package's manifest.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Generator {
            grammar: grammar.as_ref().into(),
            name: None,
            visibility: "pub".into(),
            crate_path: "::repeg".into(),
            imports: Vec::new(),
            fields: Vec::new(),
            output: None,
        }
    }

    /// Names the struct. By default `key_value.peg` gives `KeyValue`.
    pub fn name(self, name: &str) -> Self {
        Generator { name: Some(name.into()), ..self }
    }

    /// Sets the struct's visibility, such as `pub(crate)`. The default is `pub`.
    pub fn visibility(self, visibility: &str) -> Self {
        Generator { visibility: visibility.into(), ..self }
    }

    /// Says where the `repeg` crate is, if it is renamed or re-exported. The default is `::repeg`.
    pub fn crate_path(self, path: &str) -> Self {
        Generator { crate_path: path.into(), ..self }
    }

    /// Imports a path, such as `crate::ast::*`, for the grammar's actions and types alone. They also
    /// see the module that includes the file.
    pub fn import(mut self, path: &str) -> Self {
        self.imports.push(path.into());
        self
    }

    /// Gives the struct a field with this type, which its `new` takes and its actions can use.
    pub fn field(mut self, name: &str, kind: &str) -> Self {
        self.fields.push((name.into(), kind.into()));
        self
    }

    /// Sets the file that [`build`](Self::build) writes, relative to `OUT_DIR`. By default
    /// `key_value.peg` gives `key_value.rs`.
    pub fn output(self, path: impl AsRef<Path>) -> Self {
        Generator { output: Some(path.as_ref().into()), ..self }
    }

    /// In a build script: writes the parser to `OUT_DIR`, shows the warnings, and has Cargo run the
    /// script again when the grammar, or a file that it imports, changes.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate); or the output cannot be written, or another generator
    /// has written it.
    pub fn build(&self) -> Result<(), Error> {
        static WRITTEN: Mutex<BTreeMap<PathBuf, Generator>> = Mutex::new(BTreeMap::new());
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
            Error::new("`OUT_DIR` is not set: outside a build script, call `generate`")
        })?;
        println!("cargo::rerun-if-changed={}", self.grammar.display());
        let (text, imports) = self.read()?;
        for file in &imports.files {
            println!("cargo::rerun-if-changed={}", file.path.display());
        }
        let Generated { code, warnings } = self.generate_from(&text, &imports)?;
        for line in
            warnings.iter().flat_map(|warning| warning.trim_start_matches("warning: ").lines())
        {
            println!("cargo::warning={line}");
        }
        let usual = Path::new(self.grammar.file_name().unwrap_or_default()).with_extension("rs");
        let path = Path::new(&folder).join(self.output.as_ref().unwrap_or(&usual));
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let first = written.entry(path.clone()).or_insert_with(|| self.clone());
        if first != self {
            return Err(Error::new(format!(
                "{} and {} would both be written to {}\nhelp: give one of them another `output`",
                first.grammar.display(),
                self.grammar.display(),
                path.display()
            )));
        }
        if std::fs::read(&path).is_ok_and(|old| old == code.as_bytes()) {
            return Ok(());
        }
        (path.parent().map_or(Ok(()), std::fs::create_dir_all))
            .and_then(|()| std::fs::write(&path, code))
            .map_err(|cause| Error::new(format!("cannot write {}: {cause}", path.display())))
    }

    /// Compiles the grammar, and returns the source. It writes and prints nothing.
    ///
    /// # Errors
    ///
    /// The file cannot be read, a name is no identifier, or the grammar has mistakes.
    pub fn generate(&self) -> Result<Generated, Error> {
        let (text, imports) = self.read()?;
        self.generate_from(&text, &imports)
    }

    /// The text of the grammar followed by that of the files that it imports, and those files.
    fn read(&self) -> Result<(String, Imports), Error> {
        let mut text = encoding::read(&self.grammar).map_err(Error::new)?;
        let span = Span::new(0, text.len());
        let imports = Imports::load(&mut text, span, false, Some(&self.grammar), Store::current());
        Ok((text, imports))
    }

    fn generate_from(&self, text: &str, imports: &Imports) -> Result<Generated, Error> {
        let options = Options { imports: imports.clone(), ..Options::default() };
        let (code, diagnostics) = self.compile(text, options)?;
        let path = self.grammar.display().to_string();
        let warnings: Vec<_> =
            diagnostics.iter().map(|found| imports.render(found, &path, text)).collect();
        match code {
            Some(code) => Ok(Generated { code, warnings }),
            None => Err(Error::rendered(warnings.join("\n\n"))),
        }
    }

    /// The source for the grammar `text` unless it has errors, and its diagnostics, for the command.
    /// The text ends with the files that `options` lists as imported.
    #[doc(hidden)]
    pub fn compile(
        &self,
        text: &str,
        options: Options,
    ) -> Result<(Option<String>, Vec<Diagnostic>), Error> {
        let (item, source) = self.item(text)?;
        let item_fields = Some(self.fields.iter().map(|field| field.0.clone()).collect());
        let options = Options { in_rust: true, item_fields, ..options };
        let own = Span::new(0, options.imports.own(text).len());
        let compilation = pipeline::compile(text, own, &options);
        let file = File::new(&source);
        let code = compilation.output.as_ref().map(|output| {
            self.titled(&file.print(rust::item(&file, &compilation.interface, Some(output), &item)))
        });
        Ok((code, compilation.diagnostics))
    }

    /// As [`compile`](Self::compile), for a regular expression.
    #[doc(hidden)]
    pub fn compile_regex(
        &self,
        text: &str,
        options: &regex::Options,
    ) -> Result<(Option<String>, Vec<Diagnostic>), Error> {
        if !self.fields.is_empty() {
            return Err(Error::new("a regular expression has no actions, so it takes no fields"));
        }
        let (item, file) = (self.item(text)?.0, File::new(text));
        Ok(match regex::compile(text, Span::new(0, text.len()), options) {
            Ok(output) => (
                Some(self.titled(&file.print(rust::regex::item(&file, &output, &item)))),
                Vec::new(),
            ),
            Err(error) => (None, vec![error]),
        })
    }

    /// What the settings say of the item, and `text` followed by the Rust that they hold.
    fn item(&self, text: &str) -> Result<(Item, String), Error> {
        let stem = self.grammar.file_stem().unwrap_or_default().to_string_lossy();
        let name = self.name.clone().unwrap_or_else(|| upper_camel_case(&stem));
        if !is_identifier(&name) {
            return Err(Error::new(format!(
                "`{name}` cannot be the name of a struct\nhelp: choose another with `name`, or `--name` in the command"
            )));
        }
        let mut source = text.to_string();
        let mut append = |text: &str| {
            source += text;
            Span::new(source.len() - text.len(), source.len())
        };
        let places =
            Vec::from_iter(self.fields.iter().map(|(name, kind)| (append(name), append(kind))));
        let mut fields = Vec::new();
        for (name, kind) in places {
            let name = Code::at(&source, name);
            if !is_identifier(&name.text) {
                return Err(Error::new(format!("`{}` cannot be the name of a field", name.text)));
            }
            let declared = crate::rust::declared(&source, kind);
            fields.push((name, declared.map_err(|_| not_rust(&source[kind.range()]))?));
        }
        let lex = |text: &String| text.parse::<TokenStream>().map_err(|_| not_rust(text));
        let imports = self.imports.iter().map(lex).collect::<Result<Vec<_>, _>>()?;
        // A file, unlike a macro's expansion, is linted and formatted as if the user had written it.
        let item = Item {
            name: lex(&name)?,
            visibility: lex(&self.visibility)?,
            attributes: quote! {
                #[rustfmt::skip]
                #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::restriction)]
            },
            block_attributes: quote! {
                #[rustfmt::skip]
                #[allow(unused, nonstandard_style, unreachable_pub, unused_qualifications, unused_results)]
                #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            },
            imports: quote!(#(use #imports;)*),
            fields,
            crate_path: lex(&self.crate_path)?,
            ..Item::default()
        };
        Ok((item, source))
    }

    fn titled(&self, code: &str) -> String {
        // Only the file's name, so that the output does not depend on where it is generated from.
        let source = self.grammar.file_name().unwrap_or_default().to_string_lossy();
        let source = source.escape_debug();
        format!("// @generated by repeg from {source}. Edit the grammar, not this file.\n\n{code}")
    }
}

fn not_rust(setting: &str) -> Error {
    Error::new(format!("`{setting}` is not valid Rust"))
}

fn upper_camel_case(stem: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    stem.split(|unit: char| !unit.is_alphanumeric()).map(capitalise).collect()
}

fn is_identifier(name: &str) -> bool {
    syn::parse_str::<syn::Ident>(name)
        .is_ok_and(|parsed| parsed == name && !name.starts_with("r#") && name != "gen")
}
