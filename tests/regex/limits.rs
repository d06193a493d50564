//! Patterns and subjects that would make a naive matcher hang or overflow, and each limit.

use crate::found;
use repeg::{Error, ErrorKind, Input, Limits, Pattern, Regex, RegexOptions, regex};

/// Searches with a budget that only linear time can meet.
fn search_within(regex: &Regex, subject: &str, steps_per_byte: u64) -> Result<bool, Error> {
    let limits = Limits::new().steps(steps_per_byte * subject.len() as u64);
    Ok(regex.captures(Input::new(subject).limits(limits))?.is_some())
}

#[test]
fn the_backtracker_takes_linear_time_without_back_references() {
    let subject = "a".repeat(3000);
    let posix = [
        "(a|aa)*c",
        "(a*)*c",
        "(a+)+c",
        "a*a*a*c",
        "(a|a)*?c",
        r"\w+\s+x",
        "(?=(a|aa)*c)",
        "(?:a?){9}a{9}c",
        "(?<=b.*)a",
        "(?:(a)|a)*(?(1)b|c)",
        "(?:(?>a)|a(?=a))*c",
    ];
    let dao = ["(a|aa)*c", "(%w*)((%w*))(a*)$"];
    let regexes = posix.map(Regex::new).into_iter().chain(dao.map(Regex::dao)).map(Result::unwrap);
    for regex in regexes {
        assert_eq!(
            search_within(&regex, &subject, 150),
            Ok(regex.source().ends_with('$')),
            "{regex:?}"
        );
    }
}

/// In quadratic time, each of these would take minutes.
#[test]
fn failing_searches_of_long_subjects_end() {
    let (run, pairs) = ("a".repeat(200_000), "ab".repeat(100_000));
    assert_eq!(found(&regex!("(a|aa)*c"), &(run.clone() + "bc")), Some("c"));
    assert_eq!(found(&regex!(r"\w+\s+x"), &(run.clone() + " y")), None);
    assert_eq!(found(&regex!("a[ab]*[^ab]"), &pairs), None);
    assert_eq!(found(&regex!("(?:ab)+[^a]"), &pairs), None);
    assert_eq!(
        found(
            &regex!(
                #[small]
                "(?:ab)+[^a]"
            ),
            &pairs
        ),
        None
    );
    assert_eq!(found(&regex!("(?:ab)+(?=[^a])"), &pairs), None);
    assert_eq!(regex!("(a|aa)*c").find_in_chunks([&run, "b"]).count(), 0);
}

