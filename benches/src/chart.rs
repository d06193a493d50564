//! Draws the ratios as an SVG bar chart. The scale is logarithmic, and bars start at 1×.

use crate::table::{Ratio, Table};

const WIDTH: u32 = 1100;
const LINE: u32 = 16;
const TOP: u32 = 56;
/// Where 1× stands, and how far each doubling moves from it.
const PARITY: f64 = 720.0;
const DOUBLING: f64 = 44.0;
/// The scale runs from 2⁻³ to 2⁷. A bar stops at its end, and the figure beside it is exact.
const DOUBLINGS: (i32, i32) = (-3, 7);

/// The whole SVG document.
pub fn draw(tables: &[Table]) -> String {
    let mut body = String::new();
    let mut y = TOP;
    for table in tables {
        let ratios = table.ratios();
        if ratios.is_empty() {
            continue;
        }
        y += LINE / 2;
        body += &text(10.0, y, r#"font-weight="bold""#, table.title);
        y += LINE;
        for row in ratios.chunk_by(|a, b| a.label == b.label) {
            body += &text(20.0, y, "", row[0].label);
            for ratio in row {
                body += &bar(ratio, y);
                y += LINE;
            }
            y += LINE / 4;
        }
    }

    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y}" width="{WIDTH}" height="{y}" font-family="sans-serif" font-size="12">
<rect width="{WIDTH}" height="{y}" fill="white"/>
"#
    );
    let legend = "repeg's speed ÷ the peer's. Where the bar is orange, the peer is faster.";
    svg += &text(10.0, 20, r#"font-size="14""#, legend);
    for doubling in DOUBLINGS.0..=DOUBLINGS.1 {
        let ratio = 2f64.powi(doubling);
        let (x, colour) = (position(ratio), if doubling == 0 { "#555" } else { "#e4e4e4" });
        svg += &format!("<path d=\"M{x} {}V{y}\" stroke=\"{colour}\"/>\n", TOP - 6);
        svg += &text(x, TOP - 12, r#"text-anchor="middle""#, &format!("{ratio}×"));
    }
    svg + &body + "</svg>\n"
}

fn position(ratio: f64) -> f64 {
    PARITY + DOUBLING * ratio.log2().clamp(DOUBLINGS.0.into(), DOUBLINGS.1.into())
}

fn bar(ratio: &Ratio<'_>, y: u32) -> String {
    let end = position(ratio.value);
    let colour = if ratio.value < 1.0 { "#e08214" } else { "#3b7bbf" };
    let mut svg = text(position(0.0) - 8.0, y, r#"text-anchor="end""#, ratio.peer);
    svg += &format!(
        "<path d=\"M{PARITY} {}H{end:.1}\" stroke=\"{colour}\" stroke-width=\"11\"/>\n",
        y - 4
    );
    let figure = Ratio { target: None, ..*ratio };
    svg + &text(end.max(PARITY) + 6.0, y, "", &figure.to_string())
}

fn text(x: f64, y: u32, style: &str, content: &str) -> String {
    let content = content.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y}\" {style}>{content}</text>\n")
}
