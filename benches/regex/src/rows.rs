//! The searches to race. The build script reads them for `regex!`, and the program for the rest.

use serde_json::Value;
use std::path::{Path, PathBuf};

/// What a row counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// The matches.
    Matches,
    /// Their bytes.
    Spans,
    /// The groups that take part, with group 0.
    Groups,
    /// The same, with a search for each line.
    GroupsByLine,
    /// The lines that have a match.
    Lines,
}

/// One search.
#[allow(dead_code, reason = "the build script needs only the pattern")]
pub struct Row {
    pub name: String,
    /// It comes from the corpus, and not from this project.
    pub is_outside: bool,
    pub pattern: String,
    pub case_insensitive: bool,
    /// Without it, the subject is bytes.
    pub unicode: bool,
    pub model: Model,
    pub haystack: PathBuf,
    /// Only so many lines of the haystack are searched.
    pub lines: Option<usize>,
    /// The right answer, if it is known.
    pub count: Option<usize>,
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn parse(line: &str, corpus: &Path, is_outside: bool) -> Row {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let row: Value = serde_json::from_str(line).expect("a row is a line of JSON");
    let text = |key: &str| row[key].as_str().unwrap_or_else(|| panic!("a row has no `{key}`"));
    let number = |key: &str| row[key].as_u64().map(|number| number as usize);
    let pattern = match row["rules"].as_str() {
        Some(file) => Vec::from_iter(read(&here.join(file)).lines()).join("|"),
        None => text("pattern").into(),
    };
    Row {
        name: text("name").into(),
        is_outside,
        pattern,
        case_insensitive: row["case_insensitive"] == true,
        unicode: row["unicode"] == true,
        model: match text("model") {
            "count" => Model::Matches,
            "count-spans" => Model::Spans,
            "count-captures" => Model::Groups,
            "grep-captures" => Model::GroupsByLine,
            "grep" => Model::Lines,
            other => panic!("`{other}` is no model"),
        },
        haystack: match row["source"].as_str() {
            Some(file) => here.join(file),
            None => corpus.join(text("haystack")),
        },
        lines: number("lines"),
        count: number("count"),
    }
}

/// The rows of `corpus` and then the project's own, whose names have one of the words of `only`.
/// Without a corpus, those of its own that need none.
pub fn load(corpus: Option<&str>, only: &str) -> Vec<Row> {
    let folder = Path::new(corpus.unwrap_or_default()).join("regex");
    let outside = corpus.map(|_| read(&folder.join("rows.jsonl"))).unwrap_or_default();
    let own = read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("rows.jsonl"));
    let outside = outside.lines().map(|line| parse(line, &folder, true));
    let rows = outside.chain(own.lines().map(|line| parse(line, &folder, false)));
    rows.filter(|row| corpus.is_some() || row.haystack.is_absolute())
        .filter(|row| only.split(',').any(|word| row.name.contains(word)))
        .collect()
}
