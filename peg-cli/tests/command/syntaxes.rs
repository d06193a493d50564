//! `--syntax`: regular expressions in every subcommand.

use crate::diagram::labels;
use crate::shell::Shell;

/// One pattern in each syntax.
const SETTING: [(&str, &str); 3] = [
    ("regex", r"^([a-z]+)=(\d+)$"),
    ("sre", r#"(: bol ($ (+ lower)) "=" ($ (+ num)) eol)"#),
    ("dao", "^(%c+)=(%d+)$"),
];

#[test]
fn each_syntax_works_in_each_subcommand() {
    for (syntax, pattern) in SETTING {
        let shell = Shell::new(&[("setting.re", &format!("{pattern}\n"))]);
        let run = |words: &[&str], input| {
            shell.run(&[&[words[0], "--syntax", syntax, "setting.re"], &words[1..]].concat(), input)
        };
        run(&["check"], "").prints(0, "");
        run(&["match", "--json"], "w=80").prints(0, "[\"w=80\",\"w\",\"80\"]\n");
        run(&["match"], "w=x").says(1, "<stdin>:1:");
        run(&["find", "-n"], "a=1 \nb=2\nc=3").prints(0, "2:b=2\n3:c=3\n");
        run(&["find", "-ic"], "A=1\n").prints(0, "1\n");
        run(&["replace", "%2=%1"], "a=1\nb=2\n").prints(0, "1=a\n2=b\n");
        assert!(run(&["gen"], "").out.contains("pub struct Setting;"));
        assert!(labels(&run(&["diagram"], "").out).contains(&"group 2"));
    }
}

#[test]
fn groups_are_listed_by_number_and_name() {
    let run = Shell::new(&[]).run(&["match", "--syntax=regex", "-e", "(?<key>a)(b)?"], "a");
    run.prints(0, "0 = \"a\"\n1 key = \"a\"\n2 = nil\n");
}

#[test]
fn a_mistake_is_reported_as_by_the_library() {
    let expected = repeg::Regex::new("a(b").unwrap_err().to_string();
    for subcommand in ["check", "gen", "match", "find", "diagram"] {
        let run = Shell::new(&[]).run(&[subcommand, "--syntax=regex", "-e", "a(b"], "");
        assert_eq!((run.code, run.err.trim_end()), (1, &*expected));
    }
    Shell::new(&[]).run(&["find", "-i", "-e", "'a'"], "").says(2, "write `%i`");
    Shell::new(&[])
        .run(&["match", "--syntax=regex", "--trace", "-e", "a"], "a")
        .says(2, "has none");
}

#[test]
fn a_diagram_joins_characters_and_names_the_rest() {
    let run = Shell::new(&[]).run(&["diagram", "--syntax=regex", "-e", r"\bab(?<n>\d)+?\1\B"], "");
    let expected = [
        "pattern",
        "word boundary",
        "&#x27;ab&#x27;",
        "lazy",
        "group 1, n",
        "a digit",
        "the text of group 1, n",
        "no word boundary",
    ];
    assert_eq!(labels(&run.out), expected);
}
