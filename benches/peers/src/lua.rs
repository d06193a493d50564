//! Lua 5.4 in rust-peg: `grammars/lua.peg`, rule for rule.

/// Whether the subject is a Lua program.
pub fn rust_peg(subject: &str) -> bool {
    lua::chunk(subject).is_ok()
}

peg::parser! {
    grammar lua() for str {
        pub rule chunk() = ("#" [^ '\n']*)? _ block()
        rule block() = statement()* (RETURN() exps()? (";" _)?)?

        rule statement()
            = ";" _
            / "::" _ name() "::" _
            / BREAK()
            / GOTO() name()
            / DO() block() END()
            / WHILE() exp() DO() block() END()
            / REPEAT() block() UNTIL() exp()
            / IF() exp() THEN() block() (ELSEIF() exp() THEN() block())* (ELSE() block())? END()
            / FOR() name()
              (assign() exp() comma() exp() (comma() exp())? / (comma() name())* IN() exps())
              DO() block() END()
            / FUNCTION() name() (dot() name())* (colon() name())? body()
            / LOCAL() (FUNCTION() name() body() / local() (comma() local())* (assign() exps())?)
            / name() (suffixes() / assignment())
            / parens() suffixes()
        rule local() = name() ("<" _ name() ">" _)?

        rule suffixes() = index() (suffixes() / assignment()) / call() suffixes()?
        rule assignment() = (comma() variable())* assign() exps()
        rule variable() = name() (call()* index())* / parens() (call()* index())+

        rule exps() = exp() (comma() exp())*
        rule exp() = unary()* operand() (binary() unary()* operand())*
        rule operand()
            = NIL() / TRUE() / FALSE() / number() / string() / "..." _ / FUNCTION() body() / table()
            / (name() / parens()) (index() / call())*
        rule parens() = "(" _ exp() ")" _
        rule index() = dot() name() / key()
        rule key() = "[" !['=' | '['] _ exp() "]" _
        rule call() = (colon() name())? ("(" _ exps()? ")" _ / table() / string())
        rule body()
            = "(" _ (name() (comma() name())* (comma() "..." _)? / "..." _)? ")" _ block() END()
        rule table() = "{" _ (field() ([',' | ';'] _ field())* ([',' | ';'] _)?)? "}" _
        rule field() = ((key() / name()) assign())? exp()

        rule unary() = NOT() / ['#' | '~' | '-'] _
        rule binary()
            = AND() / OR()
            / ("<<" / ">>" / "<=" / ">=" / "==" / "~=" / "//" / ".." !"."
                / ['+' | '*' | '/' | '^' | '&' | '|' | '~' | '<' | '>' | '%' | '-']) _
        rule assign() = "=" !"=" _
        rule comma() = "," _
        rule dot() = "." !"." _
        rule colon() = ":" !":" _

        rule name() = !keyword() ['a'..='z' | 'A'..='Z' | '_'] letter()* _
        rule letter() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']
        rule keyword()
            = ("and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for" / "function"
            / "goto" / "if" / "in" / "local" / "nil" / "not" / "or" / "repeat" / "return"
            / "then" / "true" / "until" / "while") !letter()

        rule number()
            = ("0" ['x' | 'X'] (hex()+ ("." hex()*)? / "." hex()+) (['p' | 'P'] exponent())?
            / (['0'..='9']+ ("." ['0'..='9']*)? / "." ['0'..='9']+) (['e' | 'E'] exponent())?)
              !(letter() / ".") _
        rule exponent() = ['+' | '-']? ['0'..='9']+
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']

        rule string()
            = ("\"" ([^ '"' | '\\' | '\r' | '\n'] / escape())* "\""
            / "'" ([^ '\'' | '\\' | '\r' | '\n'] / escape())* "'"
            / long()) _
        rule escape()
            = "\\" (['a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '\\' | '"' | '\'' | '0'..='9']
            / "\r" "\n"? / "\n" "\r"? / "z" space()* / "x" hex() hex() / "u{" hex()+ "}")
        rule long() = "[" level:$("="*) "[" (!close(level.len()) [_])* close(level.len())
        rule close(level: usize) = "]" "="*<{ level }> "]"

        rule _ = (space() / comment())*
        rule space() = [' ' | '\t'..='\r']
        rule comment() = "--" (long() / !("[" "="* "[") [^ '\r' | '\n']*)

        rule AND() = "and" !letter() _
        rule BREAK() = "break" !letter() _
        rule DO() = "do" !letter() _
        rule ELSE() = "else" !letter() _
        rule ELSEIF() = "elseif" !letter() _
        rule END() = "end" !letter() _
        rule FALSE() = "false" !letter() _
        rule FOR() = "for" !letter() _
        rule FUNCTION() = "function" !letter() _
        rule GOTO() = "goto" !letter() _
        rule IF() = "if" !letter() _
        rule IN() = "in" !letter() _
        rule LOCAL() = "local" !letter() _
        rule NIL() = "nil" !letter() _
        rule NOT() = "not" !letter() _
        rule OR() = "or" !letter() _
        rule REPEAT() = "repeat" !letter() _
        rule RETURN() = "return" !letter() _
        rule THEN() = "then" !letter() _
        rule TRUE() = "true" !letter() _
        rule UNTIL() = "until" !letter() _
        rule WHILE() = "while" !letter() _
    }
}
