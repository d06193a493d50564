//! Wrong input: refusing it, recovering from it, and bounding the steps that it may take.

use super::json::{Recogniser, typed};
use super::lua::Lua;
use crate::Result;
use crate::bench::Bench;
use crate::inputs::{Input, Inputs};
use crate::plain::short::{Pair, Version};
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::failures::{self as peer, Setting};
use peers::json::rust_peg;
use repeg::{Limits, Pattern, peg};
use std::hint::black_box;

peg! {
    grammar Settings {
        settings: Vec<Setting<'i>> <- {| {: key "=" {| value^bad ("," value^bad)* |} ";" :}* |}
        #[token] key   <- { [a-z _]+ }
        #[token] value <- { %d+ ("." %d+)? / '"' [^ '"' '\n']* '"' / [a-z _]+ }
        #[token] bad   <- { [^ , ;]* }
        #[skip]  space <- [' ' '\n'] / "#" [^'\n']*
    }
}

/// `subject` with a `?` after the last `marker` in its first so many thousandths.
fn spoilt(input: &Input, thousandths: usize, marker: &str) -> Input {
    let mut subject = input.subjects[0].clone();
    let from = (subject.len() * thousandths / 1000..).find(|&at| subject.is_char_boundary(at));
    let at = from.and_then(|from| Some(subject[..from].rfind(marker)? + marker.len()));
    subject.insert(at.expect("the subject has the marker"), '?');
    Input::new(&input.name, vec![subject])
}

macro_rules! refusals {
    ($bench:ident, $input:expr, $ours:expr, $theirs:expr) => {
        $bench.labelled_race(&format!("{}, only refused", $input.name), $input, |race| {
            race.recogniser(REPEG, |subject| black_box($ours.parse(subject)).is_err());
            race.recogniser("rust-peg", |subject| black_box($theirs(subject)).is_err());
        })?;
        $bench.labelled_race(&format!("{}, with the offset", $input.name), $input, |race| {
            race.reader(REPEG, |subject| Some($ours.parse(subject).err()?.offset() as u64));
            race.reader("rust-peg", |subject| Some($theirs(subject).err()?.location.offset as u64));
        })?;
        $bench.labelled_race(&format!("{}, with the message", $input.name), $input, |race| {
            race.builder(REPEG, |subject| Some($ours.parse(subject).err()?.to_string()), |_| 0);
            race.builder("rust-peg", |subject| Some($theirs(subject).err()?.to_string()), |_| 0);
        })?;
    };
}

pub fn short(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Failure on short subjects", &[Each("rust-peg", 0.8)]);
    refusals!(bench, &inputs.wrong_versions, Version, peer::version);
    refusals!(bench, &inputs.wrong_settings, Pair, peer::setting);
    Ok(())
}

pub fn long(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Failure near the end of 2 MB", &[Each("rust-peg", 1.0)]);
    bench.race(&spoilt(&inputs.settings, 990, "= "), |race| {
        race.reader(REPEG, |subject| Some(Settings.parse(subject).err()?.offset() as u64));
        race.reader("rust-peg", |subject| {
            Some(peer::settings(subject).err()?.location.offset as u64)
        });
    })?;
    for input in &inputs.json[..2] {
        let input = &spoilt(input, 990, "]");
        bench.labelled_race(&format!("{}, recognised", input.name), input, |race| {
            race.recogniser(REPEG, |subject| black_box(Recogniser.parse(subject)).is_err());
            race.recogniser("rust-peg", |subject| !rust_peg::recognise(subject));
        })?;
        bench.labelled_race(&format!("{}, to a tree", input.name), input, |race| {
            race.recogniser(REPEG, |subject| black_box(typed::JsonTree.parse(subject)).is_err());
            race.recogniser("rust-peg", |subject| rust_peg::tree(subject).is_none());
        })?;
    }
    Ok(())
}

pub fn recovery(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    const CLEAN: &str = "a clean parse";
    let clean = &inputs.settings.subjects[0];
    bench.table("Recovery from one error in 2 MB", &[Each(CLEAN, 0.7)]);
    bench.race(&spoilt(&inputs.settings, 500, "= "), |race| {
        let recovered =
            |subject| Some(Settings.parse_recovering(subject)).filter(|it| it.errors.len() == 1);
        race.reader(REPEG, move |subject| Some(recovered(subject)?.output?.len() as u64));
        race.reader(CLEAN, |_| Some(Settings.parse(clean).ok()?.len() as u64));
    })
}

pub fn steps(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    const FREE: &str = "no limit";
    fn race(
        bench: &mut Bench,
        how: &str,
        input: &Input,
        pattern: &impl Pattern<Subject = str>,
    ) -> Result<()> {
        let limits = Limits::new().steps(1 << 40);
        bench.labelled_race(&format!("{}, {how}", input.name), input, |race| {
            let limited = move |subject| repeg::Input::new(subject).limits(limits);
            race.builder(REPEG, move |subject| pattern.parse(limited(subject)).ok(), |_| 0);
            race.builder(FREE, |subject| pattern.parse(subject).ok(), |_| 0);
        })
    }
    bench.table("A parse with a budget of steps", &[Each(FREE, 0.8)]);
    race(bench, "to a list", &inputs.settings, &Settings)?;
    race(bench, "recognised", &inputs.lua, &Lua)?;
    inputs.json.iter().try_for_each(|input| race(bench, "recognised", input, &Recogniser))?;
    race(bench, "to a tree", &inputs.json[1], &typed::JsonTree)
}