/// As one array pattern of alternatives, each of these would take rustc minutes.
#[test]
fn long_runs_of_classes_compile() {
    finds! { regex;
        "[0-9a-fA-F]{32}": "x0123456789abcdefABCDEF0123456789a" => "0123456789abcdefABCDEF0123456789", "0123" => None;
        "(?i)pneumonoultramicroscopicsilico": "a PneumonoUltraMicroscopicSilico" => "PneumonoUltraMicroscopicSilico";
        "[[:xdigit:]]{8}(?:-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}":
            "{123e4567-E89B-12d3-a456-426614174000}" => "123e4567-E89B-12d3-a456-426614174000";
    }
    finds! { dao; "%x{30}": "-abcdefABCDEF012345678901234567-" => "abcdefABCDEF012345678901234567"; }
    finds! { sre; r#"(= 30 ("ace"))"#: "baceaceaceaceaceaceaceaceaceaceb" => "aceaceaceaceaceaceaceaceaceace"; }
}

#[test]
fn a_pattern_whose_automaton_is_over_the_limit_still_matches() {
    // The automaton for a count of `n` doubles with `n`: 11 fits, and 12 does not.
    for count in [11, 12, 40] {
        let regex =
            RegexOptions::new().fast(true).compile(&format!("[ab]*a[ab]{{{count}}}|b")).unwrap();
        let subject = format!("ba{}", "b".repeat(count + 5));
        assert_eq!(regex.match_len(&subject), Ok(Some(count + 2)));
        // Only the backtracker needs a stack.
        let unstacked = regex.match_len(Input::new(&subject).limits(Limits::new().stack(0)));
        assert_eq!(unstacked.is_ok(), count == 11);
    }
}

#[test]
fn back_references_run_out_of_the_default_budget() {
    let error = regex!(r"(a|aa)*\1[^a]").find(&"a".repeat(100)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfSteps);
    assert!(error.message().contains("default budget of 50000000 steps"), "{error}");
}

#[test]
fn conditionals_on_over_six_groups_need_a_budget() {
    for (groups, kind) in [(6, None), (7, Some(ErrorKind::OutOfSteps))] {
        let tests: String = (1..=groups).map(|group| format!("(?({group})x|y)")).collect();
        let regex = Regex::new(&format!("{}(?:a|aa)*{tests}", "(b)?".repeat(groups))).unwrap();
        assert_eq!(
            search_within(&regex, &"a".repeat(50), 1000).err().map(|error| error.kind()),
            kind
        );
    }
}

#[test]
fn the_stack_and_the_memo_have_limits() {
    let subject = "a".repeat(10_000);
    let parse = |source, entries| {
        let input = Input::new(&subject).limits(Limits::new().stack(entries));
        Regex::new(source)
            .unwrap()
            .parse(input)
            .map(drop)
            .map_err(|error| (error.kind(), error.message()))
    };
    assert_eq!(parse("(a|b)*", 100), Ok(()));
    assert_eq!(parse("(a|aa)*", 100_000), Ok(()));
    let stack = "the backtrack stack is over its limit of 1000 entries".to_string();
    assert_eq!(parse("(a|aa)*", 1000), Err((ErrorKind::TooDeep, stack)));
    let memo = "the record of tried states is over the limit of 640 bytes".to_string();
    assert_eq!(parse("(a|b)*", 10), Err((ErrorKind::TooDeep, memo)));
}

#[test]
fn counts_and_sizes_have_limits() {
    assert_eq!(Regex::new("a{65535}").unwrap().match_len(&"a".repeat(70_000)), Ok(Some(65_535)));
    let long = "a".repeat((1 << 20) + 1);
    let rows = [
        ("a{65536}", "limit of 65535"),
        ("a{1,99999999999999999999}", "limit of 65535"),
        ("(?:a{1000}){500}", "limit of 500000 operators"),
        ("(?:(?:(?:){65535}){65535}){65535}", "limit of 500000 operators"),
        (&long, "limit of 1048576 bytes"),
    ];
    for (source, limit) in rows {
        assert!(Regex::new(source).unwrap_err().message().contains(limit), "{limit}");
    }
    assert!(Regex::new("(?:a{1000}){499}").is_ok());
}

#[test]
fn nesting_has_a_limit_that_a_small_stack_can_hold() {
    type Compile = fn(&str) -> Result<Regex, repeg::CompileError>;
    let rows: [(Compile, &str, &str, &str); 7] = [
        (Regex::new, "(", "a", ")"),
        (Regex::new, "(x|(?i)b?", "a", ")++"),
        (Regex::new, "(x|(?iu)b?", "a", ")++"),
        (Regex::new, "(?|x|(?iu)b?", "a", ")++"),
        (Regex::new, "(?>x|(?iu)b?", "a", ")+?"),
        (Regex::sre, "(* ", "any", ")"),
        (Regex::dao, "(b|", "a", ")+"),
    ];
    for (compile, open, middle, close) in rows {
        let nested =
            |depth| compile(&format!("{}{middle}{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(found(&nested(100).unwrap(), "a"), Some("a"), "{open}");
        for depth in [101, 50_000] {
            assert!(nested(depth).unwrap_err().message().contains("limit of 100"), "{open}");
        }
    }
}
