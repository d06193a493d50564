use crate::{dynamic, findings, on_a_small_stack};
use repeg::tree::{Node, Step};
use repeg::{Input, Limits, Pattern, Tree, peg, regex};

/// Each node with all that is in it; skipped text is in square brackets.
fn drawn(tree: &Tree<'_>) -> String {
    let step = |step: Step<'_, '_>| match step {
        Step::Enter(node) => {
            format!("{}{}:", if node.is_skipped() { '[' } else { '(' }, node.rule())
        }
        Step::Text(text) => text.text().into(),
        Step::Leave(node) => if node.is_skipped() { "]" } else { ")" }.into(),
    };
    tree.root().walk().map(step).collect()
}

/// The tree, which generated code and the machine must agree on.
fn tree(pattern: &impl Pattern<Subject = str>, subject: &str) -> String {
    let counted = Input::new(subject).limits(Limits::new().steps(1_000_000));
    let fast = drawn(&pattern.tree(subject).unwrap());
    assert_eq!(fast, drawn(&pattern.tree(counted).unwrap()));
    fast
}

peg! {
    grammar Plain = "
        list <- item (',' item)* end
        item <- number / '(' list ')'
        end <- ';'?
        #[token] number <- digit+
        digit <- %d
        #[skip] space <- %s / '#' [^%nl]*
    ";
    grammar Marked {
        block: usize <- {| { statement }* |} -> { |all| -> usize { panic!("an action ran on {}", all.len()) } }
        #[node] statement: () <- expr ";"^end
        #[node] expr: u8 <- #[left] (expr "+" expr) -> { |a, b| a + b } / #[right] "-" expr / short_name
        #[node] #[token] short_name: u8 <- (letter+) => { |_, name| (name.len() < 3).then_some(1) }
        #[node] letter <- %a
        end <- (!";" .)* ";"
        #[skip] space <- " "
    }
}

#[test]
fn without_marks_every_rule_outside_a_token_is_a_node() {
    assert_eq!(
        tree(&Plain, "  12 ,(3 ) #c\n"),
        "(list:[space:  ](item:(number:12))[space: ],(item:((list:(item:(number:3))(end:))[space: ]))[space: ][space:#c][space:\n](end:))"
    );
    assert_eq!(tree(&peg!("a <- {b} -> 'x' b  b <- %d"), "12"), "(a:(b:1)(b:2))");
    assert_eq!(
        tree(&dynamic("#[left_recursive] a <- b 'x' / 'y'  b <- a"), "yx"),
        "(a:(b:(a:y))x)"
    );
    assert_eq!(tree(&dynamic("#[left_recursive] a <- a 'x' / 'y'"), "yxx"), "(a:(a:(a:y)x)x)");
    let inner = repeg::Definitions::new()
        .pattern("inner", dynamic("#[node] x <- 'a' 'a' #[skip] s <- ' '"));
    assert_eq!(
        tree(&repeg::Peg::with_definitions("r <- b  b <- %inner", &inner).unwrap(), "a a"),
        "(r:(b:a a))"
    );
    assert_eq!(tree(&dynamic("a <- b  b <- 'x'  #[node] _c <- 'y'"), "x"), "(a:x)");
    assert_eq!(tree(&regex!("(a)+"), "aa").split_once(':').unwrap().1, "aa)");
}

#[test]
fn each_application_of_an_operator_is_a_node() {
    let name = |letter| format!("(expr:(short_name:(letter:{letter})))");
    let (a, b, c) = (name('a'), name('b'), name('c'));
    assert_eq!(
        tree(&Marked, "a + -b +c ;"),
        format!(
            "(block:(statement:(expr:(expr:{a}[space: ]+[space: ](expr:-{b}))[space: ]+{c})[space: ];))"
        )
    );
    assert_eq!(Marked.tree("abc;").unwrap_err().span(), 0..3);
}

#[test]
fn marked_rules_are_an_enum() {
    fn count(node: Node<'_, '_>) -> usize {
        match MarkedKind::of(node).unwrap() {
            MarkedKind::Block | MarkedKind::Statement | MarkedKind::Expr => {
                node.children().map(count).sum()
            }
            MarkedKind::ShortName => 1,
            MarkedKind::Letter => unreachable!(),
        }
    }
    assert_eq!(count(Marked.tree("a + bc; d;").unwrap().root()), 3);
    let options = repeg_compiler::pipeline::Options {
        in_rust: true,
        item_fields: Some(Vec::new()),
        ..Default::default()
    };
    let source = "#[node] a_b <- aB  #[node] aB <- .";
    let found = repeg_compiler::pipeline::compile(
        source,
        repeg_compiler::diagnostic::Span::new(0, source.len()),
        &options,
    );
    assert_eq!(found.diagnostics[0].message, "`aB` cannot have a kind of its own named `AB`");
    assert_eq!(findings(source), [""; 0]);
    assert_eq!(findings("a <- 'x' (#[node] b <- 'y')"), ["unused_attribute"]);
}

#[test]
fn a_tree_survives_recovery() {
    let recovered = Marked.tree_recovering("a b; c;");
    let tree = recovered.output.unwrap();
    assert_eq!(Vec::from_iter(tree.root().children().map(|node| node.text())), ["a b;", "c;"]);
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(|error| error.offset())), [2]);
}

#[test]
fn a_tree_prints_and_serialises() {
    let tree = Plain.tree("1 ;").unwrap();
    assert_eq!(tree.to_string(), "list 0..3\n  item 0..1\n    number 0..1 '1'\n  end 2..3 ';'\n");
    assert!(format!("{tree:#}").contains("\n  space 1..2 ' '\n"));
    #[cfg(feature = "serde")]
    assert_eq!(
        serde_json::to_string(&tree.root().children().last()).unwrap(),
        r#"[{"rule":"end","start":2,"end":3,"depth":0,"skipped":false}]"#
    );
}

#[test]
fn depth_needs_no_stack() {
    on_a_small_stack(|| {
        let nested = "(".repeat(100_000) + "1" + &")".repeat(100_000);
        let tree = Plain.tree(&nested).unwrap();
        assert_eq!(tree.root().descendants().count(), 300_003);
        assert_eq!(tree.clone().to_string().lines().count(), 300_004);
        let chain = "-".repeat(200_000) + "a ;";
        assert_eq!(Marked.tree(&chain).unwrap().root().descendants().count(), 200_004);
    });
}

/// The subject is never written, so it takes no memory.
#[cfg(all(target_pointer_width = "64", target_os = "linux"))]
#[test]
fn a_subject_past_4_gib_has_no_tree() {
    const END: usize = 1 << 32;
    peg! { #[bytes] grammar Zero = "zero <- %x00"; }
    let subject = vec![0; END];
    let last = |end: usize| Zero.tree(Input::new(&subject).range(end - 1..end));
    assert_eq!(last(END - 1).unwrap().root().range(), END - 2..END - 1);
    assert!(last(END).unwrap_err().message().contains("the limit of 4 GiB"));
}
