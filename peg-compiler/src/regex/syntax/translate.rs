//! Checks an SRE datum, and turns it into a tree.

use super::dao::BALANCED;
use super::datum::{Datum, Kind};
use super::{Cursor, Result, named, posix};
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::ir::regex::{Folding, Node, Test, Tree};
use crate::limits;
use crate::regex::Options;
use crate::set::{self, CharSet};
use repeg_runtime::__private::regex::Anchor;
use std::sync::OnceLock;

/// How deep lists may nest. One bracket of POSIX syntax makes up to seven.
const DEPTH: usize = 7 * limits::NESTING + 20;

/// What a walk through Unicode's tables counts for, in operators.
const TABLE_SIZE: usize = 100;

const FORMS: &str = "seq or submatch submatch-named backref backref-ci w/case w/nocase w/ascii \
    w/unicode look-ahead look-behind neg-look-ahead neg-look-behind atomic if posix-string property \
    dsm branch-reset";

/// Why `#[bytes]` refuses `#[unicode]` and `(?u)`.
pub const UNICODE_BYTES: &str = "a byte pattern cannot be `unicode`";

struct Translator<'o> {
    options: &'o Options,
    tree: Tree,
    /// The name of every group; `None` until a first pass has found them.
    known: Option<Vec<String>>,
    has_references: bool,
    /// The number of the last group to have opened.
    last_group: usize,
    ignores_case: bool,
    unicode: bool,
    /// How many lists are open, counting those of the sources around an embedded one.
    depth: usize,
    size: usize,
}

/// The tree of `datum`.
pub fn translate(datum: &Datum, options: &Options) -> Result<Tree> {
    match pass(datum, options, None)? {
        (tree, true) => Ok(pass(datum, options, Some(tree.names))?.0),
        (tree, false) => Ok(tree),
    }
}

/// Checks all of `datum` except its references, whose groups may lie outside it.
pub fn check(datum: &Datum) -> Result<()> {
    pass(datum, &Options::default(), None).map(drop)
}

/// The tree, and whether it refers to groups.
fn pass(datum: &Datum, options: &Options, known: Option<Vec<String>>) -> Result<(Tree, bool)> {
    let mut translator = Translator {
        options,
        tree: Tree { root: Node::EMPTY, names: Vec::new(), takes_first: false },
        known,
        has_references: false,
        last_group: 0,
        ignores_case: options.case_insensitive,
        unicode: options.unicode,
        depth: 0,
        size: 0,
    };
    let root = translator.node(datum)?;
    Ok((Tree { root, ..translator.tree }, translator.has_references))
}

fn fail<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(Diagnostic::error(span, message))
}

fn unknown<'a, T>(
    span: Span,
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a str>,
) -> Result<T> {
    let mut error = Diagnostic::error(span, format!("no {what} is named `{name}`"));
    error.help.extend(nearest(name, names).map(|name| format!("did you mean `{name}`?")));
    Err(error)
}

/// Moves all of `datum` to `span`.
fn relocate(datum: &mut Datum, span: Span) {
    datum.span = span;
    if let Kind::List(items) = &mut datum.kind {
        items.iter_mut().for_each(|item| relocate(item, span));
    }
}

