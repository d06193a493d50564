//! An edit of a grammar's file reaches the next build.

use crate::scratch::Crate;

#[test]
fn the_next_build_uses_an_edited_file() {
    let scratch = Crate::new("rebuild");
    scratch.write("item.peg", "'a'").write("expression.peg", "'a'").write(
        "src/main.rs",
        r#"use repeg::{Pattern, peg};
        peg! { grammar Item = file("item.peg"); }
        fn main() {
            let lengths = [Item.match_len("aaa"), peg!(file("expression.peg")).match_len("aaa")];
            print!("{:?}", lengths.map(|length| length.unwrap().unwrap()));
        }"#,
    );
    let run = || String::from_utf8(scratch.cargo(&["run"]).stdout).unwrap();
    assert_eq!(run(), "[1, 1]");
    scratch.write("item.peg", "'aa'");
    assert_eq!(run(), "[2, 1]");
    scratch.write("expression.peg", "'aaa'");
    assert_eq!(run(), "[2, 3]");
    scratch.write("item.peg", "#![import = 'imported.peg'] a").write("imported.peg", "a <- 'a'");
    assert_eq!(run(), "[1, 3]");
    scratch.write("imported.peg", "a <- 'aaa'");
    assert_eq!(run(), "[3, 3]");
}
