//! The trees of valid queries, and the errors of others.

use crate::grammar::Sql;
use crate::tree::{Direction, Expr, Select};
use crate::{SAMPLE, report};
use repeg::{ErrorKind, Pattern};

fn select(source: &str) -> Select<'_> {
    Sql::select().parse(source).unwrap_or_else(|error| panic!("{error:#}"))
}

fn nested(expr: &Expr<'_>) -> String {
    let all = |parts: &[Expr<'_>]| Vec::from_iter(parts.iter().map(nested)).join(" ");
    match expr {
        Expr::Apply(operator, operands) => format!("{operator:?}({})", all(operands)),
        Expr::Call(name, true, arguments) => format!("{name}(distinct {})", all(arguments)),
        Expr::Call(name, false, arguments) => format!("{name}({})", all(arguments)),
        Expr::Column(path) => path.join("."),
        Expr::Number(digits) => digits.to_string(),
        Expr::Query(_) => "Query".into(),
        other => format!("{other:?}"),
    }
}

#[test]
fn each_expression_has_its_tree() {
    for (source, tree) in [
        ("a or b and not c = d", "Or(a And(b Not(Equal(c d))))"),
        ("a - b - -c * d || e", "Concatenate(Subtract(Subtract(a b) Multiply(Negate(c) d)) e)"),
        ("a <> 1.5e3 and (b <= .5 or c)", "And(NotEqual(a 1.5e3) Or(LessOrEqual(b .5) c))"),
        ("a between 1 and b + 2 and c", "And(Between(a 1 Add(b 2)) c)"),
        ("a + 1 is not null or b is null", "Or(Not(IsNull(Add(a 1))) IsNull(b))"),
        ("a not in (1, null) and b in (select 1)", "And(Not(In(a 1 Null)) In(b Query))"),
        ("not exists (select 1) or (select 2) > 1", "Or(Not(Exists(Query)) Greater(Query 1))"),
        (
            "count(*) / count(distinct t.a) % now()",
            "Remainder(Divide(count(Rows) count(distinct t.a)) now())",
        ),
        (r#""a ""b""" like 'it''s -- /*'"#, r#"Like(a "b" String("it's -- /*"))"#),
        ("notes or order_id or größe", "Or(Or(notes order_id) größe)"),
    ] {
        assert_eq!(nested(&Sql::expr().parse(source).unwrap()), tree);
    }
}

#[test]
fn each_clause_fills_its_field() {
    let query = select(
        "select distinct t.*, a b from t where true group by a, b having false \
         order by a desc, b limit 10 offset 20",
    );
    let column = |name: &'static str| Expr::Column(vec![name.into()]);
    assert_eq!(format!("{:?}", query.columns), r#"[All(["t"]), One(Column(["a"]), Some("b"))]"#);
    assert_eq!(query.filter, Some(Expr::Boolean(true)));
    assert_eq!(query.groups, [column("a"), column("b")]);
    assert_eq!(query.having, Some(Expr::Boolean(false)));
    assert_eq!(
        query.order,
        [(column("a"), Direction::Descending), (column("b"), Direction::Ascending)]
    );
    assert_eq!((query.is_distinct, query.limit, query.offset), (true, Some(10), Some(20)));
}

#[test]
fn each_join_has_its_tree() {
    for (join, tree) in [
        (", b", r#"Cross(Named(["b"], None))"#),
        ("cross join s.b as c", r#"Cross(Named(["s", "b"], Some("c")))"#),
        ("join b on true", r#"On(Inner, Named(["b"], None), Boolean(true))"#),
        ("left outer join b c on null", r#"On(Left, Named(["b"], Some("c")), Null)"#),
        ("full join b using (x, y)", r#"Using(Full, Named(["b"], None), ["x", "y"])"#),
    ] {
        let source = format!("select * from a {join}");
        assert_eq!(format!("{:?}", select(&source).joins), format!("[{tree}]"));
    }
}

#[test]
fn case_and_comments_change_nothing() {
    assert_eq!(
        select("/* a\n * b */SeLeCt/**/a--, b\r\nFROM t ORDER -- c\n BY a -- d"),
        select("select a from t order by a")
    );
}

#[test]
fn tables_are_found_in_every_subquery() {
    assert_eq!(report(SAMPLE).unwrap(), "query 1 reads blocked, customers, shop.orders");
    let script = "select 1; select f((select 1 from a)) from (select * from b) x \
                  join c on exists (select 1 from d) order by (select 1 from e)";
    assert_eq!(report(script).unwrap(), "query 1 reads no table\nquery 2 reads a, b, c, d, e");
}

#[test]
fn an_error_says_what_and_where() {
    for (source, column, message) in [
        ("select a from where", 15, "a name"),
        ("select a + from t", 12, "an expression"),
        ("select a from t join u", 23, "'on'"),
        ("select a from t order a", 23, "'by'"),
        ("select 1 < 2 < 3", 14, "cannot be chained"),
        ("select 'a", 10, "unclosed_quote"),
        ("select 1 /* a", 14, "unclosed_comment"),
        ("select 1 limit 99999999999999999999", 16, "too large"),
    ] {
        let error = Sql.parse(source).unwrap_err();
        assert!(error.column() == column && error.to_string().contains(message), "{error:#}");
    }
}

#[test]
fn a_long_chain_is_a_loop_and_deep_nesting_is_an_error() {
    for link in ["a or ", "not ", "1 + "] {
        let query = format!("select {}a from t", link.repeat(30_000));
        assert_eq!(report(&query).unwrap(), "query 1 reads t");
    }
    let deep = "select (".repeat(5000) + "1" + &")".repeat(5000);
    assert_eq!(Sql.parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
}
