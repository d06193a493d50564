//! The oracle: a recursive interpreter of the random grammars' own tree. It tries everything, keeps
//! nothing, and shares no code with the compiler or the runtime.

mod functions;
mod matching;
mod precedence;
mod rules;
mod text;
mod trail;
mod tree;
mod typed;
mod untyped;
mod value;

use crate::answer::{Answer, Method};
use crate::grammar::{Binary, Capture, Expr, Grammar};
use matching::Interpreter;
use std::collections::BTreeSet;
use value::{Value, show};

/// The most steps for a search, and for one match: enough for the engines to start memoising.
const SEARCH_FUEL: usize = 20_000;
const MATCH_FUEL: usize = 100_000;

/// Why the oracle has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    /// The subject is too much for an interpreter like this one.
    Exhausted,
    /// The manuals do not say: a `>>` has no previous value inside the capture around it; a label
    /// is raised inside an operator that may be chained; a predicate chains one; a capture around an
    /// operand holds a group that is referred back to; or a counted loop repeats an empty node.
    Unspecified,
}

macro_rules! forms {
    ($($(#[$doc:meta])* $form:ident,)*) => {
        /// Something from `docs/languages.md` that a match can use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Form { $($(#[$doc])* $form,)* }

        impl Form {
            /// Every form.
            pub const ALL: &[Form] = &[$(Form::$form),*];
        }
    };
}

forms! {
    /// Text is skipped.
    Skipped,
    /// A `#[token]` rule is called from outside a token.
    Token,
    /// A `#[spaced]` rule is called from inside one.
    SpacedInToken,
    /// An infix operator of a `#[left]` level.
    LeftInfix,
    /// An infix operator of a `#[right]` level.
    RightInfix,
    /// An infix operator of a `#[none]` level.
    LoneInfix,
    /// Two of those, which is an error.
    Chained,
    /// A prefix operator.
    Prefix,
    /// A postfix operator.
    Postfix,
    /// An infix operator with a whole expression inside it.
    Ternary,
    /// An operator gives way to one with a longer literal.
    LongerOperator,
    /// A label recovers in place of a right operand.
    RecoveredOperand,
    /// A left-recursive rule that is a loop takes a suffix.
    Suffix,
    /// Any other left-recursive rule grows.
    Growth,
    /// `{@ p @}`.
    Span,
    /// A `#[spanned]` rule.
    SpannedRule,
    /// A `#[node]` rule makes a node.
    MarkedNode,
}

/// Why there is no match, or no output.
enum Stop {
    Fail,
    /// An error, as an [`Answer`] shows it.
    Error(String),
    Skip(Skip),
}

/// The error of a capture that has no meaning on this match.
fn meaningless() -> Stop {
    Stop::Error("Capture".into())
}

/// A match of a pattern. An untyped grammar has one for each capture; a typed grammar, whose
/// values depend on its choices and loops, for each pattern.
#[derive(Clone)]
struct Node<'g> {
    expr: &'g Expr,
    start: usize,
    end: usize,
    /// For a back capture, the group that it refers to, if there is one.
    children: Vec<Node<'g>>,
    /// What a guard yielded.
    returned: Vec<Value>,
}

impl<'g> Node<'g> {
    fn capture(&self) -> Option<&'g Capture> {
        if let Expr::Capture(kind, _) = self.expr { Some(kind) } else { None }
    }

    fn size(&self) -> usize {
        1 + self.children.iter().map(Node::size).sum::<usize>()
    }
}

/// The building of values from nodes.
struct Evaluation<'e> {
    grammar: &'e Grammar,
    subject: &'e [u8],
    /// The calls of a typed grammar's actions.
    actions: &'e mut String,
}

impl Evaluation<'_> {
    fn text(&self, node: &Node<'_>) -> Value {
        Value::Text(self.subject[node.start..node.end].into())
    }

    fn binary(&self, binary: Binary, node: &Node<'_>) -> Value {
        let mut bytes = self.subject[node.start..node.end].to_vec();
        if binary.is_little {
            bytes.reverse();
        }
        let sign = -i128::from(binary.is_signed && bytes[0] >= 0x80);
        match bytes.iter().fold(sign, |number, &byte| number * 256 + i128::from(byte)) {
            number @ 0.. => Value::Number(number as u64),
            number => Value::Negative(number as i64),
        }
    }
}

