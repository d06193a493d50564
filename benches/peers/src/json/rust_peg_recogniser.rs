peg::parser! {
    grammar recogniser() for [u8] {
        pub rule json() = _ value() _
        rule value() = object() / array() / string() / number() / "true" / "false" / "null"

        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"

        rule string() = "\"" ([^ b'"' | b'\\' | b'\0'..=b'\x1F'] / escape())* "\""
        rule escape() = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
        rule number() = "-"? ("0" / [b'1'..=b'9'] [b'0'..=b'9']*) ("." [b'0'..=b'9']+)?
            ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?

        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}
