//! Small crates that depend on this one, built with Cargo as a user's are.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The target folder of `trybuild`, which all scratch crates share so that the macro is built once.
pub fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild")
}

pub struct Crate(PathBuf);

/// An error or a warning, as an editor receives it.
#[derive(Debug)]
pub struct Message {
    pub is_error: bool,
    pub text: String,
    pub line: usize,
    /// The part of that line which is underlined.
    pub underlined: String,
}

impl Crate {
    /// A crate in edition 2024 that depends on `repeg` in the usual way.
    pub fn new(name: &str) -> Crate {
        Crate::with(name, "2024", "repeg", "")
    }

    /// A crate that calls its dependency `alias`, with more `keys` in that dependency's table.
    pub fn with(name: &str, edition: &str, alias: &str, keys: &str) -> Crate {
        let root = env!("CARGO_MANIFEST_DIR");
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\n[workspace]\n\n\
             [dependencies.{alias}]\npackage = \"repeg\"\npath = {root:?}\n{keys}\n"
        );
        let lock = fs::read_to_string(Path::new(root).join("Cargo.lock")).unwrap();
        let scratch = Crate(Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch").join(name));
        scratch.write("Cargo.toml", &manifest).write("Cargo.lock", &lock);
        scratch
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Crate {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        Command::new(env!("CARGO"))
            .args(arguments)
            .args(["--offline", "--quiet"])
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", target())
            .env("CARGO_INCREMENTAL", "0")
            .output()
            .unwrap()
    }

    /// What `cargo check` or `cargo clippy` reports, in order of line.
    pub fn messages(&self, command: &str) -> Vec<Message> {
        let output = self.cargo(&[command, "--message-format=json"]);
        let lines = output.stdout.split(|&byte| byte == b'\n');
        let records = lines.filter_map(|line| serde_json::from_slice::<Value>(line).ok());
        let mut messages: Vec<_> =
            records.filter_map(|record| message(&record["message"])).collect();
        assert_eq!(
            output.status.success(),
            !messages.iter().any(|message| message.is_error),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        messages.sort_by_key(|message| message.line);
        messages
    }
}

fn message(json: &Value) -> Option<Message> {
    let span = json["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let line = &span["text"][0];
    let before_end = line["text"].as_str()?.chars().take(number(&line["highlight_end"]) - 1);
    Some(Message {
        is_error: json["level"] == "error",
        text: json["message"].as_str()?.into(),
        line: number(&span["line_start"]),
        underlined: before_end.skip(number(&line["highlight_start"]) - 1).collect(),
    })
}
