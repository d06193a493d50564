//! Random valid grammars, with random white space and comments wherever those may stand.

/// Marks a place where white space may stand. A space marks one where some must.
const GAP: char = '·';

/// Patterns that consume text, with `␣` for a space that is part of one.
const TEXT: &[&str] = &[
    ".",
    "'a'",
    "'␣␣--␣'",
    "\"'<-\"",
    "'é\n\n\n␣'",
    "[a-z␣]",
    "[]/(]",
    "[^%nl]",
    "%d ",
    "%x41-5A ",
    "%i·'k'",
    "%i·[a-c]",
    "%common::integer ",
    "%unicode::Greek ",
    "(·x·<-·'x'·y ·y·<-·'y'·)",
];
/// The same, for tokens.
const TOKENS: &[&str] = &[".", "T·::·A ", "T·::·B·(·_·)", "m·::·T·::·C·(·_·,·..·)"];

/// Forms that consume text if each `P` does.
const FORMS: &[&str] = &[
    "P·P",
    "P·P·P",
    "(·P·/·P·)",
    "(·P·)·+",
    "(·P·)·*·P",
    "(·P·)·?·P",
    "(·P·)·^+2·",
    "(·P·)·^2·",
    "(·P·)·^-2·P",
    "P·^oops ",
    "P·^'no␣␣way'",
    "!·P·P",
    "&·P·P",
    " <!·.·P",
    " <&·.·P",
    "{·P·}",
    "{}·P",
    "{·}·P",
    "{|·P·|}",
    "{: P·:}",
    "{:k:·P·:}",
    "{@·P·@}",
    "(·P·/·)·P",
    "pair<·P·,·P·> ",
    "(·P·->·{}·)",
    "(·P·->·0·)",
    "(·P·->·f::<␣u8␣> )",
    "(·P·->?·{|x|␣␣g(x,␣\"}--\")\n}·)",
    "(·P·=>·guard·)",
];

/// Makes grammars from a seed.
pub struct Generator(pub u64);

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    fn pattern(&mut self, leaves: &[&str], depth: usize) -> String {
        if self.below(4) >= depth {
            return self.pick(leaves).into();
        }
        let mut parts = self.pick(FORMS).split('P');
        let first = parts.next().unwrap().to_string();
        parts.fold(first, |text, part| text + &self.pattern(leaves, depth - 1) + part)
    }

    /// A grammar, and its comments.
    pub fn grammar(&mut self) -> (String, Vec<String>) {
        let (start, leaves) = match self.below(4) {
            0 => ("·#![·tokens·(T)·]·", TOKENS),
            1 => ("·#![·bytes·]·", TEXT),
            _ => ("·", TEXT),
        };
        let (mut plan, mut leaves) = (String::new(), leaves.to_vec());
        // A rule calls only those after it, so none is left-recursive.
        for calls in [["last ", " <last>"], ["a_longer_name ", " <a_longer_name>"], ["s ", " <s>"]]
        {
            let attributes =
                ["", "", "#[·doc·=·'a␣␣rule'·]·", "#[·allow·(·unused_rule·,·variable_i·)·]·"];
            let (attribute, name) = (self.pick(&attributes), calls[0].trim());
            let body = Vec::from_iter((0..=self.below(3)).map(|_| self.pattern(&leaves, 3)));
            let declared = self.pick(&["·", "·", "·:·Vec<␣u8␣>", "·:·&'i␣str␣␣", "·:·(u8,\n)\n"]);
            plan = format!("{attribute}{name}{declared}<-·{} {plan}", body.join("·/·"));
            leaves.extend(calls);
        }
        self.spaced(&format!("{start}{plan}pair<·p·,·q·>·<-·p q·"))
    }

    fn spaced(&mut self, plan: &str) -> (String, Vec<String>) {
        let (mut text, mut comments) = (String::new(), Vec::new());
        for unit in plan.chars() {
            match unit {
                '␣' => text.push(' '),
                GAP if self.below(2) == 0 => {}
                GAP | ' ' if self.below(8) == 0 => {
                    let words = self.pick(&["", " it's", " a <- [", "  -- { \"é"]);
                    let comment = format!("--#{}{words}", comments.len());
                    // A comment that touched a `<` would make an arrow of it.
                    let touching = if text.ends_with('<') { " " } else { "" };
                    text += &format!("{}{comment}\n", self.pick(&[touching, " ", "\n", "\n\n\t"]));
                    comments.push(comment);
                }
                GAP | ' ' => text += self.pick(&[" ", " ", " ", "   ", "\t", "\n", " \n\n\n  "]),
                _ => text.push(unit),
            }
        }
        (text, comments)
    }
}
