//! Finds and reads the files that a grammar imports, before it is parsed.
//!
//! Each file is appended to the grammar's own text, so that one [`Span`] names a place in any of
//! them and no later step needs to know of files.

use super::ast::Attributes;
use super::{Options, Parser};
use crate::diagnostic::{Diagnostic, Origin, Span};
use crate::{encoding, limits};
use std::io;
use std::path::{Component, Path, PathBuf};

/// Where imported files come from.
#[derive(Clone, Copy)]
pub enum Store<'s> {
    /// The file system.
    Disk {
        /// The folder that relative paths start at, which messages leave out.
        base: &'s Path,
        /// What messages call that folder.
        name: &'s str,
    },
    /// The caller's function. Paths are compared as text, once `.` and `..` are worked out.
    Function(&'s dyn Fn(&Path) -> io::Result<String>),
}

/// The files that a grammar imports, directly or not.
#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// Each file once, in the order of first mention.
    pub files: Vec<Imported>,
    /// Why the list is not complete.
    pub(super) error: Option<Diagnostic>,
}

/// One imported file.
#[derive(Clone, Debug)]
pub struct Imported {
    /// Its path, as messages show it.
    pub name: String,
    /// The path that tells it from other files; on disk, the canonical one.
    pub identity: PathBuf,
    /// The path that it was read by, which may lead through a link.
    pub path: PathBuf,
    /// Where its text is.
    pub span: Span,
    /// The path in the grammar's own import that led to it.
    pub cause: Span,
    /// The indices of the files that it imports, directly or not, in order.
    pub(super) reaches: Vec<usize>,
}

impl Store<'static> {
    /// The file system, from the current directory.
    pub fn current() -> Self {
        Store::Disk { base: Path::new(""), name: "the current directory" }
    }
}

impl Store<'_> {
    /// The path to read `name` by, and its identity.
    fn find(self, name: &Path) -> (PathBuf, PathBuf) {
        let Store::Disk { base, .. } = self else { return (normal(name), normal(name)) };
        let path = base.join(name);
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        (path, identity)
    }

    fn read(self, path: &Path) -> Result<String, String> {
        match self {
            // Opening a pipe could wait for ever.
            Store::Disk { .. } if path.metadata().is_ok_and(|found| !found.is_file()) => {
                Err("it is not a regular file".into())
            }
            Store::Disk { .. } => encoding::read_file(path),
            Store::Function(read) => {
                encoding::read_from(read(path).map_err(|cause| cause.to_string())?.as_bytes())
            }
        }
    }
}

/// `path` without `.`, and with each `..` taking away the name before it.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            part => normal.push(part),
        }
    }
    normal
}

impl Imports {
    /// Appends to `text` what the grammar at `span` imports. `file` is the grammar's own, if it has
    /// one, and `tokens` is as in [`Options`]. A mistake is kept for [`parse`](super::parse) to report.
    pub fn load(
        text: &mut String,
        span: Span,
        tokens: bool,
        file: Option<&Path>,
        store: Store<'_>,
    ) -> Imports {
        let open =
            Vec::from_iter(file.map(|file| (store.find(file).1, file.display().to_string())));
        let (files, size) = (Vec::new(), span.range().len());
        let mut loader = Loader { text, store, files, open, size, count: 0 };
        let error = loader.follow(span, tokens, file, None, 0).err();
        Imports { files: loader.files, error }
    }

    /// The start of `text`, before the imported files.
    pub fn own<'t>(&self, text: &'t str) -> &'t str {
        self.files.first().map_or(text, |first| &text[..first.span.start - 1])
    }

    /// The imported file that `span` is in.
    pub fn file(&self, span: Span) -> Option<&Imported> {
        self.files.iter().rfind(|file| file.span.start <= span.start)
    }

    /// The file that `diagnostic` is about, and the diagnostic with its place in that file. `name`
    /// is what to call the grammar's own text, with which `text` starts.
    pub fn place<'a>(
        &'a self,
        diagnostic: &Diagnostic,
        name: &'a str,
        text: &'a str,
    ) -> (Origin<'a>, Diagnostic) {
        let (name, within) = match self.file(diagnostic.span) {
            Some(file) => (file.name.as_str(), file.span),
            None => (name, Span::new(0, self.own(text).len())),
        };
        let moved = |offset: usize| offset.clamp(within.start, within.end) - within.start;
        let span = Span::new(moved(diagnostic.span.start), moved(diagnostic.span.end));
        (Origin::file(name, &text[within.range()]), Diagnostic { span, ..diagnostic.clone() })
    }

    /// `diagnostic` as a command line shows it. The arguments are those of [`place`](Self::place).
    pub fn render(&self, diagnostic: &Diagnostic, name: &str, text: &str) -> String {
        let (origin, placed) = self.place(diagnostic, name, text);
        placed.render(&origin)
    }
}

