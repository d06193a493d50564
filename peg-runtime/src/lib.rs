//! The runtime of repeg: the [`Pattern`] trait, captures, the backtrack
//! stack and its machine, scanning and errors. Depend on `repeg`, which re-exports all of it.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod binary;
mod build;
mod characters;
mod engine;
mod error;
mod generated;
mod input;
mod keywords;
mod limits;
mod machine;
mod matches;
mod mode;
mod pattern;
mod program;
mod regex;
#[allow(unsafe_code)]
mod scan;
mod spanned;
mod state;
mod step;
mod stream;
mod subject;
mod text;
mod trace;
pub mod tree;
mod trie;
mod value;

pub use build::convert::FromCapture;
pub use build::cursor::Cursor;
pub use error::{Error, ErrorKind, Note};
pub use input::Input;
pub use limits::Limits;
pub use matches::{CapturesIter, FindIter, Match};
pub use pattern::{Pattern, Recovered};
pub use regex::groups::Groups;
pub use spanned::Spanned;
#[cfg(feature = "std")]
pub use stream::FromReader;
pub use stream::{Feed, FromChunks, Stream, StreamMatch, StreamMatches};
pub use subject::Subject;
pub use text::{Masked, Piece, Pieces, Replacement, Split};
pub use trace::{Trace, TraceEvent, TraceKind};
pub use tree::Tree;
pub use value::{Custom, FromValue, IntoValues, Table, Value, Values};

/// What generated code and the compiler need. Generated parsers are committed to users'
/// repositories, so whatever they name here stays, with its meaning, in every later release.
#[doc(hidden)]
pub mod __private {
    pub use crate::__bind as bind;
    pub use crate::binary::{Binary, widen};
    pub use crate::build::action::{
        AnyOutcome, FlatOutcome, Function, Outcome, PlainOutcome, Verdict, invoke,
    };
    pub use crate::build::action::{Lookup, constant};
    pub use crate::build::call::{Slot, apart, deeper, rule};
    pub use crate::build::collect::{Field, convert_list, push, reserve};
    pub use crate::build::convert::{AnyError, Borrowed, Owned, Tried};
    pub use crate::build::cursor::settled;
    pub use crate::build::fit::{FitAny, FitBoxed, Wanted};
    pub use crate::build::host::{Check, Group, Host};
    pub use crate::build::items::layout;
    pub use crate::build::operators::Waiting;
    pub use crate::build::referent::{AnyReferent, referent};
    pub use crate::build::refusal::{AnyRefusal, DebugRefusal, DisplayRefusal, Refusal};
    pub use crate::characters::Characters;
    pub use crate::engine::search::search;
    pub use crate::engine::{Engine, host};
    pub use crate::error::{Cause, excerpt, quote, quote_binary};
    pub use crate::generated::embed::{Consumes, Embed, may_be_empty};
    pub use crate::generated::entry::{Entry, StartsAt};
    pub use crate::generated::inline::{
        Borrowing, Hooks, Inline, build_hook, call_hook, embed_hook, inferred, output_of,
    };
    pub use crate::generated::tokens::{
        AnyToken, OverTokens, Shown, TokenEntry, TokenRule, add_kinds, other_token,
    };
    pub use crate::keywords::Keywords;
    pub use crate::machine::run_optimised;
    pub use crate::mode::{Capture, Mode, Recognise, Searching, Stream};
    pub use crate::program::{Program, require_format};
    pub use crate::scan::starts_character;
    pub use crate::scan::{ByteSet, Class, Grams, Lane, Needle, Probe};
    pub use crate::state::{
        FAIL,
        laps::Start,
        log::{self, Log},
        memo::Recall,
        structure,
    };
    pub use crate::value::{Arguments, Sink, text::highest_capture};
    pub use crate::{Error, Input, Pattern, Recovered, Spanned, Subject, Value, Values, tree};
    pub use alloc::borrow::Cow;
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
    pub use core::fmt;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, f32, f64, i8, i16, i32, i64, str, u8, u16, u32, u64, usize};
    pub use core::result::Result::{self, Err, Ok};

    /// The format of programs.
    pub mod program {
        pub use crate::program::*;
    }

    /// The format of tries.
    pub mod trie {
        pub use crate::trie::*;
    }

    /// The steps of generated matchers.
    pub mod step {
        pub use crate::step::*;
    }

    /// What regular expressions need.
    pub mod regex {
        pub use crate::regex::format_1::Starts;
        pub use crate::regex::*;
        /// Something that every match has.
        pub type Landmark = crate::scan::filter::Landmark<crate::scan::filter::Static>;

        /// The same without what format 1 has fixed, for later files.
        pub mod current {
            pub use crate::regex::*;
        }
    }

    /// The parts of a search, as the compiler makes them.
    #[allow(missing_docs)]
    pub mod owned {
        use crate::scan::filter::{self, Owned};
        pub use filter::LONGEST_RUN;
        pub type Filter = filter::Filter<Owned>;
        pub type Landmark = filter::Landmark<Owned>;
        pub type Plan = crate::engine::search::Plan<Owned>;
    }

    /// Finds the candidates of a search.
    pub type Filter = crate::scan::filter::Filter<crate::scan::filter::Static>;
    /// How to search for one pattern.
    pub type Plan = crate::engine::search::Plan<crate::scan::filter::Static>;

    // These are aliases, so that rustc's errors about a user's types do not name this module.
    /// A boolean as a type.
    pub type Flag<const VALUE: bool> = crate::generated::embed::Flag<VALUE>;
    /// Reads the log of a match.
    pub type Reader<'r, 'i> = crate::build::reader::Reader<'r, 'i>;
    /// What every matcher works on.
    pub type State<'i> = crate::state::State<'i>;
}
