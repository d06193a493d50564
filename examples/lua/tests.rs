//! The trees of valid programs, and the errors of others.

use crate::grammar::Lua;
use crate::tree::{Expr, Node, Statement};
use repeg::{ErrorKind, Pattern, Spanned, peg};

fn bracketed(expr: &Node<'_>) -> String {
    match &expr.value {
        Expr::Binary(left, operator, right) => {
            format!("({} {operator:?} {})", bracketed(left), bracketed(right))
        }
        Expr::Unary(operator, operand) => format!("({operator:?} {})", bracketed(operand)),
        Expr::Name(name) => name.to_string(),
        other => format!("{other:?}"),
    }
}

fn without_spans(block: &[Spanned<Statement<'_>>]) -> String {
    let wrapper = peg!("'Spanned { value: ' / ', span: ' %d+ '..' %d+ ' }'");
    wrapper.replace_all(&format!("{block:?}"), "").unwrap().into_owned()
}

#[test]
fn every_statement_and_expression_has_its_span() {
    let source = " x.y = -a + (b) * f{1} -- sum\ng 's' ; return --[[ none ]]";
    let tree = format!("{:?}", Lua.parse(source).unwrap());
    let spans = peg!("({%d+} '..' {%d+} / .)*" as Vec<(usize, usize)>).parse(&tree).unwrap();
    let texts = Vec::from_iter(spans.into_iter().map(|(start, end)| &source[start..end]));
    assert_eq!(
        texts.join("|"),
        "x|x.y|a|-a|b|(b)|f|1|{1}|f{1}|(b) * f{1}|-a + (b) * f{1}|x.y = -a + (b) * f{1}|\
         g|'s'|g 's'|g 's'|return"
    );
}

#[test]
fn operators_have_their_precedence_and_associativity() {
    for (source, tree) in [
        ("a or b and c == d | e ~ f", "(a Or (b And (c Equal (d BitOr (e BitXor f)))))"),
        (
            "a ~ b & c << d .. e + f * g",
            "(a BitXor (b BitAnd (c ShiftLeft (d Concatenate (e Add (f Multiply g))))))",
        ),
        ("a - b - c // d % e", "((a Subtract b) Subtract ((c FloorDivide d) Modulo e))"),
        ("a .. b .. c", "(a Concatenate (b Concatenate c))"),
        ("-a ^ -b ^ c / d", "((Negate (a Power (Negate (b Power c)))) Divide d)"),
        ("not a ~= ~b >> #c", "((Not a) NotEqual ((Complement b) ShiftRight (Length c)))"),
        ("a <= b > c --[[ - ]] - order", "((a LessOrEqual b) Greater (c Subtract order))"),
    ] {
        assert_eq!(bracketed(&Lua::expr().parse(source).unwrap()), tree);
    }
}

#[test]
fn literals_have_their_values() {
    let string = |bytes: &'static [u8]| Expr::String(bytes.into());
    for (source, value) in [
        ("42", Expr::Integer(42)),
        ("9223372036854775808", Expr::Float(2_f64.powi(63))),
        ("0xffffffffffffffff", Expr::Integer(-1)),
        ("3.", Expr::Float(3.0)),
        (".5e1", Expr::Float(5.0)),
        ("0xA.8p-1", Expr::Float(5.25)),
        ("0x1p-1074", Expr::Float(f64::from_bits(1))),
        (r#"'\a\'\65\x41\0011"'"#, string(b"\x07'AA\x011\"")),
        ("'a\\z \n b\\\r\nc'", string(b"ab\nc")),
        (r"'\u{20AC}\u{7FFFFFFF}'", string(b"\xE2\x82\xAC\xFD\xBF\xBF\xBF\xBF\xBF")),
        ("[==[\n]] ]=]\r\n]==]", string(b"]] ]=]\n")),
    ] {
        assert_eq!(Lua::expr().parse(source).map(|expr| expr.value), Ok(value), "{source}");
    }
}

#[test]
fn each_statement_has_its_tree() {
    for (source, tree) in [
        ("a, b.c = nil", r#"Assign([Name("a"), Suffixed(Name("b"), [Field("c")])], [Nil])"#),
        (
            "a[1]:m{}",
            r#"Call(Suffixed(Name("a"), [Index(Integer(1)), Call(Some("m"), [Table([])])]))"#,
        ),
        ("local a <const>, b", r#"Local([("a", Some(Const)), ("b", None)], [])"#),
        ("::a:: goto a; break", r#"Label("a"), Goto("a"), Break"#),
        ("while true do do end end", "While(Boolean(true), [Do([])])"),
        ("repeat until false", "Repeat([], Boolean(false))"),
        ("if 1 then elseif 2 then else end", "If([(Integer(1), []), (Integer(2), [])], Some([]))"),
        (
            "for i = 1, 2 do end",
            r#"For(Counter { name: "i", start: Integer(1), limit: Integer(2), step: None }, [])"#,
        ),
        ("for k, v in (...) do end", r#"ForIn(["k", "v"], [Parenthesised(Varargs)], [])"#),
        (
            "function a.b:c(d, ...) end",
            r#"Function(["a", "b"], Some("c"), Function { parameters: ["d"], is_variadic: true, body: [] })"#,
        ),
        (
            "local function f() end",
            r#"LocalFunction("f", Function { parameters: [], is_variadic: false, body: [] })"#,
        ),
        (
            "#!lua\nreturn {a = 1; [2] = 3, a,};",
            r#"Return([Table([Named("a", Integer(1)), Keyed(Integer(2), Integer(3)), Positional(Name("a"))])])"#,
        ),
    ] {
        assert_eq!(without_spans(&Lua.parse(source).unwrap()), format!("[{tree}]"));
    }
}

#[test]
fn what_lua_refuses_is_refused() {
    let sources = "a|a.b|f() = 1|f().x|(a) = 1|x = 1x|x = 1..2|x = 0x|x = '\\q'|x = '\\256'|x = 'a\nb'|x = [[|--[[|\
        local end|local a <b>|return 1 x = 1|return;;|end|function f(a,) end|function f(a b) end|\
        function f(a ...) end|function f(..., a) end|f(1,)|x = {,}|x = a...5|x = a ~ = b|x = ~= b| #!lua|\
        for i = 1 do end|x = '\\u{80000000}'";
    for source in sources.split('|') {
        assert!(Lua.parse(source).is_err(), "{source}");
    }
}

#[test]
fn three_errors_are_reported_each_at_its_line() {
    let source =
        "local a = 1\nif a > 0 print(a) end\nlocal b = 2\nprint(a +)\nlocal c = 3\n= 4\nreturn c\n";
    let recovered = Lua.parse_recovering(source);
    let errors = recovered.errors.iter().map(|error| (error.line(), error.label().unwrap()));
    assert_eq!(
        Vec::from_iter(errors),
        [(2, "missing_then"), (4, "missing_expression"), (6, "bad_statement")]
    );
    let block = recovered.output.unwrap();
    assert_eq!(without_spans(&block[5..]), r#"[Invalid, Return([Name("c")])]"#);
    assert_eq!(&source[block[5].span.clone()], "= 4");
}

#[test]
fn nesting_is_neither_exponential_nor_fatal() {
    let callbacks = "f(function() ".repeat(40) + &"end) ".repeat(40);
    assert_eq!(crate::check(callbacks.as_bytes()), Ok(1));
    for link in ["1+", "a..", "not ", "2^-"] {
        assert_eq!(crate::check(format!("return {}1", link.repeat(30_000)).as_bytes()), Ok(1));
    }
    let deep = format!("return {}{}", "{".repeat(3000), "}".repeat(3000));
    assert_eq!(Lua.parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn every_file_of_penlight_parses() {
    let folder = "/usr/share/lua/5.1/pl";
    let Ok(files) = std::fs::read_dir(folder) else {
        let note = format!("skipped: there is no {folder}; Debian's lua-penlight installs it\n");
        return std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
    };
    let mut statements = 0;
    for path in files.map(|file| file.unwrap().path()) {
        let checked = crate::check(&std::fs::read(&path).unwrap());
        statements += checked.unwrap_or_else(|errors| panic!("{}: {errors:?}", path.display()));
    }
    assert!(statements > 1000, "{statements}");
}

#[test]
fn the_gallery_in_the_manual_is_what_the_example_prints() {
    let page = include_str!("../../docs/errors.md").replace('\r', "");
    for source in [
        "if x > 0 print(x) end",
        "local end = 1",
        "local t = {1, 2\nprint(t)",
        "for i = 1, 10 do\n  print(i)",
        "print(\"hello)",
        "x = 1 +* 2",
    ] {
        let errors = crate::check(source.as_bytes()).unwrap_err();
        assert!(errors.len() == 1 && page.contains(&errors[0]), "{}", errors.join("\n"));
    }
}
