//! The SRE table, the token form, SRE as a value, and the conversions.

use crate::{captured, found, texts};
use repeg::{Pattern, Regex, Sre, sre};

#[test]
fn every_operator() {
    finds! { sre;
        r#"(seq (?? "a") (*? "b") (**? 1 2 "c"))"#: "abbcc" => "abbc";
        r#"(** 2 #f "a" "b") ; at least two"#: "ab ababab" => "ababab";
        r#"(: (submatch any) (submatch-named x any) (backref x) (backref 1))"#: "xabba" => "abba";
        r#"(: (=> x alpha) (w/nocase (backref x)))"#: "abB" => "bB";
        r#"(+ (/ #\a "c" "x" #\z))"#: "dabzw" => "abz";
        r#"(+ (~ "aeiou" num))"#: "axy1" => "xy";
        r#"(w/nocase (~ "a"))"#: "Ab" => "b";
        r#"(: #\space #\x3B1 #\( "\x3B2;\t\"")"#: " α(β\t\"" => " α(β\t\"";
        r#"(: bol bow (+ alpha) eow eol)"#: "a b\ncd\n" => "cd";
        r#"(: bos any eos)"#: "\n" => "\n", "ab" => None;
        r#"(: (look-behind (+ "a") "b") any (neg-look-ahead "!") (neg-look-behind "x"))"#: "ab1! abx aab2" => "2";
        r#"(: (atomic (* "a")) "ab")"#: "aab" => None;
        r#"(: (? ($ "a")) (if 1 "b" "c"))"#: "ac" => "c", "ab" => "ab";
        r#"(: (if (look-ahead num) (+ num)) "x")"#: "12x" => "12x", "ax" => "x";
        r#"(or (: "a" commit "b") "ac")"#: "ac" => None;
        r#"(: "x" (posix-string "[0-9]+|y"))"#: "x12" => "x12", "xy" => "xy";
        "(or)": "a" => None;
        "(:)": "a" => "";
    }
}

#[test]
fn named_sets_are_those_of_the_c_locale() {
    type Test = fn(&char) -> bool;
    let rows: [(&str, Test); 14] = [
        ("any", |_| true),
        ("nonl", |&next| next != '\n'),
        ("ascii", char::is_ascii),
        ("lower-case lower", char::is_ascii_lowercase),
        ("upper-case upper", char::is_ascii_uppercase),
        ("alphabetic alpha", char::is_ascii_alphabetic),
        ("numeric num", char::is_ascii_digit),
        ("alphanumeric alphanum alnum", char::is_ascii_alphanumeric),
        ("punctuation punct", char::is_ascii_punctuation),
        ("graphic graph", char::is_ascii_graphic),
        ("whitespace white space", |&next| next.is_ascii_whitespace() || next == '\x0B'),
        ("printing print", |&next| next.is_ascii_graphic() || next == ' '),
        ("control cntrl", char::is_ascii_control),
        ("hex-digit xdigit", char::is_ascii_hexdigit),
    ];
    for (names, test) in rows {
        for regex in names.split(' ').map(|name| Regex::sre(name).unwrap()) {
            for next in '\0'..='ÿ' {
                assert_eq!(
                    regex.parse(&next.to_string()).is_ok(),
                    test(&next),
                    "{regex:?} on {next:?}"
                );
            }
        }
    }
}

#[test]
fn utility_patterns_find_their_text_in_prose() {
    finds! { sre;
        "newline": "a\r\nb" => "\r\n", "a\rb" => "\r";
        "integer": "x -12.5" => "-12";
        "real": "x -12.5e+3." => "-12.5e+3", "7." => "7";
        "string": r#"a "b\"c" d""# => r#""b\"c""#;
        "symbol": "(list->vector x)" => "list->vector", "12" => None;
        "ipv4-address": "at 192.168.0.255." => "192.168.0.255", "1.2.300.4" => None;
        "ipv6-address": "[fe80::1]" => "fe80::1", "1:2:3:4:5:6:7:8" => "1:2:3:4:5:6:7:8", "12:30" => None;
        "domain": "see x-y.example.com." => "x-y.example.com", "3.14" => None;
        "email": "<first..last+a@example.jp>" => "first..last+a@example.jp";
        "http-url": "see https://a.b:80/p.html?x=1&y=2#f, then" => "https://a.b:80/p.html?x=1&y=2#f";
    }
}

#[test]
fn a_utility_pattern_accepts_what_the_grammar_of_its_name_does() {
    let rows = [
        ("newline", ["\r", "\n", "a", "", ""]),
        ("integer", ["+", "-", "1", "a", "."]),
        ("real", ["-", "1", ".", "e", "a"]),
        ("string", ["\"", "\\", "é", "\n", "a"]),
        ("symbol", ["-", ">", "x", ".", "1"]),
        ("ipv4_address", ["1.2.", "25", "6", "0", "."]),
        ("ipv6_address", ["1:2:3:", ":", "ff", "fff", "1.2.3.4"]),
        ("domain", ["a", "1", "-", ".", "_"]),
        ("email", ["a", "@", "-", ".", "1"]),
        ("http_url", ["http://a", "/", "?", "(b)", "@"]),
        ("http_url", ["HTTPS://", "[::1]", ":8", "a", "."]),
    ];
    for (name, pieces) in rows {
        let grammar = repeg::Peg::new(&format!("%common::{name}")).unwrap();
        let regex = Regex::sre(&name.replace('_', "-")).unwrap();
        let (mut subjects, mut accepted) = (vec![String::new()], 0);
        for _ in 0..5 {
            subjects =
                subjects.iter().flat_map(|start| pieces.map(|more| start.clone() + more)).collect();
            for subject in &subjects {
                let whole = Ok(Some(subject.len()));
                assert_eq!(
                    regex.match_len(subject) == whole,
                    grammar.match_len(subject) == whole,
                    "{name} on {subject:?}"
                );
                accepted += usize::from(regex.match_len(subject) == whole);
            }
        }
        assert!(accepted > 0, "{name}");
    }
    finds! { sre;
        "ipv6-address": "at ::ffff:1.2.3.4." => "::ffff:1.2.3.4";
        "symbol": "(->x)" => "->x";
        "http-url": "(http://a.b/c_(d).)" => "http://a.b/c_(d)";
    }
    assert!(
        sre!(
            #[bytes]
            "string"
        )
        .parse(b"\"\xFF\\\xFE\"")
        .is_ok()
    );
}

