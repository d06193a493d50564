//! Printing, comparing, indexing and serialising values.

use repeg::{Pattern, Table, Value, Values, peg};

peg! {
    grammar Record = "{%a+} {} {| {:name: %d :} {| {.} |} {||} |}";
}

fn record() -> Values<'static> {
    Record.parse("ab1\n").unwrap()
}

#[test]
fn values_print_on_one_line_or_as_a_tree() {
    assert_eq!(record().to_string(), r#"["ab", 2, {{"\n"}, {}, name = "1"}]"#);
    assert_eq!(format!("{:?}", record()), record().to_string());
    let tree =
        "[\n  \"ab\",\n  2,\n  {\n    {\n      \"\\n\"\n    },\n    {},\n    name = \"1\"\n  }\n]";
    assert_eq!(format!("{:#}", record()), tree);
    assert_eq!(
        format!("{:>3}|{:?}|{:<3}|", record()[0], record()[0], record()[1]),
        " ab|\"ab\"|2  |"
    );
    assert_eq!(format!("{:.1}", Value::Float(1.25)), "1.2");
}

#[test]
fn a_missing_item_or_field_is_nil() {
    let values = record();
    assert_eq!(values[2]["name"], "1");
    assert_eq!(values[2][0][0], "\n");
    for missing in [&values[2][9], &values[2]["other"], &values[0][0], &values[2]["x"]["y"]] {
        assert_eq!(*missing, Value::Nil);
    }
}

#[test]
fn values_compare_with_each_other_and_with_plain_data() {
    let values = record();
    assert_eq!(values, record().clone());
    assert_ne!(values, Record.parse("ab2\n").unwrap());
    assert_ne!(values, Record.parse("ab1x").unwrap());
    assert_eq!(values[0], "ab");
    assert_eq!("ab", values[0]);
    assert_eq!(values[0], b"ab");
    assert!(values[1] == 2 && values[1] == 2_usize && values[1] != "2" && values[1] != true);
    let words = peg!("({%a+} ' '?)*").parse("a b").unwrap();
    assert_eq!(words, ["a", "b"]);
    assert_eq!(words, vec!["a".to_string(), "b".to_string()]);
    assert_ne!(words, ["a"]);
}

#[test]
fn a_table_can_be_built_and_taken_apart() {
    let mut table = Table::from_iter([Table::from_iter(["\n"]), Table::new()]);
    table.insert("name", "0");
    table.insert("name", "1");
    assert_eq!(record()[2].as_table(), Some(&table));
    assert_eq!(table.fields().collect::<Vec<_>>(), [("name", &Value::from("1"))]);
    assert_eq!(table.into_items().len(), 2);
}

#[test]
fn values_can_outlive_their_subject() {
    let kept = Record.parse(&String::from("ab1\n")).unwrap().to_static();
    assert_eq!(kept, record());
    assert_eq!(kept[2].to_static(), record()[2]);
}

#[test]
#[cfg(feature = "serde")]
fn values_serialise_as_strings_numbers_and_tables() {
    let expected = serde_json::json!(["ab", 2, {
        "items": [{"items": ["\n"], "fields": {}}, {"items": [], "fields": {}}],
        "fields": {"name": "1"},
    }]);
    assert_eq!(serde_json::to_value(record()).unwrap(), expected);
    let others = peg!(
        #[bytes]
        "{.} {.} '' -> { (1.5, true, Value::Nil) }"
    )
    .parse(b"a\xff")
    .unwrap();
    assert_eq!(serde_json::to_string(&others).unwrap(), r#"["a",[255],1.5,true,null]"#);
}