struct Loader<'l> {
    text: &'l mut String,
    store: Store<'l>,
    files: Vec<Imported>,
    /// The identity and the name of each file whose imports are being followed.
    open: Vec<(PathBuf, String)>,
    /// The bytes of all the files so far.
    size: usize,
    /// The imports so far, with those that repeat a file.
    count: usize,
}

impl Loader<'_> {
    /// Loads what the text at `span` imports, and gives the indices of all the files that it reaches.
    fn follow(
        &mut self,
        span: Span,
        tokens: bool,
        file: Option<&Path>,
        cause: Option<Span>,
        depth: usize,
    ) -> Result<Vec<usize>, Diagnostic> {
        let mut parser = Parser::new(self.text, span, Options { tokens, ..Options::default() });
        parser.space();
        // Parsing proper meets the same mistakes, and reports them.
        let _ = parser.attributes(&mut Attributes::default(), true);
        let mut reaches = Vec::new();
        for (written, place) in parser.imports {
            let name = file.and_then(Path::parent).unwrap_or(Path::new("")).join(written);
            let (path, identity) = self.store.find(&name);
            self.admit(&identity, place, depth)?;
            let known = self.files.iter().position(|file| file.identity == identity);
            let index = known.unwrap_or(self.files.len());
            if known.is_none() {
                let (shown, cause) = (name.display().to_string(), cause.unwrap_or(place));
                let span = self.append(&path, &shown, file, place)?;
                self.open.push((identity.clone(), shown.clone()));
                let reaches = Vec::new();
                self.files.push(Imported { name: shown, identity, path, span, cause, reaches });
                self.files[index].reaches =
                    self.follow(span, false, Some(&name), Some(cause), depth + 1)?;
                self.open.pop();
            }
            reaches.extend(self.files[index].reaches.iter().chain([&index]));
        }
        reaches.sort_unstable();
        reaches.dedup();
        Ok(reaches)
    }

    /// Refuses the import at `place` if it closes a cycle or passes a limit.
    fn admit(&mut self, identity: &Path, place: Span, depth: usize) -> Result<(), Diagnostic> {
        self.count += 1;
        let (message, cure) = match self.open.iter().position(|open| open.0 == identity) {
            Some(start) => {
                let cycle = self.open[start..].iter().chain([&self.open[start]]);
                let names = Vec::from_iter(cycle.map(|open| open.1.as_str())).join(" → ");
                let cure = "remove this import: a file can call the rules of one that imports it";
                (format!("these imports form a cycle: {names}"), cure)
            }
            None if depth == limits::IMPORT_DEPTH => (
                format!("imports are nested deeper than the limit of {}", limits::IMPORT_DEPTH),
                "import the files side by side",
            ),
            None if self.count > limits::IMPORTS => (
                format!("the grammar has more than the limit of {} imports", limits::IMPORTS),
                "join some of the files",
            ),
            None => return Ok(()),
        };
        Err(Diagnostic::error(place, message).help(cure))
    }

    /// Appends the file at `path`, which `importer` names at `place`, and gives its span.
    fn append(
        &mut self,
        path: &Path,
        name: &str,
        importer: Option<&Path>,
        place: Span,
    ) -> Result<Span, Diagnostic> {
        let text = self.store.read(path).map_err(|cause| {
            let error = Diagnostic::error(place, format!("cannot read {name}: {cause}"));
            match (self.store, importer) {
                (Store::Disk { .. }, _) if path.exists() => error,
                (_, Some(importer)) => error
                    .help(format!("the path is relative to the folder of {}", importer.display())),
                (Store::Disk { name, .. }, None) => {
                    error.help(format!("the path is relative to {name}"))
                }
                (Store::Function(_), None) => error,
            }
        })?;
        self.size += text.len();
        if self.size > limits::SOURCE_BYTES {
            let limit = limits::SOURCE_BYTES;
            let message =
                format!("with {name}, the grammar is longer than the limit of {limit} bytes");
            return Err(Diagnostic::error(place, message));
        }
        self.text.push('\n');
        *self.text += &text;
        Ok(Span::new(self.text.len() - text.len(), self.text.len()))
    }
}
