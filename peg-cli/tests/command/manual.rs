//! Each command that the manual shows after `$` prints what the manual says.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

#[test]
fn the_manual_shows_what_the_command_prints() {
    let page = include_str!("../../../docs/command.md").replace('\r', "");
    let folder = Path::new(env!("CARGO_BIN_EXE_repeg")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let examples = Vec::from_iter(page.split("\n$ ").skip(1));
    assert!(examples.len() > 5);
    for example in examples {
        let (line, shown) = example.split("\n```").next().unwrap().split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        let output = shell.args(["-c", &format!("{line} 2>&1")]).env("PATH", &path).output();
        assert_eq!(String::from_utf8_lossy(&output.unwrap().stdout).trim_end(), shown, "{line}");
    }
}
