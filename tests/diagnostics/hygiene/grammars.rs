/// An action.
const fn length(text: &::core::primitive::str) -> ::core::primitive::usize {
    text.len()
}

/// A map.
const DIGITS: [(&::core::primitive::str, ::core::primitive::u8); 1] = [("one", 1)];

::repeg::peg! {
    /// Every operator.
    pub grammar Untyped = r#"
        start <- {| (item (',' item)*)? |} !. / never
        #[entry] #[expected = "an item"]
        item <- {:k: %a+ :} '=' =k / {~ ('x' -> 'y' / [^"%nl])^+2 ~} / '(' start ')'^close / Upper
        close <- (!';;' .)* {} $1 $k
        #[memo]
        Upper <- <! 'a' %d^4 -> length %l+ -> DIGITS {.} -> 1 . -> { 1 } [%x3B1-3C9]^-3 %i 'é'
        never <- !'' %{stop} / ({''}?)^2 ({.} {.}) ~> { |a: &::core::primitive::str| a.len() }
    "#;
    /// Tokens.
    #[bytes]
    pub grammar Tokens {
        Start <- sum "+" Start / sum "-" Start / sum
        sum <- "(" Start ")" / b"\xff" . -> { |bytes| bytes.len() } / { "n" } . >> { |a, _| a }
        #[entry]
        r#type <- [0-9]* . => { |_, bytes| !bytes.is_empty() } / "z"
    }
    /// Types.
    pub grammar Typed(scale: &'a ::core::primitive::u8) {
        sum: ::core::primitive::u8 <- atom (("+" atom) >> { |a, b| a.saturating_add(b) })*
        #[entry]
        atom: ::core::primitive::u8 <- "(" sum ")" / "s" -> { *scale } / {%d}
    }
    /// An old one.
    #[deprecated]
    pub grammar Old = "'a'";
    grammar Unused = "'a'";
}

/// Expressions.
#[must_use]
#[inline]
pub fn expressions(subject: &::core::primitive::str) -> ::core::primitive::bool {
    let step = true;
    let word = ::repeg::peg!("%a+ -> length");
    let untyped = ::repeg::peg!("%word %Untyped %other . -> { step }", other = ::repeg::peg!("''"));
    let typed = ::repeg::peg!("{%d} (',' {%a})* {}?" as _);
    ::repeg::Pattern::parse(&untyped, subject).is_ok() && ::repeg::Pattern::parse(&typed, subject).is_ok()
}

::repeg::regex! {
    /// A regular expression that is a grammar too.
    pub grammar Direct = r"\b(?<word>[a-z]{4,})(?:-\d)+;";
    /// One for automata.
    #[bytes]
    pub grammar Automata = r"(.*)\w/\d+";
    grammar Backtracking = r"(a*)*?(?<=b+)\1";
}

/// Regular expressions as expressions.
#[must_use]
#[inline]
pub fn regular(subject: &::core::primitive::str) -> ::core::primitive::bool {
    ::repeg::Pattern::parse(&::repeg::sre!((+ alpha)), subject).is_ok()
        && ::repeg::Pattern::parse(&::repeg::dao!("(%b())"), subject).is_ok()
}

/// A tree.
#[derive(::core::fmt::Debug)]
#[non_exhaustive]
pub enum Term {
    /// A leaf.
    Leaf,
    /// An operator.
    Pair(::repeg::Spanned<::core::primitive::u8>, ::core::primitive::u8),
}

::repeg::peg! {
    /// Every form for languages.
    pub grammar Language {
        term: Term <- (number grown) -> Term::Pair / "()" -> { Term::Leaf }
        #[node] #[spanned]
        number: ::core::primitive::u8 <- #[none] (number "<" number) -> { |a, b| a.value.saturating_sub(b.value) }
            / #[right] "-" number / #[left] (number "!") -> { |a| a.value } / {%d}
        #[left_recursive]
        grown: ::core::primitive::u8 <- longer / sum
        longer <- grown "."
        sum: ::core::primitive::u8 <- #[left] (sum "+" sum) -> ::core::primitive::u8::saturating_add / {%d}
        #[skip] space <- %s / "#" [^'\n']*
    }
    grammar UnusedKinds { #[node] only <- "a" }
}

/// A token.
#[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
#[non_exhaustive]
pub enum Lexeme {
    /// A comma.
    Comma,
    /// A number.
    Number(::core::primitive::u8),
}

::repeg::peg! {
    #[tokens(Lexeme)]
    pub grammar Lexed {
        all: ::core::primitive::u8 <- first Lexeme::Comma
        #[entry] #[node] first: ::core::primitive::u8 <- Lexeme::Number(_) -> { |number| *number }
    }

    #[bytes]
    pub grammar Counted = "all: &'i [::core::primitive::u8] <- {:n: %<u8> :} { .^=n }";
}

::repeg::peg! {
    /// Every shape that is rewritten.
    pub grammar Rewritten {
        most: ::core::primitive::u8 <- least (("|" least) >> ::core::cmp::max)*
        least: ::core::primitive::u8 <- sum (("&" sum) >> ::core::cmp::min)*
        sum: ::core::primitive::u8 <- product (("+" product) >> ::core::primitive::u8::saturating_add)*
        product: ::core::primitive::u8 <- atom (("*" atom) >> { |a, b| a.saturating_mul(b) } / "!" >> { |a| a })*
        atom: ::core::primitive::u8 <- "(" sum ")" / word / "-" atom / { %d+ => { |_, text| !text.is_empty() } }
        word: ::core::primitive::u8 <- (("a" / "be" / "sea" / "do" / "eh" / "if") !%w) -> { 1 }
            / ({:_q: %unicode::L+ :} [/ , @ '#' ;] =_q) -> { 2 }
    }
    pub grammar Short = "pair: (&'i ::core::primitive::str, ::core::primitive::u8) <- {[a-z]+} '=' {%d+}";
}
