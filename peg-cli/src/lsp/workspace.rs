//! The editor's open documents, and the projects that they make with the files on disk.

use super::lines::Unit;
use super::project::{File, Project, Source, Sources};
use super::uri;
use ignore::{DirEntry, WalkBuilder};
use lsp_types::{TextDocumentPositionParams, Uri};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::encoding;
use repeg_compiler::pipeline::Options;
use repeg_compiler::syntax::{Imports, Store};
use std::io;
use std::path::{Path, PathBuf};

/// A file that the editor has open.
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// The text as the editor has it, saved or not.
    pub text: String,
    /// What tells it from other files, if it is one.
    identity: Option<PathBuf>,
}

/// All that the server knows.
#[derive(Default)]
pub struct Workspace {
    /// What the editor's columns count.
    pub unit: Unit,
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    pub documents: Vec<Document>,
    /// One for each document that no other imports.
    pub projects: Vec<Project>,
}

impl Workspace {
    /// Opens a document, or replaces its text.
    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        let identity = uri::to_path(&uri).map(|path| uri::identity(&path));
        let document = Document { uri, version, text, identity };
        match self.documents.iter_mut().find(|open| open.uri == document.uri) {
            Some(open) => *open = document,
            None => self.documents.push(document),
        }
    }

    /// The open document at `uri`.
    pub fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.iter().find(|open| open.uri == *uri)
    }

    fn document_at(&self, path: &Path) -> Option<&Document> {
        let identity = Some(uri::identity(path));
        self.documents.iter().find(|open| open.identity == identity)
    }

    /// Reads the imports again, and compiles each project whose text has changed.
    pub fn refresh(&mut self) {
        let all =
            Vec::from_iter(self.documents.iter().map(|open| self.load(&open.uri, &open.text)));
        let mut old = std::mem::take(&mut self.projects);
        for sources in roots(all) {
            let is_same = |old: &Project| {
                (&old.sources.text, &old.sources.files) == (&sources.text, &sources.files)
            };
            self.projects.push(match old.iter().position(is_same) {
                Some(index) => old.swap_remove(index),
                None => Project::new(sources, self.unit),
            });
        }
    }

    /// The file at `uri`, in the first project that has it.
    pub fn file(&self, uri: &Uri) -> Option<(&Project, &File)> {
        self.projects.iter().find_map(|project| {
            Some((project, project.files.iter().find(|file| file.uri == *uri)?))
        })
    }

    /// As [`file`](Self::file), with the offset of a position.
    pub fn place(&self, at: &TextDocumentPositionParams) -> Option<(&Project, &File, usize)> {
        let (project, file) = self.file(&at.text_document.uri)?;
        Some((project, file, file.lines.offset(&project.sources.text, at.position)))
    }

    /// The projects of the grammars in the editor's folders that import, and are not open.
    pub fn closed_importers(&self) -> Vec<Project> {
        let closed = self.grammar_files().into_iter().filter(|it| self.document_at(it).is_none());
        let all = closed.filter_map(|path| {
            let text = self.read(&path).ok()?;
            Some(self.load(&uri::from_path(&path)?, &text)).filter(|it| it.files.len() > 1)
        });
        Vec::from_iter(roots(all.collect()).into_iter().map(|it| Project::new(it, self.unit)))
    }

    /// The `.peg` files in the editor's folders, apart from hidden, ignored and generated ones.
    fn grammar_files(&self) -> Vec<PathBuf> {
        let is_source = |entry: &DirEntry| {
            !matches!(entry.file_name().to_str(), Some("target" | "node_modules"))
        };
        let walk = |folder| WalkBuilder::new(folder).filter_entry(is_source).build();
        let paths = self.folders.iter().flat_map(walk).flatten().map(DirEntry::into_path);
        paths.filter(|path| path.extension().is_some_and(|it| it == "peg")).collect()
    }

    /// The text of the file at `path`: the editor's, or else the saved one.
    fn read(&self, path: &Path) -> io::Result<String> {
        match self.document_at(path) {
            Some(open) => Ok(open.text.clone()),
            None if path.metadata()?.is_file() => {
                encoding::read_from(std::fs::File::open(path)?).map_err(io::Error::other)
            }
            // Opening a pipe could wait for ever.
            None => Err(io::Error::other("it is not a regular file")),
        }
    }

    /// The grammar at `uri`, whose text is `own`, with its imports. It is read as `repeg check` does.
    fn load(&self, uri: &Uri, own: &str) -> Sources {
        let mut text = encoding::decode(own.as_bytes()).unwrap_or_else(|_| own.into());
        let (span, path) = (Span::new(0, text.len()), uri::to_path(uri));
        let store = Store::Function(&|path| self.read(path));
        let imports = Imports::load(&mut text, span, false, path.as_deref(), store);
        let source = |uri: Uri, span| {
            let has_mark = self.document(&uri).is_some_and(|it| it.text.starts_with('\u{FEFF}'));
            Source { uri, span, has_mark }
        };
        let imported = imports.files.iter().filter_map(|file| {
            let open = self.document_at(&file.path).map(|open| open.uri.clone());
            Some(source(open.or_else(|| uri::from_path(&file.path))?, file.span))
        });
        let files = [source(uri.clone(), span)].into_iter().chain(imported).collect();
        let item_fields = Some(Vec::new());
        let options = Options { in_rust: true, item_fields, imports, ..Options::default() };
        Sources { text, files, options }
    }
}

/// Those of `all` that no other imports, and one of each cycle.
fn roots(mut all: Vec<Sources>) -> Vec<Sources> {
    for index in (0..all.len()).rev() {
        let uri = &all[index].files[0].uri;
        if all.iter().filter(|sources| sources.has(uri)).count() > 1 {
            all.remove(index);
        }
    }
    all
}
