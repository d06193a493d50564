//! Elements whose end tags must repeat their names, in rust-peg.

use crate::digest::{list, member, sum, text};

/// An element, or the text between elements.
pub enum Node<'i> {
    /// Text.
    Text(&'i str),
    /// An element.
    Element(Element<'i>),
}

/// `<name key="value">…</name>`.
pub struct Element<'i> {
    /// The name in both tags.
    pub name: &'i str,
    /// The keys and their values.
    pub attributes: Vec<(&'i str, &'i str)>,
    /// What is between the tags.
    pub children: Vec<Node<'i>>,
}

/// The digest of some nodes.
pub fn digest(nodes: &[Node<'_>]) -> u64 {
    list(nodes.iter().map(|node| match node {
        Node::Text(content) => text(content),
        Node::Element(Element { name, attributes, children }) => {
            let attributes = attributes.iter().map(|(key, value)| member(key, text(value)));
            member(name, sum(attributes.chain([digest(children)])))
        }
    }))
}

/// The nodes of a document.
pub fn parse(subject: &str) -> Option<Vec<Node<'_>>> {
    grammar::nodes(subject).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule nodes() -> Vec<Node<'input>> = node()*
        rule node() -> Node<'input>
            = element:element() { Node::Element(element) } / text:$([^ '<']+) { Node::Text(text) }
        rule element() -> Element<'input>
            = "<" name:name() attributes:attribute()* ">" children:nodes() "</" end:name() ">" {?
                (name == end).then_some(Element { name, attributes, children }).ok_or("its end tag")
            }
        rule attribute() -> (&'input str, &'input str)
            = " " key:name() "=\"" value:$([^ '"']*) "\"" { (key, value) }
        rule name() -> &'input str = $(['a'..='z'] ['a'..='z' | '0'..='9']*)
    }
}
