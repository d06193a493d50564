//! The limits on a grammar. Past one, the grammar is refused with a message that names it.

/// The length of a pattern's source, with the files that it imports, in bytes.
pub const SOURCE_BYTES: usize = 1 << 20;
/// How many imports a grammar and its files may have in all.
pub const IMPORTS: usize = 1000;
/// How long a chain of files may be, each of which imports the next.
pub const IMPORT_DEPTH: usize = 32;
/// How deep brackets, prefixes and suffixes may nest. The compiler recurses, and at this depth a
/// debug build still fits a thread of 2 MiB.
pub const NESTING: usize = 100;
/// How deep operators may nest in a run-time pattern, with its definitions or combinators. A level
/// of brackets can hold three: a capture, a choice and a sequence.
pub const DEPTH: usize = 3 * NESTING + 20;
/// How deep the brackets of the Rust in a grammar may nest.
pub const RUST_NESTING: usize = 256;
/// How many tokens a type may have.
pub const TYPE_TOKENS: usize = 4000;
/// The greatest count in `p^n`, and the greatest index of a capture or an argument.
pub const COUNT: u32 = 1_000_000_000;
/// How often, over all its levels, a loop may repeat a capture that consumes nothing.
pub const EMPTY_REPEATS: u64 = 1_000_000;
/// The number of operators, with definitions and parameters expanded.
pub const NODES: usize = 500_000;
/// How many bytes of a literal or a name count as one operator, where a pattern is copied.
pub const NODE_BYTES: usize = 32;
/// The number of different uses of rules that have parameters.
pub const INSTANCES: usize = 10_000;
/// How long a chain of rules with values and no declared type may be.
pub const UNDECLARED_CHAIN: usize = 200;
/// How many errors or warnings of one pattern are reported. Placing each takes a pass over the source.
pub const DIAGNOSTICS: usize = 100;
/// The greatest count in a repeat of a regular expression.
pub const REGEX_COUNT: u32 = 65_535;
/// The number of operators of a regular expression, with counted repeats written out.
pub const REGEX_NODES: usize = 500_000;
/// The most groups that conditionals may test. With more, a budget of steps bounds the time.
pub const TESTED_GROUPS: usize = 6;
/// The cells, of two bytes each, of one automaton. Past it the lazy one does the work.
pub const AUTOMATON_CELLS: usize = 1 << 16;
/// The most levels of precedence in one rule.
pub const LEVELS: u32 = 200;
/// The variants that a grammar of tokens may name. Each takes a byte above those of white space.
pub const VARIANTS: usize = 223;
