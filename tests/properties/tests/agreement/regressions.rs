//! What random grammars have found, each in its smallest form.
#![deny(warnings)]

use repeg::{Pattern, peg};

#[test]
fn an_alternative_that_is_never_tried_leaves_no_unreachable_code() {
    let pattern = peg!(
        #[allow(hidden_alternative)]
        "'a' / 'bx' / 'cx' / { 'a' } 'y' / 'dx'"
    );
    assert_eq!(pattern.match_len("ay"), Ok(Some(1)));
    assert_eq!(pattern.match_len("dx"), Ok(Some(2)));
}
