//! `repeg tree`.

use crate::shell::Shell;

const LIST: &str = "
    list: Vec<u8> <- (&. number^other ';')* -> sum
    other <- [^;]+
    #[token] number: u8 <- {%d+}
    #[skip] space <- %s
";

fn shell() -> Shell {
    Shell::new(&[("list.peg", LIST), ("in/a", "1;"), ("in/b", "\u{FEFF}22;")])
}

#[test]
fn the_rules_that_match_are_printed_without_running_rust() {
    let run = shell().line("tree list.peg", "1; 22;");
    run.prints(0, "list 0..6\n  number 0..1 '1'\n  number 3..5 '22'\n");
    assert_eq!(run.err, "");
    let skipped = "list 0..3\n  space 0..1 ' '\n  number 1..2 '1'\n";
    shell().line("tree list.peg --skipped", " 1;").prints(0, skipped);
}

#[test]
fn json_is_a_list_of_nodes_and_names_each_of_many_files() {
    let nodes = concat!(
        r#"[{"rule":"list","start":0,"end":2,"depth":0,"skipped":false},"#,
        r#"{"rule":"number","start":0,"end":1,"depth":1,"skipped":false}]"#,
    );
    shell().line("tree list.peg --json", "1;").prints(0, &format!("{nodes}\n"));
    let line = format!("{{\"file\":\"in/a\",\"tree\":{nodes}}}\n");
    shell().line("tree list.peg --json in -g a", "").prints(0, &line);
    shell().line("tree list.peg in -g b", "").prints(0, "in/b:\nlist 0..3\n  number 0..2 '22'\n");
}

#[test]
fn an_error_has_its_place_and_may_be_recovered_from() {
    let run = shell().line("tree list.peg", "1;?;");
    run.prints(1, "");
    run.says(1, "<stdin>:1:3");
    let run = shell().line("tree list.peg --recover", "?;1;!;");
    run.prints(1, "list 0..6\n  other 0..1 '?'\n  number 2..3 '1'\n  other 4..5 '!'\n");
    assert!(run.err.contains("<stdin>:1:1") && run.err.contains("<stdin>:1:5"), "{run:?}");
}

#[test]
fn a_deep_tree_is_printed() {
    let subject = "(".repeat(100_000) + &")".repeat(100_000);
    for flag in ["--skipped", "--json"] {
        let run = Shell::new(&[]).run(&["tree", flag, "-e", "nest <- '(' nest? ')'"], &subject);
        assert_eq!((run.code, run.out.matches("nest").count()), (0, 100_000));
    }
}

#[test]
fn the_other_command_is_named_where_it_would_do_better() {
    shell().line("tree --syntax regex -e a", "a").says(2, "`repeg match`");
    shell().line("match -e %a", "a").says(0, "`repeg tree`");
}
