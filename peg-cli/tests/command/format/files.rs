//! What is read and written.

use crate::shell::Shell;

#[test]
fn check_names_the_files_and_writes_nothing() {
    let shell = Shell::new(&[("good.peg", "a <- b\n"), ("bad.peg", "a<-b")]);
    shell
        .run(&["fmt", "--check", "good.peg", "bad.peg", "-"], "a<-b")
        .prints(1, "bad.peg\n<stdin>\n");
    assert_eq!(shell.text("bad.peg"), "a<-b");
    shell.run(&["fmt", "--check", "good.peg", "-"], "a <- b\n").prints(0, "");
}

#[test]
fn only_a_file_that_changes_is_written() {
    let shell = Shell::new(&[("good.peg", "a <- b\n"), ("bad.peg", "a<-b")]);
    for name in ["good.peg", "bad.peg"] {
        let path = shell.0.path().join(name);
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(path, permissions).unwrap();
    }
    shell.run(&["fmt", "good.peg"], "").prints(0, "");
    shell.run(&["fmt", "bad.peg"], "").says(2, "read-only");
}

#[test]
fn a_refused_file_is_left_alone_and_does_not_stop_the_others() {
    let (deep, long) = ("(".repeat(10_000), ". ".repeat(600_000));
    let cases: [(&[u8], i32, &str); 8] = [
        (b"a<-b\nb<-('c'", 1, "bad.peg:2:4"),
        (b"a<-l<b,c> | d", 1, "a choice is written `/`"),
        (b"a<-b\rb<-.\r", 1, "CR alone"),
        // Without its first line, the CR in the literal would be read as a line end.
        (b"\n'--'  '\r'", 1, "cannot be formatted"),
        (deep.as_bytes(), 1, "nested deeper"),
        (long.as_bytes(), 1, "longer than the limit"),
        (b"a<-'\xE9'", 2, "not UTF-8"),
        (b"\xFF\xFE\0\0a\0\0\0", 2, "UTF-32"),
    ];
    for (bytes, code, words) in cases {
        let shell = Shell::new(&[("next.peg", "a<-b")]);
        shell.write("bad.peg", bytes);
        shell.run(&["fmt", "bad.peg", "next.peg"], "").says(code, words);
        assert_eq!(shell.read("bad.peg"), bytes);
        assert_eq!(shell.text("next.peg"), "a <- b\n");
    }
}

#[test]
fn encoding_mark_and_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let shell = Shell::new(&[]);
    for encode in encodings {
        for (mark, end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\n"), ("\u{FEFF}", "\r\n")] {
            let saved = |text: &str| encode(&(mark.to_string() + &text.replace('\n', end)));
            shell.write("g.peg", saved("a<-'é\n𝄞'--c\n\n\nb<-. c<-."));
            shell.run(&["fmt", "g.peg"], "").prints(0, "");
            assert_eq!(shell.read("g.peg"), saved("a <- 'é\n𝄞' --c\n\nb <- .\nc <- .\n"));
        }
    }
}
