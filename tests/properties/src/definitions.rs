//! The functions that untyped grammars name, and the record of every guard's calls.

use crate::notation::{digest, is_refused};
use crate::show::show;
use repeg::{CompileError, Cursor, Definitions, Peg, Subject, Value, Values};
use std::cell::RefCell;

thread_local! {
    /// Each call of a guard on this thread.
    pub(crate) static CALLS: RefCell<String> = const { RefCell::new(String::new()) };
}

/// The map.
pub static LOOKUP: [(&str, &str); 2] = [("a", "one"), ("b", "two")];

fn record(name: &str, position: usize, values: &str) {
    CALLS.with_borrow_mut(|calls| *calls += &format!("{name}@{position}({values}) "));
}

/// Records a guard's call, and fails at every third position.
pub(crate) fn is_passed(position: usize, values: &str) -> bool {
    record("most", position, values);
    position % 3 != 2
}

/// Records a guard's call, and takes one ASCII byte.
pub(crate) fn take_ascii<'i, S: Subject + ?Sized>(
    cursor: &mut Cursor<'i, S>,
    values: &str,
) -> Option<&'i S> {
    record("skip", cursor.position(), values);
    AsRef::<[u8]>::as_ref(cursor.rest()).first().filter(|byte| byte.is_ascii())?;
    cursor.take(1)
}

/// Makes one text that depends on all of its arguments.
pub fn join(values: Values<'_>) -> String {
    format!("h{}", digest(&show(&values)))
}

/// As [`join`], but it refuses some digests.
pub fn check(values: Values<'_>) -> Result<String, &'static str> {
    if is_refused(digest(&show(&values))) { Err("refused") } else { Ok(join(values)) }
}

/// As [`join`], but if the first argument is a table, it returns that with the text in a field.
pub fn put(values: Values<'_>) -> Value<'_> {
    let sum = join(values.clone());
    match values.into_iter().next() {
        Some(Value::Table(mut table)) => {
            table.insert("sum", sum);
            Value::Table(table)
        }
        _ => sum.into(),
    }
}

/// Fails at every third position.
pub fn most<S: Subject + ?Sized>(cursor: &mut Cursor<'_, S>, values: Values<'_>) -> bool {
    is_passed(cursor.position(), &show(&values))
}

/// Takes one ASCII byte, and returns its arguments.
pub fn skip<'i, S: Subject + ?Sized>(
    cursor: &mut Cursor<'i, S>,
    values: Values<'i>,
) -> Option<Values<'i>> {
    take_ascii(cursor, &show(&values)).map(|_| values)
}

fn functions() -> Definitions {
    let definitions = Definitions::new().function("join", join).function("check", check);
    definitions.function("put", put).function("LOOKUP", LOOKUP)
}

/// These functions, for a pattern over text.
pub fn text_definitions() -> Definitions {
    functions().match_time("most", most::<str>).match_time("skip", skip::<str>)
}

/// These functions, for a pattern over bytes.
pub fn byte_definitions() -> Definitions {
    functions().match_time("most", most::<[u8]>).match_time("skip", skip::<[u8]>)
}

/// Compiles a pattern for text that may use these functions.
pub fn for_text(source: &str) -> Result<Peg, CompileError> {
    Peg::with_definitions(source, &text_definitions())
}

/// Compiles a pattern for bytes that may use these functions.
pub fn for_bytes(source: &str) -> Result<Peg<[u8]>, CompileError> {
    Peg::bytes_with_definitions(source, &byte_definitions())
}
