//! Groups by number and by name.

use crate::texts;
use repeg::{Pattern, Regex, regex};

#[test]
fn groups_have_numbers_and_names() {
    let compiled = regex!(r"(?<n>\d+)(x)?|(?<n>[a-z]+)(?<end>!)");
    let regex = Regex::new(r"(?<n>\d+)(x)?|(?<n>[a-z]+)(?<end>!)").unwrap();
    let names = [("n", 1), ("n", 3), ("end", 4)];
    assert_eq!((compiled.group_count(), Vec::from_iter(compiled.names())), (4, names.into()));
    assert_eq!((regex.group_count(), Vec::from_iter(regex.names())), (4, names.into()));
    for (subject, all, named) in
        [("12", ["12", "12", "-", "-", "-"], "12"), ("ab!", ["ab!", "-", "-", "ab", "!"], "ab")]
    {
        let groups = regex.parse(subject).unwrap();
        assert_eq!(groups, compiled.parse(subject).unwrap());
        assert_eq!((texts(&groups), groups.name("n").unwrap().text()), (all.into(), named));
        assert_eq!((groups.group_count(), Vec::from_iter(groups.names())), (4, names.into()));
        assert_eq!(
            [groups.get(5), groups.get(usize::MAX), groups.name("m"), groups.name("")],
            [None; 4]
        );
    }
}

#[test]
fn the_last_group_of_a_name_that_matched_counts() {
    assert_eq!(
        regex!("(?<x>a)(?<x>b)(?<x>c)?").parse("ab").unwrap().name("x").unwrap().text(),
        "b"
    );
}

#[test]
fn a_group_in_a_loop_keeps_its_last_match() {
    let subject = "ab".repeat(100) + "bc";
    assert_eq!(texts(&regex!("(?:(a)|(b))+(c)").parse(&subject).unwrap())[1..], ["a", "b", "c"]);
    let groups = regex!("(.)(.)(.)(.)(.)(.)(.)(x)?").parse("abcdefg").unwrap();
    assert_eq!(texts(&groups.clone())[6..], ["f", "g", "-"]);
}
