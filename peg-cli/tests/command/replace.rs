//! `repeg replace`.

use crate::shell::Shell;
use std::io::{BufRead, BufReader, Write};

#[test]
fn the_template_takes_captures() {
    let cases = [
        ("{%a+} '=' {%d+}", "%2=%1", "a=1, bc=22\n", "1=a, 22=bc\n"),
        ("{:n: %d+ :}", "<%{n}%%%0>", "a1", "a<1%1>"),
        ("%s+", "", "a b\nc", "abc"),
        ("''", "-", "é%1", "-é-%-1-"),
    ];
    for (pattern, template, input, expected) in cases {
        Shell::new(&[]).run(&["replace", "-e", pattern, template], input).prints(0, expected);
    }
}

#[test]
fn without_a_match_the_input_is_copied() {
    Shell::new(&[("d.peg", "%d")]).run(&["replace", "d.peg", "#"], "abc\n").prints(1, "abc\n");
}

#[test]
fn a_mistake_is_reported_before_any_output() {
    let run = Shell::new(&[]).run(&["replace", "-e", "{.}", "%2"], "abc");
    run.prints(2, "");
    run.says(2, "no capture 2");
    Shell::new(&[])
        .run(&["replace", "-e", ". => f", "x"], "abc")
        .says(1, "cannot run the Rust code");
    Shell::new(&[]).run(&["replace", "-e", ".", "x", "--in-place"], "abc").says(2, "needs files");
}

#[test]
fn output_comes_before_the_input_ends() {
    let shell = Shell::new(&[]);
    let mut child = shell.command(&["replace", "-e", "%d+", "#"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"first 1\nsecond").unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "first #");
    assert!(child.wait().unwrap().success());
}

#[test]
fn in_place_changes_each_file_wholly_or_not_at_all() {
    let long = "1 ".repeat(200_000);
    let shell = Shell::new(&[("a", "a1"), ("b", "b"), ("long", &long)]);
    let arguments =
        ["replace", "--in-place", "--steps", "500000", "-e", "%d", "#", "long", "a", "b"];
    shell.run(&arguments, "").says(2, "steps");
    assert!(shell.text("long") == long);
    assert_eq!((&*shell.text("a"), &*shell.text("b"), shell.file_count()), ("a#", "b", 3));
}

#[cfg(unix)]
#[test]
fn in_place_keeps_permissions_and_links() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    let shell = Shell::new(&[("script", "echo 1"), ("locked", "2")]);
    let path = |name| shell.0.path().join(name);
    set_permissions(path("script"), Permissions::from_mode(0o750)).unwrap();
    set_permissions(path("locked"), Permissions::from_mode(0o444)).unwrap();
    symlink("script", path("link")).unwrap();
    shell
        .run(&["replace", "--in-place", "-e", "%d", "#", "link", "locked"], "")
        .says(2, "locked: it is read-only");
    assert_eq!((&*shell.text("script"), &*shell.text("locked")), ("echo #", "2"));
    assert_eq!(path("script").metadata().unwrap().permissions().mode() & 0o777, 0o750);
    assert!(path("link").is_symlink());
}

#[cfg(unix)]
#[test]
fn in_place_says_that_a_hard_link_keeps_the_old_text() {
    let shell = Shell::new(&[("a", "1")]);
    std::fs::hard_link(shell.0.path().join("a"), shell.0.path().join("b")).unwrap();
    shell.line("replace --in-place -e %d # a", "").says(0, "a had other hard links");
    assert_eq!((&*shell.text("a"), &*shell.text("b")), ("#", "1"));
}
