//! No source makes the compiler or the macro panic.

use crate::scratch::Crate;
use repeg_compiler::Generator;
use repeg_compiler::diagnostic::{Origin, Span};
use repeg_compiler::emit::rust::{self, file::File};
use repeg_compiler::pipeline::{Options, compile};

const SEEDS: [&str; 9] = [
    include_str!("../macro/grammars/re.peg"),
    r#"#![allow(unused_rule)] #[entry] #[expected = "é"] a <- l<b, ','>^x !. l<p, q> <- p (q p)* b <- {| {:k: %a :} =k $k $1 |} x <- ''"#,
    r#"s: Vec<(u8, &'i str)> <- {| {: n {%a} :}* |} n: u8 <- {%d} ->? { |t| t.parse::<u8>() } ("+" >> { |a| a /* } */ })?"#,
    r#"{~ <& 'é' <! [^%x00-1F%nl€-] %i 'ß' %unicode::Greek %common::real -> '%1%' ~} => f ~> g::<u8> %{x} %A::b()"#,
    r##"a <- ['\u{e9}'-'\u{20ac}' b'\xff' a-z] r#"x"# b"\x00" "\
        " / a^+2 (r#b <- 'b'^-3) -> 2"##,
    r#"a = b | 'c'{2,3} \d; b ::= (?: [[:alpha:]] ) -- é"#,
    r#"#[spanned] #[node] e: E <- #[none] (e {"<"} e^m) -> E::B / #[right] ({} "-" e {}) ->? f / #[left] {~ e "!" ~} / n m: E <- "" -> g #[token] n <- {@ %d+ @} -> h #[skip] s <- " ""#,
    r#"#[left_recursive] a: A <- b / (a "x") -> f / {"y"} b: A <- (a? "." {.}) -> g #[left_recursive] #[entry] c <- c "z" / a"#,
    r#"a <- {t+} (#[skip] k <- "k") #[token] t <- "<" i ">" #[spaced] i <- a? #[skip] s <- %s* #[skip] c <- {:q: "'" :} =q^l l <- """#,
];

const PIECES: [&str; 54] = [
    "#[left]",
    "#[skip]",
    "#[left_recursive]",
    "{@",
    "@}",
    " e ",
    "é",
    "\u{1F600}",
    "\u{feff}",
    "\0",
    "\r",
    "\n",
    " ",
    "'",
    "\"",
    "\\",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "{|",
    "|}",
    "{:",
    ":}",
    "{~",
    "~}",
    "<",
    ">",
    "<-",
    "->",
    "=>",
    ">>",
    "%",
    "%x",
    "%i",
    "^",
    "-",
    "--",
    "/",
    "*",
    "?",
    "!",
    "#[",
    ":",
    "::",
    "$",
    "=",
    "|",
    ",",
    "a",
    "99999999999",
    "/*",
];

/// A fixed sequence of numbers that look random.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn boundary(&mut self, text: &str) -> usize {
        let at = self.below(text.len() + 1);
        (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap()
    }
}

/// Compiles `source` as the macro does, and draws its diagnostics. Gives whether it was accepted.
fn exercise(source: &str, tokens: bool, bytes: bool) -> bool {
    let options = Options { tokens, bytes, in_rust: true, ..Options::default() };
    let run = || {
        let compilation = compile(source, Span::new(0, source.len()), &options);
        if let Some(output) = &compilation.output {
            let crate_path = "::repeg".parse().unwrap();
            rust::expression(&File::new(source), &compilation.interface, output, &[], &crate_path);
        }
        let (code, diagnostics) = Generator::new("a.peg").compile(source, options.clone()).unwrap();
        for diagnostic in &diagnostics {
            assert!(source.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
            diagnostic.render(&Origin::file("a.peg", source));
        }
        let is_refused = diagnostics.iter().any(|diagnostic| diagnostic.is_error());
        assert_eq!(is_refused, code.is_none());
        !is_refused
    };
    std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{source:?} with {options:?}"))
}

#[test]
fn every_truncation_is_compiled_or_refused() {
    for seed in &SEEDS[1..] {
        for (end, _) in seed.char_indices() {
            exercise(&seed[..end], false, false);
            exercise(&seed[..end], true, false);
        }
    }
}

/// `REPEG_MUTATIONS` sets the number of rounds.
#[test]
fn mutated_grammars_are_compiled_or_refused() {
    let rounds = std::env::var("REPEG_MUTATIONS").map_or(3000, |rounds| rounds.parse().unwrap());
    let (mut random, mut accepted) = (Random(1), 0);
    for round in 0..rounds {
        let mut source = SEEDS[random.below(SEEDS.len())].to_string();
        for _ in 0..=random.below(4) {
            let (one, other) = (random.boundary(&source), random.boundary(&source));
            match random.below(4) {
                0 => source.replace_range(one.min(other)..one.max(other), ""),
                1 if one < source.len() => _ = source.remove(one),
                _ => source.insert_str(one, PIECES[random.below(PIECES.len())]),
            }
        }
        accepted += usize::from(exercise(&source, round & 1 == 1, round & 6 == 6));
    }
    assert!((rounds / 100..rounds / 2).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn no_mangled_invocation_makes_the_macro_panic() {
    let invocations = [
        r#"# [bytes] # [crate=] pub (crate) grammar A (a:u8,) = file ("é.peg") as Vec < u8 > , f = | a , b | a , n = 1 ;"#,
        r#"# [allow(unused_rule)] "é%f" as _ , f = "é" , r#g = b"\xff" , 'a = 'é' , é = c"" ,"#,
        r#"grammar r#A {é<-'é'} ; grammar B {} grammar C {#[doc]} # [] grammar D () {a<-[é-]%é"é"é}"#,
    ];
    let mut source = String::new();
    for invocation in invocations {
        let tokens: Vec<&str> = invocation.split(' ').collect();
        for at in 0..tokens.len() {
            let (before, after) = (tokens[..at].join(" "), tokens[at + 1..].join(" "));
            for mangled in [format!("{before} {after}"), before, after] {
                source += &format!("const _: () = {{ repeg::peg! {{ {mangled} }}; }};\n");
            }
        }
    }
    let messages = Crate::new("mangled").write("src/lib.rs", &source).messages("check");
    assert!(messages.len() > source.lines().count() / 2, "{messages:#?}");
    for message in messages {
        let line = source.lines().nth(message.line - 1).unwrap_or_default();
        let is_internal =
            ["panicked", "not valid Rust", "__"].iter().any(|word| message.text.contains(word));
        assert!(!is_internal, "{line}\n{}", message.text);
    }
}
