//! The examples of the irregex manual. Three of them give no match, as in irregex itself.

use repeg::{Pattern, Regex, regex, sre};

#[test]
fn searches() {
    finds! { regex;
        "foobar": "abcFOOBARdef" => None;
        #[case_insensitive] "foobar": "abcFOOBARdef" => "FOOBAR";
        "needle": "hayneedlehay" => "needle", "haynEEdlehay" => None;
        #[case_insensitive] "needle": "haynEEdlehay" => "nEEdle";
        r"\'integer(,\'integer)*": "1,22,333" => "1,22,333";
        "<('*http-url)>": "see <http://a.org/b>" => "<http://a.org/b>";
        "<(*'http-url)>": "see <http://a.org/b>" => "<http://a.org/b>";
    }
    finds! { sre;
        r#"(w/nocase "foobar")"#: "abcFOOBARdef" => "FOOBAR";
        r#"(w/nocase "needle")"#: "haynEEdlehay" => "nEEdle";
        r#"(w/nocase "SMALL" (w/case "BIG"))"#: "smallBIGsmall" => "smallBIG";
        r#"(w/nocase "small" (w/case "big"))"#: "smallBIGsmall" => None;
        r#"(: "one" space "two" space "three")"#: "one two three" => "one two three";
        r#"(or "eeney" "meeney" "miney")"#: "meeney" => "meeney", "moe" => None;
        r#"(: "match" (? "es") "!")"#: "matches!" => "matches!", "match!" => "match!", "matche!" => None;
        r#"(: "<" (* (~ #\>)) ">")"#: "<html>" => "<html>", "<>" => "<>", "<html" => None;
        r#"(: "<" (+ (~ #\>)) ">")"#: "<html>" => "<html>", "<a>" => "<a>", "<>" => None;
        r#"(: "<" (>= 3 (~ #\>)) ">")"#: "<table>" => "<table>", "<pre>" => "<pre>", "<tr>" => None;
        r#"(: "<" (= 4 (~ #\>)) ">")"#: "<html>" => "<html>", "<table>" => None;
        r#"(: (= 3 (** 1 3 numeric) ".") (** 1 3 numeric))"#:
            "192.168.1.10" => "192.168.1.10", "192.0168.1.10" => None;
        r#"(: "foo" eow)"#: "foo!" => "foo";
        r#"(: "regular" (look-ahead " expression"))"#: "regular expression" => "regular";
    }
}

#[test]
fn whole_matches() {
    macro_rules! rows {
        ($($source:literal: $($subject:literal => $matches:literal),+;)*) => {$($(
            assert_eq!(sre!($source).parse($subject).is_ok(), $matches, "{} on {}", $source, $subject);
            assert_eq!(Regex::sre($source).unwrap().parse($subject).is_ok(), $matches);
        )+)*};
    }
    rows! {
        r#"(w/nocase "foobar")"#: "abcFOOBARdef" => false, "FOOBAR" => true;
        r"(* #\-)": "---" => true, "-_-" => false;
        r#"(* ("aeiou"))"#: "oui" => true, "ouais" => false;
        r#"(* (/ "AZ09"))"#: "R2D2" => true, "C-3PO" => false;
        r#"(* (& (/ "az") (~ ("aeiou"))))"#: "xyzzy" => true, "vowels" => false;
        r#"(* (- (/ "az") ("aeiou")))"#: "xyzzy" => true, "vowels" => false;
        r#"(: "foo" eow)"#: "foo" => true, "foo!" => false, "foof" => false;
        r#"(: "foo" nwb)"#: "foo" => false;
        r#"(: "regular" (look-ahead " expression"))"#: "regular expression" => false;
    }
}

#[test]
fn replacing_folding_and_ropes() {
    let vowel = regex!("[aeiou]");
    assert_eq!(vowel.replace("hello world", "*").unwrap(), "h*llo world");
    assert_eq!(vowel.replace_all("hello world", "*").unwrap(), "h*ll* w*rld");
    let extracted: String =
        vowel.find_iter("hello world").map(|found| found.unwrap().text()).collect();
    assert_eq!(extracted, "eoo");
    assert_eq!(
        regex!("lo+ w").find_in_chunks(["hel", "lo", " world"]).next().unwrap().unwrap().range(),
        3..7
    );
}
