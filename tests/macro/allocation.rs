//! Recognising and searching allocate nothing.

use allocation_counter::measure;
use repeg::{Pattern, peg};

peg! {
    grammar Json = file("examples/grammars/json.peg");
}

#[test]
fn recognising_allocates_nothing_whether_it_succeeds_or_fails() {
    let subject = format!("[{}null]", r#"{"a": [1.5e3, "x\n", {"b": true}]}, "#.repeat(200));
    let captures = peg!("{| ({:k: %a+ :} / {~ %d -> 'n' ~} / . -> { |text| text.to_owned() })* |}");
    let counted = measure(|| {
        assert_eq!(Json.match_len(&subject), Ok(Some(subject.len())));
        assert_eq!(Json.match_len(&subject[..subject.len() - 1]), Ok(None));
        assert_eq!(captures.match_len(&subject), Ok(Some(subject.len())));
        assert_eq!(peg!("{'true'}").find_iter(&subject).count(), 200);
    });
    assert_eq!(counted.count_total, 0);
    assert!(measure(|| drop(captures.parse(&subject))).count_total > 0);
}
