//! Grammars that grow: parameters, fields and other patterns.

use repeg::{Error, Pattern, peg};
use std::cell::{Cell, OnceCell, RefCell};

#[test]
fn a_rule_with_parameters_yields_what_its_arguments_do() -> Result<(), Error> {
    peg! {
        grammar Lists {
            both: (Vec<u8>, Vec<Vec<&'i str>>) <- bracketed<list<{ %d }, ",">> list<list<word, "-">, ";">
            list<item, separator> <- {| item (separator item)* |}
            bracketed<inner>      <- "[" inner "]"
            word                  <- { %a+ }
        }
        grammar Levels {
            sum: i32 <- left<product, "-" -> { i32::wrapping_sub }>
            product: i32 <- left<number, "/" -> { i32::wrapping_div }>
            left<operand, operator>: i32 <- operand ((operator operand) >> { |a, f, b| f(a, b) })*
            number: i32 <- { %d+ }
        }
    }
    assert_eq!(Lists.parse("[1,2]a-b;c")?, (vec![1, 2], vec![vec!["a", "b"], vec!["c"]]));
    assert_eq!(Levels.parse("20-8/2/2-1")?, 17);
    Ok(())
}

#[derive(Default)]
struct Interner(RefCell<Vec<String>>);

impl Interner {
    fn intern(&self, name: &str) -> usize {
        let mut names = self.0.borrow_mut();
        names.iter().position(|known| known == name).unwrap_or_else(|| {
            names.push(name.into());
            names.len() - 1
        })
    }
}

#[test]
fn actions_see_the_fields() -> Result<(), Error> {
    peg! {
        grammar Lang(names: &'a Interner, limit: usize, count: Cell<u32>) {
            symbols: Vec<usize> <- (symbol " "?)*
            #[entry]
            symbol: usize <- %a+ => { |_, name| name.len() <= limit } -> { |name| {
                count.set(count.get() + 1);
                self.names.intern(name)
            } }
        }
        grammar InString(names: &'a Interner) = "%a+ -> { |name| names.intern(name) }" as usize;
    }
    let names = Interner::default();
    let lang = Lang::new(&names, 2, Cell::new(0));
    assert_eq!((lang.parse("a bc a")?, lang.symbol().parse("bc")?), (vec![0, 1, 0], 1));
    assert_eq!((lang.match_len("abc")?, lang.count.get()), (Some(0), 4));
    assert_eq!(InString::new(&names).parse("z")?, 2);
    Ok(())
}

#[test]
fn the_output_may_live_in_an_arena() -> Result<(), Error> {
    #[derive(Debug, PartialEq)]
    enum Node<'a> {
        Leaf(u8),
        Pair(&'a Node<'a>, &'a Node<'a>),
    }
    #[derive(Default)]
    struct Arena<'a>([OnceCell<Node<'a>>; 8], Cell<usize>);
    impl<'a> Arena<'a> {
        fn alloc(&'a self, node: Node<'a>) -> &'a Node<'a> {
            self.0[self.1.replace(self.1.get() + 1)].get_or_init(|| node)
        }
    }
    peg! {
        grammar Trees(arena: &'a Arena<'a>) {
            tree: &'a Node<'a> <- node -> { |node| arena.alloc(node) }
            node: Node<'a>     <- %d -> Node::Leaf / "(" (tree tree) -> Node::Pair ")"
        }
    }
    fn parse<'a>(arena: &'a Arena<'a>, text: String) -> Result<&'a Node<'a>, Error> {
        Trees::new(arena).parse(&text)
    }
    let arena = std::mem::ManuallyDrop::new(Arena::default());
    assert_eq!(parse(&arena, "(12)".into())?, &Node::Pair(&Node::Leaf(1), &Node::Leaf(2)));
    assert_eq!(arena.1.get(), 3);
    Ok(())
}

mod lexical {
    repeg::peg! {
        pub grammar Lexical {
            name: &'i str <- { %a+ }
            #[entry]
            number: u32 <- { %d+ }
        }
        pub grammar Space = "' '*";
    }
}
use lexical::{Lexical, Space};

#[test]
fn another_pattern_gives_its_output() -> Result<(), Error> {
    peg! {
        grammar Pairs {
            pairs: Vec<(&'i str, u32)> <- (%Lexical "=" %lexical::Lexical::number %Space -> 0)*
        }
    }
    assert_eq!(Pairs.parse("a=1 b=22")?, [("a", 1), ("b", 22)]);
    assert_eq!(Pairs.parse("a=1 b=x").unwrap_err().offset(), 6);
    assert_eq!(Pairs.parse("a=99999999999").unwrap_err().span(), 2..13);
    let date = peg!("{%d^4} '-' {%d^2}" as (u16, u8));
    assert_eq!(peg!("%date '..' %date" as _).parse("2026-01..2027-02")?, ((2026, 1), (2027, 2)));
    assert_eq!(peg!("{ %Lexical -> 0 %Space -> 0 }" as &str).parse("a ")?, "a ");
    Ok(())
}

#[test]
fn an_inferred_output_may_borrow_through_another_pattern() -> Result<(), Error> {
    let (sep, subject) = (String::from(", "), String::from("ab, cd"));
    assert_eq!(peg!("{%a+} %sep" as _).parse_prefix(&subject)?.0, ("ab", ", "));
    assert_eq!(peg!("(%Lexical / %sep)*" as _).parse(&subject)?, ["ab", ", ", "cd"]);
    assert_eq!(
        peg!("%Lexical %gap? {.*}" as _, gap = &sep[..1]).parse(&subject)?,
        ("ab", Some(","), " cd")
    );
    Ok(())
}

#[test]
fn grammars_call_each_other_in_a_cycle() -> Result<(), Error> {
    peg! {
        grammar Round { round: usize <- "(" %Square -> { |depth| depth + 1 } ")" / "" -> { 0 } }
        grammar Square { square: usize <- "[" %Round -> { |depth| depth + 1 } "]" / "" -> { 0 } }
    }
    assert_eq!(Round.parse("([()])")?, 3);
    Ok(())
}

#[test]
fn a_field_may_be_a_literal_or_a_pattern() -> Result<(), Error> {
    peg! {
        grammar Separated(separator: char, item: Lexical) {
            items: Vec<&'i str> <- {| %item (%separator -> 0 %item)* |}
        }
    }
    assert_eq!(Separated::new(';', Lexical).parse("a;b")?, ["a", "b"]);
    Ok(())
}
