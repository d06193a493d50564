//! Expressions in rust-peg, on bytes: with `precedence!`, and with `#[cache_left_rec]`.

/// The tree that both tools build. Each operator has a number.
pub enum Expr {
    /// A number.
    Number(u32),
    /// A name of one letter.
    Name(char),
    /// A prefix operator.
    Unary(u8, Box<Expr>),
    /// An infix operator.
    Binary(u8, Box<Expr>, Box<Expr>),
}

/// A prefix operator.
#[inline]
pub fn unary(operator: u8, operand: Expr) -> Expr {
    Expr::Unary(operator, Box::new(operand))
}

/// An infix operator.
#[inline]
pub fn binary(operator: u8, left: Expr, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new(left), Box::new(right))
}

/// The digest of a tree, which depends on how it is grouped.
pub fn digest(expr: &Expr) -> u64 {
    let (operator, left, right) = match expr {
        Expr::Number(number) => return u64::from(*number),
        Expr::Name(name) => return u64::from(*name) << 32,
        Expr::Unary(operator, operand) => (operator, 0, digest(operand)),
        Expr::Binary(operator, left, right) => (operator, digest(left), digest(right)),
    };
    crate::digest::sum([u64::from(*operator), left.wrapping_mul(31), right.wrapping_mul(37)])
}

/// The tree of an expression with 12 levels.
pub fn tree(subject: &str) -> Option<Expr> {
    expression::tree(subject.as_bytes()).ok()
}

/// The trees of expressions that each end with `;`.
pub fn trees(subject: &str) -> Option<Vec<Expr>> {
    expression::trees(subject.as_bytes()).ok()
}

/// The value of a sum of products.
pub fn value(subject: &str) -> Option<u32> {
    expression::value(subject.as_bytes()).ok()
}

peg::parser! {
    grammar expression() for [u8] {
        pub rule tree() -> Expr = _ e:expr() _ { e }

        pub rule trees() -> Vec<Expr> = (e:tree() ";" { e })*

        rule expr() -> Expr = precedence! {
            a:@ _ "=" _ b:(@) { binary(0, a, b) }
            --
            a:(@) _ "||" _ b:@ { binary(1, a, b) }
            --
            a:(@) _ "&&" _ b:@ { binary(2, a, b) }
            --
            a:(@) _ "|" _ b:@ { binary(3, a, b) }
            --
            a:(@) _ "^" _ b:@ { binary(4, a, b) }
            --
            a:(@) _ "&" _ b:@ { binary(5, a, b) }
            --
            a:(@) _ "==" _ b:@ { binary(6, a, b) }
            a:(@) _ "!=" _ b:@ { binary(7, a, b) }
            --
            a:(@) _ "<" _ b:@ { binary(8, a, b) }
            a:(@) _ ">" _ b:@ { binary(9, a, b) }
            --
            a:(@) _ "<<" _ b:@ { binary(10, a, b) }
            a:(@) _ ">>" _ b:@ { binary(11, a, b) }
            --
            a:(@) _ "+" _ b:@ { binary(12, a, b) }
            a:(@) _ "-" _ b:@ { binary(13, a, b) }
            --
            a:(@) _ "*" _ b:@ { binary(14, a, b) }
            a:(@) _ "/" _ b:@ { binary(15, a, b) }
            --
            "-" _ a:(@) { unary(0, a) }
            "!" _ a:(@) { unary(1, a) }
            --
            n:number() { Expr::Number(n) }
            c:[b'a'..=b'z'] { Expr::Name(c.into()) }
            "(" _ e:expr() _ ")" { e }
        }

        pub rule value() -> u32 = _ n:sum() _ { n }

        #[cache_left_rec]
        rule sum() -> u32
            = a:sum() _ "+" _ b:product() { a.wrapping_add(b) }
            / a:sum() _ "-" _ b:product() { a.wrapping_sub(b) }
            / product()

        #[cache_left_rec]
        rule product() -> u32 = a:product() _ "*" _ b:atom() { a.wrapping_mul(b) } / atom()

        rule atom() -> u32 = number() / "(" _ n:sum() _ ")" { n }

        rule number() -> u32 = digits:$([b'0'..=b'9']+) {?
            let add = |n: u32, digit: &u8| n.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
            digits.iter().try_fold(0, add).ok_or("a smaller number")
        }

        rule _ = quiet!{ [b' ']* }
    }
}
