//! Draws a regular expression, from its tree.

use super::Figure;
use super::track::{Track, boxed, class, comment, label, predicate, repeat, sequence, whole};
use railroad::{Choice, Terminal};
use repeg::__private::regex::Anchor;
use repeg_compiler::ir::regex::{Node, Test, Tree};
use repeg_compiler::set::quote;

impl Figure {
    /// The one figure of a regular expression.
    pub fn of_regex(tree: &Tree, source: &str, bytes: bool) -> Figure {
        let (name, track) =
            (String::from("pattern"), whole(Tracks { tree, bytes }.track(&tree.root)));
        Figure { title: name.clone(), name, docs: String::new(), source: source.into(), track }
    }
}

struct Tracks<'t> {
    tree: &'t Tree,
    bytes: bool,
}

impl Tracks<'_> {
    /// The one character or byte that `node` matches, if it is so.
    fn unit(&self, node: &Node) -> Option<Vec<u8>> {
        let Node::Set(set) = node else { return None };
        let code = set.single()?;
        Some(if self.bytes { vec![code as u8] } else { char::from_u32(code)?.to_string().into() })
    }

    /// A run of single characters as one literal, or else the one node of `run`.
    fn run(&self, run: &[Node]) -> Track {
        match run.iter().map(|node| self.unit(node)).collect::<Option<Vec<_>>>() {
            Some(units) => Box::new(Terminal::new(label(&quote(&units.concat())))),
            None => self.compound(&run[0]),
        }
    }

    fn track(&self, node: &Node) -> Track {
        self.run(std::slice::from_ref(node))
    }

    fn group(&self, number: u32) -> String {
        match self.tree.names.get((number as usize).wrapping_sub(1)).filter(|name| !name.is_empty())
        {
            Some(name) => format!("group {number}, {name}"),
            None => format!("group {number}"),
        }
    }

    fn compound(&self, node: &Node) -> Track {
        match node {
            Node::Set(set) if set.is_empty() => class("no character"),
            Node::Set(set) => class(&set.describe(self.bytes).join(" or ")),
            Node::Sequence(parts) => {
                let runs = parts.chunk_by(|a, b| self.unit(a).is_some() && self.unit(b).is_some());
                sequence(runs.map(|run| self.run(run)))
            }
            Node::Choice(parts) => {
                Box::new(Choice::new(parts.iter().map(|part| self.track(part)).collect()))
            }
            &Node::Repeat { ref body, min, max, lazy } => {
                let track = repeat(self.track(body), min, max);
                if lazy { boxed(track, "lazy", "capture") } else { track }
            }
            Node::Group(number, body) => boxed(self.track(body), &self.group(*number), "capture"),
            Node::Assert(anchor) => class(place(*anchor)),
            Node::Look { body, behind, negated } => predicate(self.track(body), *negated, *behind),
            Node::Atomic(body) => boxed(self.track(body), "atomic", "capture"),
            Node::Same { group, .. } => class(&format!("the text of {}", self.group(*group))),
            Node::If { test, branches } => {
                let test = match test {
                    Test::Groups(groups) => {
                        let groups: Vec<_> =
                            groups.iter().map(|group| self.group(*group)).collect();
                        comment(&format!("if {} matched", groups.join(" or ")))
                    }
                    Test::Ahead(body) => predicate(self.track(body), false, false),
                };
                let [then, otherwise] = branches.each_ref().map(|branch| self.track(branch));
                Box::new(Choice::new(vec![
                    sequence([test, then]),
                    sequence([comment("otherwise"), otherwise]),
                ]))
            }
            Node::Commit => comment("commit"),
            Node::Balanced(ends) => {
                sequence([self.track(&ends[0]), class("balanced text"), self.track(&ends[1])])
            }
        }
    }
}

fn place(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::Start => "start of input",
        Anchor::End => "end of input",
        Anchor::LineStart => "start of line",
        Anchor::LineEnd => "end of line",
        Anchor::WordStart => "start of word",
        Anchor::WordEnd => "end of word",
        Anchor::Boundary => "word boundary",
        _ => "no word boundary",
    }
}
