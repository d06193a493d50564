//! The generator draws every operator and attribute often enough for a default run to meet it,
//! and subjects that use the forms for languages.

use repeg_properties::answer::Method;
use repeg_properties::grammar::{Dialect, Grammar, Random};
use repeg_properties::naive::{self, Form};
use std::collections::BTreeSet;

/// Pieces of source, separated by `§`.
const SHARED: &str = "#[bytes]§#[memo]§#[entry]§#[expected = \\\"the§#[expected = \\\"\\\"]§<p0§p1>§%i '§%i [§\
    (!§(&§(<!§(<&§^2§^=_n§^=_m§%<u8>§%<i§be>§le>§^+§^-§%{fatal}§%{mend}§^mend§%G§{}§$1§{: §{| §-> {}§{~ §-> '§%1§-> 0§-> 2§\
    -> join§->? check§>> §>>? check§~> §=> most§=> skip§String::from§\
    #[skip]§#[token]§#[spaced]§#[left]§#[right]§#[none]§#[left_recursive]§{@ §#[spanned]§#[node]§#[message";
const UNTYPED: &str = "#![unicode]§{:k:§=k§$k§-> LOOKUP§>> put§(r0 <-";
const TYPED: &str = "record!§=q§=_q§$_q§=> give§-> { |§|v0: §>> { |§~> { |§=> { |§-> Tree::§graft§\
    : () <-§: Option<§: Vec<§: (§: Cow<§: &'i§: u16§: char§Values<§r0 <-§\
    : Spanned<§Tree::Boxed§Tree::Pair§Tree::Placed";

#[test]
fn each_operator_and_attribute_is_in_a_fair_share_of_grammars() {
    for (dialect, own) in [(Dialect::Full, UNTYPED), (Dialect::Typed, TYPED)] {
        let items = Vec::from_iter((0..2000).map(|seed| Grammar::new(seed, dialect).items("")));
        let count = |piece| items.iter().filter(|item| item.contains(piece)).count();
        let counts = SHARED.split('§').chain(own.split('§')).map(|piece| (piece, count(piece)));
        let rare = Vec::from_iter(counts.filter(|&(_, count)| count < 10));
        assert!(rare.is_empty(), "{dialect:?} grammars seldom have {rare:?}");
    }
}

#[test]
fn each_form_for_languages_is_matched_in_a_fair_share_of_grammars() {
    for dialect in [Dialect::Full, Dialect::Typed] {
        let used = Vec::from_iter((0..1000).map(|seed| {
            let (grammar, mut random) = (Grammar::new(seed, dialect), Random::new(seed));
            let subjects = (0..8).map(|_| grammar.subject(&mut random, 24));
            let answers = subjects
                .filter_map(|subject| naive::expect(&grammar, Method::RecoverTree, &subject).ok());
            BTreeSet::from_iter(answers.flat_map(|expected| expected.forms))
        }));
        let count = |form| (form, used.iter().filter(|forms| forms.contains(form)).count());
        let rare = Vec::from_iter(Form::ALL.iter().map(count).filter(|&(_, count)| count < 3));
        assert!(rare.is_empty(), "{dialect:?} grammars seldom match {rare:?}");
    }
}
