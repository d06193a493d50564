//! The kinds of track that the diagrams of grammars and of regular expressions are laid from.

use railroad::{
    Comment, Empty, LabeledBox, Node, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Stack,
    Terminal,
};

/// A part of a diagram, which is entered at the left and left at the right.
pub type Track = Box<dyn Node>;

/// The width, in pixels, at which a sequence goes on in a new row.
const WIDEST: i64 = 900;
/// The most characters of a label.
const LONGEST: usize = 60;

/// `text` with what XML cannot hold, or would not show, written as escapes.
pub fn printable(text: &str) -> String {
    let is_hidden = |unit: char| unit.is_control() || matches!(unit, '\u{FFFE}' | '\u{FFFF}');
    text.chars()
        .map(|unit| if is_hidden(unit) { unit.escape_default().to_string() } else { unit.into() })
        .collect()
}

/// `text` as a diagram shows it, cut if it is long.
pub fn label(text: &str) -> String {
    // An image would show a run of plain spaces as one.
    let text = &text.replace("  ", "\u{A0}\u{A0}");
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A terminal that stands for more than its own text.
pub fn class(text: &str) -> Track {
    let mut terminal = Terminal::new(label(text));
    terminal.attr("data-kind".into()).or_insert("class".into());
    Box::new(terminal)
}

/// `inner` in a frame with a caption. The style sheet colours it by `kind`.
pub fn boxed(inner: Track, caption: &str, kind: &str) -> Track {
    let mut frame = LabeledBox::new(inner, Comment::new(label(caption)));
    frame.attr("data-kind".into()).or_insert(kind.into());
    Box::new(frame)
}

/// Words on the track that match nothing.
pub fn comment(text: &str) -> Track {
    Box::new(Comment::new(label(text)))
}

/// A lookahead or a lookbehind.
pub fn predicate(body: Track, negated: bool, behind: bool) -> Track {
    let (not, kind) = if negated { ("not ", "refusal") } else { ("", "predicate") };
    boxed(body, &format!("{not}{} by", if behind { "preceded" } else { "followed" }), kind)
}

/// `body` between the marks of a start and an end.
pub fn whole(body: Track) -> Track {
    Box::new(Sequence::<Track>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]))
}

/// The parts in turn, in as many rows as they need.
pub fn sequence(parts: impl IntoIterator<Item = Track>) -> Track {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for track in parts {
        let own = track.compute_geometry().width + 10;
        if width > 0 && width + own > WIDEST {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += own;
        row.push(track);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

/// `body` from `min` to `max` times.
pub fn repeat(body: Track, min: u32, max: Option<u32>) -> Track {
    let count = match (min, max) {
        (0 | 1, None | Some(1)) => None,
        (_, None) => Some(format!("at least {min} times")),
        (_, Some(max)) if min == max => Some(format!("{max} times")),
        (0, Some(max)) => Some(format!("at most {max} times")),
        (_, Some(max)) => Some(format!("{min} to {max} times")),
    };
    let back = count.map_or(Box::new(Empty) as Track, |count| Box::new(Comment::new(count)));
    let once = if max == Some(1) { body } else { Box::new(Repeat::new(body, back)) };
    if min == 0 { Box::new(Optional::new(once)) } else { once }
}
