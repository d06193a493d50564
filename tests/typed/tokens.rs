//! Grammars over tokens.

use repeg::{Cursor, ErrorKind, Input, Limits, Spanned, peg};
use std::sync::atomic::{AtomicUsize, Ordering};

/// It is neither `Copy` nor `PartialEq`.
#[derive(Debug)]
enum Tok {
    Number(i64),
    Word(String),
    Pair(u8, char, bool),
    Point { x: i32 },
    Plus,
    Less,
    Comma,
    Space,
    Unused(u8),
}

use Tok::{Comma, Less, Number, Plus, Space};

fn word(text: &str) -> Tok {
    Tok::Word(text.into())
}

peg! {
    #[tokens(Tok)]
    grammar Sum {
        #[node]
        sum: i64 <- #[none] (sum Tok::Less sum) -> { |a, b| i64::from(a < b) }
                  / #[left] (sum Tok::Plus sum^operand) -> { |a, b| a + b }
                  / number
        #[entry] #[node] number: i64 <- Tok::Number(_) -> { |number| *number }
        #[entry] list: Vec<Spanned<i64>> <- {| {@ sum @} (Tok::Comma {@ sum @})* |}
        operand: i64 <- "" -> { 0 }
        #[skip] space <- Tok::Space
    }
}

#[test]
fn operators_skipping_and_spans_count_tokens() {
    let tokens =
        [Space, Number(1), Plus, Space, Number(2), Space, Comma, Number(3), Less, Number(4)];
    let list = Sum::list().parse(&tokens).unwrap();
    assert_eq!(
        Vec::from_iter(list.into_iter().map(|it| (it.value, it.span))),
        [(3, 1..5), (1, 7..10)]
    );
    assert_eq!(Sum.parse_prefix(&tokens), Ok((3, 5)));
    assert_eq!(Sum.match_len(&tokens[6..]), Ok(None));
    assert_eq!(Sum::number().parse(Input::new(&tokens).range(3..6)), Ok(2));
}

#[test]
fn errors_name_tokens() {
    let message = |tokens: &[Tok]| format!("{:#}", Sum::list().parse(tokens).unwrap_err());
    assert_eq!(message(&[]), "token 0: expected Number, found end of input");
    assert_eq!(
        message(&[Number(1), Plus, Comma]),
        "token 2: operand: expected Number, found Comma"
    );
    assert_eq!(
        message(&[Number(1), Space, Tok::Unused(1)]),
        "token 2: expected Comma, Less, Plus or end of input, found Unused"
    );
    assert_eq!(
        message(&[Number(1), Less, Number(2), Less, Number(3)]),
        "token 3: this operator cannot be chained with the one before it; add parentheses"
    );
    let error = Sum.parse(&[Number(1), Number(2)]).unwrap_err();
    assert_eq!((error.offset(), error.span(), error.found()), (1, 1..2, None));
    let error = Sum.parse(Input::new(&[Plus]).range(..2)).unwrap_err();
    assert_eq!(error.message(), "the range 0..2 of 1 tokens is outside the subject");
}

#[test]
fn a_failure_far_into_the_tokens_is_explained() {
    let mut tokens = Vec::from_iter((0..100_000).flat_map(|_| [Number(1), Comma]));
    tokens.push(Less);
    let error = Sum::list().parse(&tokens).unwrap_err();
    assert_eq!(error.to_string(), "token 200000: expected Number, found Less");
    let limited = Input::new(&tokens).limits(Limits::new().steps(100));
    assert_eq!(Sum::list().parse(limited).unwrap_err().kind(), ErrorKind::OutOfSteps);
}

#[test]
fn labels_recover_and_trees_have_tokens() {
    let tokens = [Number(1), Plus, Plus, Space, Number(2)];
    let recovered = Sum.parse_recovering(&tokens);
    assert_eq!(recovered.output, Some(3));
    let errors = Vec::from_iter(recovered.errors.iter().map(ToString::to_string));
    assert_eq!(errors, ["token 2: operand: expected Number, found Plus"]);
    assert_eq!(Sum.tree_recovering(&tokens).errors, recovered.errors);

    let tokens = [Number(1), Plus, Space, Number(2)];
    let tree = Sum.tree(&tokens).unwrap();
    assert_eq!(
        tree.to_string(),
        "sum 0..4\n  sum 0..1\n    number 0..1\n  sum 3..4\n    number 3..4\n"
    );
    let last = tree.root().descendants().last().unwrap();
    assert_eq!(SumKind::of(last), Some(SumKind::Number));
    assert!(matches!(last.text(), [Number(2)]));
}

#[test]
fn partial_tokens_ask_for_more() {
    let partial =
        |tokens: &[Tok]| Sum.parse_prefix(Input::new(tokens).partial()).map_err(|it| it.kind());
    assert_eq!(partial(&[Number(1), Plus]), Err(ErrorKind::Incomplete));
    assert_eq!(partial(&[Number(1), Comma]), Ok((1, 1)));
}

#[test]
fn a_prefix_is_the_same_however_long_it_is() {
    for length in (1..80).chain([255, 256, 257, 2047, 2048, 2049]) {
        let mut tokens = Vec::from_iter((0..length).flat_map(|_| [Plus, Number(1)]));
        tokens.extend((0..5000).map(|_| Comma));
        let input = || Input::new(&tokens).range(1..);
        assert_eq!(Sum.parse_prefix(input()), Ok((length, 2 * length as usize)));
        assert_eq!(Sum.match_len(input()), Ok(Some(2 * length as usize - 1)));
    }
}