#[test]
fn deleted_submatches_keep_their_numbers_and_never_match() {
    let source = r#"(: ($ "a") (dsm 2 1 ($ "b")) ($ "c"))"#;
    let wanted = ["abc", "a", "-", "-", "b", "-", "c"];
    assert_eq!(captured(&Regex::sre(source).unwrap(), "abc"), wanted);
    assert_eq!(texts(&sre!((: ($ "a") (dsm 2 1 ($ "b")) ($ "c"))).parse("abc").unwrap()), wanted);
    let converted = Sre::parse(source).unwrap().to_regex().unwrap();
    assert_eq!(captured(&Regex::new(&converted).unwrap(), "abc"), wanted);
}

#[test]
fn tokens_read_as_the_string_does() {
    let tokens = sre!((: bow (=> key-name (+ (- alpha ("xy")))) (* space) '=' ($ (** 1 3 (/ '0' "9")))
        (w/nocase (? "p\u{78}")) (neg-look-ahead (or r"\" (& lower-case (~ hex-digit)))) (**? 0 #f any)));
    let (_, groups) = tokens.captures("x ab =12PXa").unwrap().unwrap();
    assert_eq!(texts(&groups), ["ab =12PX", "ab", "12"]);
    assert_eq!(groups.name("key-name").unwrap().text(), "ab");
    assert_eq!(found(&sre!(ipv4 - address), "a 1.2.3.4"), Some("1.2.3.4"));
    assert!(sre!(#[bytes] (: (>= 2 b'\xFF') b"a")).parse(b"\xFF\xFFa").is_ok());
}

#[test]
fn values_compose() {
    let letter = Sre::parse("alpha ; any letter").unwrap();
    let consonant = (letter.clone() & !Sre::set("aeiou")) - 'y';
    let again = Sre::parse("(backref first)").unwrap();
    let word = consonant.named("first")
        + (letter | ('0'..='9')).repeat_lazily(..3).group()
        + again
        + "\")";
    let regex = Sre::form("w/nocase", [word]).compile().unwrap();
    assert_eq!(captured(&regex, "yay\") Ta1t\")"), ["Ta1t\")", "T", "a1"]);

    let long = (0..1000).fold(Sre::from("x"), |all, number| all | number.to_string().as_str());
    assert_eq!(found(&long.compile().unwrap(), "a 9876"), Some("987"));
    for mistake in
        [Sre::from("a").named("two words"), !Sre::from("a").group(), Sre::from("a").repeat(..0)]
    {
        assert!(mistake.compile().is_err(), "{mistake}");
    }
}

#[test]
fn a_list_of_words_matches_exactly_those() {
    let chain: Vec<String> = (1..200).map(|count| "é".repeat(count)).collect();
    let lists = [
        vec![],
        vec![""],
        vec!["foo", "foobar", "fa", "b", "fa", "a.\"b"],
        chain.iter().map(String::as_str).collect(),
    ];
    for words in &lists {
        let regex = Sre::words(words).compile().unwrap();
        for subject in lists.iter().flatten().chain(&["f", "foob", "axb"]) {
            assert_eq!(regex.parse(subject).is_ok(), words.contains(subject), "{subject}");
        }
    }
    assert_eq!(
        Sre::words(["foo", "foobar", "fa"]).as_str(),
        r#"(: "f" (or "a" (: "oo" (? "bar"))))"#
    );
}

#[test]
fn a_quoted_string_matches_itself() {
    let text: String = ('\0'..='ÿ').collect();
    assert!(Regex::new(&Regex::quote(&text)).unwrap().parse(&text).is_ok());
    assert_eq!(Regex::quote("1+1 (a.b)"), r"1\+1 \(a\.b\)");
}

#[test]
fn the_two_syntaxes_convert_to_each_other() {
    let rows = [
        ("^ab?.$", r#"(: bos "a" (? "b") nonl eos)"#),
        ("(a)*?(?<n>bc|d){2,3}", r#"(: (*? (submatch "a")) (** 2 3 (=> n (or "bc" "d"))))"#),
        ("[^a-c](?<!x)", r#"(: (~ (/ "a" "c")) (neg-look-behind "x"))"#),
        ("(?(?=a)b|c)(*COMMIT)", r#"(: (if (look-ahead "a") "b" "c") commit)"#),
    ];
    for (regex, sre) in rows {
        assert_eq!(Sre::from_regex(regex).unwrap().as_str(), sre);
        assert_eq!(Sre::parse(sre).unwrap().to_regex().unwrap(), regex);
    }
    assert_eq!(
        Sre::parse("(w/nocase \"a\" (- num (\"5\")))").unwrap().to_regex().unwrap(),
        "[Aa][0-46-9]"
    );
    assert!(Sre::parse("(=> a? any)").unwrap().to_regex().is_err());
}
