//! The functions and types that typed grammars name. A name ends with how many values it takes.

use crate::answer::FromBytes;
use crate::definitions::{is_passed, take_ascii};
use crate::notation::{digest, is_refused};
use crate::show::{Show, show_all, show_parts};
use repeg::{Cursor, Spanned, Subject};
use std::cell::RefCell;

thread_local! {
    /// The result of each `join` and `check` on this thread.
    pub(crate) static ACTIONS: RefCell<String> = const { RefCell::new(String::new()) };
}

fn join(values: &[&dyn Show]) -> u64 {
    let sum = digest(&show_all(values));
    ACTIONS.with_borrow_mut(|actions| *actions += &format!("{sum} "));
    sum
}

macro_rules! functions {
    ($($join:ident $check:ident $blend:ident $most:ident $give:ident $skip:ident ($($value:ident)*);)*) => {$(
        /// Makes a digest, and records it.
        pub fn $join($($value: impl Show),*) -> u64 {
            join(&[$(&$value),*])
        }

        /// Makes a digest, records it, and may refuse it.
        pub fn $check($($value: impl Show),*) -> Result<u64, &'static str> {
            Some(join(&[$(&$value),*])).filter(|&sum| !is_refused(sum)).ok_or("refused")
        }

        /// Makes a digest.
        pub fn $blend($($value: impl Show),*) -> u64 {
            digest(&show_all(&[$(&$value),*]))
        }

        /// Fails at every third position.
        pub fn $most<S: Subject + ?Sized>(cursor: &mut Cursor<'_, S>, $($value: impl Show),*) -> bool {
            is_passed(cursor.position(), &show_all(&[$(&$value),*]))
        }

        /// Fails at every third position, and otherwise yields a digest.
        pub fn $give<S: Subject + ?Sized>(cursor: &mut Cursor<'_, S>, $($value: impl Show),*) -> Option<u64> {
            let values = show_all(&[$(&$value),*]);
            is_passed(cursor.position(), &values).then(|| digest(&values))
        }

        /// Takes one ASCII byte, and yields it.
        pub fn $skip<'i, S: Subject + ?Sized>(cursor: &mut Cursor<'i, S>, $($value: impl Show),*) -> Option<&'i S> {
            take_ascii(cursor, &show_all(&[$(&$value),*]))
        }
    )*};
}

functions! {
    join0 check0 blend0 most0 give0 skip0 ();
    join1 check1 blend1 most1 give1 skip1 (a);
    join2 check2 blend2 most2 give2 skip2 (a b);
    join3 check3 blend3 most3 give3 skip3 (a b c);
}

/// The text, twice.
pub fn doubled<S: FromBytes + ToOwned + ?Sized>(text: &S) -> S::Owned {
    S::from_bytes(&AsRef::<[u8]>::as_ref(text).repeat(2)).to_owned()
}

/// A recursive type, whose variants are actions that convert text.
pub enum Tree {
    /// Text that is converted.
    Number(u16),
    /// A list of it.
    Numbers(Vec<u16>),
    /// Two fields.
    Tagged(Option<char>, Vec<Tree>),
    /// Only trees.
    Branch(Vec<Tree>),
    /// A box, which takes a tree.
    Boxed(Box<Tree>),
    /// Two of them.
    Pair(Box<Tree>, Box<Tree>),
    /// Two with spans.
    Placed(Box<Spanned<Tree>>, Box<Spanned<Tree>>),
}

/// Makes a branch of two trees.
pub fn graft(left: Tree, right: Tree) -> Tree {
    Tree::Branch(vec![left, right])
}

impl Show for Tree {
    fn show(&self) -> String {
        match self {
            Tree::Number(number) => show_parts("Number", &[number]),
            Tree::Numbers(numbers) => show_parts("Numbers", &[numbers]),
            Tree::Tagged(tag, trees) => show_parts("Tagged", &[tag, trees]),
            Tree::Branch(trees) => show_parts("Branch", &[trees]),
            Tree::Boxed(tree) => show_parts("Boxed", &[&**tree]),
            Tree::Pair(left, right) => show_parts("Pair", &[&**left, &**right]),
            Tree::Placed(left, right) => show_parts("Placed", &[&**left, &**right]),
        }
    }
}
