//! POSIX syntax, PCRE's extensions, and the options.

use crate::{captured, found};
use repeg::{Input, Pattern, Regex, regex};

#[test]
fn the_match_is_the_longest_unless_an_operator_depends_on_order() {
    finds! { regex;
        "a|ab|abc": "xabcd" => "abc";
        "(?:a|ab)(?:c|bcd)?": "abcd" => "abcd";
        #[backtrack] "a|ab|abc": "xabcd" => "a";
        "(?:a|ab)c??": "abc" => "a";
        "(?=a)(?:a|ab)": "ab" => "a";
        "(?>x?)(?:a|ab)": "ab" => "a";
        r"(x?)\1(?:a|ab)": "ab" => "a";
        "<.+?>": "<a><b>" => "<a>";
        #[unicode] r"\b(?:é|éa)": "éa" => "éa";
        #[small] "(?:ab)*c|a": "ababc" => "ababc";
        #[fast] "(?:ab)*c|a": "abab" => "a";
    }
}

#[test]
fn parse_backtracks_to_reach_the_end() {
    assert_eq!(regex!("(a+?)(b??)").parse("aab").unwrap().get(1).unwrap().text(), "aa");
    assert!(
        regex!(
            #[backtrack]
            "a|ab"
        )
        .parse("ab")
        .is_ok()
    );
    assert!(regex!("(?>a|ab)").parse("ab").is_err());
    assert_eq!(regex!("a+?").parse_prefix("aa").unwrap().1, 1);
}

#[test]
fn escapes_and_sets() {
    finds! { regex;
        r"\d\D\s\S\w\W": "x1a b_!" => "1a b_!";
        r"\h\H\v\V\N": "\tx\rab" => "\tx\rab";
        r"\x41\x{3B1}\cJ\e\a\f\t": "Aα\n\x1B\x07\x0C\t" => "Aα\n\x1B\x07\x0C\t";
        r"\Qa.b\E+": "a.bb axb" => "a.bb", "axb" => None;
        r"a\Rb": "a\r\nb" => "a\r\nb", "a\n\nb" => None;
        r"\X": "e\u{301}x" => "e\u{301}";
        r"\p{Greek}+\PL": "abγδ1" => "γδ1";
        r"[\d\-x-z\]]+": "a1-y]b" => "1-y]";
        r"[[:upper:][:^alpha:]]+": "aB1c" => "B1";
        r"[[:word:]][[.-.]][[=a=]][\b]": "_-a\x08" => "_-a\x08";
        r"[\w-.]+": "a-b.c!" => "a-b.c";
        "a{,2}b{2,}c{1}": "aaabbbc" => "aabbbc";
        "a{x}{": "a{x}{" => "a{x}{";
        "(?x) a + # any number\n [ ] b": "aa b" => "aa b";
        "a(?#why)+": "aa" => "aa";
        "('*x)": "''x" => "''x";
    }
}

#[test]
fn anchors_and_flags() {
    finds! { regex;
        "^b$": "a\nb\nc" => None, "b\n" => None;
        #[multi_line] "^b$": "a\nb\nc" => "b", "b\r\n" => None;
        r"(?m)\Ab|c\z": "a\nb\nc\n" => None;
        r"b\Z": "b\n" => "b", "b\n\n" => None;
        "a.b": "a\nb" => None;
        #[single_line] "a.b": "a\nb" => "a\nb";
        "(?s:.)(?-s:.)": "\n\nx" => "\nx";
        r"\<b.\>": "abc bde bf" => "bf";
        r"\Bb.\b": "bc abd" => "bd";
        "a(?i)b|c": "aB" => "aB", "C" => "C", "AB" => None;
        "(?:(?i)a)b": "AB Ab" => "Ab";
        #[case_insensitive] "a(?-i:b)[^c]": "ABd AbC Abd" => "Abd";
    }
}

