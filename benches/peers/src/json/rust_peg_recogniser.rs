peg::parser! {
    grammar recogniser() for str {
        pub rule json() = _ value() _
        rule value() = object() / array() / string() / number() / "true" / "false" / "null"

        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"

        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\""
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']
        rule number() = "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)?
            (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?

        rule _ = [' ' | '\t' | '\r' | '\n']*
    }
}
