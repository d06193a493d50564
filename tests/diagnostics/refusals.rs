//! The grammars that LPeg refuses are refused by the macro, for the same cause.

use crate::scratch::Crate;
use serde_json::Value;

#[test]
fn left_recursion_and_empty_loops_are_refused_as_in_lpeg() {
    let lines = include_str!("../cases/data/re-reject.jsonl").lines();
    let cases: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    let item = |(index, case): (usize, &Value)| {
        format!(
            "repeg::peg! {{ pub grammar G{index} = {:?}; }}\n",
            case["pattern"].as_str().unwrap()
        )
    };
    let source: String = cases.iter().enumerate().map(item).collect();
    let messages = Crate::new("refusals").write("src/lib.rs", source).messages("check");
    let cause = |text: &str| match text.lines().next() {
        Some(head) if head.contains("is left recursive") => "left-recursion",
        Some(head) if head.contains("its body can match nothing") => "empty-loop",
        _ => panic!("an error of another kind: {text}"),
    };
    for (index, case) in cases.iter().enumerate() {
        let errors =
            messages.iter().filter(|message| message.is_error && message.line == index + 1);
        let causes: Vec<_> = errors.map(|message| cause(&message.text)).collect();
        assert!(causes.contains(&case["reject"].as_str().unwrap()), "{case} gave {causes:?}");
    }
}

#[test]
fn left_recursion_is_refused_whatever_empty_pattern_stands_beside_it() {
    for empty in ["''", "%i''", "()", "'a'^0"] {
        for source in [format!("sum <- sum {empty}"), format!("sum <- {empty} sum")] {
            let error = repeg::Peg::new(&source).unwrap_err().to_string();
            assert!(error.contains("`sum` is left recursive"), "{source}: {error}");
        }
    }
}
