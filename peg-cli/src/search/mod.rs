//! What `find` and `replace` share: cutting an input into matches and the text between them.
//!
//! The library searches a whole stream, and a user of grep thinks in lines. So CRLF is one line end
//! to a regular expression, and nothing matches on the line after the last.

pub mod diff;
pub mod lines;
mod returns;
mod source;

use crate::grammar::Grammar;
use crate::input::Input;
use crate::input::decoder::Decoder;
use crate::input::encoding::Encoding;
use crate::pattern::{self, Kind, Printable};
use crate::report::{Outcome, Reporter};
use repeg::__private::regex::Anchor;
use repeg::{Feed, Limits, Stream};
use repeg_compiler::ir::regex::Node;
use repeg_compiler::regex;
use repeg_compiler::set::CharSet;
use returns::Returns;
use source::Source;
use std::cell::RefCell;
use std::io::Read;

/// How the inputs of a subcommand are searched.
#[derive(Clone, Copy)]
pub struct Search {
    /// The pattern sees CRLF as LF.
    pub hides_returns: bool,
    /// An empty match counts after a final line end, and in an empty input.
    pub matches_past_lines: bool,
    pub limits: Limits,
    pub reporter: Reporter,
}

/// What is made of each match.
pub enum Making<'t, S: ?Sized> {
    Nothing,
    /// Its values, as JSON.
    Json,
    /// Its replacement by this template.
    Replacement(&'t S),
}

/// Takes the pieces of an input, in order.
pub trait Sink {
    /// Takes decoded `text`, and for a match what was `made` of it. False ends the search.
    fn piece(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool>;

    /// Writes out what it holds, as the next read may take long.
    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Ends a search at its first match.
pub struct UntilMatch;

impl Sink for UntilMatch {
    fn piece(&mut self, _: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        Ok(made.is_none())
    }
}

/// An input that is ready to be searched.
pub struct Opened<'i> {
    input: &'i Input,
    decoder: Decoder<Box<dyn Read>>,
}

impl<'i> Opened<'i> {
    /// Opens `input` for a `P`, unless it is to be passed over.
    pub fn new<P: Printable>(input: &'i Input) -> Outcome<Option<Self>> {
        Ok(input.open(P::Subject::IS_BYTES)?.map(|decoder| Opened { input, decoder }))
    }

    /// Its encoding, and its byte-order mark.
    pub fn encoding(&self) -> (Encoding, &'static [u8]) {
        (self.decoder.encoding, self.decoder.mark)
    }
}

/// What came of searching an input.
pub struct Searched {
    pub matches: u64,
    /// The search stopped short, because the input turned out to be binary.
    pub is_binary: bool,
    /// Where the input was first not text, if anywhere.
    stray: Option<String>,
    has_only_returns: bool,
}

impl Search {
    /// The way to search with `grammar`, which is by lines unless it asks about what they hide.
    pub fn new(grammar: &Grammar, limits: Limits, reporter: Reporter) -> Search {
        let options = grammar.regex.as_ref();
        let tree =
            options.and_then(|options| regex::parse(&grammar.text, grammar.span(), options).ok());
        let has =
            |test: &dyn Fn(&Node) -> bool| tree.as_ref().is_none_or(|tree| tree.root.any(test));
        let names_return = has(&|node| matches!(node, Node::Set(set) if is_about_returns(set)));
        let names_edge = has(&|node| matches!(node, Node::Assert(Anchor::Start | Anchor::End)));
        let hides_returns = !names_return && options.is_some_and(|options| !options.bytes);
        Search { hides_returns, matches_past_lines: names_edge, limits, reporter }
    }

    /// Gives each piece of an input to `sink`.
    pub fn run<P: Printable>(
        &self,
        pattern: &P,
        Opened { input, decoder }: Opened<'_>,
        making: Making<'_, P::Subject>,
        sink: &mut impl Sink,
    ) -> Outcome<Searched> {
        let returns = self.hides_returns.then(Returns::default);
        let pieces = RefCell::new(Pieces {
            sink,
            returns,
            holds_back: !self.matches_past_lines,
            held: None,
            is_at_line_start: true,
            matches: 0,
        });
        let mut source = Source::new(input, decoder, &pieces);
        let stream = pattern.stream_reader(&mut source).limits(self.limits);
        let result = cut(stream, making, input, |text, made| pieces.borrow_mut().take(text, made));
        let (is_binary, stray) = source.finish()?;
        result.or_else(|trouble| if is_binary { Ok(()) } else { Err(trouble) })?;
        let Pieces { matches, returns, .. } = pieces.into_inner();
        let has_only_returns = returns.is_some_and(|returns| returns.has_only_returns());
        Ok(Searched { matches, is_binary, stray, has_only_returns })
    }

