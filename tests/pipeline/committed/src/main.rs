mod first_release_answers;

use committed::{current, date::Date, format_1};
use repeg::{ErrorKind, Pattern};

macro_rules! check {
    ($($module:ident),*) => {[$({
        use $module::Document;
        let subject = r#"[1 [-2]] /* note */ "a\n\"" <=<b>>c>=> DATE:2026-12 λόγος word"#;
        let expected = concat!(
            r#"[List([Number(1), List([Number(-2)])]), Text("a%\""), Word("b>>c"), "#,
            r#"Date(2026, 12), Word("λόγος"), Word("word")]"#,
        );
        assert_eq!(format!("{:?}", Document.parse(subject).unwrap()), expected);

        let error = Document.parse("[1\n 2 reserved]").unwrap_err();
        assert_eq!((error.label(), error.line()), (Some("unclosed"), 2));
        let error = Document::number().parse("x").unwrap_err();
        assert_eq!(error.to_string(), "line 1, column 1: expected a number, found 'x'");
        let error = Document::number().parse("99999999999999999999").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion);

        let deep = "[".repeat(100_000) + &"]".repeat(100_000);
        assert_eq!(Document.match_len(&deep), Ok(Some(200_000)));
        let found = Document::keyword().find("go on until done").unwrap();
        assert_eq!(found.map(|found| found.range()), Some(6..11));
        assert_eq!(Document::number().replace_all("a 1 b -22", "#").unwrap(), "a # b #");
    }),*]};
}

fn main() {
    first_release_answers::check();
    assert_eq!(Date.replace_all("in 2026-dec.", "%2 %{year}").unwrap(), "in dec 2026.");
    println!("checked {} parsers", check!(current, format_1).len());
}
