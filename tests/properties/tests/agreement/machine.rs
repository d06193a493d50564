//! Patterns that are compiled at run time, which are cheap enough to try by the thousand.

use crate::compare::{PLAIN, Tally, compile, setting};
use repeg::Limits;
use repeg_properties::grammar::{Dialect, Grammar};

#[test]
fn both_machines_answer_as_the_naive_interpreter_with_passes_on_and_off() {
    let passes = ["all", "inline", "classes", "factor", "runs", "peel", "dispatch", "filter"];
    let (first, mut tally) = (setting("REPEG_SEED", 1 << 20), Tally::default());
    for seed in first..first + setting("REPEG_GRAMMARS", 600) {
        let grammar = Grammar::new(seed, Dialect::Full);
        let without = format!("#![without_passes({})] ", passes[seed as usize / 2 % passes.len()]);
        let (usual, reduced) = (compile(&grammar, ""), compile(&grammar, &without));
        let entrants = [
            ("plain", &*usual, PLAIN),
            ("fast", &*usual, Limits::new()),
            (&without, &*reduced, Limits::new()),
        ];
        tally.check(&grammar, 5, &entrants);
    }
    tally.conclude();
}
