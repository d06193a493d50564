//! A scratch copy of one of the crates in this folder, and Cargo at work on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const EDITIONS: [&str; 3] = ["2018", "2021", "2024"];

pub struct Package {
    name: &'static str,
    pub folder: PathBuf,
}

pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pipeline").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::write(to.join(entry.file_name()), fs::read(entry.path()).unwrap()).unwrap();
        }
    }
}

impl Package {
    pub fn new(name: &'static str) -> Self {
        let folder = scratch(name);
        copy(&Path::new(ROOT).join("tests/pipeline").join(name), &folder);
        // The same versions as this workspace has, so that nothing is fetched.
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Package { name, folder }
    }

    pub fn set_manifest(&self, edition: &str, more: &str) {
        let manifest = format!(
            "[package]\nname = '{}'\nversion = '0.0.0'\nedition = '{edition}'\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\n\n\
             [dependencies]\nrepeg = {{ path = '{ROOT}', default-features = false }}\n\n{more}",
            self.name
        );
        fs::write(self.folder.join("Cargo.toml"), manifest).unwrap();
    }

    pub fn edit(&self, file: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.folder.join(file)).unwrap();
        assert!(text.contains(from), "{file} has no {from}");
        fs::write(self.folder.join(file), text.replace(from, to)).unwrap();
    }

    fn cargo(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.with_file_name("target"))
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .output()
            .unwrap()
    }

    /// What a command that must succeed prints to standard output and to standard error.
    pub fn succeed(&self, arguments: &str) -> [String; 2] {
        let Output { status, stdout, stderr } = self.cargo(arguments);
        let printed = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(status.success(), "cargo {arguments}\n{}", printed.concat());
        printed
    }

    /// What a command that must fail prints to standard error.
    pub fn fail(&self, arguments: &str) -> String {
        let output = self.cargo(arguments);
        assert!(!output.status.success(), "cargo {arguments} succeeded");
        String::from_utf8(output.stderr).unwrap()
    }

    /// Runs a tool that a toolchain may lack.
    pub fn satisfy(&self, tool: &str, arguments: &str) {
        if self.cargo(&format!("{tool} --version")).status.success() {
            self.succeed(&format!("{tool} {arguments}"));
        } else {
            eprintln!("note: `cargo {tool}` is not installed, so its check is skipped");
        }
    }
}
