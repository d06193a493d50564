//! The comparison with LPeg's `re`: well-formed grammars, the same with their text mutated, and
//! soups of tokens. Whatever `re.compile` accepts must be accepted, and mean the same.

use crate::Report;
use crate::oracle::{Case, Verdict, consult};
use repeg::{CompileError, Limits};
use repeg_properties::answer::{Engine, Method, ask};
use repeg_properties::definitions::{for_bytes, for_text};
use repeg_properties::grammar::{Dialect, Grammar, Random};
use repeg_properties::naive;

/// Pieces of source, separated by `§`. Some are near to what only repeg accepts.
const TOKENS: &str = "'a'§'b'§\"ab\"§''§'§\"§[§]§[^§[a-c]§[]a]§[^]]§[a-]§[%a-]§[b-a]§[%nl%d]§[--a]§\
    -§--§\n§\r§\t§\x0B§\x0C§ § § §(§)§()§/§/§&§!§.§.§*§+§?§^§^2§^+1§^-2§^0§^-0§^+0§^02§->§-> {}§\
    -> 1§-> 0§->2§-> '%1'§-> '%2%1'§-> '%%'§-> '%'§-> '%a'§-> ''§-> join§=> most§=> skip§~> join§\
    {§}§{}§{.}§{:§:}§{:k:§{:k: . :}§{~§~}§{|§|}§=k§=§<§>§<r0>§<-§r0§r1§r0 <-§r1 <- §_§a§b§1§%§%a§\
    %s§%W§%x§%nl§%alpha§%punct§%c§%g§%p§%u§%l§\\§#§$§:§,§|§~§;§é";

/// The answer where a back reference has nothing to refer to.
const NO_GROUP: &str = "error: no group";

/// The case with this seed, and whether it is for bytes.
fn case(seed: u64) -> (Case, bool) {
    let (grammar, mut random) = (Grammar::new(seed, Dialect::Lpeg), Random::new(!seed));
    let tokens: Vec<String> = TOKENS.split('§').map(String::from).collect();
    let mut source = grammar.source();
    if seed % 4 == 2 {
        let mut pieces: Vec<String> = source.chars().map(String::from).collect();
        (0..=random.below(2)).for_each(|_| random.mutate(&mut pieces, &tokens));
        source = pieces.concat();
    } else if seed % 4 == 3 {
        source =
            random.pick(&["", "", ".", "{.}", "{[a-c]*} ", "r0 <- ", "r0 <- 'a' r1 r1 <- "]).into();
        source.extend((0..=random.below(4)).map(|_| random.pick(&tokens)));
    }
    let bytes = grammar.bytes || !source.is_ascii();
    let mut subjects = Vec::new();
    for _ in 0..6 {
        // LPeg keeps no results, so it is spared what takes exponential time.
        let room = if seed % 4 < 2 { random.pick(&[4, 12, 40, 150]) } else { 4 };
        let mut subject = grammar.subject(&mut random, room);
        subject.truncate(if seed % 4 < 2 { 400 } else { 10 });
        if seed % 4 == 3 || random.one_in(4) {
            random.mutate(&mut subject, b"abc]-%^\\\n\r\t_1Z\0\x7f\xc3\xa9");
        }
        subject.retain(|byte| bytes || byte.is_ascii());
        if naive::expect(&grammar, Method::Find, &subject).is_err() {
            subject.truncate(5);
        }
        subjects.push(subject);
    }
    (Case { source, subjects }, bytes)
}

fn compile(source: &str, bytes: bool) -> Result<Box<dyn Engine>, CompileError> {
    Ok(if bytes { Box::new(for_bytes(source)?) } else { Box::new(for_text(source)?) })
}

fn answer(engine: &dyn Engine, method: Method, subject: &[u8]) -> String {
    let answer = ask(engine, method, subject, Limits::new());
    match answer.results.into_iter().next() {
        Some(result) if result.starts_with(|first: char| first.is_ascii_digit()) => result,
        Some(error) if error == "Capture" && answer.errors[0].contains("no group") => {
            NO_GROUP.into()
        }
        Some(error) if !error.starts_with("NoMatch") => "error".into(),
        _ => "none".into(),
    }
}

/// The known behaviour of LPeg that explains a difference, if one does.
fn excuse(source: &str, ours: &str) -> Option<&'static str> {
    if source.contains("'%'") {
        Some("LPeg reads past a template that ends in `%`")
    } else {
        (ours == NO_GROUP).then_some("LPeg skips a `=name` that has no group")
    }
}

pub fn compare(seeds: &[u64], report: &mut Report) -> std::io::Result<()> {
    let cases: Vec<_> = seeds.iter().map(|&seed| case(seed)).collect();
    let verdicts =
        consult(&["lua5.4"], "lpeg.lua", &Vec::from_iter(cases.iter().map(|case| &case.0)))?;
    for ((&seed, (case, bytes)), verdict) in seeds.iter().zip(&cases).zip(verdicts) {
        match (verdict, compile(&case.source, *bytes)) {
            (Verdict::Silent, _) => report.count("LPeg crashes or takes too long", &case.source),
            (Verdict::Refused, Ok(_)) => report.count("only repeg accepts", &case.source),
            (Verdict::Refused, Err(_)) => report.count("both refuse", ""),
            // In Lua any function can follow any arrow. `Definitions` keeps the two kinds apart.
            (Verdict::Answers(_), Err(error)) if error.message().contains("only follow `=>`") => {
                report.count("a match-time function follows another arrow", &case.source);
            }
            (Verdict::Answers(_), Err(error)) => {
                report.differ(seed, &format!("{:?} is refused: {}", case.source, error.message()));
            }
            (Verdict::Answers(answers), Ok(engine)) => {
                let ours = case.subjects.iter().flat_map(|subject| {
                    [Method::Prefix, Method::Find].map(|method| answer(&*engine, method, subject))
                });
                let mut pairs = answers.iter().zip(ours).enumerate();
                match pairs
                    .find(|(_, (theirs, ours))| *theirs != ours.trim_end_matches(": no group"))
                {
                    None => report.count("same answers", ""),
                    Some((index, (theirs, ours))) => {
                        let answers = [("LPeg", theirs.as_str()), ("repeg", &ours)];
                        let account = case.account(index, &answers);
                        match excuse(&case.source, &ours) {
                            Some(excuse) => report.count(excuse, &account),
                            None => report.differ(seed, &account),
                        }
                    }
                }
            }
        }
    }
    Ok(())
}