#[test]
fn lookarounds_references_and_conditionals() {
    finds! { regex;
        r"(?<=\$\d+\.)\d+": "1.25 $100.75" => "75";
        r"(?<!a|bc+)x.": "ax1 bccx2 cx3" => "x3";
        r"(\w)(?<=\1\w+)!": "ab! aba!" => "a!";
        r"\b(\w+) \1\b": "the then then" => "then then";
        r"(?i)(é\w)\1": "éaÉA" => "éaÉA";
        r"(?<q>['`]).*?\k<q>": "`a'b`" => "`a'b`";
        r"(?P<x>a)(?P=x)(?'y'b)\k{y}\g1\g{2}0": "aabbab0" => "aabbab0";
        r"(a)?b\1": "b" => None;
        r"(<)?\w+(?(1)>|;)": "<a;" => "a;", "<a>" => "<a>";
        r"(?<n>x)?(?(n)a|b)(?(?=c)cd|e)": "xacd" => "xacd", "xbe" => "be", "bce" => None;
        "a++a|a?+b": "aaab" => "ab";
        "a(*COMMIT)b|ac": "ac" => None, "acab" => "ab";
        r"\'integer(,\'integer)*": "x 1,-2,3" => "1,-2,3";
    }
}

#[test]
fn loops_over_what_can_be_empty_end_as_perls_do() {
    let rows: [(&str, &str, &[&str]); 5] = [
        ("(a*)*", "aab", &["aa", ""]),
        ("(a*)+", "b", &["", ""]),
        ("(a|)*b", "aab", &["aab", ""]),
        ("(a*|b)*", "abab", &["abab", ""]),
        ("(^)*a", "a", &["a", ""]),
    ];
    for (source, subject, groups) in rows {
        assert_eq!(captured(&Regex::new(source).unwrap(), subject), groups, "{source}");
    }
}

#[test]
fn text_is_matched_in_whole_characters() {
    finds! { regex;
        "^.{2}$": "語é" => "語é", "語" => None;
        r"[^a]+\B.": "éé" => "éé";
        "(?i)ÉΣ": "éς" => "éς";
        "(?i)k": "\u{212A}" => None;
        #[unicode] "(?i)k": "\u{212A}" => "\u{212A}";
        r"\w+": "née" => "n";
        #[unicode] r"\b\w+\b": " née " => "née";
    }
    let starts: Vec<_> =
        regex!("x*").find_iter("é語").map(|found| found.unwrap().range().start).collect();
    assert_eq!(starts, [0, 2, 5]);
}

#[test]
fn a_back_reference_ignores_case_as_a_literal_does() {
    finds! { regex;
        #[unicode] r"(?i)(.)\1": "iı" => None, "ϑϴ" => "ϑϴ", "k\u{212A}" => "k\u{212A}";
        r"(?i)(.)\1": "k\u{212A}" => None, "ſs" => None, "ϑϴ" => "ϑϴ", "aA" => "aA";
        r"(?i)(\w+)-(?<=\1-)\1": "Ab-aB" => "Ab-aB";
        "(?i)[ké]": "\u{212A}" => None;
    }
    let letters = "aAiIıİkK\u{212A}sSſßẞσςΣθϑϴΘµμΜǄǅǆ\u{390}\u{1FD3}ᾀᾈÅå\u{212B}ﬅﬆ𐐀𐐨1";
    for flags in ["(?i)", "(?iu)"] {
        let any = Regex::new(&format!(r"{flags}(.)\1")).unwrap();
        for a in letters.chars() {
            let literal = Regex::new(&format!("{flags}{a}{a}")).unwrap();
            let narrow = Regex::new(&format!(r"({a}){flags}\1")).unwrap();
            for pair in letters.chars().map(|b| format!("{a}{b}")) {
                let wanted = found(&literal, &pair);
                assert_eq!(
                    [found(&any, &pair), found(&narrow, &pair)],
                    [wanted; 2],
                    "{flags}{pair}"
                );
            }
        }
    }
    let bytes = Regex::bytes(r"(?i)(.)\1").unwrap();
    assert!(bytes.parse(b"aA").is_ok() && bytes.parse(b"\xE9\xC9").is_err());
}

#[test]
fn the_unicode_flag_acts_in_its_scope() {
    finds! { regex;
        r"(?u)\w": "é" => "é";
        r"\w(?u:\w)\w": "aéé éaa aéa" => "aéa";
        r"(?:(?u)\d|x)\d": "٣٣ ٣3" => "٣3";
        r"(?u)\bb[[:alpha:]]": "ébé bà" => "bà";
        "(?iu)k": "\u{212A}" => "\u{212A}";
        #[unicode] r"\w(?-u)\w": "éé éa" => "éa";
    }
    assert!(Regex::bytes(r"(?u)\w").unwrap_err().message().contains("byte pattern"));
}

