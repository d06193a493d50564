//! `repeg gen`. The library's own tests compile what the generator makes.

use crate::shell::Shell;
use repeg_compiler::Generator;

const LIST: (&str, &str) = ("list.peg", "list <- {%a+} (',' {%a+})*");

#[test]
fn the_source_is_that_of_a_build_script() {
    let shell = Shell::new(&[LIST]);
    let generator = Generator::new(shell.0.path().join("list.peg"));
    shell.run(&["gen", "list.peg", "-o", "list.rs"], "").prints(0, "");
    assert_eq!(shell.text("list.rs"), generator.generate().unwrap().code);
    assert!(shell.text("list.rs").contains("pub struct List;"));
    assert!(shell.run(&["gen", "-e", "."], "").out.contains("pub struct Grammar;"));

    let flags = "gen list.peg --name Words --visibility pub(crate) --import a::* --field n:u8 --crate-path ::p";
    let generator = generator
        .name("Words")
        .visibility("pub(crate)")
        .import("a::*")
        .field("n", "u8")
        .crate_path("::p");
    shell.run(&Vec::from_iter(flags.split(' ')), "").prints(0, &generator.generate().unwrap().code);
}

#[test]
fn check_fails_for_a_stale_output_and_writes_nothing() {
    let shell = Shell::new(&[LIST]);
    let check = || shell.run(&["gen", "list.peg", "-o", "list.rs", "--check"], "");
    check().says(1, "list.rs is missing");
    shell.run(&["gen", "list.peg", "-o", "list.rs"], "").prints(0, "");
    check().prints(0, "");
    let windows = shell.text("list.rs").replace('\n', "\r\n");
    shell.write("list.rs", &windows);
    check().prints(0, "");
    shell.write("list.peg", "list <- %d");
    check().says(1, "list.rs is stale");
    assert_eq!(shell.text("list.rs"), windows);
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let shell = Shell::new(&[LIST, ("bad.peg", "a <- a"), ("out.rs", "old")]);
    shell.run(&["gen", "bad.peg", "-o", "out.rs"], "").says(1, "left recursive");
    shell.run(&["gen", "list.peg", "-o", "out.rs", "--name", "1x"], "").says(2, "`1x` cannot be");
    shell.run(&["gen", "list.peg", "-o", "./list.peg"], "").says(2, "would replace the grammar");
    assert_eq!((&*shell.text("out.rs"), &*shell.text("list.peg")), ("old", LIST.1));
    assert_eq!(shell.file_count(), 3);
}

#[test]
fn an_output_is_replaced_rather_than_overwritten() {
    let shell = Shell::new(&[LIST, ("out.rs", "old")]);
    std::fs::hard_link(shell.0.path().join("out.rs"), shell.0.path().join("reader.rs")).unwrap();
    shell.run(&["gen", "list.peg", "-o", "out.rs"], "").prints(0, "");
    assert!(shell.text("out.rs").starts_with("// @generated") && shell.text("reader.rs") == "old");
}