impl Translator<'_> {
    /// Each level of nesting has this function and a few others on the stack. They hold nothing that
    /// a leaf needs, because a debug build gives every temporary a place of its own.
    fn node(&mut self, datum: &Datum) -> Result<Node> {
        self.size += 1;
        if let Kind::List(items) = &datum.kind
            && let [Datum { kind: Kind::Symbol(head), .. }, operands @ ..] = &items[..]
            && self.depth < DEPTH
            && self.size <= limits::REGEX_NODES
        {
            self.depth += 1;
            let node = Self::operator(head)(self, head, operands, datum.span);
            self.depth -= 1;
            return node;
        }
        self.leaf(datum)
    }

    fn leaf(&mut self, datum: &Datum) -> Result<Node> {
        let span = datum.span;
        match &datum.kind {
            _ if self.size > limits::REGEX_NODES => Err(crate::regex::too_large(span)),
            Kind::Text(text) if self.options.bytes => {
                Ok(Node::sequence(text.bytes().map(|byte| self.single(byte.into())).collect()))
            }
            Kind::Text(text) => {
                Ok(Node::sequence(text.chars().map(|unit| self.single(unit.into())).collect()))
            }
            Kind::Char(_) => {
                self.codes(std::slice::from_ref(datum)).map(|codes| self.single(codes[0]))
            }
            Kind::Symbol(name) => self.symbol(name, span),
            Kind::Number(_) => fail(span, "expected an SRE, but this is a number"),
            Kind::List(items) => match &items[..] {
                [Datum { kind: Kind::Symbol(_), .. }, ..] => {
                    fail(span, format!("operators nest over the limit of {DEPTH}"))
                }
                [Datum { kind: Kind::Text(_), .. }] => {
                    let codes = self.codes(items)?;
                    Ok(self.set(CharSet::new(codes.into_iter().map(|code| (code, code)))))
                }
                _ => fail(span, "a list must start with an operator, or hold one string"),
            },
        }
    }

    fn single(&mut self, code: u32) -> Node {
        self.set(CharSet::range(code, code))
    }

    fn folding(&self) -> Folding {
        match (self.options.bytes, self.unicode) {
            (true, _) => Folding::Ascii,
            (_, false) => Folding::Apart,
            (_, true) => Folding::Unicode,
        }
    }

    fn set(&mut self, members: CharSet) -> Node {
        if members.len() > 256 {
            self.size += TABLE_SIZE;
        }
        Node::Set(if self.ignores_case { self.folding().apply(&members) } else { members })
    }

    /// The characters of strings and characters that are members of a set.
    fn codes(&self, operands: &[Datum]) -> Result<Vec<u32>> {
        let (mut codes, bytes) = (Vec::new(), self.options.bytes);
        for Datum { kind, span } in operands {
            match *kind {
                Kind::Text(ref text) if bytes && !text.is_ascii() => {
                    return fail(*span, "a set of a byte pattern holds bytes; write them as codes");
                }
                Kind::Text(ref text) => codes.extend(text.chars().map(u32::from)),
                Kind::Char(256..) if bytes => {
                    return fail(*span, "this code is not that of a byte");
                }
                Kind::Char(code) if char::from_u32(code).is_some() => codes.push(code),
                Kind::Char(_) => return fail(*span, "this code is not that of a character"),
                _ => return fail(*span, "expected a string or a character"),
            }
        }
        Ok(codes)
    }

    fn symbol(&mut self, name: &str, span: Span) -> Result<Node> {
        let (bytes, unicode) = (self.options.bytes, self.unicode);
        if let Some(members) = named::set(name, bytes, unicode) {
            Ok(if matches!(name, "any" | "nonl") { Node::Set(members) } else { self.set(members) })
        } else if let Some(&(_, anchor)) = named::ANCHORS.iter().find(|known| known.0 == name) {
            self.size += if unicode { TABLE_SIZE } else { 0 };
            Ok(unicode.then(|| word_anchor(anchor)).flatten().unwrap_or(Node::Assert(anchor)))
        } else if let Some(source) = named::pattern(name) {
            self.embedded(source, span)
        } else if name == "commit" {
            self.tree.takes_first = true;
            Ok(Node::Commit)
        } else {
            unknown(span, "SRE", name, named::names())
        }
    }

    fn embedded(&mut self, source: &str, span: Span) -> Result<Node> {
        let cursor = Cursor {
            depth: self.depth * limits::NESTING / DEPTH,
            ..Cursor::new(source, Span::new(0, source.len()))
        };
        let mut datum =
            posix::parse(cursor, self.options).map_err(|error| Diagnostic { span, ..error })?;
        relocate(&mut datum, span);
        self.node(&datum)
    }

    /// The operands' nodes, as `join` makes one of them.
    fn joined(&mut self, operands: &[Datum], join: fn(Vec<Node>) -> Node) -> Result<Node> {
        let mut nodes = Vec::new();
        for operand in operands {
            nodes.push(self.node(operand)?);
        }
        Ok(join(nodes))
    }

    fn body(&mut self, operands: &[Datum]) -> Result<Box<Node>> {
        self.joined(operands, Node::sequence).map(Box::new)
    }

    fn operator(head: &str) -> fn(&mut Self, &str, &[Datum], Span) -> Result<Node> {
        match head {
            ":" | "seq" | "w/utf8" => |this, _, operands, _| this.joined(operands, Node::sequence),
            "or" => |this, _, operands, _| this.joined(operands, Node::choice),
            "?" | "*" | "+" | "=" | ">=" | "**" | "??" | "*?" | "+?" | "**?" => Self::repeat,
            "$" | "submatch" | "=>" | "submatch-named" => Self::group,
            "branch-reset" => Self::branch_reset,
            "dsm" => Self::among_unused_groups,
            "w/case" | "w/nocase" | "w/ascii" | "w/unicode" => Self::scope,
            "~" | "-" | "&" | "/" | "property" => Self::algebra,
            "look-ahead" | "look-behind" | "neg-look-ahead" | "neg-look-behind" => Self::look,
            "atomic" => |this, _, operands, _| {
                this.tree.takes_first = true;
                this.body(operands).map(Node::Atomic)
            },
            _ => Self::rare_form,
        }
    }

    fn scope(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        let outer = (self.ignores_case, self.unicode);
        match head {
            "w/unicode" if self.options.bytes => return fail(span, UNICODE_BYTES),
            "w/unicode" | "w/ascii" => self.unicode = head == "w/unicode",
            _ => self.ignores_case = head == "w/nocase",
        }
        let body = self.joined(operands, Node::sequence);
        (self.ignores_case, self.unicode) = outer;
        body
    }

    fn rare_form(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        self.tree.takes_first |= head != "posix-string";
        match (head, operands) {
            ("posix-string", [Datum { kind: Kind::Text(source), span }]) => {
                self.embedded(source, *span)
            }
            ("posix-string", _) => fail(span, "`posix-string` takes one string"),
            ("backref" | "backref-ci", [group]) => {
                let folding = (self.ignores_case || head == "backref-ci").then(|| self.folding());
                let groups = self.groups(group)?.into_iter().rev();
                Ok(Node::choice(groups.map(|group| Node::Same { group, folding }).collect()))
            }
            ("backref" | "backref-ci", _) => fail(span, "`backref` takes one name or number"),
            ("if", [test, yes, no @ ..]) if no.len() <= 1 => {
                let test = match &test.kind {
                    Kind::Number(_) | Kind::Symbol(_) => Test::Groups(self.groups(test)?),
                    _ => Test::Ahead(Box::new(self.node(test)?)),
                };
                Ok(Node::If { test, branches: Box::new([self.node(yes)?, *self.body(no)?]) })
            }
            ("if", _) => fail(span, "`if` takes a test and one or two SREs"),
            (BALANCED, [open, close]) => {
                let ends = [self.node(open)?, self.node(close)?];
                if ends.iter().any(Node::is_nullable) {
                    return fail(span, "each end of a balanced pair must take a character");
                } else if ends.iter().any(|end| end.any(&|node| matches!(node, Node::Balanced(_))))
                {
                    return fail(span, "an end of a balanced pair cannot hold another pair");
                }
                Ok(Node::Balanced(Box::new(ends)))
            }
            _ => unknown(span, "operator", head, FORMS.split(' ')),
        }
    }

    fn look(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        self.tree.takes_first = true;
        let first_inside = self.last_group as u32 + 1;
        let (body, behind) = (self.body(operands)?, head.ends_with("behind"));
        let inside = first_inside..=self.last_group as u32;
        let refers_inside = |node: &Node| match node {
            Node::Same { group, .. } => inside.contains(group),
            Node::If { test: Test::Groups(groups), .. } => {
                groups.iter().any(|group| inside.contains(group))
            }
            _ => false,
        };
        if behind && body.fixed_length().is_none() && body.any(&refers_inside) {
            return fail(span, "a lookbehind whose length varies cannot refer to its own groups");
        }
        Ok(Node::Look { body, behind, negated: head.starts_with("neg") })
    }

    /// Gives the next group its number. In a branch reset, an earlier branch may have had that too.
    fn open_group(&mut self, name: &str, span: Span) -> Result<u32> {
        self.last_group += 1;
        match self.tree.names.get_mut(self.last_group - 1) {
            None => self.tree.names.push(name.into()),
            Some(known) if known.is_empty() => *known = name.into(),
            Some(known) if name.is_empty() || known == name => {}
            Some(known) => {
                let number = self.last_group;
                return fail(
                    span,
                    format!("group {number} is named `{known}` in an earlier branch"),
                );
            }
        }
        Ok(self.last_group as u32)
    }

    fn group(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        let (name, rest) = match operands {
            _ if matches!(head, "$" | "submatch") => ("", operands),
            [Datum { kind: Kind::Symbol(name), .. }, rest @ ..] => (name.as_str(), rest),
            _ => return fail(span, "expected the name of the group, which is not a number"),
        };
        Ok(Node::Group(self.open_group(name, span)?, self.body(rest)?))
    }

    /// A choice whose alternatives each number their groups from the same start.
    fn branch_reset(&mut self, _: &str, operands: &[Datum], _: Span) -> Result<Node> {
        let (start, mut last, mut nodes) = (self.last_group, self.last_group, Vec::new());
        for operand in operands {
            self.last_group = start;
            nodes.push(self.node(operand)?);
            last = last.max(self.last_group);
        }
        self.last_group = last;
        Ok(Node::choice(nodes))
    }

    /// `(dsm before after …)`: a sequence, with so many groups on each side that never match.
    fn among_unused_groups(&mut self, _: &str, operands: &[Datum], span: Span) -> Result<Node> {
        let (before, after) = (count(operands, 0, "dsm", span)?, count(operands, 1, "dsm", span)?);
        let before = self.unused_groups(before, span)?;
        let body = *self.body(&operands[2..])?;
        Ok(Node::sequence(vec![before, body, self.unused_groups(after, span)?]))
    }

    fn unused_groups(&mut self, count: u32, span: Span) -> Result<Node> {
        self.size += count as usize;
        let unused = |_| {
            let body = Box::new(Node::Group(self.open_group("", span)?, Box::new(Node::EMPTY)));
            Ok(Node::Repeat { body, min: 0, max: Some(0), lazy: false })
        };
        (0..count).map(unused).collect::<Result<_>>().map(Node::Sequence)
    }

    /// The groups that a name or a number refers to.
    fn groups(&mut self, reference: &Datum) -> Result<Vec<u32>> {
        self.has_references = true;
        let Some(known) = &self.known else { return Ok(Vec::new()) };
        match &reference.kind {
            &Kind::Number(number) if (1..=known.len()).contains(&(number as usize)) => {
                Ok(vec![number])
            }
            Kind::Number(number) => {
                fail(reference.span, format!("there is no group {number} to refer to"))
            }
            Kind::Symbol(name) if known.contains(name) => {
                self.size += known.len() / 16;
                Ok((1..).zip(known).filter(|group| group.1 == name).map(|group| group.0).collect())
            }
            // -1 is the last group to have opened, and +1 the next.
            Kind::Symbol(name) if name.parse::<i32>().is_ok() => {
                let offset: i32 = name.parse().unwrap_or(0);
                let number = self.last_group as i64 + i64::from(offset) + i64::from(offset < 0);
                if offset == 0 || !(1..=known.len() as i64).contains(&number) {
                    return fail(reference.span, format!("there is no group {name} to refer to"));
                }
                Ok(vec![number as u32])
            }
            Kind::Symbol(name) => {
                unknown(reference.span, "group", name, known.iter().map(String::as_str))
            }
            _ => fail(reference.span, "expected the name or number of a group"),
        }
    }

    fn repeat(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        let (min, max, counts) = bounds(head, operands, span)?;
        let lazy = head.len() > 1 && head.ends_with('?');
        self.tree.takes_first |= lazy;
        Ok(Node::Repeat { body: self.body(&operands[counts..])?, min, max, lazy })
    }

    fn algebra(&mut self, head: &str, operands: &[Datum], span: Span) -> Result<Node> {
        let bytes = self.options.bytes;
        match (head, operands) {
            ("/", _) => {
                let codes = self.codes(operands)?;
                let (pairs, odd) = codes.as_chunks();
                if !odd.is_empty() {
                    return fail(span, "ranges need an even number of characters");
                } else if pairs.iter().any(|[first, last]| first > last) {
                    return fail(span, "this range ends before it starts");
                }
                return Ok(self.set(CharSet::new(pairs.iter().map(|&[first, last]| (first, last)))));
            }
            ("property", _) if bytes => {
                return fail(span, "a byte pattern has no Unicode properties");
            }
            ("property", [Datum { kind: Kind::Text(name), .. }]) => {
                self.size += TABLE_SIZE;
                // PCRE's name for the letters that have a case.
                let spelt = if name == "L&" { "LC" } else { name };
                return match set::named::property(spelt).filter(|_| !name.contains('}')) {
                    Some(members) => Ok(self.set(members)),
                    None => fail(span, format!("no Unicode property is named `{name}`")),
                };
            }
            ("property", _) => return fail(span, "`property` takes one string"),
            _ => {}
        }
        let mut members = CharSet::any(bytes);
        for (index, operand) in operands.iter().enumerate() {
            // The manual writes `[^aeiou]` as `(~ "aeiou")`.
            let node = match operand.kind {
                Kind::Text(_) => {
                    self.node(&Datum { kind: Kind::List(vec![operand.clone()]), span })?
                }
                _ => self.node(operand)?,
            };
            let Node::Set(set) = node else {
                return fail(operand.span, "expected a set of characters");
            };
            let is_kept = head == "&" || head == "-" && index == 0;
            members = if is_kept { members.intersection(&set) } else { members.minus(&set) };
        }
        Ok(Node::Set(members))
    }
}

