//! Mistakes in a pattern, and the explanation of a failed parse.

use repeg::{ErrorKind, Pattern, Regex, RegexOptions, Syntax, regex};

#[test]
fn a_mistake_is_named_with_its_column() {
    use Syntax::{Dao, Posix, Sre};
    let rows = [
        (Posix, "a(b", 2, "never closed"),
        (Posix, "ab)", 3, "closes nothing"),
        (Posix, "é[a", 2, "never closed"),
        (Posix, "a**", 3, "nothing to repeat"),
        (Posix, "a|{2}", 3, "nothing to repeat"),
        (Posix, "^*", 2, "anchor cannot be repeated"),
        (Posix, "xa{3,2}", 2, "least count is above"),
        (Posix, "x[z-a]", 3, "ends before it starts"),
        (Posix, r"[a-\d]", 2, "cannot end in a class"),
        (Posix, "[[:alpah:]]", 2, "no class is named `alpah`"),
        (Posix, r"(a)\2", 5, "no group 2"),
        (Posix, r"(?<a>.)\k<b>", 11, "no group is named `b`"),
        (Posix, r"a\G", 2, "`\\G` is not supported"),
        (Posix, r"\012", 1, "octal"),
        (Posix, r"\x{D800}", 1, "not that of a character"),
        (Posix, r"\xZZ", 1, "expected a code"),
        (Posix, r"\p{Klingon}", 1, "no Unicode property"),
        (Posix, "a(?R)", 2, "recursion is not supported"),
        (Posix, "a(?-1)", 2, "recursion is not supported"),
        (Posix, r"(a)\g{-2}", 7, "no group -2"),
        (Posix, r"(a)\g{+1}", 7, "no group +1"),
        (Posix, "(?|(?<a>x)|(?<b>y))", 12, "named `a` in an earlier branch"),
        (Posix, "[[.space.]]", 2, "only a single character"),
        (Posix, "[x[=ch=]]", 3, "only a single character"),
        (Posix, "[[^:alpah:]]", 2, "no class is named `alpah`"),
        (Sre, r#"(** 3 2 "a")"#, 1, "least count is above"),
        (Sre, r#"(dsm 1 "a")"#, 1, "expected a count after `dsm`"),
        (Posix, "(?z)", 1, "unknown flag"),
        (Posix, "(*PRUNE)", 1, "`(*COMMIT)`"),
        (Posix, "(a)(?(1)a|b|c)", 4, "at most two"),
        (Posix, r"(?<=(a+)\1)", 1, "its own groups"),
        (Posix, "a\\", 2, "ends in a backslash"),
        (Sre, "(: alpah)", 4, "no SRE is named `alpah`"),
        (Sre, "(sqe any)", 1, "no operator is named `sqe`"),
        (Sre, "any any", 5, "expected the end"),
        (Sre, r#"(: "a)"#, 4, "never closed"),
        (Sre, r#""\d""#, 2, "unknown escape"),
        (Sre, r#"(~ (* "a"))"#, 4, "expected a set"),
        (Sre, r#"(/ "abc")"#, 1, "even number"),
        (Sre, r#"(= "a")"#, 1, "expected a count"),
        (Sre, r#"(: (posix-string "("))"#, 18, "never closed"),
        (Sre, "", 1, "expected an SRE"),
        (Dao, "a%", 2, "ends in `%`"),
        (Dao, "%b(", 1, "two characters"),
        (Dao, "%B{a}", 1, "two patterns"),
        (Dao, "%B{a*}{b}", 1, "must take a character"),
        (Dao, "a+?", 3, "not a repeat"),
        (Dao, "(a)%2", 4, "no group 2"),
    ];
    for (syntax, source, column, cause) in rows {
        let error = RegexOptions::new().syntax(syntax).compile(source).unwrap_err();
        assert!(error.message().contains(cause) && error.column() == column, "{error}");
    }
    for source in ["[é]", r"\x{100}", r"\pL"] {
        assert!(Regex::bytes(source).unwrap_err().message().contains("byte"), "{source}");
    }
}

#[test]
fn no_prefix_or_mutation_of_a_pattern_panics() {
    let rows = [
        (
            Syntax::Posix,
            r"(?xi)é(?<n>[^]\d[:alpha:]a-z[.x.]]{1,2}?)\k<n>\Q(\E(?(<n>)\x{41}|\pL)(?<=a+)(*'(: any))\cA",
        ),
        (
            Syntax::Sre,
            r#"(: (=> n (** 1 #f (~ ("é") #\x41))) (if n "\x41;" (backref 1)) (posix-string "a|b") (/ "az"))"#,
        ),
        (Syntax::Dao, "^(%a+|é){1,}[^%d-]%1%b()%B{a}{b+}$"),
    ];
    for (syntax, source) in rows {
        let options = RegexOptions::new().syntax(syntax);
        options.compile(source).unwrap();
        for (at, next) in source.char_indices() {
            let (before, after) = (&source[..at], &source[at + next.len_utf8()..]);
            for changed in
                [before.to_string(), format!("{before}{after}"), format!("{before}語{after}")]
            {
                match options.compile(&changed) {
                    Ok(regex) => assert!(regex.find_iter("éa(b)語 A").all(|found| found.is_ok())),
                    Err(error) => {
                        assert!(changed.get(error.diagnostics()[0].range()).is_some(), "{error}")
                    }
                }
            }
        }
    }
}

#[test]
fn a_failed_parse_gives_the_farthest_offset_and_what_was_expected() {
    let rows: [(&str, &str, usize, &[&str]); 6] = [
        (r"(?:[a-z]+=\d+;)*", "a=1;bb=22x", 9, &["';'", "a digit"]),
        ("a|ab|abc", "abx", 2, &["'c'", "end of input"]),
        (r"\d+", "", 0, &["a digit"]),
        (r"a\b.", "ab", 1, &["a word boundary"]),
        (r"(\w)-\1", "a-b", 2, &["'a'"]),
        ("ab(?!cde).*", "abcde", 2, &[]),
    ];
    for (source, subject, offset, expected) in rows {
        let error = Regex::new(source).unwrap().parse(subject).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::NoMatch, offset), "{source}");
        assert_eq!(error.expected(), expected, "{source}");
    }
    let error = regex!(r"(?:\d+\n)+").parse("1\n23x").unwrap_err();
    assert_eq!((error.line(), error.column()), (2, 3));
}