#[test]
fn each_hole_yields_a_reference() {
    #[derive(Debug, PartialEq)]
    struct Entry<'i> {
        key: &'i String,
        values: Vec<&'i i64>,
    }
    peg! {
        #[tokens(self::Tok)]
        grammar Fields {
            all: (&u8, &char, &bool, &bool, &[Tok], usize)
                <- Tok::Pair(_, _, _) self::Tok::Pair(.., _,) { Tok::Point Tok::Word(..) (Tok::Plus) . } {} !.
            #[entry] entry: Entry<'i> <- {| {:key:Tok::Word(_):} {:values: Tok::Number(_) :}* |}
        }
    }
    let (point, pair) = (Tok::Point { x: 1 }, |flag| Tok::Pair(7, 'c', flag));
    let tokens = [pair(true), pair(false), point, word("w"), Plus, Tok::Unused(0)];
    let (number, letter, first, second, rest, end) = Fields.parse(&tokens).unwrap();
    assert_eq!((number, letter, first, second, end), (&7, &'c', &true, &false, 6));
    assert!(matches!(rest, [Tok::Point { x: 1 }, _, Plus, Tok::Unused(0)]));
    assert_eq!(
        Fields.parse(&tokens[..5]).unwrap_err().message(),
        "expected any token, found end of input"
    );

    let tokens = vec![word("k"), Number(1), Number(2)];
    assert_eq!(
        Fields::entry().parse(&tokens),
        Ok(Entry { key: &"k".into(), values: vec![&1, &2] })
    );
}

#[test]
fn guards_actions_and_fields_see_tokens() {
    fn takes_next(cursor: &mut Cursor<'_, [Tok]>, count: &i64) -> Option<usize> {
        Some(cursor.take(usize::try_from(*count).ok()?)?.len())
    }
    peg! {
        #[tokens(Tok)]
        grammar Guarded<T: TryFrom<i64, Error: std::fmt::Debug>>(keyword: &'k str, calls: &'k AtomicUsize) {
            all: (usize, T) <- keyword skipped small
            keyword <- Tok::Word(_) => { |_, word| { calls.fetch_add(1, Ordering::Relaxed); word == keyword } }
            skipped: usize <- Tok::Number(_) => takes_next
            small: T <- Tok::Number(_) ->? { |number| T::try_from(*number) }
        }
    }
    let calls = AtomicUsize::new(0);
    let grammar = Guarded::<u8>::new("take", &calls);
    assert_eq!(grammar.parse(&[word("take"), Number(2), Plus, Plus, Number(9)]), Ok((2, 9)));
    assert_eq!(
        grammar.parse(&[word("drop")]).unwrap_err().to_string(),
        "token 0: Word was refused"
    );
    assert_eq!(calls.load(Ordering::Relaxed), 2);
    let error = grammar.parse(&[word("take"), Number(0), Number(256)]).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..3));
    assert!(error.to_string().starts_with("token 2: TryFromIntError"));
}

#[test]
fn a_token_may_borrow_and_need_not_be_debug() {
    enum Plain<'a> {
        Name(&'a str),
        Dot,
        Other,
    }
    peg! {
        #[tokens(Plain<'i>)]
        grammar Path = "path: Vec<&'i str> <- {| name (Plain::Dot name)* |}  name <- Plain::Name(_) -> { |name| *name }";
        grammar Inner = "#![tokens(Plain<'_>)] Plain::Dot+";
    }
    let text = String::from("ab");
    let tokens = [Plain::Name(&text[..1]), Plain::Dot, Plain::Name(&text[1..]), Plain::Other];
    assert_eq!(Path.parse(&tokens[..3]), Ok(vec!["a", "b"]));
    assert_eq!(
        Path.parse(&tokens).unwrap_err().message(),
        "expected Dot or end of input, found another token"
    );
    assert_eq!(Inner.parse(&tokens[1..2]), Ok(()));
}

#[test]
fn no_nesting_of_tokens_overflows_the_stack() {
    peg! {
        #[tokens(Tok)]
        grammar Nested { depth: usize <- (Tok::Less depth) -> { |depth| depth + 1 } / "" -> { 0 } }
    }
    let tokens = Vec::from_iter((0..1_000_000).map(|_| Less));
    assert_eq!(Nested.parse(&tokens[..100]), Ok(100));
    assert_eq!(Nested.parse(&tokens).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_macro_can_write_the_grammar() {
    macro_rules! list_of {
        ($name:ident, $token:ty, $item:path) => {
            peg! {
                #[tokens($token)]
                grammar $name { all: Vec<u8> <- {| ($item(_) ->? { |number| u8::try_from(*number) })* |} }
            }
        };
    }
    list_of!(Bytes, Tok, Tok::Number);
    assert_eq!(Bytes.parse(&[Number(1), Number(2)]), Ok(vec![1, 2]));
}

#[test]
fn every_variant_up_to_the_limit_has_a_kind_of_its_own() {
    use repeg_compiler::{diagnostic::Span, pipeline};
    let messages = |count: usize, in_rust| {
        let names = Vec::from_iter((0..count).map(|index| format!("T::V{index}")));
        let source = format!("#![tokens(T)] {}", names.join(" / "));
        let options = pipeline::Options { in_rust, ..pipeline::Options::default() };
        let found = pipeline::compile(&source, Span::new(0, source.len()), &options).diagnostics;
        Vec::from_iter(found.into_iter().map(|diagnostic| diagnostic.message))
    };
    // Two variants with one kind would draw a warning that the second is never reached.
    assert_eq!(messages(223, true), [""; 0]);
    assert_eq!(messages(224, true), ["the grammar names more than the limit of 223 variants"]);
    assert!(messages(1, false)[0].contains("cannot be run from its text"));
}
