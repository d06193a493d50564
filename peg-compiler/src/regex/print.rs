//! Writes patterns: a tree in POSIX syntax, a quoted string, and the SRE for a list of words.

use super::syntax::datum::Kind;
use crate::ir::regex::{Folding, Node, Test, Tree};
use crate::set::CharSet;
use repeg_runtime::__private::regex::Anchor;
use std::fmt::Write;

/// The pattern in POSIX syntax that matches `text`.
pub fn quote(text: &str) -> String {
    let mut quoted = String::new();
    for next in text.chars() {
        quoted.extend(r"\.+*?()|[]{}^$#".contains(next).then_some('\\'));
        quoted.push(next);
    }
    quoted
}

/// The SRE that matches each of `words`, with shared prefixes written once.
pub fn words(mut words: Vec<&str>) -> String {
    /// Below so many shared prefixes, words are listed, so that the SRE can still be nested.
    const DEEPEST: usize = 16;
    fn branches(words: &[&str], depth: usize) -> String {
        let is_optional = words.first() == Some(&"");
        let words = &words[usize::from(is_optional)..];
        let shares = |a: &&str, b: &&str| depth < DEEPEST && a.chars().next() == b.chars().next();
        let branch = |group: &[&str]| {
            let pairs = group[0].chars().zip(group[group.len() - 1].chars());
            let prefix: String = pairs.take_while(|(a, b)| a == b).map(|pair| pair.0).collect();
            let rests: Vec<&str> = group.iter().map(|word| &word[prefix.len()..]).collect();
            match Kind::Text(prefix) {
                prefix if group.len() == 1 => prefix.to_string(),
                prefix => format!("(: {prefix} {})", branches(&rests, depth + 1)),
            }
        };
        let mut all: Vec<String> = words.chunk_by(shares).map(branch).collect();
        if depth == DEEPEST {
            // A word comes before its prefixes, so that the first match is the longest too.
            all.reverse();
        }
        let choice = match all.as_slice() {
            [] => "(or)".into(),
            [only] => only.clone(),
            _ => format!("(or {})", all.join(" ")),
        };
        if is_optional { format!("(? {choice})") } else { choice }
    }
    words.sort_unstable();
    words.dedup();
    branches(&words, 0)
}

/// `tree` in POSIX syntax.
pub fn posix(tree: &Tree) -> String {
    let mut printer = Printer { names: &tree.names, out: String::new() };
    printer.node(&tree.root);
    printer.out
}

fn first_group(node: &Node) -> Option<u32> {
    let mut first = None;
    node.visit(&mut |node| {
        if let Node::Group(group, _) = node {
            first.get_or_insert(*group);
        }
    });
    first
}

struct Printer<'t> {
    names: &'t [String],
    out: String,
}

impl Printer<'_> {
    fn bracketed(&mut self, opening: &str, node: &Node) {
        self.out += opening;
        self.node(node);
        self.out.push(')');
    }

    /// A part of a sequence.
    fn part(&mut self, node: &Node) {
        if let Node::Choice(_) = node { self.bracketed("(?:", node) } else { self.node(node) }
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Set(set) => self.set(set),
            Node::Sequence(parts) => parts.iter().for_each(|part| self.part(part)),
            Node::Choice(alternatives) => {
                let mut firsts = alternatives.iter().filter_map(first_group);
                let resets = firsts.next().is_some_and(|first| firsts.next() == Some(first));
                self.out += if resets { "(?|" } else { "" };
                for (index, alternative) in alternatives.iter().enumerate() {
                    self.out += if index == 0 { "" } else { "|" };
                    self.node(alternative);
                }
                self.out += if resets { ")" } else { "" };
            }
            &Node::Repeat { ref body, min, max, lazy } => {
                match **body {
                    Node::Set(_) | Node::Group(..) => self.node(body),
                    _ => self.bracketed("(?:", body),
                }
                self.out += &match (min, max) {
                    (0, Some(1)) => "?".into(),
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) if min == max => format!("{{{min}}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                self.out += if lazy { "?" } else { "" };
            }
            Node::Group(group, body) => match self.names[*group as usize - 1].as_str() {
                "" => self.bracketed("(", body),
                name => self.bracketed(&format!("(?<{name}>"), body),
            },
            Node::Assert(anchor) => {
                self.out += match anchor {
                    Anchor::Start => "^",
                    Anchor::End => "$",
                    Anchor::LineStart => "(?m:^)",
                    Anchor::LineEnd => "(?m:$)",
                    Anchor::WordStart => r"\<",
                    Anchor::WordEnd => r"\>",
                    Anchor::Boundary => r"\b",
                    _ => r"\B",
                }
            }
            Node::Look { body, behind, negated } => {
                let opening = ["(?=", "(?!", "(?<=", "(?<!"];
                self.bracketed(opening[2 * usize::from(*behind) + usize::from(*negated)], body);
            }
            Node::Atomic(body) => self.bracketed("(?>", body),
            Node::Same { group, folding } => {
                self.out += &match folding {
                    None => format!(r"\g{{{group}}}"),
                    Some(Folding::Unicode) => format!(r"(?iu:\{group})"),
                    Some(_) => format!(r"(?i:\{group})"),
                }
            }
            Node::If { test, branches } => {
                self.out += "(?";
                match test {
                    Test::Ahead(test) if matches!(**test, Node::Look { .. }) => self.node(test),
                    Test::Ahead(test) => self.bracketed("(?=", test),
                    Test::Groups(groups) => match groups[..] {
                        [only] => _ = write!(self.out, "({only})"),
                        _ => _ = write!(self.out, "(<{}>)", self.names[groups[0] as usize - 1]),
                    },
                }
                self.part(&branches[0]);
                self.out.push('|');
                self.part(&branches[1]);
                self.out.push(')');
            }
            Node::Commit => self.out += "(*COMMIT)",
            // Only Dao's syntax has these, and it is never converted.
            Node::Balanced(_) => {}
        }
    }

    fn set(&mut self, set: &CharSet) {
        let surrogates = CharSet::range(0xD800, 0xDFFF);
        let (inside, outside) = (set.minus(&surrogates), set.complement(false).minus(&surrogates));
        if let Some(code) = inside.single() {
            return self.character(code, false);
        } else if outside.is_empty() {
            return self.out += "(?s:.)";
        } else if outside.single() == Some(10) {
            return self.out += ".";
        }
        let is_negated = inside.is_empty() || outside.len() < inside.len();
        self.out += if is_negated { "[^" } else { "[" };
        for &(first, last) in if is_negated { outside } else { inside }.ranges() {
            self.character(first, true);
            if last > first {
                self.out += if last > first + 1 { "-" } else { "" };
                self.character(last, true);
            }
        }
        self.out.push(']');
    }

    fn character(&mut self, code: u32, in_set: bool) {
        match char::from_u32(code)
            .filter(|next| next.is_alphanumeric() || (' '..='~').contains(next))
        {
            Some('-') if in_set => self.out += r"\-",
            Some(next) => self.out += &quote(next.encode_utf8(&mut [0; 4])),
            None => _ = write!(self.out, r"\x{{{code:X}}}"),
        }
    }
}
