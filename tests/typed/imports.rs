//! Grammars that import the rules of files, in each form of the macro.
#![deny(warnings)]

use repeg::{Pattern, peg};

peg! {
    grammar Names {
        #![import = "tests/typed/grammars/shared/lexical.peg"]
        names: Vec<String> <- "\t"? list<name> backslash?
    }

    grammar Binary = "#![import = 'tests/typed/grammars/shared/lexical.peg']
        all: Vec<u32> <- list<number>
        digit <- [01]";

    grammar Numbers = file("tests/typed/grammars/numbers.peg");

    grammar Scaled<T: std::str::FromStr + Copy + std::ops::Mul<Output = T>>(factor: T) {
        #![import = "tests/typed/grammars/shared/scaled.peg"]
        start: T <- scaled
    }
}

impl<T: std::str::FromStr + Copy + std::ops::Mul<Output = T>> Scaled<T> {
    fn scale(&self, value: T) -> T {
        value * self.factor
    }
}

#[test]
fn a_file_keeps_its_own_literals_and_actions_in_the_token_form() {
    assert_eq!(Names.parse(r"a , bc \").unwrap(), ["A", "BC"]);
}

#[test]
fn a_replaced_rule_is_replaced_for_the_imported_rules_too() {
    assert_eq!(Binary.parse("10, 11").unwrap(), [10, 11]);
    assert!(Binary.parse("12").is_err());
}

#[test]
fn a_path_starts_at_the_importing_file_and_a_diamond_is_one_import() {
    assert_eq!(Numbers.parse(" 1 , 23 ").unwrap(), [1, 23]);
}

#[test]
fn an_imported_entry_point_stays_one() {
    assert_eq!(Numbers::number().parse("7").unwrap(), 7);
}

#[test]
fn an_imported_action_sees_the_fields_and_the_parameters() {
    assert_eq!(Scaled::new(3_u8).parse("2").unwrap(), 18);
}

#[test]
fn a_bare_pattern_sees_the_imported_rules() {
    let numbers = peg!("#![import = 'tests/typed/grammars/shared/lexical.peg'] list<number>" as _);
    assert_eq!(numbers.parse("4, 5").unwrap(), [4, 5]);
}
