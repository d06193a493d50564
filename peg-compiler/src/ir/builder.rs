//! Builders: the code that reads a typed grammar's log back, and makes the user's values of it.
//!
//! A builder is a block of steps. A step takes locals, gives new ones, and may hold blocks of its
//! own. It moves its inputs, so each value is used once, and a pass can follow who owns it.

use super::shape::Shape;
use crate::code::{Code, Type, Variant};
use crate::diagnostic::Span;
use crate::graph::Graph;
use repeg_runtime::__private::Binary;

/// A variable of a builder. Its number is unique in the grammar.
#[derive(Clone, Debug)]
pub struct Local {
    /// Tells it from the others.
    pub number: usize,
    /// What it holds.
    pub shape: Shape,
    /// The pattern that yields it.
    pub span: Span,
}

impl PartialEq for Local {
    fn eq(&self, other: &Local) -> bool {
        self.number == other.number
    }
}

/// Steps, and the values that they leave.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// What the step around the block gives it.
    pub parameters: Vec<Local>,
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// The values: one as itself, and any other number as a tuple.
    pub results: Vec<Local>,
}

/// One thing that a builder does.
#[derive(Clone, Debug)]
pub struct Step {
    /// What it does.
    pub operation: Operation,
    /// The values that it takes.
    pub inputs: Vec<Local>,
    /// The values that it gives. Several are the parts of a tuple.
    pub outputs: Vec<Local>,
    /// The blocks that it runs.
    pub blocks: Vec<Block>,
    /// Where rustc's errors about it point.
    pub span: Span,
    /// The values to discard if it fails.
    pub abandons: Vec<Local>,
}

/// What can be read from the log.
#[derive(Clone, Debug)]
pub enum Read {
    /// The next entry: a position, or the count of a loop.
    Payload,
    /// Whatever a pattern with no values has logged.
    Pass,
    /// The text between an open and its close.
    Text,
    /// The text from the input, a position, up to the next entry.
    TextFrom,
    /// `%<…>`.
    Binary(Binary),
    /// The same, as all that the running group has matched.
    GuardedBinary(Binary),
    /// `{}`.
    Position,
    /// The position of the next entry, which stays unread.
    NextPosition,
    /// The position of the entry that has just been read.
    LastPosition,
    /// The text between the inputs, two positions. It reads no entry, nor do the next two.
    Between,
    /// The span between the inputs.
    Span,
    /// The offset in a stream of the input, a position.
    Offset,
    /// `{~ p ~}`.
    Substitution,
    /// A template or `$name`.
    String,
    /// `$1`.
    Value,
    /// The output of another pattern.
    Embedded(Code),
    /// The value that a guard yielded.
    Yielded(Type),
    /// The text of the running guard's pattern.
    Guarded,
    /// The cursor of the running guard.
    Cursor,
}

/// The power that an alternative has over its operands. One that has neither is an operand itself.
#[derive(Clone, Copy, Debug)]
pub struct Powers {
    /// Over the one on its left.
    pub left: Option<u32>,
    /// Over the one on its right.
    pub right: Option<u32>,
    /// A note says that it matched. The only operand of a row may do without.
    pub is_noted: bool,
}

/// What a step does. A local inside an operation is borrowed.
#[derive(Clone, Debug)]
pub enum Operation {
    /// Reads the log.
    Read(Read),

    /// Gives its inputs, or takes one tuple apart.
    Move,
    /// Gives its input, with this type.
    Declare(Type),
    /// Converts text.
    Convert,
    /// Converts text that may have been built.
    ConvertBuilt,
    /// Converts a binary number to this type, or to whatever is wanted.
    Widen(Option<Binary>),
    /// Makes a `Cow` of text.
    Borrow,
    /// Converts each item of a list, by its block.
    ConvertList,
    /// `Some` of its inputs.
    Some,
    /// `None`.
    None,
    /// The value in an `Option`. The parse fails if there is none.
    Present,
    /// A `Spanned` of a value and a span.
    Spanned,
    /// The value and the span of a `Spanned`.
    Unspanned,
    /// Gives references to the fields of the token at its input.
    Fields(Variant),
    /// The struct of this type, with an input for each of these fields.
    Struct(Type, Vec<(String, Span)>),