    /// Says what a reader of the results must know: that a search may have missed something.
    pub fn warn(&self, searched: &Searched, input: &Input) {
        let (problem, note) = match &searched.stray {
            _ if searched.is_binary && searched.matches == 0 => return,
            _ if searched.is_binary => {
                ("passed over at a NUL, after a match", "`--text` reads binary files")
            }
            Some(stray) => (
                stray.as_str(),
                "such bytes are kept, and each matches as an unknown character; `--bytes` matches their values",
            ),
            None if searched.has_only_returns => {
                ("it has CR and no LF, so it is one line", "a line ends with LF or CRLF")
            }
            None => return,
        };
        self.reporter.say(&format!("warning: {}: {problem}\nnote: {note}", input.name));
    }
}

/// Whether `set` was written with CR in mind, as `\r` and `[\r\n]` are, and `.` and `\s` are not.
fn is_about_returns(set: &CharSet) -> bool {
    let has = |unit: char| set.covers(unit.into(), unit.into());
    has('\r') && if has('\n') { set.len() == 2 } else { !has(char::MAX) }
}

/// Gives `take` each piece of `stream`, until it returns false.
fn cut<P: Printable>(
    mut stream: Stream<'_, P, impl Feed>,
    making: Making<'_, P::Subject>,
    input: &Input,
    mut take: impl FnMut(&[u8], Option<&[u8]>) -> Outcome<bool>,
) -> Outcome<()> {
    let trouble = |error| pattern::stream_trouble(&error, &input.name);
    match making {
        Making::Nothing => {
            while let Some(piece) = stream.next_piece().map_err(trouble)?
                && take(piece.text().bytes(), piece.is_match().then_some(b""))?
            {}
        }
        Making::Json => loop {
            if let Some(unmatched) = stream.next_unmatched().map_err(trouble)? {
                take(unmatched.text().bytes(), None)?;
                continue;
            }
            let Some((found, output)) = stream.next_captures().map_err(trouble)? else { break };
            let values = P::json(&output).map_err(|cause| format!("{}: {cause}", input.name))?;
            if !take(found.text().bytes(), Some(values.as_bytes()))? {
                break;
            }
        },
        Making::Replacement(template) => {
            let mut outcome = Ok(true);
            let visit = |text: &[u8], made: Option<&[u8]>| {
                outcome = take(text, made);
                matches!(outcome, Ok(true))
            };
            stream.replace_each(template, visit).map_err(trouble)?;
            outcome?;
        }
    }
    Ok(())
}

/// Stands between a stream and a sink.
struct Pieces<'s, K> {
    sink: &'s mut K,
    returns: Option<Returns>,
    /// An empty match at the start of a line waits until there proves to be a line.
    holds_back: bool,
    /// What was made of such a match.
    held: Option<Vec<u8>>,
    is_at_line_start: bool,
    matches: u64,
}

impl<K: Sink> Pieces<'_, K> {
    fn take(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        match (text.last(), made) {
            (None, None) => return Ok(true),
            (None, Some(made)) if self.holds_back && self.is_at_line_start => {
                self.held = Some(made.into());
                return Ok(true);
            }
            (last, _) => self.is_at_line_start = last == Some(&b'\n'),
        }
        if let Some(held) = self.held.take()
            && !self.give(b"", Some(&held))?
        {
            return Ok(false);
        }
        self.give(text, made)
    }

    fn give(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        self.matches += u64::from(made.is_some());
        let Some(returns) = &mut self.returns else { return self.sink.piece(text, made) };
        let (text, made) = returns.restore(text, made);
        self.sink.piece(&text, made.as_deref())
    }
}
