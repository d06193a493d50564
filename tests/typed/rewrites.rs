//! Grammars that the compiler rewrites give the answers that they give without any pass.

use repeg::{Cursor, Input, Limits, Pattern, peg};
use std::cell::Cell;
use std::fmt::Debug;

/// Defines `$name::Fast` and `$name::Plain`.
macro_rules! twins {
    ($($name:ident = $source:literal;)*) => {$(
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            peg! {
                #[allow(hidden_alternative)] pub grammar Fast = $source;
                #[allow(hidden_alternative)] #[without_passes(all)] pub grammar Plain = $source;
            }
        }
    )*};
}

fn join(left: String, sign: &str, right: String) -> String {
    format!("({left}{sign}{right})")
}

fn is_name(_: &mut Cursor, word: &str) -> bool {
    word != "ab"
}

/// The word, a part of it, more than it, or another.
fn kept<'i>(cursor: &mut Cursor<'i>, word: &'i str) -> Option<&'i str> {
    match word {
        "bb" => None,
        "ab" => Some("other"),
        "a" if cursor.peek(2) == Some("/b") => {
            cursor.take(2).map(|_| &cursor.before()[cursor.position() - 3..])
        }
        _ => Some(word.trim_start_matches('b')),
    }
}

twins! {
    yields = "all: Vec<&'i str> <- {| (word / ' ')* |}  word: &'i str <- { [a-b]+ } => kept";
    levels = "
        all: Vec<String> <- {| low (';' low)* |}
        #[entry] low: String <- mid (({'<'} mid) >> join)*
        mid: String <- high (({'+'} high^operand) >> join / '?' >> { |a| a + \"?\" })*
        high: String <- (power {: {'*'} power :}*) ~> join
        power: String <- top (({'^'} top) >> join)*
        top: String <- atom (({'.'} atom) >> join)*
        atom: String <- { [a-b] } / number -> { |n| n.to_string() } / '(' mid ')'
        number: u8 <- { %d+ }";
    keywords = "
        all: Vec<u8> <- {| (word / ' ' / %unicode::L+ -> { 0 })* |}
        word: u8 <- w<'a'> -> { 1 } / w<'ab'> -> { 2 } / w<'ba'> -> { 3 } / w<'aba'> -> { 4 }
                  / w<'bb'> -> { 5 } / w<'ab'> -> { 6 } / w<'abab'> -> { 7 }
        w<text> <- text !%unicode::L";
    symbols = "
        all: Vec<u8> <- {| (symbol / ' ')* |}
        symbol: u8 <- '<<=' -> { 1 } / '<<' -> { 2 } / '<=' -> { 3 } / '<' -> { 4 } / '=' -> { 5 }
                    / '==' -> { 6 } / '→' -> { 7 } / '+=' -> { 8 } / '++' -> { 9 } / '(' -> { 10 }
                    / ')' -> { 11 } / '=<' -> { 12 }";
    rows = "
        low: String <- mid (({'||' / '|'} mid) >> join / ({'=' !'='} mid) >> join)*
        mid: String <- high (({'<'} high) >> join / ({'<='} high) >> join / ({'=='} high) >> join)*
        high: String <- top (({'<<'} top) >> join / ({'-'} top) >> join / ({'--'} top) >> join)*
        top: String <- atom (({'|='} atom^operand) >> join)*
        atom: String <- { 'a' } / ('-' atom) -> { |a| format!(\"[{a}]\") } / '(' low ')'";
    marked = "
        e: String <- #[left] (e {'||' / '|'} e) -> join / #[right] (e {'='} e) -> join
                   / #[left] (e {'<' / '<=' / '=='} e) -> join
                   / #[left] (e {'-'} e) -> { |a, _, b| join(b, \"+\", a) }
                   / #[right] ('-' e) -> { |a| format!(\"[{a}]\") } / ('=' e) -> String::from / { 'a' }";
    shadowed = "all: Vec<&'i str> <- {| ({ ('ab' / 'a' / 'aba' / 'bab' / 'bb' / 'b' / 'ba') ![a-b] } / .)* |}";
    references = "
        all: Vec<&'i str> <- {| item* |}
        item <- {: {:q: {[a-b]+} :} '<' {: item? {''} :} -> 0 (('>' {:q: [a-b] :})? '/' { =q })+ :} -> 0 {'>'?}";
    guards = "all: Vec<&'i str> <- {| ({ [a-b]+ => is_name } ' '? / 'a' => is_name {'b'} '/')* |}";
}

/// Every string of up to `most` of the characters of `alphabet`.
fn strings(alphabet: &str, most: usize) -> Vec<String> {
    let longer = |all: &Vec<String>| {
        Some(
            all.iter()
                .flat_map(|text| alphabet.chars().map(move |unit| format!("{text}{unit}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(most + 1).flatten().collect()
}

/// Compares the two on each subject, also with room for a vector after it, and gives how many parse.
fn agree<P, Q>(fast: &P, plain: &Q, subjects: &[String]) -> usize
where
    P: for<'i> Pattern<Subject = str, Output<'i>: Debug>,
    Q: for<'i> Pattern<Subject = str, Output<'i>: Debug>,
{
    fn answers(
        pattern: &impl for<'i> Pattern<Subject = str, Output<'i>: Debug>,
        subject: &str,
    ) -> String {
        let (padded, input) = (format!("{subject}{}", "#".repeat(16)), Input::new(subject));
        let recovered = pattern.parse_recovering(subject);
        format!(
            "{:?} {:?} {:?} {:?} {recovered:?}",
            pattern.parse_prefix(&padded),
            pattern.match_len(subject),
            pattern.parse_prefix(input.clone().partial()),
            pattern.parse(input.limits(Limits::new().steps(1 << 20))),
        )
    }
    for subject in subjects {
        assert_eq!(answers(fast, subject), answers(plain, subject), "on {subject:?}");
    }
    subjects.iter().filter(|subject| fast.parse(subject).is_ok()).count()
}

#[test]
fn levels_that_are_a_rule_each() {
    let mut subjects = strings("a<+*?(", 4);
    subjects.extend(
        ["a*b+1*2?<(a+b*a)*b;1+300*2;a;256", "a<b<a+b+a*b*a", "a.b^a*b.a+b<a^b"].map(String::from),
    );
    assert!(agree(&levels::Fast, &levels::Plain, &subjects) > 10);
    assert!(agree(&levels::Fast::low(), &levels::Plain::low(), &subjects) > 10);
    assert_eq!(levels::Fast.parse("a<b+a*b*1?+2;(a)").unwrap(), ["(a<((b+((a*b)*1))?+2))", "a"]);
    assert_eq!(levels::Fast.parse("a<b+a*b^a.b.a").unwrap(), ["(a<(b+(a*(b^((a.b).a)))))"]);
    assert_eq!(levels::Fast.parse_recovering("1+300*2;a;256").errors.len(), 2);
}

#[test]
fn keywords_are_whole_words() {
    let subjects = strings("ab é", 5);
    assert!(agree(&keywords::Fast, &keywords::Plain, &subjects) > 1000);
    assert!(agree(&shadowed::Fast, &shadowed::Plain, &subjects) > 1000);
    assert_eq!(
        keywords::Fast.parse("abab ab abé a aab ba            ").unwrap(),
        [7, 2, 0, 1, 0, 3]
    );
}

#[test]
fn operators_are_taken_in_the_order_written() {
    assert!(agree(&symbols::Fast, &symbols::Plain, &strings("<=+→ ", 5)) > 1000);
    assert_eq!(
        symbols::Fast.parse("<<=<<<==→++(                ").unwrap(),
        [1, 2, 3, 5, 7, 9, 10]
    );
}

#[test]
fn an_operator_is_looked_up_only_where_no_other_could_match() {
    let between = |signs: &String| [format!("a{signs}a"), format!("a<a{signs}a|a-a")];
    let subjects = Vec::from_iter(strings("|=<-a", 4).iter().flat_map(between));
    assert!(agree(&rows::Fast, &rows::Plain, &subjects) > 100);
    assert!(agree(&marked::Fast, &marked::Plain, &subjects) > 100);
    assert_eq!(
        rows::Fast.parse("a--a<=a<<a||a==a|=a").unwrap(),
        "(((a-[a])<=(a<<a))||(a==(a|=a)))"
    );
    // `<` comes first, and a prefix `=` can follow it.
    assert_eq!(marked::Fast.parse("a=a=a-a<=a||a").unwrap(), "((a=(a=((a+a)<a)))||a)");
}

#[test]
fn operators_share_code_only_if_they_do_the_same() {
    #[derive(Debug)]
    #[allow(dead_code)]
    struct Move(String, String);
    fn shown(value: impl Debug) -> String {
        format!("{value:?}")
    }
    peg! {
        grammar Prefixes = "
            e: String <- #[right] ('x' {: n e :}) -> shown / (('y' n e) -> Move) -> shown / n
            n: String <- {'n'}";
    }
    assert_eq!(Prefixes.parse("xnn").unwrap(), r#"("n", "n")"#);
    assert_eq!(Prefixes.parse("ynn").unwrap(), r#"Move("n", "n")"#);
}

#[test]
fn a_substitution_of_fixed_texts_is_built_like_any_other() {
    let escaped = peg!("{~ ('/a' -> '' / '/b' -> 'é' / '//' -> '%0%%' / [a-b])* ~}" as String);
    assert_eq!(escaped.parse("a/ab/b").unwrap(), "abé");
    assert_eq!(escaped.parse("a/b//b/a").unwrap(), "aé//%b");
    let unchanged = peg!("{~ ('.' -> '.' / 'a')* ~}" as std::borrow::Cow<'i, str>);
    assert!(matches!(unchanged.parse("a.a").unwrap(), std::borrow::Cow::Borrowed("a.a")));
}

#[test]
fn a_guard_may_yield_its_own_text_or_any_other() {
    assert!(agree(&yields::Fast, &yields::Plain, &strings("ab/ ", 5)) > 100);
    assert_eq!(yields::Fast.parse("aa ba a/b ab").unwrap(), ["aa", "a", "a/b", "other"]);
    let replaced = peg!("s: String <- {~ (w / .)* ~}  w: &'i str <- [a-b]+ => kept");
    assert_eq!(replaced.parse("aa ba ab").unwrap(), "aa a other");
}

#[test]
fn a_back_reference_sees_the_last_group_that_is_not_hidden() {
    let mut subjects = strings("ab</>", 4);
    subjects.extend(
        ["a<b</b>/a", "a<b</b>/b", "ab<>b/b/b>", "ab<>b/ab", "ababababab</ababababab"]
            .map(String::from),
    );
    assert!(agree(&references::Fast, &references::Plain, &subjects) > 4);
}

#[test]
fn guards_on_text_alone() {
    assert!(agree(&guards::Fast, &guards::Plain, &strings("ab /", 5)) > 100);
}

#[test]
fn a_captured_guard_is_two_groups_of_a_template() {
    let pair = peg!("{ %a+ => is_name } '=' {%d}" as (&str, u8));
    assert_eq!(pair.replace_all("x=1 yz=2", "%3:%2:%1").unwrap(), "1:x:x 2:yz:yz");
}

#[test]
fn a_guard_that_changes_its_mind_is_explained_by_what_it_said() {
    let calls = Cell::new(0);
    let first_only = |_: &mut Cursor, _: &str| calls.replace(calls.get() + 1) == 0;
    let pattern = peg!("s <- w 'x' / w 'y' / 'a' 'z'  w <- { 'a' => first_only }" as _);
    assert_eq!(pattern.parse("a?").unwrap_err().expected(), ["'x'", "'z'"]);
    assert_eq!(calls.get(), 2);
}

#[test]
fn a_log_that_is_freed_as_it_is_read_gives_the_same_values_and_errors() {
    let rows = peg!("{| {: {%a} {| (',' {%d+})* |} ';' :}* |}" as Vec<(char, Vec<u8>)>);
    let subject = "a,1,2;b;".repeat(120_000);
    let all = rows.parse(&subject).unwrap();
    assert_eq!(all.len(), 240_000);
    assert!(all.chunks(2).all(|pair| pair == [('a', vec![1, 2]), ('b', vec![])]));
    let error = rows.parse(&format!("{subject}c,300;")).unwrap_err();
    assert_eq!(error.span(), subject.len() + 2..subject.len() + 5);
}