    /// Calls the builder with this index.
    Call(usize),
    /// Calls it, and returns its result from this one. Only the last pass makes these.
    Return(usize),
    /// Calls the user's function.
    Apply(Code),
    /// Calls the user's function that may fail. The first input is where its pattern starts, or a
    /// tuple of that and where it ends.
    TryApply(Code),
    /// Evaluates the user's expression.
    Constant(Code),

    /// Runs the block of the alternative that matched.
    Choose,
    /// Runs its first block if the input is `None`, and otherwise its second, on the value.
    Unwrap,
    /// Runs its block as often as this count says.
    Repeat(Local),
    /// Makes an iterator of a list.
    Iterate,
    /// Runs its block on each item of this iterator.
    Each(Local),
    /// An empty stack of operators.
    Waiting,
    /// Builds an expression of these alternatives, with its input as the stack. Each has a block,
    /// which takes its left operand. One with a right operand has a second block, which takes the
    /// results of the first and that operand.
    Operators(Vec<Powers>),
    /// Gives its output, which exists already, the result of its block.
    Update,
    /// Runs its block in a function of its own, and one level deeper if the flag is set.
    Apart(bool),

    /// An empty list, with room for as many items as this count says.
    List(Option<Local>),
    /// Makes room in a list for this many items, and as many more as this count says.
    Reserve(Local, usize, Option<Local>),
    /// Adds its inputs to this list as one item.
    Push(Local),
    /// Takes the last item of this list, or `None`.
    Pop(Local),
    /// Takes the first item of this list, which has one.
    Shift(Local),
    /// Sets this field to its inputs, or adds them to it. Gives the value that it had.
    Set(Local),

    /// Runs its block, which builds items of a list. Under recovery a failure only passes over the
    /// entries that the layout at this address describes.
    Item(u32),
    /// The number of items that could not be built so far.
    Unbuilt,
    /// Fails if there have been more than this number.
    AllBuilt(Local),

    /// Lends this cursor.
    Lend(Local),
    /// Records the decision of a guard with this cursor, and the value of this type that it yields.
    Decide(Local, Option<Type>),
    /// Gives its input to the text around it.
    Piece,
    /// Gives its input to the loop after the running group, as its count.
    Count,
    /// Gives a back reference the result of its block, if that can be text.
    Referent,

    /// The number of links that have been counted so far.
    Links,
    /// Counts a link of the chain in the second local, which started at the number in the first.
    Link(Local, Local),
    /// Drops its input, unless that could overflow the stack.
    Discard,
}

/// The code that builds one rule's values, or does the work of one site.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// The rule's name, or the kind of site.
    pub name: String,
    /// The type that it returns, if the rule declares one.
    pub declared: Option<Type>,
    /// What it does.
    pub body: Block,
    /// It can call itself, so its frame should be small.
    pub recurses: bool,
    /// It counts the depth of recursion.
    pub counts_depth: bool,
    /// It is best copied into its callers.
    pub is_inlined: bool,
}

/// The builders of a typed grammar.
#[derive(Clone, Debug, Default)]
pub struct Builders {
    /// All of them.
    pub list: Vec<Builder>,
    /// For each entry point, its builder and the shape of its output.
    pub entries: Vec<(usize, Shape)>,
    /// How many locals they have.
    pub locals: usize,
    /// The words of the layouts of items.
    pub layouts: Vec<u32>,
}

impl Step {
    /// A step with no outputs and no blocks.
    pub fn new(operation: Operation, inputs: Vec<Local>, span: Span) -> Step {
        Step {
            operation,
            inputs,
            outputs: Vec::new(),
            blocks: Vec::new(),
            span,
            abandons: Vec::new(),
        }
    }

