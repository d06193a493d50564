use crate::{dynamic, findings, joined, outcome};
use repeg::{Definitions, Input, Limits, Pattern, Peg, peg};

peg! {
    grammar Calls = r#"
        call <- { name ('(' (call (',' call)*)? ')')? } / string
        #[token] name <- %a+
        #[token] string <- '"' ('${' inside '}' / [^"])* '"'
        #[spaced] inside <- call
        #[skip] space <- %s+
        #[skip] comment <- '#[' {:eq: '='* :} '[' (!(']' =eq ']') .)* ']' =eq ']' / '#' [^%nl]*
    "#;
}

#[test]
fn no_capture_starts_or_ends_with_skipped_text() {
    let parsed = |subject| joined(&Calls.parse(subject).unwrap());
    assert_eq!(parsed(" f # c\n"), "f");
    assert_eq!(parsed("#[=[ ]] ]=] f ( g , h ( ) ) "), "f ( g , h ( ) ) g h ( )");
    assert_eq!(parsed(r#" "a # ${ f ( x ) } b" "#), "f ( x ) x");
    assert_eq!(
        Calls.parse("f g").unwrap_err().message(),
        "expected end of input or '(', found 'g'"
    );
    assert_eq!(Calls.parse_prefix(" f  g").unwrap().1, 2);
    assert_eq!(outcome(&dynamic("a <- { 'a' {} 'b'? } {} #[skip] s <- ' '*"), " a  "), "a 4 4");
    assert_eq!(outcome(&dynamic("a <- {~ 'a' {} {} ~} 'b' #[skip] s <- ' '"), "a  b"), "a33");
    assert_eq!(outcome(&dynamic("a <- 'a' { 'b'? } 'c' #[skip] s <- ' '"), "a  c"), "");
}

#[test]
fn what_is_written_as_one_token_is_one() {
    let definitions = Definitions::new().pattern("pair", Peg::new("'x' 'y'").unwrap());
    let pattern =
        Peg::with_definitions("a <- %i 'if' %pair (b <- 'p' 'q') #[skip] s <- ' '", &definitions)
            .unwrap();
    let accepts = |subject| pattern.parse(subject).is_ok();
    assert_eq!(
        ["If xy pq", "I f xy pq", "if x y pq", "if xy p q"].map(accepts),
        [true, false, false, false]
    );
    let definitions = Definitions::new().pattern("inner", dynamic("a <- 'x' 'y' #[skip] s <- '_'"));
    let outer = Peg::with_definitions("{ %inner } '_'", &definitions).unwrap();
    assert_eq!(outcome(&outer, "_x_y_"), "_x_y");
}

#[test]
fn a_search_passes_over_skipped_text() {
    let subject = "1 f (x) # g\n #[[ h ]] k ";
    let wanted = ["f (x)", "k"];
    let found = |input: Input<'static, str>| {
        Vec::from_iter(Calls.find_iter(input).map(|found| &subject[found.unwrap().range()]))
    };
    assert_eq!(found(Input::new(subject)), wanted);
    assert_eq!(found(Input::new(subject).limits(Limits::new().steps(100_000))), wanted);
    let chunked =
        Calls.find_in_chunks(subject.as_bytes().chunks(1)).map(|range| range.unwrap().range());
    assert_eq!(Vec::from_iter(chunked), [2..7, 22..23]);
    let words = dynamic("a <- 'a' 'b' #[skip] s <- ' ' / '(' [^)]* ')'");
    assert_eq!(words.replace_all("(ab) a (x) b ab ", "_").unwrap(), "(ab) _ _ ");
}

#[test]
fn skipped_text_may_follow_the_last_record() {
    let mut stream = Calls.stream_chunks("f(x) g # end\n ".as_bytes().chunks(2));
    let mut records = Vec::new();
    while let Some(values) = stream.next_record().unwrap() {
        records.push(joined(&values));
    }
    assert_eq!(records, ["f(x) x", "g"]);
}

#[test]
fn a_typed_grammar_never_sees_what_skipping_logs() {
    let numbers = peg!(
        r##"
        all: Vec<u8> <- {| number* |}
        #[token] number: u8 <- { %d+ } => { |_, text| text.parse().ok() }
        #[skip] space <- " " / {:quote: [|/] :} (!=quote .)* =quote^unclosed
        unclosed <- ""
    "##
    );
    assert_eq!(numbers.parse("1 |/ 2| 34 /|/").unwrap(), [1, 34]);
    let recovered = numbers.parse_recovering("1 2 | 3");
    assert_eq!((recovered.output, recovered.errors.len()), (Some(vec![1, 2]), 1));
}

#[test]
fn a_trace_shows_only_the_written_rules_that_are_called() {
    let trace =
        dynamic("e <- #[left] e '+' e / n  #[token] n <- %d #[skip] s <- ' '").trace(" 1 + 2 ").1;
    let entered = trace.events().iter().filter(|event| event.kind() == repeg::TraceKind::Enter);
    assert_eq!(Vec::from_iter(entered.map(|event| event.rule())), ["e", "n", "n"]);
}

#[test]
fn each_misuse_is_reported() {
    let rows = [
        ("a <- %d+ #[skip] s <- ' '", "spaced_run"),
        ("a <- %a %w #[skip] s <- ' '", "spaced_run"),
        ("a <- d+  d <- [0-9] #[skip] s <- ' '", "spaced_run"),
        ("a <- 'x' s 'y' #[skip] s <- ' '", "never_matches"),
        ("#[spaced] a <- 'x'", "unused_attribute"),
        ("a <- 'x' #[skip] s <- ' '* 'c'?", "skipping would never end: `s` can match nothing"),
        (
            "a <- 'x' #[skip] s <- t  #[spaced] t <- 'c'",
            "skipping would never end: `s` starts with a `#[spaced]` rule, which skips first",
        ),
        ("a <- 'x' #[skip] s<p> <- p", "`s` cannot be `#[skip]` and have parameters"),
        ("#[token] #[spaced] a <- 'x'", "`a` cannot be `#[spaced]` and a token at once"),
    ];
    for (source, wanted) in rows {
        assert_eq!(findings(source), [wanted], "{source}");
    }
    assert_eq!(
        findings("a <- n+ [+-]* (!';' .)* #[token] n <- d+  d <- %d #[skip] s <- %s*"),
        [""; 0]
    );
}
