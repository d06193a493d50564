//! Lays the diagrams of a grammar's rules out as one image or one page.

mod track;

use railroad::svg::encode_minimal;
use railroad::{Comment, Diagram, Node, VerticalGrid};
use repeg_compiler::syntax::ast::{Expr, Kind, Rule};
use std::borrow::Cow;
use std::fmt::Write;
use track::{Track, Tracks, printable};

const STYLE: &str = include_str!("diagram.css");

fn rules(root: &Expr) -> Cow<'_, [Rule]> {
    match &root.kind {
        Kind::Grammar(rules) => rules.into(),
        _ => vec![Rule::new("pattern", root.span, root.clone())].into(),
    }
}

/// A rule's name, with its parameters.
fn title(rule: &Rule) -> String {
    match rule.parameters.is_empty() {
        true => rule.name.clone(),
        false => format!("{}<{}>", rule.name, rule.parameters.join(", ")),
    }
}

/// An image of its natural size, which a viewer would otherwise stretch to its window.
fn image(content: Track) -> Diagram<Track> {
    let mut image = Diagram::new(content);
    let size = image.compute_geometry();
    image.attr("width".into()).or_insert(size.width.to_string());
    image.attr("height".into()).or_insert(size.height.to_string());
    image
}

/// One image of all the rules. `text` is their source.
pub fn svg(root: &Expr, text: &str) -> String {
    let mut rows: Vec<Track> = Vec::new();
    for rule in rules(root).iter() {
        let mut heading = Comment::new(title(rule));
        heading.attr("id".into()).or_insert(rule.name.clone());
        heading.attr("data-kind".into()).or_insert("title".into());
        rows.extend([Box::new(heading), Tracks::of(rule, text, true).whole()]);
    }
    let mut image = image(Box::new(VerticalGrid::new(rows)));
    image.add_css(STYLE);
    format!("{image}\n")
}

/// A page with the documentation, the diagram and the source of each rule.
pub fn html(root: &Expr, text: &str, name: &str) -> String {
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
    for rule in rules(root).iter() {
        let _ = writeln!(
            page,
            "<section id=\"{}\">\n<h2>{}</h2>",
            escaped(&rule.name),
            escaped(&title(rule))
        );
        if !rule.attributes.docs.is_empty() {
            let _ = writeln!(page, "<p>{}</p>", escaped(&rule.attributes.docs.join("\n")));
        }
        let source = text.get(rule.span.start..rule.body.span.end).unwrap_or_default();
        let image = image(Tracks::of(rule, text, true).whole());
        let _ =
            writeln!(page, "<figure>{image}</figure>\n<pre>{}</pre>\n</section>", escaped(source));
    }
    page + "</body>\n</html>\n"
}