/// The count that is operand number `index` of `head`.
fn count(operands: &[Datum], index: usize, head: &str, span: Span) -> Result<u32> {
    match operands.get(index).map(|datum| &datum.kind) {
        Some(&Kind::Number(count)) if count <= limits::REGEX_COUNT => Ok(count),
        Some(Kind::Number(_)) => {
            fail(span, format!("the count is over the limit of {}", limits::REGEX_COUNT))
        }
        _ => fail(span, format!("expected a count after `{head}`")),
    }
}

/// The least and the greatest count of a repeat, and how many of its operands state them.
fn bounds(head: &str, operands: &[Datum], span: Span) -> Result<(u32, Option<u32>, usize)> {
    let count = |index| count(operands, index, head, span);
    Ok(match (head, operands) {
        ("?" | "??", _) => (0, Some(1), 0),
        ("*" | "*?", _) => (0, None, 0),
        ("+" | "+?", _) => (1, None, 0),
        ("=", _) => (count(0)?, Some(count(0)?), 1),
        (">=", _) => (count(0)?, None, 1),
        (_, [_, Datum { kind: Kind::Symbol(name), .. }, ..]) if name == "#f" => {
            (count(0)?, None, 2)
        }
        _ if count(0)? > count(1)? => return fail(span, "the least count is above the greatest"),
        _ => (count(0)?, Some(count(1)?), 2),
    })
}

/// `anchor` in terms of lookarounds for Unicode's letters and digits, if it is about words.
fn word_anchor(anchor: Anchor) -> Option<Node> {
    static WORD: OnceLock<CharSet> = OnceLock::new();
    let letters = || named::set("alnum", false, true).unwrap_or_default();
    let word = WORD.get_or_init(|| letters().union(&CharSet::range(0x5F, 0x5F)));
    let look = |behind, is_word: bool| Node::Look {
        body: Box::new(Node::Set(word.clone())),
        behind,
        negated: !is_word,
    };
    let between = |before, after| Node::Sequence(vec![look(true, before), look(false, after)]);
    Some(match anchor {
        Anchor::WordStart => between(false, true),
        Anchor::WordEnd => between(true, false),
        Anchor::NoBoundary => Node::Choice(vec![between(true, true), between(false, false)]),
        _ => return None,
    })
}
