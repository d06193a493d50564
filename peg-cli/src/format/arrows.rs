//! Aligns the arrows of neighbouring rules.

use super::lines::{Line, Word};
use super::token::Role;

/// A wider head would push its neighbours too far to the right, so it is not aligned.
const WIDEST_HEAD: usize = 24;

/// The arrow of a rule that takes part in the alignment.
struct Arrow<'l, 't> {
    word: &'l mut Word<'t>,
    /// The width of what stands before it on its line.
    head: usize,
    /// The number of blank lines above it.
    paragraph: usize,
}

/// Puts the arrows of each paragraph in one column, unless those of the whole file are in one.
pub fn align(lines: &mut [Line<'_>]) {
    let (mut arrows, mut paragraph) = (Vec::new(), 0);
    for line in lines {
        paragraph += usize::from(line.follows_blank);
        arrows.extend(arrow(line, paragraph));
    }
    let widest =
        |arrows: &[Arrow<'_, '_>]| arrows.iter().map(|arrow| arrow.head).max().unwrap_or(0);
    let column = widest(&arrows) + 1;
    let is_aligned = arrows.iter().all(|arrow| arrow.head + arrow.word.token.space.len() == column);
    for group in
        arrows.chunk_by_mut(|above, below| is_aligned || above.paragraph == below.paragraph)
    {
        let column = widest(group) + 1;
        group.iter_mut().for_each(|arrow| arrow.word.spaces = column - arrow.head);
    }
}

/// The arrow of the rule that `line` starts, if a short head on one line stands before it.
fn arrow<'l, 't>(line: &'l mut Line<'t>, paragraph: usize) -> Option<Arrow<'l, 't>> {
    let index = line.words.iter().position(|word| word.token.role == Role::Arrow)?;
    let before = &line.words[..index];
    let head = before.iter().map(|word| word.spaces + word.token.text.chars().count()).sum();
    let fits = head <= WIDEST_HEAD && !before.iter().any(|word| word.token.text.contains('\n'));
    (line.starts_rule && fits).then(|| Arrow { word: &mut line.words[index], head, paragraph })
}
