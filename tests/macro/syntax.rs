//! The additions to `re` syntax, and text beside bytes.

use repeg::{Pattern, peg};

#[test]
fn lookbehind_counts_characters_in_text_and_bytes_otherwise() {
    rows! {
        (". <& 'é' .") "éa" => 3, "ea" => "fails";
        (".* <& ([é€] .)") "a€é" => 6, "€" => "fails";
        (#[bytes] ".* <& (%xC3 .)") "aé" => 3;
        ("<! . 'a'") "a" => 1;
        ("s <- .. <& t  t <- 'ab' / %d^2") "ab" => 2, "12" => 2, "a2" => "fails";
        (". <& (. &'b') <! (<& 'x')") "ab" => 1, "ac" => "fails", "xb" => "fails";
    }
    let words = peg!("<! %w 'or'");
    assert_eq!(words.find("for or").unwrap().unwrap().range(), 4..6);
}

#[test]
fn codes_name_characters_or_bytes() {
    rows! {
        ("%x41 %x00-1F %tab %cr %nl") "A\x1f\t\r\n" => 5;
        ("[%x3B1-3C9_]+") "α_ωΩ" => 5;
        ("%xE9") "é" => 2;
        ("%x+") "09aFg" => 4;
        (#[bytes] "%xE9") b"\xe9" => 1, "é" => "fails";
        (#[bytes] "%x3B1-3C9") "β" => 2, b"\xce" => "fails";
        (#[bytes] "[^%x00-7F]*") b"\x80\xffa" => 2;
    }
}

#[test]
fn predefined_classes_are_those_of_the_c_locale_unless_widened() {
    rows! {
        ("%a*") "aé" => 1;
        ("[%a_] [%w_-]*") "_a-1_." => 5;
        ("%A") "é" => 2;
        (#[unicode] "%a* %s %d") "aé\u{a0}1" => 6;
        ("%unicode::Greek+") "αβc" => 4;
        ("%i 'select' %i [a-c]+") "SeLeCtaBCd" => 9;
        ("%i 'é'") "É" => 2;
    }
}

#[test]
fn a_nested_grammar_has_its_own_names() {
    rows! {
        ("a <- b (b <- 'y' b?) b  b <- 'x'") "xyyx" => 4, "xx" => "fails";
        ("{ a <- '(' a? ')' }+") "(())()" => r#"["(())", "()"]"#;
    }
}

#[test]
fn as_in_lpeg_a_part_that_can_never_run_is_not_refused() {
    rows! {
        (#[allow(unused_rule)] "a <- 'x'?  b <- a*") "x" => 1;
        (#[allow(hidden_alternative)] "a <- 'x'? / a / undefined") "x" => 1;
    }
}

#[test]
fn rules_take_patterns_as_parameters() {
    rows! {
        ("s <- list<list<{%d}, ','>, ';'>  list<item, sep> <- {| item (sep item)* |}")
        "1,2;3" => r#"[{{"1", "2"}, {"3"}}]"#;
        ("s <- nest<'a' / 'b'>  nest<p> <- '(' nest<p> ')' / p") "((b))" => 5;
    }
}

#[test]
fn the_token_form_takes_rusts_literals_and_comments() {
    peg! {
        grammar Tokens {
            // A comment.
            line <- {| (string / {[a-z A-Z 0-9 _]+} / %s)* |} {~ ("\u{e9}" -> "e")? ~} !.
            string <- '"' {[^ '"' '\\' '\0'-'\x1f']*} r#"""#
        }
        #[bytes]
        grammar Magic { magic <- b"\x89PNG" {:n: . :} =n [b'\x80'-b'\xff']^2 }
    }
    assert_eq!(Tokens.parse("a_Z9 \"x y\"é").unwrap().to_string(), r#"[{"a_Z9", "x y"}, "e"]"#);
    assert_eq!(Tokens.parse("\"\t\"").unwrap_err().offset(), 1);
    assert_eq!(Magic.match_len(b"\x89PNG\0\0\x80\xff"), Ok(Some(8)));
}

#[test]
fn case_is_folded_before_a_class_is_complemented() {
    use repeg::{Pattern, peg};

    assert_eq!(peg!("%i [%W]").replace_all("ask me", "_").unwrap(), "ask_me");
    rows! {
        ("%i [^%W]+") "asK\u{212A}1 me" => 7;
        ("%i [%L]*") "1 a" => 2, "1 A" => 2, "1 k" => 2;
        ("%i [^%U]*") "aAsk1" => 4;
        ("%i [a%D]*") "A 1" => 2;
        (#[unicode] "%i [%L]*") "1É" => 1, "1é" => 1;
        (#[bytes] "%i [%U]*") b"1\xFFa" => 2;
    }
}

#[test]
fn case_is_ignored_in_every_item_of_a_class() {
    rows! {
        (#[bytes] #[unicode] "%i [%l]*") "éÉa1".as_bytes() => 5;
        (#[bytes] "%i [%unicode::Lu]*") "éÉa1".as_bytes() => 5;
        (#[bytes] "%i [%x3B1-3C9]*") "αΩa".as_bytes() => 4;
        ("%i [%v.]*", v = "ab") "aB.Abc" => 5;
    }
}

#[test]
fn a_rule_with_parameters_is_found_past_quotes_and_line_breaks() {
    rows! {
        (r#"a <- b<'x'> ["]  b<p> <- p ["]"#) "x\"\"" => 3;
        ("a <- b<'x\n'>  b<p> <- p 'y'") "x\ny" => 3;
    }
}
