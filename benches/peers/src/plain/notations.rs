//! A server's log, style sheets and Prolog's terms, in rust-peg.

/// A line of a web server's log.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Visit<'i> {
    pub address: (u8, u8, u8, u8),
    pub user: Option<&'i str>,
    pub time: &'i str,
    pub method: &'i str,
    pub path: &'i str,
    pub status: u16,
    pub size: u64,
    pub agent: &'i str,
}

/// A part of the value of a property.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Part<'i> {
    Colour(&'i str),
    Length(f64, &'i str),
    Call(&'i str, Vec<Part<'i>>),
    Word(&'i str),
}

/// Some selectors, and the properties that they are given.
pub type Style<'i> = (Vec<Vec<&'i str>>, Vec<(&'i str, Vec<Part<'i>>)>);

/// A term of Prolog.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Term<'i> {
    Variable(&'i str),
    Number(i64),
    Compound(&'i str, Vec<Term<'i>>),
    List(Vec<Term<'i>>),
}

/// A head, and the goals of its body.
pub type Clause<'i> = (Term<'i>, Vec<Term<'i>>);

pub use grammar::{clauses, styles, visits};

peg::parser! {
    grammar grammar() for str {
        pub rule visits() -> Vec<Visit<'input>> = visit()*
        rule visit() -> Visit<'input>
            = a:number() "." b:number() "." c:number() "." d:number() " "
              user:("-" { None } / user:$([^ ' ']+) { Some(user) }) " [" time:$([^ ']']+) "] \""
              method:$(['A'..='Z']+) " " path:$([^ '"']+) "\" " status:number() " " size:number()
              " \"" agent:$([^ '"']*) "\"\n" {
                Visit { address: (a, b, c, d), user, time, method, path, status, size, agent }
            }
        rule number<T: std::str::FromStr>() -> T
            = digits:$(['0'..='9']+) {? digits.parse().or(Err("a smaller number")) }

        pub rule styles() -> Vec<Style<'input>> = _ all:style()* { all }
        rule style() -> Style<'input>
            = selectors:(simple()+) ++ ("," _) "{" _ properties:property()* "}" _ { (selectors, properties) }
        rule simple() -> &'input str = text:$(['.' | '#']? word()) _ { text }
        rule property() -> (&'input str, Vec<Part<'input>>)
            = name:word() _ ":" _ parts:part()+ ";" _ { (name, parts) }
        rule part() -> Part<'input>
            = "#" digits:$(['0'..='9' | 'a'..='f']+) _ { Part::Colour(digits) }
            / size:$(['0'..='9']+ ("." ['0'..='9']+)?) unit:$(['a'..='z' | '%']*) _ {?
                size.parse().map(|size| Part::Length(size, unit)).or(Err("a size"))
            }
            / name:word() _ parts:("(" _ parts:part() ++ ("," _) ")" _ { parts })? {
                match parts { Some(parts) => Part::Call(name, parts), None => Part::Word(name) }
            }
        rule word() -> &'input str = $(['a'..='z'] ['a'..='z' | '0'..='9' | '-']*)
        rule _ = quiet! { ([' ' | '\n'] / "/*" (!"*/" [_])* "*/")* }

        pub rule clauses() -> Vec<Clause<'input>> = gap() all:clause()* { all }
        rule clause() -> Clause<'input>
            = head:term() body:(":-" gap() goals:term() ++ ("," gap()) { goals })? "." gap() {
                (head, body.unwrap_or_default())
            }
        rule term() -> Term<'input> = term:(
            name:$(['A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*) { Term::Variable(name) }
            / number:number() { Term::Number(number) }
            / name:$(['a'..='z'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*) gap()
              all:("(" gap() all:term() ++ ("," gap()) ")" { all })? { Term::Compound(name, all.unwrap_or_default()) }
            / "[" gap() all:term() ** ("," gap()) "]" { Term::List(all) }
        ) gap() { term }
        rule gap() = quiet! { ([' ' | '\n'] / "%" [^ '\n']*)* }
    }
}
