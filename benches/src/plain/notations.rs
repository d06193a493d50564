//! A server's log, style sheets and Prolog's terms.

use crate::inputs::{joined, pick, word};
use fastrand::Rng;
use peers::plain::notations::{Clause, Part, Style, Term, Visit};
use repeg::peg;

peg! {
    pub grammar Visits {
        visits: Vec<Visit<'i>> <- visit*
        visit: Visit<'i> <- {| {:address: address :} " " ("-" / {:user: [^ ' ']+ :})
            " [" {:time: [^ ']']+ :} "] \"" {:method: [A-Z]+ :} " " {:path: [^ '"']+ :} "\" "
            {:status: %d+ :} " " {:size: %d+ :} " \"" {:agent: [^ '"']* :} "\"\n" |}
        address: (u8, u8, u8, u8) <- {%d+} "." {%d+} "." {%d+} "." {%d+}
    }

    pub grammar Styles {
        styles: Vec<Style<'i>> <- style*
        style: Style<'i> <- {| selector ("," selector)* |} "{" {| {: word ":" {| part+ |} ";" :}* |} "}"
        selector: Vec<&'i str> <- simple+
        part: Part<'i> <- colour -> Part::Colour
            / length -> Part::Length
            / (word "(" {| part ("," part)* |} ")") -> Part::Call
            / word -> Part::Word
        #[token] simple <- { [. '#']? [a-z] [a-z 0-9 '-']* }
        #[token] colour <- "#" { [0-9 a-f]+ }
        #[token] length <- { %d+ ("." %d+)? } { [a-z '%']* }
        #[token] word   <- { [a-z] [a-z 0-9 '-']* }
        #[skip]  space  <- [' ' '\n'] / "/*" (!"*/" .)* "*/"
    }

    pub grammar Clauses {
        clauses: Vec<Clause<'i>> <- clause*
        clause: Clause<'i> <- term {| (":-" term ("," term)*)? |} "."
        term: Term<'i> <- variable -> Term::Variable
            / number -> Term::Number
            / (atom {| ("(" term ("," term)* ")")? |}) -> Term::Compound
            / ("[" {| (term ("," term)*)? |} "]") -> Term::List
        #[token] variable <- { [A-Z _] [a-z A-Z 0-9 _]* }
        #[token] number   <- { %d+ }
        #[token] atom     <- { [a-z] [a-z A-Z 0-9 _]* }
        #[skip]  space    <- [' ' '\n'] / "%" [^ '\n']*
    }
}

/// A line of a log.
pub fn visit(rng: &mut Rng) -> String {
    let address = joined(4, ".", || rng.u8(..).to_string());
    let user = if rng.u8(..4) == 0 { word(rng) } else { "-".into() };
    let time = format!("{}/Mar/2024:{}:{:02} +0000", rng.u8(1..29), rng.u8(..24), rng.u8(..60));
    let request = format!(
        "{} /{}",
        pick(rng, &["GET", "GET", "POST"]),
        joined(rng.usize(..5), "/", || word(rng))
    );
    let (status, size) = (pick(rng, &["200", "200", "304", "404"]), rng.u32(..) >> rng.u8(10..32));
    let agent = joined(rng.usize(..6), " ", || word(rng));
    format!("{address} {user} [{time}] \"{request}\" {status} {size} \"{agent}\"\n")
}

fn part(rng: &mut Rng) -> String {
    match rng.u8(..12) {
        0 | 1 => format!("#{:06x}", rng.u32(..1 << 24)),
        2..5 => format!("{}{}", rng.u8(..), pick(rng, &["px", "%", ""])),
        5 => format!("{}.{}em", rng.u8(..4), rng.u8(..100)),
        6 => format!("{}({})", word(rng), joined(rng.usize(1..4), ", ", || part(rng))),
        _ => word(rng),
    }
}

/// Selectors and their block.
pub fn style(rng: &mut Rng) -> String {
    let simple = |rng: &mut Rng| format!("{}{}", pick(rng, &["", ".", ".", "#"]), word(rng));
    let selectors = joined(rng.usize(1..3), ",\n", || joined(rng.usize(1..4), " ", || simple(rng)));
    let properties = joined(rng.usize(1..7), "", || {
        let name = joined(rng.usize(1..3), "-", || word(rng));
        format!("  {name}: {};\n", joined(rng.usize(1..4), " ", || part(rng)))
    });
    let comment = if rng.u8(..6) == 0 { format!("/* {} */\n", word(rng)) } else { String::new() };
    format!("{comment}{selectors} {{\n{properties}}}\n\n")
}

fn term(rng: &mut Rng, depth: u8) -> String {
    let inside = |rng: &mut Rng, least| joined(rng.usize(least..4), ", ", || term(rng, depth + 1));
    match rng.u8(..10) {
        _ if depth == 0 => format!("{}({})", word(rng), inside(rng, 1)),
        0 | 1 if depth < 3 => format!("{}({})", word(rng), inside(rng, 1)),
        2 if depth < 3 => format!("[{}]", inside(rng, 0)),
        0..4 => word(rng),
        4 => rng.u16(..1000).to_string(),
        _ => format!("{}{}", rng.uppercase(), pick(rng, &["", "", "s", "ame", "1"])),
    }
}

/// A fact or a rule.
pub fn clause(rng: &mut Rng) -> String {
    let body = joined(rng.usize(..4), ",\n    ", || term(rng, 0));
    let comment = if rng.u8(..6) == 0 { format!(" % {}", word(rng)) } else { String::new() };
    format!("{}{}{body}.{comment}\n", term(rng, 0), if body.is_empty() { "" } else { " :-\n    " })
}