/// What an engine must answer.
pub struct Expected {
    /// The answer, without the errors in full. Of a recovering parse that gives no output, it
    /// has only that fact.
    pub answer: Answer,
    /// How deep the calls of rules nested.
    pub depth: usize,
    /// How many patterns were tried.
    pub steps: usize,
    /// An output was built.
    pub has_output: bool,
    /// The places of errors are not known.
    pub is_vague: bool,
    /// The texts that an error may say were refused.
    pub refusals: Vec<std::ops::Range<usize>>,
    /// What the match used.
    pub forms: BTreeSet<Form>,
}

/// The right answer, unless there is a reason to skip the question.
pub fn expect(grammar: &Grammar, method: Method, subject: &[u8]) -> Result<Expected, Skip> {
    let recovers = method.recovers();
    let is_search = matches!(method, Method::Find | Method::Captures | Method::Chunks(_));
    let (start, fuel) =
        (Expr::Call(grammar.start), if is_search { SEARCH_FUEL } else { MATCH_FUEL });
    let mut interpreter = Interpreter::new(grammar, subject, method, fuel);
    let mut results = Vec::new();
    let outcome = answer(&mut interpreter, &start, method, &mut results);
    let has_output = !results.is_empty() && matches!(method, Method::Prefix | Method::Captures);
    let mut progress = interpreter.progress;
    if matches!(&outcome, Err(Stop::Error(error)) if error == "Conversion") {
        progress.actions.clear();
    }
    let mut forms = progress.met;
    if outcome.is_ok() {
        forms.extend(interpreter.trail.forms);
    }
    match outcome {
        Ok(()) => {}
        Err(Stop::Skip(reason)) => return Err(reason),
        Err(_) if recovers => results.push("no output".into()),
        Err(Stop::Fail) => {
            results.push(format!(
                "NoMatch at {} {:?}",
                progress.farthest,
                Vec::from_iter(progress.names)
            ));
        }
        Err(Stop::Error(error)) => results.push(error),
    }
    let answer =
        Answer { results, calls: progress.calls, actions: progress.actions, errors: Vec::new() };
    let (depth, steps, refusals) = (progress.deepest, progress.steps, progress.refusals);
    let is_vague = progress.is_vague || recovers && !refusals.is_empty();
    Ok(Expected { answer, depth, steps, has_output, is_vague, refusals, forms })
}

fn answer<'g>(
    interpreter: &mut Interpreter<'g>,
    start: &'g Expr,
    method: Method,
    results: &mut Vec<String>,
) -> Result<(), Stop> {
    let length = interpreter.subject.len();
    match method {
        Method::Length => {
            results.push(format!("{:?}", interpreter.attempt(start, 0)?));
        }
        Method::Prefix | Method::Partial => {
            let end = interpreter.expr(start, 0)?;
            results.push(format!("{end} {}", show(&interpreter.output()?)));
        }
        Method::Parse | Method::Recover | Method::Tree | Method::RecoverTree => {
            let end = interpreter.expr(start, 0)?;
            let end = interpreter.skip(end)?;
            if end < length {
                return interpreter.fail(end);
            }
            results.push(if interpreter.makes_tree {
                interpreter.tree()
            } else {
                show(&interpreter.output()?)
            });
            let mut recoveries = interpreter.trail.recoveries.clone();
            recoveries.sort_by_key(|error| error.0);
            recoveries.dedup_by_key(|error| error.0);
            results.extend(recoveries.into_iter().map(|error| error.1));
        }
        Method::Find | Method::Captures | Method::Chunks(_) => {
            let (mut at, mut last_end) = (0, None);
            while at <= length {
                interpreter.trail = trail::Trail::default();
                let found = if interpreter.is_boundary(at) {
                    at = interpreter.skip(at)?;
                    interpreter.attempt(start, at)?
                } else {
                    None
                };
                // An empty match is not reported where another has just ended.
                if let Some(end) = found.filter(|_| found != last_end) {
                    results.push(match method {
                        Method::Captures => format!("{at}..{end} {}", show(&interpreter.output()?)),
                        _ => format!("{at}..{end}"),
                    });
                    last_end = found;
                }
                at = found.unwrap_or(0).max(at + 1);
            }
        }
    }
    Ok(())
}
