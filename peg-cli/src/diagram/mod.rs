//! Lays the diagrams of a grammar's rules out as one image or one page.

mod regex;
mod rule;
mod track;

use railroad::svg::encode_minimal;
use railroad::{Comment, Diagram, Node, VerticalGrid};
use std::fmt::Write;
use track::{Track, printable};

const STYLE: &str = include_str!("diagram.css");

/// The diagram of one rule, or of a regular expression.
pub struct Figure {
    /// What links to it name.
    name: String,
    title: String,
    docs: String,
    source: String,
    track: Track,
}

/// An image of its natural size, which a viewer would otherwise stretch to its window.
fn image(content: Track) -> Diagram<Track> {
    let mut image = Diagram::new(content);
    let size = image.compute_geometry();
    image.attr("width".into()).or_insert(size.width.to_string());
    image.attr("height".into()).or_insert(size.height.to_string());
    image
}

/// One image of all the figures.
pub fn svg(figures: Vec<Figure>) -> String {
    let mut rows: Vec<Track> = Vec::new();
    for Figure { name, title, track, .. } in figures {
        let mut heading = Comment::new(title);
        heading.attr("id".into()).or_insert(name);
        heading.attr("data-kind".into()).or_insert("title".into());
        rows.extend([Box::new(heading), track]);
    }
    let mut image = image(Box::new(VerticalGrid::new(rows)));
    image.add_css(STYLE);
    format!("{image}\n")
}

/// A page with the documentation, the diagram and the source of each rule.
pub fn html(figures: Vec<Figure>, name: &str) -> String {
    let escaped = |text: &str| {
        let lines: Vec<_> =
            text.lines().map(|line| printable(&line.replace('\t', "    "))).collect();
        encode_minimal(&lines.join("\n")).into_owned()
    };
    let name = escaped(name);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{name}</title>\n\
         <style>\n{}{STYLE}</style>\n</head>\n<body>\n<h1>{name}</h1>\n",
        include_str!("page.css")
    );
    for figure in figures {
        let [name, title, docs, source] =
            [figure.name, figure.title, figure.docs, figure.source].map(|text| escaped(&text));
        let docs = if docs.is_empty() { docs } else { format!("<p>{docs}</p>\n") };
        let _ = writeln!(
            page,
            "<section id=\"{name}\">\n<h2>{title}</h2>\n{docs}<figure>{}</figure>\n<pre>{source}</pre>\n</section>",
            image(figure.track)
        );
    }
    page + "</body>\n</html>\n"
}
