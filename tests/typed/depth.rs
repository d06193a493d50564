//! A deep tree is built, or refused; it never overflows the stack.

use repeg::{ErrorKind, Input, Limits, Pattern, peg};
use std::borrow::Cow;

#[derive(Debug, PartialEq)]
enum Json<'i> {
    Null,
    Number(f64),
    String(Cow<'i, str>),
    Array(Vec<Json<'i>>),
    Object(Vec<(Cow<'i, str>, Json<'i>)>),
}

macro_rules! json {
    ($make:ident) => {
        $make!(r#"
            value: Json<'i>      <- object / array / string -> Json::String / {%d+} -> Json::Number
                                  / 'null' -> { Json::Null }
            object: Json<'i>     <- '{' {| (member (',' member)*)? |} -> Json::Object '}'
            member               <- {: string ':' value :}
            array: Json<'i>      <- '[' {| (value (',' value)*)? |} -> Json::Array ']'
            string: Cow<'i, str> <- '"' {~ [^"]* ~} '"'
        "#)
    };
}

macro_rules! item {
    ($source:literal) => {{
        peg! { grammar Item = $source; }
        Item
    }};
}

fn check(pattern: impl for<'i> Pattern<Subject = str, Output<'i> = Json<'i>> + Send + 'static) {
    let work = move || {
        for (open, close) in [("[", "]"), ("{\"k\":", "}")] {
            let nested = |depth| open.repeat(depth) + "null" + &close.repeat(depth);
            let subject = nested(1000);
            let (tree, mut depth) = (pattern.parse(&subject).unwrap(), 0);
            let mut node = &tree;
            while *node != Json::Null {
                depth += 1;
                node = match node {
                    Json::Array(items) => &items[0],
                    Json::Object(members) => &members[0].1,
                    other => panic!("{other:?}"),
                };
            }
            assert_eq!(depth, 1000);
            assert_eq!(pattern.parse(&nested(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
            let limited = Input::new(&subject).limits(Limits::new().capture_depth(10));
            assert_eq!(pattern.parse(limited).unwrap_err().kind(), ErrorKind::TooDeep);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_item_builds_a_tree_a_thousand_deep_on_a_small_thread() {
    check(json!(item));
}

#[test]
fn an_expression_builds_a_tree_a_thousand_deep_on_a_small_thread() {
    check(json!(peg));
}
