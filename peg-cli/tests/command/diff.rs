//! `repeg replace --diff`.

use crate::shell::Shell;

#[test]
fn a_diff_has_the_lines_that_change_and_writes_nothing() {
    let no_end = "\\ No newline at end of file\n";
    for (pattern, template, input, hunks) in [
        ("%d", "#", "a\n1 2\n3\nb\n", "@@ -1,4 +1,4 @@\n a\n-1 2\n-3\n+# #\n+#\n b\n"),
        ("'b' %nl", "", "a\nb\nc\n", "@@ -1,3 +1,2 @@\n a\n-b\n c\n"),
        ("'a' %nl", "a", "a\nb\n", "@@ -1,2 +1,1 @@\n-a\n-b\n+ab\n"),
        ("'b'", "x\nb", "a\nb\n", "@@ -1,2 +1,3 @@\n a\n+x\n b\n"),
        (".+", "", "a\n", "@@ -1,1 +0,0 @@\n-a\n"),
        ("'a'", "b", "a", &format!("@@ -1,1 +1,1 @@\n-a\n{no_end}+b\n{no_end}")),
        ("'a'", "b", "\u{FEFF}a\r\n", "@@ -1,1 +1,1 @@\n-\u{FEFF}a\r\n+\u{FEFF}b\r\n"),
        (
            "'x'",
            "y",
            "x\n2\n3\n4\n5\n6\n7\n8\nx\n",
            "@@ -1,4 +1,4 @@\n-x\n+y\n 2\n 3\n 4\n@@ -6,4 +6,4 @@\n 6\n 7\n 8\n-x\n+y\n",
        ),
    ] {
        let shell = Shell::new(&[("f", input)]);
        let run = shell.run(&["replace", "--diff", "--in-place", "-e", pattern, template, "f"], "");
        run.prints(0, &format!("--- f\n+++ f\n{hunks}"));
        assert_eq!(shell.text("f"), input);
    }
}

#[test]
fn no_change_is_no_diff() {
    Shell::new(&[]).line("replace --diff -e %d %0", "a1\n").prints(0, "");
    Shell::new(&[]).line("replace --diff -e %d #", "a\n").prints(1, "");
}
