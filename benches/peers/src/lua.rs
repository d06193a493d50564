//! Lua 5.4 in rust-peg: `grammars/lua.peg`, rule for rule, on bytes.

/// Whether the subject is a Lua program.
pub fn rust_peg(subject: &str) -> bool {
    lua::chunk(subject.as_bytes()).is_ok()
}

peg::parser! {
    grammar lua() for [u8] {
        pub rule chunk() = ("#" [^ b'\n']*)? _ block()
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
        rule key() = "[" ![b'=' | b'['] _ exp() "]" _
        rule call() = (colon() name())? ("(" _ exps()? ")" _ / table() / string())
        rule body()
            = "(" _ (name() (comma() name())* (comma() "..." _)? / "..." _)? ")" _ block() END()
        rule table() = "{" _ (field() ([b',' | b';'] _ field())* ([b',' | b';'] _)?)? "}" _
        rule field() = ((key() / name()) assign())? exp()

        rule unary() = NOT() / [b'#' | b'~' | b'-'] _
        rule binary()
            = AND() / OR()
            / ("<<" / ">>" / "<=" / ">=" / "==" / "~=" / "//" / ".." !"."
                / [b'+' | b'*' | b'/' | b'^' | b'&' | b'|' | b'~' | b'<' | b'>'
                    | b'%' | b'-']) _
        rule assign() = "=" !"=" _
        rule comma() = "," _
        rule dot() = "." !"." _
        rule colon() = ":" !":" _

        rule name() = !keyword() [b'a'..=b'z' | b'A'..=b'Z' | b'_'] letter()* _
        rule letter() = [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_']
        rule keyword()
            = ("and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for" / "function"
            / "goto" / "if" / "in" / "local" / "nil" / "not" / "or" / "repeat" / "return"
            / "then" / "true" / "until" / "while") !letter()

        rule number()
            = ("0" [b'x' | b'X'] (hex()+ ("." hex()*)? / "." hex()+) ([b'p' | b'P'] exponent())?
            / ([b'0'..=b'9']+ ("." [b'0'..=b'9']*)? / "." [b'0'..=b'9']+) ([b'e' | b'E'] exponent())?)
              !(letter() / ".") _
        rule exponent() = [b'+' | b'-']? [b'0'..=b'9']+
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule string()
            = ("\"" ([^ b'"' | b'\\' | b'\r' | b'\n'] / escape())* "\""
            / "'" ([^ b'\'' | b'\\' | b'\r' | b'\n'] / escape())* "'"
            / long()) _
        rule escape()
            = "\\" ([b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v']
            / [b'\\' | b'"' | b'\'' | b'0'..=b'9']
            / "\r" "\n"? / "\n" "\r"? / "z" space()* / "x" hex() hex() / "u{" hex()+ "}")
        rule long() = "[" level:$("="*) "[" (!close(level.len()) [_])* close(level.len())
        rule close(level: usize) = "]" "="*<{ level }> "]"

        rule _ = (space() / comment())*
        rule space() = [b' ' | b'\t'..=b'\r']
        rule comment() = "--" (long() / !("[" "="* "[") [^ b'\r' | b'\n']*)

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
