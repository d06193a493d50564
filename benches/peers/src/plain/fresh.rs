//! Schemas of messages, graphs and bibliographies, in rust-peg.

/// The type of a field.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Kind<'i> {
    Named(Vec<&'i str>),
    Repeated(Box<Kind<'i>>),
    Map(Box<Kind<'i>>, Box<Kind<'i>>),
}

/// A part of a schema.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Member<'i> {
    Message(&'i str, Vec<Member<'i>>),
    Enum(&'i str, Vec<(&'i str, u32)>),
    Field(Kind<'i>, &'i str, u32),
}

/// A node or a path of edges, and its attributes.
pub type Path<'i> = (Vec<&'i str>, Vec<(&'i str, &'i str)>);

/// The name of a graph, and its paths.
pub type Graph<'i> = (&'i str, Vec<Path<'i>>);

/// A work in a bibliography.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Work<'i> {
    pub kind: &'i str,
    pub key: &'i str,
    pub fields: Vec<(String, &'i str)>,
}

pub use grammar::{graphs, schema, works};

peg::parser! {
    grammar grammar() for str {
        pub rule schema() -> Vec<Member<'input>> = _ all:member()* { all }
        rule member() -> Member<'input>
            = "message" end() name:name() "{" _ all:member()* "}" _ { Member::Message(name, all) }
            / "enum" end() name:name() "{" _ all:(name:name() tag:tag() { (name, tag) })* "}" _ {
                Member::Enum(name, all)
            }
            / kind:kind() name:name() tag:tag() { Member::Field(kind, name, tag) }
        rule kind() -> Kind<'input>
            = "repeated" end() item:kind() { Kind::Repeated(Box::new(item)) }
            / "map" _ "<" _ key:kind() "," _ value:kind() ">" _ { Kind::Map(Box::new(key), Box::new(value)) }
            / path:name() ++ ("." _) { Kind::Named(path) }
        rule tag() -> u32 = "=" _ digits:$(['0'..='9']+) _ ";" _ {? digits.parse().or(Err("a smaller tag")) }
        rule name() -> &'input str = name:$(['a'..='z' | 'A'..='Z' | '_'] letter()*) _ { name }
        rule letter() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']
        rule end() = !letter() _
        rule _ = quiet! { ([' ' | '\n'] / "//" [^ '\n']*)* }

        pub rule graphs() -> Vec<Graph<'input>>
            = _ all:("digraph" end() name:id() "{" _ all:path()* "}" _ { (name, all) })* { all }
        rule path() -> Path<'input>
            = nodes:id() ++ ("->" _) all:("[" _ all:attribute() ++ ("," _) "]" _ { all })? ";" _ {
                (nodes, all.unwrap_or_default())
            }
        rule attribute() -> (&'input str, &'input str) = key:id() "=" _ value:id() { (key, value) }
        rule id() -> &'input str = id:($(letter()+) / "\"" text:$([^ '"']*) "\"" { text }) _ { id }

        pub rule works() -> Vec<Work<'input>> = sp() all:work()* { all }
        rule work() -> Work<'input>
            = "@" kind:$(['a'..='z']+) "{" key:$([^ ',']+) fields:field()* sp() "}" sp() {
                Work { kind, key, fields }
            }
        rule field() -> (String, &'input str)
            = "," sp() name:$(['a'..='z' | 'A'..='Z']+) sp() "=" sp() value:value() { (name.to_lowercase(), value) }
        rule value() -> &'input str = "{" text:$(braced()) "}" { text } / $(['0'..='9']+)
        rule braced() = ([^ '{' | '}'] / "{" braced() "}")*
        rule sp() = quiet! { [' ' | '\n']* }
    }
}
