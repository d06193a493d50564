//! What the tree holds, and what is refused.

use crate::grammar::{Json, JsonTree};
use repeg::{ErrorKind, Pattern};
use std::borrow::Cow;

#[test]
fn a_document_becomes_its_tree() {
    let tags = Json::Array(vec![Json::String("a\tb".into()), Json::Null, Json::Bool(true)]);
    let members =
        [("name", Json::String("café".into())), ("tags", tags), ("size", Json::Number(-1500.0))];
    let members = members.map(|(key, value)| (key.into(), value));
    assert_eq!(JsonTree.parse(crate::SAMPLE), Ok(Json::Object(members.into())));
    let empty = Json::Array(vec![Json::Array(vec![]), Json::Object(vec![])]);
    assert_eq!(JsonTree.parse(" [ [ ] , { } ] "), Ok(empty));
}

#[test]
fn escapes_are_decoded_and_plain_strings_are_borrowed() {
    for (text, decoded) in [
        (r#""\"\\\/\b\f\n\r\t""#, "\"\\/\x08\x0C\n\r\t"),
        (r#""\u0000\u00e9\u20AC""#, "\0é€"),
        (r#""\ud83d\uDE00\u0041\u0042""#, "😀AB"),
    ] {
        assert_eq!(JsonTree.parse(text), Ok(Json::String(decoded.into())));
    }
    assert!(matches!(JsonTree.parse("\"é\""), Ok(Json::String(Cow::Borrowed("é")))));
}

#[test]
fn a_mistake_is_an_error_at_its_place() {
    for (text, kind, offset) in [
        ("[1,]", ErrorKind::NoMatch, 3),
        ("01", ErrorKind::NoMatch, 1),
        ("\"a\nb\"", ErrorKind::NoMatch, 2),
        (r#""a\ud800""#, ErrorKind::Action, 4),
        (r#""\ud800\u0041""#, ErrorKind::Action, 3),
        (r#""\udc00""#, ErrorKind::Action, 3),
    ] {
        let error = JsonTree.parse(text).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, offset), "{text}");
    }
}

#[test]
fn a_deep_tree_is_built_and_a_deeper_one_refused() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(JsonTree.parse(&nested(1000)).is_ok());
    assert_eq!(JsonTree.parse(&nested(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}
