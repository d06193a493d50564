//! Schemas of messages, graphs and bibliographies. Nothing has been tuned for these three.

use crate::inputs::{joined, pick, word};
use fastrand::Rng;
use peers::plain::fresh::{Graph, Kind, Member, Path, Work};
use repeg::peg;

peg! {
    pub grammar Schema {
        schema: Vec<Member<'i>> <- member*
        member: Member<'i> <- (word<"message"> name "{" {| member* |} "}") -> Member::Message
            / (word<"enum"> name "{" {| {: name tag :}* |} "}") -> Member::Enum
            / (kind name tag) -> Member::Field
        kind: Kind<'i> <- (word<"repeated"> kind) -> Kind::Repeated
            / ("map" "<" kind "," kind ">") -> Kind::Map
            / {| name ("." name)* |} -> Kind::Named
        tag: u32 <- "=" number ";"
        #[token] word<p> <- p ![%w _]
        #[token] name    <- { [%a _] [%w _]* }
        #[token] number  <- { %d+ }
        #[skip]  space   <- [' ' '\n'] / "//" [^ '\n']*
    }

    pub grammar Graphs {
        graphs: Vec<Graph<'i>> <- {: digraph id "{" {| path* |} "}" :}*
        path: Path<'i> <- {| id ("->" id)* |} {| ("[" attribute ("," attribute)* "]")? |} ";"
        attribute <- {: id "=" id :}
        #[token] digraph <- "digraph" ![%w _]
        #[token] id      <- { [%w _]+ } / '"' { [^ '"']* } '"'
        #[skip]  space   <- [' ' '\n'] / "//" [^ '\n']*
    }

    pub grammar Works {
        works: Vec<Work<'i>> <- sp work*
        work: Work<'i> <- {| "@" {:kind: %l+ :} "{" {:key: [^ ,]+ :} {:fields: {| field* |} :} sp "}" sp |}
        field: (String, &'i str) <- "," sp %a+ -> str::to_lowercase sp "=" sp ("{" { braced } "}" / { %d+ })
        braced <- ([^ '{' '}'] / "{" braced "}")*
        sp <- [' ' '\n']*
    }
}

fn title(rng: &mut Rng) -> String {
    format!("{}{}", rng.uppercase(), word(rng))
}

fn kind(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => format!("repeated {}", kind(rng)),
        1 => format!("map<string, {}>", title(rng)),
        2 => format!("p{}.{}", word(rng), title(rng)),
        3 | 4 => title(rng),
        _ => pick(rng, &["string", "int32", "uint64", "bool", "bytes", "double"]).into(),
    }
}

fn member(rng: &mut Rng, depth: usize) -> String {
    let (indent, count) = ("  ".repeat(depth), rng.usize(1..8));
    match rng.u8(..12) {
        choice if depth == 0 || choice == 0 && depth < 3 => {
            let inside = joined(count, "", || member(rng, depth + 1));
            format!("{indent}message {} {{\n{inside}{indent}}}\n", title(rng))
        }
        1 => {
            let values =
                joined(count, " ", || format!("{} = {};", word(rng).to_uppercase(), rng.u8(..20)));
            format!("{indent}enum {} {{ {values} }}\n", title(rng))
        }
        choice => {
            let comment =
                if choice < 4 { format!(" // {} {}", word(rng), word(rng)) } else { "".into() };
            format!("{indent}{} {} = {};{comment}\n", kind(rng), word(rng), rng.u8(1..40))
        }
    }
}

/// A message, with others inside it.
pub fn message(rng: &mut Rng) -> String {
    member(rng, 0)
}

/// A graph of a few paths.
pub fn graph(rng: &mut Rng) -> String {
    let id = |rng: &mut Rng| match rng.u8(..5) {
        0 => format!("\"{} {}\"", title(rng), word(rng)),
        _ => word(rng),
    };
    let paths = joined(rng.usize(2..20), "", || {
        let nodes = joined(rng.usize(1..4), " -> ", || id(rng));
        let attributes = joined(rng.usize(..5).saturating_sub(1), ", ", || {
            format!("{}={}", pick(rng, &["label", "color", "shape", "style"]), id(rng))
        });
        if attributes.is_empty() {
            format!("  {nodes};\n")
        } else {
            format!("  {nodes} [{attributes}];\n")
        }
    });
    format!("digraph {} {{\n{paths}}}\n", word(rng))
}

/// An entry of a bibliography.
pub fn work(rng: &mut Rng) -> String {
    let words = |rng: &mut Rng| {
        joined(rng.usize(1..8), " ", || {
            if rng.u8(..10) == 0 { format!("{{{}}}", title(rng)) } else { word(rng) }
        })
    };
    let fields = joined(rng.usize(2..8), "", || match rng.u8(..5) {
        0 => format!(",\n  year = {}", rng.u16(1950..2030)),
        _ => format!(
            ",\n  {} = {{{}}}",
            pick(rng, &["author", "Title", "journal", "note"]),
            words(rng)
        ),
    });
    let kind = pick(rng, &["article", "book", "inproceedings"]);
    format!("@{kind}{{{}:{}{fields}\n}}\n\n", word(rng), rng.u8(..100))
}
