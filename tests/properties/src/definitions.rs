//! The functions that random grammars name, and the record of the match-time calls among them.

use crate::answer::show;
use repeg::{CompileError, Cursor, Definitions, Peg, Subject, Value, Values};
use std::borrow::Cow;
use std::cell::RefCell;

thread_local! {
    /// Each call of [`most`] and [`skip`] on this thread.
    pub(crate) static CALLS: RefCell<String> = const { RefCell::new(String::new()) };
}

fn record(name: &str, position: usize, values: &[Value<'_>]) {
    CALLS.with_borrow_mut(|calls| *calls += &format!("{name}@{position}({}) ", show(values)));
}

/// A short stand-in for `text`, so that folds and nested calls stay small.
pub(crate) fn digest(text: &str) -> String {
    format!("h{}", text.bytes().fold(0, |sum, byte| (sum * 31 + u32::from(byte)) % 1_000_003))
}

/// Makes one text that depends on all of its arguments.
pub fn join(values: Values<'_>) -> String {
    digest(&show(&values))
}

/// Fails at every third position.
pub fn most<S: Subject + ?Sized>(cursor: &mut Cursor<'_, S>, values: Values<'_>) -> bool {
    record("most", cursor.position(), &values);
    cursor.position() % 3 != 2
}

/// Takes one ASCII byte, and returns its arguments.
pub fn skip<'i, S: Subject + ?Sized>(
    cursor: &mut Cursor<'i, S>,
    values: Values<'i>,
) -> Option<Values<'i>> {
    record("skip", cursor.position(), &values);
    AsRef::<[u8]>::as_ref(cursor.rest()).first().filter(|byte| byte.is_ascii())?;
    cursor.take(1).map(|_| values)
}

/// Compiles a pattern for text that may use these functions.
pub fn for_text(source: &str) -> Result<Peg, CompileError> {
    let definitions = Definitions::new().function("join", join);
    let definitions = definitions.match_time("most", most::<str>).match_time("skip", skip::<str>);
    Peg::with_definitions(source, &definitions)
}

/// Compiles a pattern for bytes that may use these functions.
pub fn for_bytes(source: &str) -> Result<Peg<[u8]>, CompileError> {
    let definitions = Definitions::new().function("join", join);
    let definitions = definitions.match_time("most", most::<[u8]>).match_time("skip", skip::<[u8]>);
    Peg::bytes_with_definitions(source, &definitions)
}

/// A typed value of any shape, or the output of an untyped pattern.
pub trait Flat {
    /// The captures in it, in order, each followed by a comma.
    fn flat(&self) -> String;
}

/// [`Flat::flat`], as an action.
pub fn flat(value: impl Flat) -> String {
    value.flat()
}

macro_rules! flats {
    ($([$($generics:tt)*] $type:ty, |$value:pat_param| $flat:expr;)*) => {$(
        impl<$($generics)*> Flat for $type {
            fn flat(&self) -> String {
                let $value = self;
                $flat
            }
        }
    )*};
}

flats! {
    [] Values<'_>, |values| show(values);
    [] &str, |text| show(&[Value::from(*text)]);
    [] usize, |position| format!("{position},");
    // Only `flat` makes a `String`, and only the empty template a `Cow`.
    [] String, |text| text.clone();
    [] Cow<'_, str>, |text| text.to_string();
    [T: Flat] Option<T>, |option| option.iter().map(T::flat).collect();
    [T: Flat] Vec<T>, |items| items.iter().map(T::flat).collect();
}

macro_rules! tuples {
    ($only:ident $value:ident) => {};
    ($first:ident $head:ident $($type:ident $name:ident)*) => {
        flats! {
            [$first: Flat, $($type: Flat),*] ($first, $($type),*),
                |($head, $($name),*)| [$head.flat(), $($name.flat()),*].concat();
        }
        tuples!($($type $name)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l M m N n O o P p);
