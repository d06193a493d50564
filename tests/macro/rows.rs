//! Tables of patterns, subjects and results.

use repeg::{Error, ErrorKind, Values};

/// A prefix match in words: its values or else its end, `fails`, or the error.
pub fn shown(result: Result<(Values<'_>, usize), Error>) -> String {
    match result {
        Ok((values, end)) if values.is_empty() => end.to_string(),
        Ok((values, _)) => values.to_string(),
        Err(error) if error.kind() == ErrorKind::NoMatch => "fails".into(),
        Err(error) => format!("{:?}: {}", error.kind(), error.message()),
    }
}

/// Checks rows of `(the arguments of peg!) subject => result, …;` against [`shown`], and reports
/// every row that differs.
macro_rules! rows {
    ($(($($pattern:tt)*) $($subject:expr => $result:expr),+;)*) => {{
        let mut wrong = Vec::new();
        $({
            let (pattern, source) = (repeg::peg!($($pattern)*), stringify!($($pattern)*));
            $(
                let got = $crate::rows::shown(repeg::Pattern::parse_prefix(&pattern, $subject));
                let expected = $result.to_string();
                if got != expected {
                    wrong.push(format!("{source} on {} gave {got}", stringify!($subject)));
                }
            )+
        })*
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }};
}
