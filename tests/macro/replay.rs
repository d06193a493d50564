//! Generated code explains a short failure late, and a long one by passing over most of it. Both
//! must say just what the interpreter says, which `trace` runs on.

use repeg::{Error, ErrorKind, Input, Limits, Pattern, peg};
use std::cell::Cell;

fn told(error: &Error) -> String {
    format!("{error:#} {:?} {:?} {:?}", error.span(), error.label(), error.expected())
}

/// Spoils `subject` in many places, each with one of `pieces`, and compares the errors.
#[track_caller]
fn compare(pattern: &impl Pattern<Subject = str>, subject: &str, pieces: &[&str]) {
    let mut errors = 0;
    for (turn, at) in (0..subject.len()).step_by(subject.len() / 150 + 1).enumerate() {
        let rest = if turn % 7 == 0 { "" } else { &subject[at + turn % 2..] };
        let spoilt = [&subject[..at], pieces[turn % pieces.len()], rest].concat();
        let right = pattern.trace(&spoilt).0.err().as_ref().map(told);
        assert_eq!(pattern.parse(&spoilt).err().as_ref().map(told), right, "at {at}");
        let counted = Input::new(&spoilt).limits(Limits::new().steps(1 << 30));
        assert_eq!(pattern.parse(counted).err().as_ref().map(told), right, "at {at}");
        errors += usize::from(right.is_some());
    }
    assert!(errors > 20, "{errors}");
}

#[test]
fn nested_lists() {
    peg! { grammar Json = file("examples/grammars/json.peg"); }
    let row = r#"{"a": [1, 2.5, [true, null]], "text": "some \n words"}"#;
    let rows = format!("[{}]", [row; 12].join(", "));
    for subject in [rows.clone(), format!("[{rows}, [{rows}, {rows}], {rows}]")] {
        compare(&Json, &subject, &["\"", "]", "x", "", "[", ","]);
    }
}

#[test]
fn alternatives_that_go_far_and_failures_that_are_hidden() {
    let pattern = peg!(
        r#"
        s <- &(word / [,;()])* (list '!' / list ';' '?'^question / list ';')+
        list <- item (',' item)*
        item <- word / '(' list ')'^close / block
        #[expected = "a block"] block <- '<' (word / ',')* '>'
        #[token] word <- %a+
        #[skip] space <- ' ' / '/*' (!'*/' .)* '*/'
        "#
    );
    let list = ["one", "(two, three)", "/* four */ five", "<six,seven>"].repeat(20).join(",");
    let subject = format!("{list},({list});?{list},<{}>!", "a,".repeat(400));
    compare(&pattern, &subject, &["<", "/*", ")", "(", "1", ";", ""]);
}

#[test]
fn back_references() {
    let pattern = peg!(
        r#"
        s <- (element / {:last: %d :} / '=' =last)*
        element <- {| '<' {:tag: {~ (%a / '-' -> '_')+ ~} :} '>' (element / %a ' ')* '</' =tag '>' |}
        "#
    );
    let (small, long) = ("<b>x y </b>".repeat(40), "a-".repeat(200));
    let subject = format!("1{small}2{small}=2<{long}>{small}</{}>=2", long.replace('-', "_"));
    compare(&pattern, &subject, &["3", "=1", "<", "c", ""]);
}

#[test]
fn guards_are_not_called_again_even_if_they_change_their_minds() {
    let calls = Cell::new(0);
    let pattern = peg!(
        "s <- item* '!' / item* '?'
         item <- (%a => { |_| { calls.set(calls.get() + 1); calls.get() != 1500 } }) ','"
    );
    let error = pattern.parse(&("a,".repeat(1000) + "?")).unwrap_err();
    assert_eq!((error.offset(), calls.get()), (2000, 1500));
}

#[test]
fn many_recoveries_in_a_long_subject() {
    let pattern = peg!("s <- (%a+ '=' (%d+ ('.' %d+)?)^value ';')*  value <- [^;]*");
    let (part, mut right) = ("key=1.5;".repeat(100), Vec::new());
    let subject = (0..20).fold(String::new(), |subject, _| {
        right.push(subject.len() + part.len() + 2);
        subject + &part + "a=?;"
    });
    let errors = pattern.parse_recovering(&(subject + &part)).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(Error::offset)), right);
    assert!(errors.iter().all(|error| error.expected() == ["a digit"]));
}

#[test]
fn a_late_explanation_knows_its_range_and_entry_point_on_any_thread() {
    peg! { grammar Pair = "pair <- n ',' n  #[entry] n <- <! 'x' %d+"; }
    let error = Pair::n().parse(Input::new(&String::from("\nx12;3")).range(3..5)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoMatch);
    let text = std::thread::spawn(move || error.to_string()).join().unwrap();
    assert_eq!(text, "line 2, column 4: expected a digit or end of input, found ';'");
}

#[test]
fn generated_code_runs_out_of_steps_in_calls_loops_and_runs() {
    fn least(pattern: &impl Pattern<Subject = str>, subject: &str) -> u64 {
        let kind = |steps| {
            let input = Input::new(subject).limits(Limits::new().steps(steps));
            pattern.parse(input).err().map(|error| error.kind())
        };
        let least = (0..).find(|&steps| kind(steps) != Some(ErrorKind::OutOfSteps)).unwrap();
        assert_eq!(kind(least), None);
        least
    }
    let letters = "a".repeat(1600);
    assert!((90..200).contains(&least(&peg!("%a*"), &letters)));
    assert!((800..1700).contains(&least(&peg!("('a' {'a'})*"), &letters)));
    assert!((50..500).contains(&least(&peg!("s <- 'a' s? {}"), &letters[..50])));
    assert!((800..1700).contains(&least(&peg!("s <- 'aa' s / !."), &letters)));
}
