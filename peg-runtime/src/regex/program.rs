//! The format of the backtracker's programs. Generated files hold them, so nothing here changes
//! its meaning.

use crate::scan::ByteSet;

/// Stands for no guard, or no bit of the memo.
pub const NONE: u32 = u32::MAX;

/// The most sets that a program may [`Op::Peek`] at, if the lazy automaton is to run it.
pub const MOST_PEEKED: usize = 30;

/// An instruction. Its operands are addresses, indices of [`Set`]s, groups and bits of the memo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// The pattern has matched.
    Accept,
    /// Backtracks.
    Fail,
    /// Takes a member of the set.
    One(u32),
    /// Takes a member of the set, leftwards.
    OneBack(u32),
    /// Moves left by so many characters.
    Back(u32),
    /// `(set, guard, bit)`: takes a run of the set's bytes, and gives them back one character at a
    /// time. The guard is that of the next instruction.
    Run(u32, u32, u32),
    /// Goes to the address.
    Jump(u32),
    /// `(first, its guard, second, its guard)`: tries one address and then the other.
    Split(u32, u32, u32, u32),
    /// Paths join here. Fails if this state has been tried before.
    Join(u32),
    /// As `Join`, where a state counts as tried only once it has failed.
    JoinLate(u32),
    /// As `Join`, keeping the best sum of groups that the state leads to.
    JoinScored(u32),
    /// Tests the place.
    Assert(Anchor),
    /// A group starts.
    Open(u32),
    /// A group ends.
    Close(u32),
    /// `(group, ignores case, leftwards)`: takes the group's text. Since format 2, only a byte
    /// pattern ignores case with this.
    Same(u32, bool, bool),
    /// `(group, address)`: goes to the address if the group has matched.
    IfSet(u32, u32),
    /// Starts an iteration that may consume nothing.
    Enter,
    /// Ends that iteration, and leaves the loop for the address if it consumed nothing.
    Leave(u32),
    /// Starts a part that is matched on its own. If it fails, matching goes on at the address.
    /// If `true`, errors say nothing of what it expects.
    Barrier(u32, bool),
    /// Ends that part and drops its choices. If `true`, also returns to where it started.
    Cut(bool),
    /// Backtracking to here fails the innermost barrier, or else the attempt.
    Commit,
    /// Counts an opening bracket.
    Deeper,
    /// Counts a closing bracket, and goes to the address while some are open.
    Shallower(u32),
    /// `(group, start, end, leftwards)`: takes the group's text in any case. Those of the program's
    /// ranges are sorted pairs, each of a character and the least of its cases.
    SameFolded(u32, u32, u32, bool),
    /// `(set, behind, wanted)`: tests whether the next character, or the last, is in the set.
    Peek(u32, bool, bool),
}

/// A test of the bytes on both sides of a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchor {
    /// `bos`.
    Start,
    /// `eos`.
    End,
    /// `bol`.
    LineStart,
    /// `eol`.
    LineEnd,
    /// `bow`.
    WordStart,
    /// `eow`.
    WordEnd,
    /// `\b`.
    Boundary,
    /// `nwb`.
    NoBoundary,
}

/// What lies on one side of a place, as far as an [`Anchor`] can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// Any other byte.
    Other,
    /// An ASCII letter or digit, or `_`.
    Word,
    /// A line feed.
    Newline,
    /// The start or the end of the subject.
    Edge,
}

impl Side {
    /// Every side, in order.
    pub const ALL: [Side; 4] = [Side::Other, Side::Word, Side::Newline, Side::Edge];

    /// The side that `byte` makes.
    #[inline]
    pub fn of(byte: Option<&u8>) -> Side {
        static SIDES: [Side; 256] = {
            let (mut sides, mut byte) = ([Side::Other; 256], 0_u8);
            while byte < 128 {
                if byte.is_ascii_alphanumeric() || byte == b'_' {
                    sides[byte as usize] = Side::Word;
                }
                byte += 1;
            }
            sides[b'\n' as usize] = Side::Newline;
            sides
        };
        byte.map_or(Side::Edge, |&byte| SIDES[usize::from(byte)])
    }
}

impl Anchor {
    /// Whether the anchor holds between these sides.
    pub fn holds(self, before: Side, after: Side) -> bool {
        let words = (before == Side::Word, after == Side::Word);
        match self {
            Anchor::Start => before == Side::Edge,
            Anchor::End => after == Side::Edge,
            Anchor::LineStart => matches!(before, Side::Edge | Side::Newline),
            Anchor::LineEnd => matches!(after, Side::Edge | Side::Newline),
            Anchor::WordStart => words == (false, true),
            Anchor::WordEnd => words == (true, false),
            Anchor::Boundary => words.0 != words.1,
            Anchor::NoBoundary => words.0 == words.1,
        }
    }

    /// What an error says was expected.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Anchor::Start => "the start of input",
            Anchor::End => crate::state::explain::END_OF_INPUT,
            Anchor::LineStart => "the start of a line",
            Anchor::LineEnd => "the end of a line",
            Anchor::WordStart => "the start of a word",
            Anchor::WordEnd => "the end of a word",
            Anchor::Boundary => "a word boundary",
            Anchor::NoBoundary => "no word boundary",
        }
    }
}

/// A class. As a *guard*, it is all that the code at some address can start with.
#[derive(Clone, Debug)]
pub struct Set {
    /// The bytes that a member can start with.
    pub bytes: ByteSet,
    /// Where its ranges lie in the program's, if the first byte does not decide.
    pub ranges: (u32, u32),
    /// Where its description, one item a line, lies in the program's text.
    pub text: (u32, u32),
    /// As a guard: the code can also accept without consuming.
    pub accepts: bool,
}

impl Set {
    /// The set with these fields.
    pub const fn new(bytes: &ByteSet, ranges: (u32, u32), text: (u32, u32), accepts: bool) -> Set {
        Set { bytes: *bytes, ranges, text, accepts }
    }
}

/// Which of the matches at one start is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The one that Perl finds first.
    First,
    /// The longest, and of those the first.
    Longest,
    /// The one with the greatest sum of the lengths of its groups, and of those the first.
    Heaviest,
}

/// A program for the backtracker.
#[derive(Clone, Copy, Debug)]
pub struct Code<'p> {
    /// The instructions; matching starts at the first.
    pub ops: &'p [Op],
    /// The classes and guards.
    pub sets: &'p [Set],
    /// The ranges of the classes.
    pub ranges: &'p [(u32, u32)],
    /// Their descriptions.
    pub text: &'p str,
    /// The number of groups, without group 0.
    pub groups: usize,
    /// How many bits of the memo the instructions use at each position.
    pub bits: usize,
    /// The groups that conditionals test. The memo tells apart which of them have matched.
    pub tested: &'p [u32],
    /// The memo cannot bound the time, so a budget does.
    pub is_budgeted: bool,
    /// Which match is taken.
    pub rule: Rule,
}

impl<'p> Code<'p> {
    /// The program with these fields, and nothing for the memo.
    pub const fn new(
        ops: &'p [Op],
        sets: &'p [Set],
        ranges: &'p [(u32, u32)],
        text: &'p str,
        groups: usize,
        rule: Rule,
    ) -> Self {
        Code { ops, sets, ranges, text, groups, bits: 0, tested: &[], is_budgeted: false, rule }
    }

    /// Sets what the memo needs, and whether a budget must help it.
    pub const fn with_memo(self, bits: usize, tested: &'p [u32], is_budgeted: bool) -> Self {
        Code { bits, tested, is_budgeted, ..self }
    }
}