#[test]
fn the_rarer_spellings_of_irregex_and_pcre() {
    finds! { regex;
        "[[^:digit:]]+": "1a:]2" => "a:]";
        "[x[^:word:]]+": "a-x.b" => "-x.";
        "[^[^:digit:]]+": "a12b" => "12";
        "[[.].][.é.]]+": "a]é." => "]é";
        "[[.a]+": "b[.a]" => "[.a";
        r"\p{^Greek}\P{^Greek}": "αβaγ" => "aγ";
        r"\p{L&}+": "中aǅBʰ" => "aǅB";
        r"(a)(b)\g{-1}\g-2b": "abbab" => "abbab";
        r"(?:\g{+1}b|(a))+": "aab" => "aab";
        r"(<)?a(?(-1)>)": "<a" => "a", "<a>" => "<a>";
        "(?U)<.+>": "<a><b>" => "<a>";
        "(?U)<.+?>": "<a><b>" => "<a><b>";
        "(?U:a+)a++": "aaa" => "aaa";
        r"(?|(a)|(b))\1": "ab bb" => "bb";
    }
}

#[test]
fn the_branches_of_a_reset_share_their_numbers() {
    let source = "(x)(?|(a)(b)|(?<n>c)|d)(e)";
    let regex = Regex::new(source).unwrap();
    assert_eq!(captured(&regex, "xabe"), ["xabe", "x", "a", "b", "e"]);
    assert_eq!(captured(&regex, "xce"), ["xce", "x", "c", "-", "e"]);
    assert_eq!(regex.names().collect::<Vec<_>>(), [("n", 2)]);
    let groups = regex!("(?:(?|(a)|(b)),)+").parse("a,b,").unwrap();
    assert_eq!(crate::texts(&groups), ["a,b,", "b"]);
    let converted = repeg::Sre::from_regex(source).unwrap().to_regex().unwrap();
    assert_eq!(captured(&Regex::new(&converted).unwrap(), "xce"), captured(&regex, "xce"));
}

#[test]
fn byte_patterns_match_any_bytes() {
    let (source, subject) = (r"\xFF(.)[\x80-\xFE]+é", &b"a\xFF\xC3\x80\xA9\xC3\xA9"[..]);
    let compiled = regex!(
        #[bytes]
        r"\xFF(.)[\x80-\xFE]+é"
    )
    .captures(subject)
    .unwrap()
    .unwrap();
    assert_eq!((compiled.0.range(), compiled.1.get(1).unwrap().text()), (1..7, &b"\xC3"[..]));
    assert_eq!(Regex::bytes(source).unwrap().captures(subject).unwrap().unwrap(), compiled);
}

#[test]
fn a_range_ends_the_subject_but_does_not_start_it() {
    let input = || Input::new("abcd").range(1..3);
    assert_eq!(regex!("(?<=a).+$").find(input()).unwrap().unwrap().range(), 1..3);
    assert_eq!(regex!(r"^b|\bb").find(input()).unwrap(), None);
}

/// Each row has another plan for its search. Padding moves the match across the blocks of a scan.
#[test]
fn a_match_is_found_at_any_distance() {
    let rows = [
        ("[a-z]{9,}", "abcdefghi"),
        (r"\b[a-z]{31,40}\b", "abcdefghijklmnopqrstuvwxyzabcde"),
        (r"\d+/\d+", "12/34"),
        (r"[^\s]{2}\w+@[a-z]", "é1x@y"),
        (r"(?:\d{1,3}\.){2}\d", "1.22.3"),
        (r"(?m)^\w+ \w+$", "ab cd"),
        (r"[a-h]+[aeiou][a-z]z", "abecz"),
    ];
    for (source, wanted) in rows {
        let regex = Regex::new(source).unwrap();
        for (length, tail) in
            (0..80).chain(490..540).chain(4080..4110).zip([0, 90].into_iter().cycle())
        {
            let padding: String = "abcd / 1. @ efg-".chars().cycle().take(length).collect();
            let subject = format!("{padding} \n{wanted}{}", "\n".repeat(tail));
            assert_eq!(found(&regex, &subject), Some(wanted), "{source} after {length}");
        }
    }
}
