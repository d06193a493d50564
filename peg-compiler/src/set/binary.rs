//! The names of binary numbers.

use repeg_runtime::__private::Binary;

/// The Rust types, by their flags and then their widths.
const TYPES: [&str; 12] =
    ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "", "", "f32", "f64"];

/// The number that `%<name>` is.
pub fn named(name: &str) -> Option<Binary> {
    let (kind, order) = match name.split_at_checked(name.len().saturating_sub(2))? {
        (kind, "be") => (kind, Some(0)),
        (kind, "le") => (kind, Some(Binary::LITTLE)),
        _ => (name, None),
    };
    let code = TYPES.iter().position(|known| *known == kind && !kind.is_empty())? as u8;
    // A single byte has no order, and any other number needs one.
    (order.is_some() == (Binary(code).width() > 1)).then(|| Binary(code | order.unwrap_or(0)))
}

/// The Rust type of `binary`.
pub fn rust_type(binary: Binary) -> &'static str {
    TYPES[usize::from(binary.0 & !Binary::LITTLE)]
}

/// The narrowest type that holds every value of both, if there is one.
pub fn common(a: Binary, b: Binary) -> Option<Binary> {
    let holds = |wide: Binary, narrow: Binary| match (wide.0 & 12, narrow.0 & 12) {
        (wider, narrower) if wider == narrower => wide.width() >= narrow.width(),
        (Binary::SIGNED, 0) => wide.width() > narrow.width(),
        _ => false,
    };
    (0..TYPES.len() as u8).map(Binary).find(|&wide| holds(wide, a) && holds(wide, b))
}
