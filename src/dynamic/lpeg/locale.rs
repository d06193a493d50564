//! The classes of characters that `lpeg.locale` gives.

use super::Expr;
use crate::dynamic::tree::Operator;
use repeg_compiler::set::named;

macro_rules! classes {
    ($($field:ident: $doc:literal,)*) => {
        /// A pattern for each class of characters.
        ///
        /// ```
        /// use repeg::Pattern;
        /// use repeg::lpeg::Locale;
        ///
        /// let word = Locale::unicode().alpha.repeat(1..);
        /// assert_eq!(word.compile()?.match_len("été!")?, Some(5));
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct Locale {
            $(#[doc = $doc] pub $field: Expr,)*
        }

        impl Locale {
            #[track_caller]
            fn new(unicode: bool) -> Self {
                let class = |name| named::predefined(name, false, unicode).unwrap_or_default();
                Locale { $($field: Expr::leaf(Operator::Characters(class(stringify!($field)))),)* }
            }
        }
    };
}

classes! {
    alnum: "A letter or a digit: `%w`.",
    alpha: "A letter: `%a`.",
    cntrl: "A control character: `%c`.",
    digit: "A decimal digit: `%d`.",
    graph: "A visible character: `%g`.",
    lower: "A lower-case letter: `%l`.",
    print: "A visible character or a space.",
    punct: "Punctuation or a symbol: `%p`.",
    space: "White space: `%s`.",
    upper: "An upper-case letter: `%u`.",
    xdigit: "A hexadecimal digit: `%x`.",
}

impl Locale {
    /// The classes as `#[unicode]` widens them, which stands in for LPeg's other locales.
    #[must_use]
    #[track_caller]
    pub fn unicode() -> Self {
        Locale::new(true)
    }
}

/// The classes of the C locale, which hold only ASCII.
#[must_use]
#[track_caller]
pub fn locale() -> Locale {
    Locale::new(false)
}
