//! The generator draws every operator and attribute often enough for a default run to meet it.

use repeg_properties::grammar::{Dialect, Grammar};

/// Pieces of source, separated by `§`.
const SHARED: &str = "#[bytes]§#[memo]§#[entry]§#[expected = \\\"the§#[expected = \\\"\\\"]§<p0§p1>§%i '§%i [§\
    (!§(&§(<!§(<&§^2§^+§^-§%{fatal}§%{mend}§^mend§%G§{}§$1§{: §{| §-> {}§{~ §-> '§%1§-> 0§-> 2§\
    -> join§->? check§>> §>>? check§~> §=> most§=> skip§String::from";
const UNTYPED: &str = "#![unicode]§{:k:§=k§$k§-> LOOKUP§>> put§(r0 <-";
const TYPED: &str = "record!§=q§=_q§$_q§=> give§-> { |§|v0: §>> { |§~> { |§=> { |§-> Tree::§graft§\
    : () <-§: Option<§: Vec<§: (§: Cow<§: &'i§: u16§: char§Values<§r0 <-";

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
