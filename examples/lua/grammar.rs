//! The grammar of Lua 5.4.
//!
//! `p^label` says that `p` must come next. The rule of the same name, at the end, says how to go
//! on if it does not.

use crate::literal::{decimal, hex, hexadecimal, utf8};
use crate::tree::Binary::*;
use crate::tree::{Attribute, Block, Counter, Expr, Field, Function, Statement, Suffix, Unary};
use repeg::peg;
use std::borrow::Cow;

peg! {
    /// A Lua source file. It is read as bytes, because a string or a comment may hold any.
    #[bytes]
    pub grammar Lua {
        chunk: Block<'i> <- preamble? {| statements (&. %{stray_keyword} statements)* |}
        block: Block<'i> <- {| statements |}
        statements <- (";" / !block_end statement^bad_statement)*

        #[spanned]
        statement: Statement<'i> <-
              word<"local"> word<"function"> (needed_name function) -> Statement::LocalFunction
            / word<"local"> ({| list<local> |} {| (assign values)? |}) -> Statement::Local
            / word<"if"> (branches (word<"else"> block)? end) -> Statement::If
            / word<"while"> (value loop) -> Statement::While
            / word<"for"> (counter loop) -> Statement::For
            / word<"for"> (names word<"in">^missing_in {| values |} loop) -> Statement::ForIn
            / word<"function"> (path method? function) -> Statement::Function
            / word<"return"> {| maybe_values |} -> Statement::Return
              ";"? (&block_end)^code_after_return
            / word<"repeat"> (block word<"until">^missing_until value) -> Statement::Repeat
            / word<"do"> block -> Statement::Do end
            / word<"break"> -> { Statement::Break }
            / word<"goto"> needed_name -> Statement::Goto
            / "::" needed_name -> Statement::Label "::"^unclosed
            / ({| list<variable> |} assign {| values |}) -> Statement::Assign
            / {@ (primary {| (index* call)+ |} !index) -> Expr::suffixed @} -> Statement::Call

        branches  <- {| branch (word<"elseif"> branch)* |}
        branch    <- {: value word<"then">^missing_then block :}
        loop      <- word<"do">^missing_do block end
        end       <- word<"end">^missing_end
        block_end <- word<"end" / "elseif" / "else" / "until"> / !.
        names     <- {| list<needed_name> |}
        path      <- {| needed_name (dot needed_name)* |}
        local     <- {: needed_name ("<" attribute ">")? :}
        attribute <- word<"const"> -> { Attribute::Const } / word<"close"> -> { Attribute::Close }
        counter: Counter<'i> <- {|
            {:name: name :} assign {:start: value :} ","^missing_comma {:limit: value :}
            ("," {:step: value :})?
        |}
        function: Function<'i> <- {|
            "("^missing_parameters {:parameters: {| (name ("," !")" / &")"))* |} :}
            {:is_variadic: "..." -> { true } / "" -> { false } :} ")"^missing_parenthesis {:body: block :} end
        |}

        // A statement is tried as an assignment and then as a call, so its parts are remembered.
        #[spanned]
        variable: Expr<'i> <- (primary {| (call* index)+ |}) -> Expr::suffixed / name -> Expr::Name
        #[memo] #[spanned]
        primary: Expr<'i> <- name -> Expr::Name / "(" value -> Expr::Parenthesised ")"^missing_parenthesis
        #[memo] index: Suffix<'i> <- dot needed_name -> Suffix::Field / key -> Suffix::Index
        #[memo] call: Suffix<'i>  <- (method? {| arguments |}) -> Suffix::Call
        arguments <- "(" maybe_values ")"^missing_parenthesis / {@ table / string @}
        key       <- unless<"[", ['=' '[']> value "]"^missing_bracket
        method    <- unless<":", ":"> needed_name

        maybe_values <- (expr ("," value)*)?
        values       <- list<value>
        value        <- expr^missing_expression

        #[entry] #[spanned]
        expr: Expr<'i> <-
              #[left]  (expr infix<word<"or"> -> { Or }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<word<"and"> -> { And }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<comparison> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<"|" -> { BitOr }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<"~" -> { BitXor }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<"&" -> { BitAnd }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<shift> expr^missing_expression) -> Expr::Binary
            / #[right] (expr infix<dots -> { Concatenate }> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<sum> expr^missing_expression) -> Expr::Binary
            / #[left]  (expr infix<product> expr^missing_expression) -> Expr::Binary
            / #[right] (prefix expr^missing_expression) -> Expr::Unary
            / #[right] (expr infix<"^" -> { Power }> expr^missing_expression) -> Expr::Binary
            / operand

        comparison <- "<=" -> { LessOrEqual } / ">=" -> { GreaterOrEqual } / "<" -> { Less }
                    / ">" -> { Greater } / "==" -> { Equal } / "~=" -> { NotEqual }
        shift      <- "<<" -> { ShiftLeft } / ">>" -> { ShiftRight }
        sum        <- "+" -> { Add } / "-" -> { Subtract }
        product    <- "*" -> { Multiply } / "//" -> { FloorDivide }
                    / "/" -> { Divide } / "%" -> { Modulo }
        prefix     <- word<"not"> -> { Unary::Not } / "-" -> { Unary::Negate }
                    / "#" -> { Unary::Length } / "~" -> { Unary::Complement }
        #[expected = "an operator"] infix<operator> <- operator

        #[expected = "an expression"]
        operand: Expr<'i> <- (primary {| (index / call)* |}) -> Expr::suffixed
            / number / string / table / word<"function"> function -> Expr::Function
            / word<"nil"> -> { Expr::Nil } / "..." -> { Expr::Varargs }
            / word<"true"> -> { Expr::Boolean(true) } / word<"false"> -> { Expr::Boolean(false) }

        table: Expr<'i>  <- "{" {| (field ([,;] field)* [,;]?)? |} -> Expr::Table "}"^missing_brace
        field: Field<'i> <- (key assign^missing_assign value) -> Field::Keyed
                          / (name assign value) -> Field::Named
                          / expr -> Field::Positional

        #[token] #[expected = "a number"]
        number: Expr<'i> <- (
              "0" [xX] &("."? %x) ({ %x* } ("." { %x* })? ([pP] power)?) -> hexadecimal
            / digits ->? decimal
        ) !(letter / ".")
        digits: &'i str <- { &("."? %d) %d* ("." %d*)? ([eE] [+-]? %d+)? }
        power: f64      <- { [+-]? %d+ }

        #[token] #[expected = "a string"]
        string: Expr<'i> <- (quoted<'"'> / quoted<"'"> / long) -> Expr::String
        quoted<quote> <- quote {~ (!quote [^ '\\' '\r' '\n'] / escape)* ~} quote^unclosed
        escape <- ("\\" { ['\\' '"' '\''] }) -> "%1"
            / "\\a" -> "\x07" / "\\b" -> "\x08" / "\\f" -> "\x0C" / "\\v" -> "\x0B"
            / "\\r" -> "\r" / "\\t" -> "\t" / ("\\" ("n" / newline)) -> "\n" / ("\\z" %s*) -> ""
            / ("\\x" { %x^2 }) -> { |digits| hex(digits) as u8 }
            / ("\\" { %d %d^-2 }) -> { |code: u8| code }
            / ("\\u{" { %x+ } "}") ->? { |digits| utf8(digits).ok_or("this code is over 31 bits") }
            / "\\" %{bad_escape}
        long: Cow<'i, [u8]> <- "[" {:level: "="* :} "[" newline?
                               {~ (!close ("\n" !"\r" / newline -> "\n" / .))* ~} close^unclosed
        close   <- "]" =level "]"
        newline <- "\n" "\r"? / "\r" "\n"?

        #[token] #[expected = "a name"]
        name: &'i str <- !reserved { [a-z A-Z '_'] letter* }
        needed_name   <- name^missing_name
        letter        <- [a-z A-Z 0-9 '_']
        reserved      <- word<"and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for"
            / "function" / "goto" / "if" / "in" / "local" / "nil" / "not" / "or" / "repeat"
            / "return" / "then" / "true" / "until" / "while">

        list<item> <- item ("," item)*
        assign     <- unless<"=", "=">
        dot        <- unless<".", ['.' %d]>
        dots       <- unless<"..", ".">
        #[token] word<text>         <- text !letter
        #[token] unless<text, next> <- text !next
        #[token] preamble           <- <! . b"\xEF\xBB\xBF"? ("#" [^'\n']*)?
        #[skip]  space              <- %s / "--" (long / [^ '\r' '\n']*)

        // A bad statement is skipped to the end of its line. Whatever is missing is looked for
        // nearby, and otherwise taken as read.
        #[token] #[spanned]
        bad_statement: Statement<'i> <- (!['\r' '\n'] (gap / junk / closer))+ -> { Statement::Invalid }
        #[spanned] missing_expression: Expr<'i> <- "" -> { Expr::Invalid }
        missing_name: &'i str <- "" -> { "" }
        missing_parameters    <- late<"(">
        missing_parenthesis   <- late<")">
        missing_bracket       <- late<"]">
        missing_brace         <- late<"}">
        missing_do            <- late<word<"do">>
        missing_then          <- late<word<"then">>
        #[message = "`return` must be the last statement of its block"]
        code_after_return     <- (junk / closer)*
        #[token] stray_keyword <- letter+
        #[message = "this is no escape of Lua's"] bad_escape <- ""
        #[message = "a closing quote or bracket is missing"]   unclosed   <- ""
        missing_assign <- ""  missing_comma <- ""  missing_end <- ""
        missing_in     <- ""  missing_until <- ""

        late<token> <- ((!token !word<"if" / "for" / "while"> (junk / stray_keyword &[, . = '(']))^-200 token)?
        // One token, or a whole block or pair of brackets.
        #[token] #[memo]
        junk <- "(" inside ")" / !long "[" inside "]" / "{" inside "}"
              / word<"function" / "do" / "then"> (branch_head / gap / junk / closer)* word<"end">
              / word<"repeat"> inside word<"until">
              / string -> 0 / !closer !block_end (letter+ / %S)
        inside      <- (gap / junk)*
        branch_head <- word<"else"> / word<"elseif"> (gap / !word<"then"> junk)* word<"then">
        gap         <- space -> 0
        closer      <- [')' ']' '}']
    }
}
