//! Elements whose end tags refer back to their names.

use crate::inputs::{joined, pick, word};
use fastrand::Rng;
use peers::plain::markup::{Element, Node};
use repeg::peg;

peg! {
    pub grammar Markup {
        nodes: Vec<Node<'i>> <- {| node* |}
        node: Node<'i> <- element -> Node::Element / { [^ <]+ } -> Node::Text
        element: Element<'i> <- {| "<" {:name: name :} {:attributes: {| attribute* |} :} ">"
                                   {:children: nodes :} "</" =name ">" |}
        attribute: (&'i str, &'i str) <- " " { name } "=\"" { [^ '"']* } '"'
        name <- [a-z] [a-z 0-9]*
    }
}

/// An element with others inside it.
pub fn element(rng: &mut Rng) -> String {
    nested(rng, 0)
}

fn nested(rng: &mut Rng, depth: usize) -> String {
    let name = pick(rng, &["p", "a", "em", "li", "h2", "div", "span", "table", "section"]);
    let count = rng.usize(..5).saturating_sub(2);
    let attributes = joined(count, "", || format!(" {}=\"{}\"", word(rng), word(rng)));
    let children = joined(rng.usize(..5), "", || match rng.usize(..8) > depth + 2 {
        true => nested(rng, depth + 1),
        false => joined(rng.usize(1..5), " ", || word(rng)),
    });
    format!("<{name}{attributes}>{children}</{name}>")
}
