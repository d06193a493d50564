//! Recognises the types that the grammar converts to.

use super::lexed::Lexed;
use super::lifetimes;
use crate::code::{Structure, Type};
use proc_macro2::Delimiter;
use syn::{GenericArgument, PathArguments};

const PRIMITIVES: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];
const CONTAINERS: [&str; 11] = [
    "str", "String", "Cow", "Box", "Option", "Vec", "VecDeque", "HashMap", "HashSet", "BTreeMap",
    "BTreeSet",
];

/// The type that `lexed` is.
pub fn read(lexed: &Lexed<'_>) -> Type {
    let opaque = Type::opaque(&lexed.source[lexed.span().range()], lexed.span());
    let Some(parsed) = lexed.parse::<syn::Type>() else { return opaque };
    let (borrows, is_flat) = (lifetimes::borrows(&parsed), is_flat(&parsed));
    let structure = structure(&parsed, lexed).unwrap_or(Structure::Opaque);
    Type { structure, borrows, is_flat, ..opaque }
}

/// The name and the arguments of a type that may be one of the standard library's, or repeg's.
fn standard(parsed: &syn::Type) -> Option<(String, Vec<&GenericArgument>)> {
    let syn::Type::Path(syn::TypePath { qself: None, path, .. }) = parsed else { return None };
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    let is_standard =
        ["std", "core", "alloc", "repeg"].iter().any(|library| first.ident == library);
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    (is_standard || path.segments.len() == 1).then(|| (last.ident.to_string(), arguments))
}

/// The structure of a reference to `target`, or of its `Cow`, if that can be a subject.
fn text(target: &syn::Type, lifetime: Option<&syn::Lifetime>, built: bool) -> Option<Structure> {
    let (bytes, unit, name) = match target {
        syn::Type::Slice(slice) => (true, &*slice.elem, "u8"),
        other => (false, other, "str"),
    };
    let is_subjects =
        lifetime.is_none_or(|lifetime| lifetime.ident == "i" || lifetime.ident == "_");
    (is_subjects && standard(unit)?.0 == name).then_some(Structure::Text { bytes, built })
}

fn structure(parsed: &syn::Type, lexed: &Lexed<'_>) -> Option<Structure> {
    let argument = || {
        let start = (0..lexed.len()).find(|&at| lexed.is(at, "<"))? + 1;
        Some(Box::new(read(&lexed.part(start..lexed.type_end(start)?))))
    };
    let inside = || Lexed::new(lexed.source, lexed.inside(Delimiter::Parenthesis)?).ok();
    Some(match parsed {
        syn::Type::Infer(_) => Structure::Inferred,
        syn::Type::Reference(reference) if reference.mutability.is_none() => {
            text(&reference.elem, reference.lifetime.as_ref(), false).unwrap_or(Structure::Shared)
        }
        syn::Type::Paren(inner) => structure(&inner.elem, &inside()?)?,
        syn::Type::Tuple(_) => {
            let (inside, mut parts, mut at) = (inside()?, Vec::new(), 0);
            while at < inside.len() {
                let end = inside.type_end(at)?;
                parts.push(read(&inside.part(at..end)));
                at = end + 1;
            }
            Structure::Tuple(parts)
        }
        _ => {
            let (name, arguments) = standard(parsed)?;
            match (name.as_str(), arguments.as_slice()) {
                ("Cow", [GenericArgument::Type(target)]) => text(target, None, true)?,
                ("Cow", [GenericArgument::Lifetime(lifetime), GenericArgument::Type(target)]) => {
                    text(target, Some(lifetime), true)?
                }
                ("Vec", [_]) => Structure::Vec(argument()?),
                ("Option", [_]) => Structure::Option(argument()?),
                ("Spanned", [_]) => Structure::Spanned { inner: argument()?, is_implied: false },
                ("String", []) => Structure::String,
                (name, []) if PRIMITIVES.contains(&name) => Structure::Primitive,
                _ => return None,
            }
        }
    })
}

fn is_flat(parsed: &syn::Type) -> bool {
    match parsed {
        syn::Type::Reference(_) | syn::Type::FnPtr(_) => true,
        syn::Type::Array(syn::TypeArray { elem, .. })
        | syn::Type::Slice(syn::TypeSlice { elem, .. })
        | syn::Type::Paren(syn::TypeParen { elem, .. }) => is_flat(elem),
        syn::Type::Tuple(tuple) => tuple.elems.iter().all(is_flat),
        _ => standard(parsed).is_some_and(|(name, arguments)| {
            let is_tall =
                |argument: &GenericArgument| matches!(argument, GenericArgument::Type(inner) if !is_flat(inner));
            (PRIMITIVES.contains(&&*name) || CONTAINERS.contains(&&*name))
                && !arguments.into_iter().any(is_tall)
        }),
    }
}
