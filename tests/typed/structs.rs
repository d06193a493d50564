//! Tables of named groups become structs.

use repeg::{Error, ErrorKind, Pattern, peg};
use std::borrow::Cow;

#[derive(Debug, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

#[derive(Debug, PartialEq)]
struct Shape<'a> {
    r#type: &'a str,
    label: Cow<'a, str>,
    at: usize,
    size: Option<(u8, u8)>,
    points: Vec<Point>,
    tags: Vec<String>,
}

peg! {
    grammar Shapes {
        shape: Shape<'i> <- {|
            {:type: %a+ :} " " {:label: {~ (%a / "_" -> " ")+ ~} :} {:at: {} :} size?
            {:points: point* :} ("#" {:tags: %a+ :})*
        |}
        size <- "[" {:size: { %d+ } "x" { %d+ } :} "]"
        #[entry]
        point: Point <- "(" {| {:x: %d+ :} "," {:y: %d+ :} / "y" {:y: %d+ :} "x" {:x: %d+ :} |} ")"
    }
}

#[test]
fn each_field_is_converted_to_its_type() -> Result<(), Error> {
    let wanted = Shape {
        r#type: "box",
        label: "a b".into(),
        at: 7,
        size: Some((2, 3)),
        points: vec![Point { x: 1, y: 2 }, Point { x: 4, y: 3 }],
        tags: vec!["p".into(), "q".into()],
    };
    assert_eq!(Shapes.parse("box a_b[2x3](1,2)(y3x4)#p#q")?, wanted);
    let bare = Shapes.parse("dot a")?;
    assert_eq!((bare.size, bare.points, bare.tags), (None, vec![], vec![]));
    Ok(())
}

#[test]
fn a_field_that_does_not_fit_is_an_error_at_its_text() {
    let error = Shapes::point().parse("(1,99999999999)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Conversion, 3..14));
}

#[test]
fn a_struct_is_found_inside_a_vec_an_option_or_a_tuple() -> Result<(), Error> {
    let point = |x, y| Point { x, y };
    let list = peg!("s <- {| p (';' p)* |}  p <- {| {:x: %d :} {:y: %d :} |}" as Vec<Point>);
    assert_eq!(list.parse("12;34")?, [point(1, 2), point(3, 4)]);
    assert_eq!(peg!("{| {:x: %d :} {:y: %d :} |}?" as Option<Point>).parse("")?, None);
    let named = peg!("{%a} {| {:x: %d :} {:y: %d :} |}" as (char, Point));
    assert_eq!(named.parse("a12")?, ('a', point(1, 2)));
    Ok(())
}

#[test]
fn a_struct_may_be_generic_and_recursive() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    struct Tree<T> {
        value: T,
        children: Vec<Tree<T>>,
    }
    let pattern = peg!("t: Tree<u8> <- {| {:value: %d :} ('(' {:children: t :}* ')')? |}");
    let leaf = |value| Tree { value, children: vec![] };
    assert_eq!(pattern.parse("1(23)")?, Tree { value: 1, children: vec![leaf(2), leaf(3)] });
    Ok(())
}

#[test]
fn a_field_may_be_referred_back_to() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    struct Element<'i> {
        tag: &'i str,
        children: Vec<Element<'i>>,
    }
    let pattern =
        peg!("e: Element<'i> <- {| '<' {:tag: %a+ :} '>' {:children: e* :} '</' =tag '>' |}");
    let inner = Element { tag: "b", children: vec![] };
    assert_eq!(pattern.parse("<a><b></b></a>")?, Element { tag: "a", children: vec![inner] });
    assert_eq!(pattern.parse("<a><b></b></b>").unwrap_err().offset(), 12);
    Ok(())
}

#[test]
fn a_group_that_serves_only_a_back_reference_is_not_a_field() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    struct Quoted<'i> {
        text: &'i str,
    }
    let pattern = peg!("{| {:_quote: ['`] :} {:text: (!=_quote .)* :} =_quote |}" as Quoted<'_>);
    assert_eq!(pattern.parse("`it's`")?, Quoted { text: "it's" });
    Ok(())
}

#[test]
fn a_reference_to_a_field_means_its_value() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    struct Field<T> {
        q: T,
    }
    let picked = peg!("e: Field<char> <- {| {:q: ({%a} {%a}) -> 2 :} '=' =q |}");
    assert_eq!((picked.parse("ab=b")?, picked.match_len("ab=a")?), (Field { q: 'b' }, None));
    let acted = peg!("{| {:q: %a+ -> str::to_uppercase :} '=' =q |}" as Field<String>);
    assert_eq!((acted.parse("ab=AB")?.q, acted.match_len("ab=ab")?), ("AB".into(), None));
    let constant = peg!("{| {:q: '(' -> { ')' } / '[' -> { ']' } :} =q |}" as Field<char>);
    assert_eq!((constant.parse("[]")?.q, constant.match_len("((")?), (']', None));
    let through = peg!(
        "e: Field<u8> <- {| {:q: double :} '=' =q |}  double: u8 <- {%d} -> { |n: u8| n * 2 }"
    );
    assert_eq!((through.parse("7=14")?.q, through.match_len("7=7")?), (14, None));

    #[derive(Debug, PartialEq)]
    struct Copied {
        q: String,
        copy: String,
    }
    let copied = peg!("{| {:q: %a+ -> str::to_uppercase :} {:copy: $q :} |}" as Copied);
    assert_eq!(copied.parse("ab")?, Copied { q: "AB".into(), copy: "AB".into() });
    Ok(())
}

#[test]
fn a_reference_to_a_value_that_is_no_text_means_the_captured_text() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    struct Name(String);
    #[derive(Debug, PartialEq)]
    struct Twice {
        name: Name,
        number: u8,
    }
    let pattern = peg!(
        "e: Twice <- {| {:name: ('<' {%a+}) -> Name :} {:number: n :} '=' =name =number |}
         n: u8 <- {%d+}"
    );
    assert_eq!(pattern.parse("<a07=a07")?, Twice { name: Name("a".into()), number: 7 });
    assert_eq!(pattern.match_len("<a07=b07")?, None);
    Ok(())
}

#[test]
fn a_number_outside_a_struct_is_referred_to_by_its_digits() -> Result<(), Error> {
    let pattern = peg!("s: () <- {:n: n :} '=' =n  n: u32 <- {%d+}");
    assert_eq!((pattern.match_len("12=12")?, pattern.match_len("12=13")?), (Some(5), None));
    Ok(())
}
