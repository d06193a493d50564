//! The subjects of the races: read from the corpus, or generated from a fixed seed.

pub mod expressions;
mod failures;
mod json;
mod messages;
mod text;

use crate::Result;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Where Debian's `lua-penlight` keeps its files. Those for later versions of Lua link to them.
const PENLIGHT: &str = "/usr/share/lua/5.1/pl";

/// The subjects of one race.
pub struct Input {
    /// What the tables call it.
    pub name: String,
    /// Each is parsed on its own, and a pass takes them all.
    pub subjects: Vec<String>,
    /// Every contestant must refuse these, which shows that it checks what it reads.
    pub invalid: Vec<String>,
}

impl Input {
    /// An input with no invalid subjects.
    pub fn new(name: impl Into<String>, subjects: Vec<String>) -> Self {
        Self { name: name.into(), subjects, invalid: Vec::new() }
    }

    /// Sets the invalid subjects.
    pub fn refusing(self, invalid: &[&str]) -> Self {
        Self { invalid: invalid.iter().map(|&subject| subject.into()).collect(), ..self }
    }
}

/// Every input.
pub struct Inputs {
    /// Mostly numbers, mostly white space, and mostly strings.
    pub json: [Input; 3],
    /// English text.
    pub prose: Input,
    /// Lines of `;`-separated fields.
    pub records: Input,
    /// Many dates.
    pub dates: Input,
    /// Many HTTP request heads.
    pub requests: Input,
    /// Lua programs.
    pub lua: Input,
    /// Many expressions with the operators of C.
    pub levels: Input,
    /// Many sums of products.
    pub sums: Input,
    /// Many versions, each with a mistake.
    pub wrong_versions: Input,
    /// Many `key=value`, each with a mistake.
    pub wrong_settings: Input,
    /// One long file of settings.
    pub settings: Input,
}

impl Inputs {
    /// Reads the files in `corpus`, or generates their like.
    pub fn load(corpus: Option<&Path>) -> Result<Self> {
        let file = |name: &str, stand_in: &str, generate: fn(&mut Rng) -> String| {
            Result::Ok(match corpus {
                Some(folder) => Input::new(name, vec![read(&folder.join(name))?]),
                None => Input::new(format!("generated {stand_in}"), vec![generate(&mut seeded())]),
            })
        };
        let json = [
            file("canada.json", "coordinates", json::coordinates)?,
            file("citm_catalog.json", "catalogue", json::catalogue)?,
            file("twitter.json", "posts", json::posts)?,
        ];
        Ok(Self {
            json: json.map(|input| input.refusing(json::INVALID)),
            prose: file("sherlock.txt", "prose", text::prose)?,
            records: file("UnicodeData.txt", "records", text::records)?,
            dates: many("generated dates", 10_000, messages::date)
                .refusing(messages::INVALID_DATES),
            requests: many("generated heads", 1_000, messages::request)
                .refusing(messages::INVALID_REQUESTS),
            lua: lua()?.refusing(text::INVALID_LUA),
            levels: many("generated expressions", 5_000, expressions::levels)
                .refusing(expressions::INVALID),
            wrong_versions: many("versions", 5_000, failures::version),
            wrong_settings: many("`key=value`", 5_000, failures::setting),
            settings: many("generated settings", 1, failures::settings),
            sums: many("generated sums", 5_000, expressions::sums).refusing(expressions::INVALID),
        })
    }
}

fn seeded() -> Rng {
    Rng::with_seed(1)
}

/// One of `choices`.
pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Joins `count` generated pieces.
pub fn joined(count: usize, separator: &str, piece: impl FnMut() -> String) -> String {
    std::iter::repeat_with(piece).take(count).collect::<Vec<_>>().join(separator)
}

/// A name of 1 to 12 characters, most often a short one.
pub fn word(rng: &mut Rng) -> String {
    let length = rng.usize(1..13).min(rng.usize(1..13));
    let rest = |rng: &mut Rng| if rng.u8(..12) == 0 { rng.digit(10) } else { rng.lowercase() };
    (0..length).map(|index| if index == 0 { rng.lowercase() } else { rest(rng) }).collect()
}

/// `count` subjects, each of generated pieces that together have at least `bytes`.
pub fn files(name: &str, count: usize, bytes: usize, piece: fn(&mut Rng) -> String) -> Input {
    let mut rng = seeded();
    let file = |_| {
        let mut text = String::new();
        while text.len() < bytes {
            text += &piece(&mut rng);
        }
        text
    };
    Input::new(name, (0..count).map(file).collect())
}

/// `count` generated subjects.
pub fn many(name: &str, count: usize, generate: fn(&mut Rng) -> String) -> Input {
    let mut rng = seeded();
    Input::new(name, (0..count).map(|_| generate(&mut rng)).collect())
}

fn read(path: &Path) -> Result<String> {
    match fs::read_to_string(path) {
        Ok(text) if text.is_empty() => Err(format!("{} is empty", path.display()).into()),
        Ok(text) => Ok(text),
        Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
    }
}

fn lua() -> Result<Input> {
    let mut sources = BTreeSet::new();
    for entry in fs::read_dir(PENLIGHT).into_iter().flatten() {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "lua") {
            sources.insert(read(&path)?);
        }
    }
    if sources.is_empty() {
        return Ok(many("generated (lua-penlight is not installed)", 40, text::lua));
    }
    Ok(Input::new(format!("lua-penlight, {} files", sources.len()), Vec::from_iter(sources)))
}
