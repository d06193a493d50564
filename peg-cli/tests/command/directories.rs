//! Directories are walked as ripgrep walks them.

use crate::shell::Shell;

fn project() -> Shell {
    let shell = Shell::new(&[
        (".git/config", "1"),
        (".gitignore", "built/\n"),
        (".hidden", "1"),
        ("b.txt", "1\n"),
        ("built/out.txt", "1\n"),
        ("image", "\0 1"),
        ("none.txt", "x\n"),
        ("src/.ignore", "*.log\n"),
        ("src/a.log", "1\n"),
        ("src/a.rs", "x\n1\n"),
    ]);
    shell.write("wide.txt", b"\xFF\xFE1\0\n\0");
    shell
}

#[test]
fn flags_choose_the_files_which_come_in_order() {
    let shell = project();
    for (arguments, files) in [
        (".", "./b.txt ./src/a.rs ./wide.txt"),
        ("src b.txt", "src/a.rs b.txt"),
        ("--hidden .", "./.hidden ./b.txt ./src/a.rs ./wide.txt"),
        ("--no-ignore .", "./b.txt ./built/out.txt ./src/a.log ./src/a.rs ./wide.txt"),
        ("-a .", "./b.txt ./image ./src/a.rs ./wide.txt"),
        ("-g *.rs .", "./src/a.rs"),
        ("-g *.txt -g !w* .", "./b.txt"),
        ("-g !src .", "./b.txt ./wide.txt"),
        ("-g *.rs image .hidden built/out.txt", "image .hidden built/out.txt"),
    ] {
        let expected = files.replace(' ', "\n") + "\n";
        shell.line(&format!("find -l -e %d {arguments}"), "").prints(0, &expected);
    }
    shell.line("find -e %d -g [ .", "").says(2, "glob '['");
}

#[test]
fn results_have_names_and_files_without_any_are_left_out() {
    let shell = project();
    shell.line("find -n -e %d src", "").prints(0, "src/a.rs:2:1\n");
    shell.line("find -c -e %d .", "").prints(0, "./b.txt:1\n./src/a.rs:1\n./wide.txt:1\n");
    shell.line("find -e %d -g *.c .", "").prints(1, "");
    shell.line("match -e .* -g *.c .", "").says(2, "no file to parse");
}

#[test]
fn in_place_changes_each_text_file_once() {
    let shell = project();
    shell.line("replace -e %d %0%0 .", "").says(2, "`--in-place` changes them");
    shell.line("replace --in-place --hidden -e %d %0%0 . src b.txt", "").prints(0, "");
    for (name, text) in [
        ("b.txt", "11\n"),
        ("src/a.rs", "x\n11\n"),
        (".hidden", "11"),
        (".git/config", "1"),
        ("built/out.txt", "1\n"),
        ("image", "\0 1"),
    ] {
        assert_eq!(shell.text(name), text, "{name}");
    }
    assert_eq!(shell.read("wide.txt"), b"\xFF\xFE1\x001\0\n\0");
}

#[test]
fn a_file_that_turns_out_to_be_binary_is_left_alone() {
    let late = format!("1\n{}\0 2", "x\n".repeat(100_000));
    let shell = Shell::new(&[("d/late", &late)]);
    let run = shell.line("find -e %d d", "");
    run.prints(0, "d/late:1\n");
    run.says(0, "d/late: passed over at a NUL");
    shell.line("replace --in-place -e %d # d", "").says(1, "d/late: passed over at a NUL");
    assert!(shell.text("d/late") == late);
}

#[test]
fn the_output_is_not_searched() {
    let shell = Shell::new(&[("a", "1\n")]);
    let out = std::fs::File::create(shell.0.path().join("out")).unwrap();
    let status = shell.command(&["find", "-e", "%d", "."]).stdout(out).status().unwrap();
    assert_eq!((status.code(), &*shell.text("out")), (Some(0), "./a:1\n"));
}

#[cfg(unix)]
#[test]
fn links_are_followed_on_request_and_their_trouble_stops_nothing() {
    let shell = Shell::new(&[("d/z", "1"), ("other/file", "1")]);
    for (target, link) in [("absent", "d/broken"), ("../other", "d/link"), (".", "d/loop")] {
        std::os::unix::fs::symlink(target, shell.0.path().join(link)).unwrap();
    }
    shell.line("find -l -e %d d", "").prints(0, "d/z\n");
    shell.line("find -l -e %d d/link", "").prints(0, "d/link/file\n");
    let run = shell.line("find -lL -e %d d", "");
    run.prints(2, "d/link/file\nd/z\n");
    run.says(2, "cannot read d/broken: No such file");
    run.says(2, "loop");
}

#[test]
fn check_and_fmt_take_the_grammars_of_a_directory() {
    let shell =
        Shell::new(&[("g/a.peg", "a<-'a'\n"), ("g/in/b.peg", "b <- c\n"), ("g/notes", "(")]);
    let run = shell.line("check g", "");
    run.says(1, "g/in/b.peg:1:6");
    assert!(!run.err.contains("notes"));
    shell.line("fmt --check g", "").prints(1, "g/a.peg\n");
}
