use repeg::peg;

enum Token {
    End,
    Number(u32),
}

fn add(a: u32, b: u32) -> u32 {
    a + b
}

peg! {
    grammar NoConversion {
        token: Token <- { %d+ }
    }
    grammar WrongResult {
        number: u32 <- %d+ -> { |digits| digits.len() }
    }
    grammar WrongAlternative {
        token: Token <- "#" number -> Token::Number / number
        number: u32 <- { %d+ }
    }
    grammar TextToFunction {
        sum: u32 <- ({ %d } { %d }) -> add
    }
    grammar TooFewValues {
        sum: u32 <- number "+" number -> add
        number: u32 <- { %d+ }
    }
    grammar UnitVariant {
        token: Token <- "." -> Token::End
    }
    grammar NotAResult {
        number: u32 <- %d ->? { |digit| digit.len() as u32 }
    }
    grammar AResult {
        number: u32 <- %d -> { |digit| digit.parse::<u32>() }
    }
    grammar GuardTests {
        number: u32 <- { %d } => { |_, digit: u32| digit < 5 }
    }
    grammar GuardCounts {
        text: &'i str <- { %d => { |_, digit| digit.len() } }
    }
    grammar NotText {
        text: String <- {~ "." -> { Token::End } ~}
    }
}

fn main() {}
