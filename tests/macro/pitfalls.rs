//! What real `re` grammars do, and inputs that have broken other tools. Those about depth, errors
//! and builds stand with their topics.

use repeg::{Cursor, Pattern, Values, peg};
use std::cell::{Cell, RefCell};

fn join(values: Values<'_>) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join("+")
}

#[test]
fn literals_and_classes_have_no_escapes() {
    rows! {
        (r"'\'") "\\" => 1;
        (#[allow(backslash_escape)] r#""\n""#) "\\n" => 2, "\n" => "fails";
        (r#"["\%nl]*"#) "\"\\\nn" => 3;
    }
}

#[test]
fn brackets_percent_and_hyphen_can_be_themselves_in_a_class() {
    rows! {
        ("[^]%nl]*") "a[]" => 2, "a\n" => 1;
        ("[][]*") "][a" => 2;
        ("[%w.%-]*") "a.%-," => 4;
        ("[+-~]*") "+,a~ " => 4;
        ("[z-a]") "a" => "fails", "-" => "fails";
    }
}

#[test]
fn a_grammar_is_not_normalised() {
    rows! {
        ("[\t\r]*") "\r\t " => 2;
        (file("tests/macro/grammars/crlf.peg")) "a b\rc" => r#"["a b", "\rc"]"#, "\n\t" => r#"["\n", "\t"]"#;
    }
}

#[test]
fn keywords_of_rust_are_ordinary_names() {
    peg! {
        grammar Tokens {
            if <- type self Self crate _ s S r#fn
            #[entry] type <- {| {:type: "a" :} |}
            self <- "b"  Self <- "c"  crate <- "d"  _ <- "e"  s <- "f"  S <- "g"  fn <- "h"
        }
    }
    assert_eq!(Tokens.parse("abcdefgh").unwrap()[0]["type"], "a");
    assert_eq!(Tokens::r#type().match_len("ab"), Ok(Some(1)));
    rows! {
        (#[without_passes(inline)]
         "if <- type self Self crate _ s S  type <- {| {:type: 'a' :} |}
          self <- 'b'  Self <- 'c'  crate <- 'd'  _ <- 'e'  s <- 'f'  S <- 'g'")
        "abcdefg" => r#"[{type = "a"}]"#;
    }
}

#[test]
fn rules_need_no_separator_and_suffixes_stack() {
    rows! {
        ("a <- 'x'b? b <- <a>") "xxxy" => 3;
        ("[0-9]+ ?") "12" => 2, "" => 0;
        ("{.} -> {} => { |_, table| Some(table) }") "a" => r#"[{"a"}]"#;
        ("({.} {.}) ~> join -> '<%1>'") "ab" => r#"["<a+b>"]"#;
    }
}

#[test]
fn empty_patterns_are_legal() {
    rows! {
        ("") "a" => 0;
        ("{||}") "" => "[{}]";
        ("{| {:k: :} |}") "" => r#"[{k = ""}]"#;
        ("'a' /") "a" => 1, "b" => 0;
        ("a <- b 'x'  b <-") "x" => 1;
    }
}

#[test]
fn counts_are_exact() {
    let many = "ab".repeat(1001);
    rows! {
        ("'a'^1") "aa" => 1, "" => "fails";
        ("'ab'^-1000") &many => 2000, "" => 0;
        ("'ab'^+1001") &many => 2002, &many[2..] => "fails";
        ("'a'^0") "a" => 0;
    }
}

#[test]
fn a_definition_overrides_a_predefined_name_inside_a_class_too() {
    rows! {
        ("{[^%nl]*} %nl", nl = peg!("%cr? %x0A")) "a\rb\r\n" => r#"["a\rb"]"#;
        ("[%d_]*", d = "ab") "ab_aba1" => 5;
    }
}

#[test]
fn a_match_time_function_is_never_skipped_or_repeated() {
    let calls = RefCell::new(Vec::new());
    let note = |cursor: &mut Cursor<'_>| {
        calls.borrow_mut().push(cursor.position());
        true
    };
    macro_rules! calls {
        ($($pattern:literal, $subject:literal => $positions:expr;)*) => {$(
            let pattern = peg!($pattern);
            let _ = pattern.match_len($subject);
            assert_eq!(calls.take(), $positions, "match_len of {}", $pattern);
            let _ = pattern.parse($subject);
            assert_eq!(calls.take(), $positions, "parse of {}", $pattern);
        )*};
    }
    calls! {
        "'a' / '' => note 'b' / 'c'", "c" => [0];
        "s <- t '!' / t '?'  t <- 'a' => note", "a?" => [1, 1];
        "('a' => note) '!' / ('a' => note) '?'", "a#" => [1, 1];
        "!('' => note 'x') ('' => note)^2 .", "yz" => [0, 0, 0];
        "('' => note 'a')*", "aab" => [0, 1, 2];
    }
    assert_eq!(peg!("'' => note 'c'").find("abc").unwrap().unwrap().range(), 2..3);
    assert_eq!(calls.take(), [0, 1, 2]);
}

#[test]
fn a_match_time_function_can_record_a_typedef() {
    let types = RefCell::new(Vec::new());
    rows! {
        ("unit <- (('typedef ' name => { |_, name| { types.borrow_mut().push(name.to_owned()); true } }
                  / {type} ' ' name) ';')* !.
          type <- name => { |_, name| types.borrow().iter().any(|known| known == name) }
          name <- %a+")
        "T x;" => "fails", "typedef T;T x;" => r#"["T"]"#;
    }
}

#[test]
fn a_named_group_stores_its_first_value_and_the_last_of_a_name_wins() {
    rows! {
        ("{| {:k: {.}{.} :} |}") "ab" => r#"[{k = "a"}]"#;
        ("{| {:k: {.}{.} :} {:k: . :} |}") "abc" => r#"[{k = "c"}]"#;
    }
}

#[test]
fn shared_prefixes_do_not_take_exponential_time() {
    let grammar = peg!("E <- T '+' E / T '-' E / T  T <- '(' E ')' / 'n'");
    let subject = format!("{}n{}", "(".repeat(30), ")".repeat(30));
    assert_eq!(grammar.match_len(&subject), Ok(Some(61)));
    let error = grammar.parse(&subject[..60]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 61: expected ')', '+' or '-', found end of input"
    );
}

#[test]
fn a_capture_splits_a_character_only_in_bytes() {
    rows! {
        ("{.} {.*}") "é!" => r#"["é", "!"]"#;
        (#[bytes] "{.} {.*}") "é!" => r#"[b"\xc3", b"\xa9!"]"#;
    }
}

#[test]
fn an_action_runs_once_and_never_for_an_abandoned_branch() {
    let count = Cell::new(0);
    let f = || count.set(count.get() + 1);
    let grammar = peg!("S <- W '!' / W '?'  W <- [a-z]+ -> f");
    assert!(grammar.parse("ab?").is_ok());
    assert_eq!(count.take(), 1);
    assert!(grammar.parse("ab#").is_err());
    assert_eq!(grammar.match_len("ab?"), Ok(Some(3)));
    assert_eq!(count.take(), 0);
}