    /// Whether the step itself can end the parse with an error.
    pub fn may_fail(&self) -> bool {
        use Operation::{
            Apart, Call, Convert, ConvertBuilt, ConvertList, Present, Referent, TryApply,
        };
        use Read::{Embedded, String, Substitution, Value, Yielded};
        matches!(
            self.operation,
            Operation::Read(Substitution | String | Value | Embedded(_) | Yielded(_))
                | Convert
                | ConvertBuilt
                | ConvertList
                | Present
                | Call(_)
                | TryApply(_)
                | Apart(_)
                | Referent
                | Operation::Item(_)
                | Operation::AllBuilt(_)
        )
    }

    /// Whether the step itself names `local`.
    pub fn mentions(&self, local: &Local) -> bool {
        use Operation::{Each, List, Pop, Push, Repeat, Reserve, Set, Shift};
        let borrows = match &self.operation {
            Reserve(list, _, count) => list == local || count.as_ref() == Some(local),
            Each(own) | List(Some(own)) | Pop(own) | Push(own) | Repeat(own) | Set(own)
            | Shift(own) => own == local,
            _ => false,
        };
        let results = self.blocks.iter().flat_map(|block| &block.results);
        borrows || self.inputs.iter().chain(&self.outputs).chain(results).any(|own| own == local)
    }

    /// Whether an error in its blocks returns to the step.
    pub fn encloses(&self) -> bool {
        use Operation::{Apart, ConvertList, Item, Referent};
        matches!(self.operation, Apart(_) | ConvertList | Item(_) | Referent)
    }

    /// Calls `visit` on this step and on every one inside it, outermost first.
    pub fn visit<'s>(&'s self, visit: &mut dyn FnMut(&'s Step)) {
        visit(self);
        self.blocks.iter().for_each(|block| block.visit(visit));
    }

    /// Whether `test` holds for this step, or for any inside it.
    pub fn any(&self, test: &dyn Fn(&Step) -> bool) -> bool {
        test(self) || self.blocks.iter().any(|block| block.any(test))
    }
}

impl Block {
    /// Steps that leave these values.
    pub fn new(steps: Vec<Step>, results: Vec<Local>) -> Block {
        Block { parameters: Vec::new(), steps, results }
    }

    /// Calls `visit` on every step, however deep.
    pub fn visit<'s>(&'s self, visit: &mut dyn FnMut(&'s Step)) {
        self.steps.iter().for_each(|step| step.visit(visit));
    }

    /// Whether `test` holds for any step, however deep.
    pub fn any(&self, test: &dyn Fn(&Step) -> bool) -> bool {
        self.steps.iter().any(|step| step.any(test))
    }

    /// The builders that it calls, once for each call.
    pub fn calls(&self) -> Vec<usize> {
        let mut calls = Vec::new();
        self.visit(&mut |step| {
            if let Operation::Call(builder) | Operation::Return(builder) = step.operation {
                calls.push(builder);
            }
        });
        calls
    }
}

/// Replaces each of `steps`, innermost first, by what `replace` adds to the list that it is given.
pub fn rewrite(steps: &mut Vec<Step>, replace: &mut dyn FnMut(Step, &mut Vec<Step>)) {
    for mut step in std::mem::take(steps) {
        step.blocks.iter_mut().for_each(|block| rewrite(&mut block.steps, replace));
        replace(step, steps);
    }
}

impl Builders {
    /// A new local.
    pub fn local(&mut self, shape: Shape, span: Span) -> Local {
        self.locals += 1;
        Local { number: self.locals, shape, span }
    }

    /// Which builders call which.
    pub fn graph(&self) -> Graph {
        Graph::new(self.list.iter().map(|builder| builder.body.calls()).collect())
    }
}
