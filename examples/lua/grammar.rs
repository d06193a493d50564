//! The grammar of Lua 5.4. Each token takes the white space and comments after it.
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
        chunk: Block<'i> <- b"\xEF\xBB\xBF"? ("#" [^'\n']*)? space
                            {| statements (&. %{stray_keyword} statements)* |}
        block: Block<'i> <- {| statements |}
        statements <- (token<";"> / !block_end statement^bad_statement)*
        block_end  <- word<"end" / "elseif" / "else" / "until"> / !.

        statement: Statement<'i> <-
              keyword<"local"> (keyword<"function"> local_function / locals)
            / keyword<"if"> (branches otherwise? end) -> Statement::If
            / keyword<"while"> (value loop) -> Statement::While
            / keyword<"for"> (numeric_for / generic_for)
            / keyword<"function"> (path method? function) -> Statement::Function
            / keyword<"return"> {| maybe_values |} -> Statement::Return
              token<";">? (&block_end)^code_after_return
            / keyword<"repeat"> (block keyword<"until">^missing_until value) -> Statement::Repeat
            / keyword<"do"> block -> Statement::Do end
            / keyword<"break"> -> { Statement::Break }
            / keyword<"goto"> needed_name -> Statement::Goto
            / token<"::"> needed_name -> Statement::Label token<"::">^unclosed
            / ({| list<variable> |} assign {| values |}) -> Statement::Assign
            / (primary {| (index* call)+ |} !index) -> Expr::suffixed -> Statement::Call

        local_function <- (needed_name function) -> Statement::LocalFunction
        locals         <- ({| list<local> |} {| (assign values)? |}) -> Statement::Local
        numeric_for    <- (counter -> Box::new loop) -> Statement::For
        generic_for    <- (names keyword<"in">^missing_in {| values |} loop) -> Statement::ForIn

        branches  <- {| branch (keyword<"elseif"> branch)* |}
        branch    <- {: value keyword<"then">^missing_then block :}
        otherwise <- keyword<"else"> block
        loop      <- keyword<"do">^missing_do block end
        end       <- keyword<"end">^missing_end
        names     <- {| list<needed_name> |}
        path      <- {| needed_name (dot needed_name)* |}
        local     <- {: needed_name attribute? :}
        attribute <- token<"<"> (keyword<"const"> -> { Attribute::Const }
                                / keyword<"close"> -> { Attribute::Close }) token<">">
        counter: Counter<'i> <- {|
            {:name: name :} assign {:start: value :} comma^missing_comma {:limit: value :}
            (comma {:step: value :})?
        |}
        function: Function<'i> <- {|
            token<"(">^missing_parameters
            {:parameters: {| (name (comma !")" / &")"))* |} :}
            {:is_variadic: token<"..."> -> { true } / "" -> { false } :}
            token<")">^unclosed {:body: block :} end
        |}

        // A statement is tried as an assignment and then as a call, so its parts are remembered.
        variable: Expr<'i> <- (primary {| (call* index)+ |}) -> Expr::suffixed / name -> Expr::Name
        #[memo]
        primary: Expr<'i> <- name -> Expr::Name
                           / token<"("> value -> Box::new -> Expr::Parenthesised token<")">^unclosed
        #[memo]
        index: Suffix<'i> <- dot needed_name -> Suffix::Field / key -> Suffix::Index
        #[memo]
        call: Suffix<'i>  <- (method? {| arguments |}) -> Suffix::Call
        arguments <- token<"("> maybe_values token<")">^unclosed / table / string
        key       <- token<"[" !['=' '[']> value token<"]">^unclosed
        method    <- token<":" !":"> needed_name

        maybe_values <- (expression (comma value)*)?
        values       <- list<value>
        value        <- expression^missing_expression

        // From the loosest level to the tightest.
        #[entry]
        expression: Expr<'i> <- left<conjunction, keyword<"or"> -> { Or }>
        conjunction <- left<comparison, keyword<"and"> -> { And }>
        comparison  <- left<bit_or, "<=" -> { LessOrEqual } / ">=" -> { GreaterOrEqual }
                                  / "<" -> { Less } / ">" -> { Greater }
                                  / "==" -> { Equal } / "~=" -> { NotEqual }>
        bit_or      <- left<bit_xor, "|" -> { BitOr }>
        bit_xor     <- left<bit_and, ("~" !"=") -> { BitXor }>
        bit_and     <- left<shift, "&" -> { BitAnd }>
        shift       <- left<concatenation, "<<" -> { ShiftLeft } / ">>" -> { ShiftRight }>
        concatenation: Expr<'i> <- sum right<(".." !".") -> { Concatenate }, concatenation>
        sum         <- left<product, "+" -> { Add } / ("-" !"-") -> { Subtract }>
        product     <- left<unary, "*" -> { Multiply } / "//" -> { FloorDivide }
                                 / "/" -> { Divide } / "%" -> { Modulo }>
        unary: Expr<'i> <- (prefix space unary^missing_expression -> Box::new) -> Expr::Unary
                         / operand right<"^" -> { Power }, unary>
        prefix <- word<"not"> -> { Unary::Not } / ("-" !"-") -> { Unary::Negate }
                / "#" -> { Unary::Length } / ("~" !"=") -> { Unary::Complement }

        left<tighter, operator>: Expr<'i> <-
            tighter ((binary<operator> tighter^missing_expression) >> Expr::binary)*
        right<operator, same> <- ((binary<operator> same^missing_expression) >> Expr::binary)?
        #[expected = "an operator"]
        binary<operator> <- operator space

        #[expected = "an expression"]
        operand: Expr<'i> <- (primary {| (index / call)* |}) -> Expr::suffixed
            / number / string / table
            / keyword<"nil"> -> { Expr::Nil }
            / keyword<"true"> -> { Expr::Boolean(true) }
            / keyword<"false"> -> { Expr::Boolean(false) }
            / keyword<"function"> function -> Box::new -> Expr::Function
            / token<"..."> -> { Expr::Varargs }

        table: Expr<'i> <- token<"{"> {| (field (separator field)* separator?)? |} -> Expr::Table
                           token<"}">^unclosed
        field: Field<'i> <- (key assign^missing_assign value) -> Field::Keyed
                          / (name assign value) -> Field::Named
                          / expression -> Field::Positional

        #[expected = "a number"]
        number: Expr<'i> <- (
              "0" [xX] &("."? %x) ({ %x* } ("." { %x* })? ([pP] power)?) -> hexadecimal
            / digits ->? decimal
        ) !(letter / ".") space
        digits: &'i str <- { &("."? %d) %d* ("." %d*)? ([eE] [+-]? %d+)? }
        power: f64      <- { [+-]? %d+ }

        #[expected = "a string"]
        string: Expr<'i> <- (quoted<'"'> / quoted<"'"> / long) -> Expr::String space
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

        #[expected = "a name"]
        name: &'i str <- !reserved { [a-z A-Z '_'] letter* } space
        needed_name   <- name^missing_name
        letter        <- [a-z A-Z 0-9 '_']
        reserved      <- word<"and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for"
            / "function" / "goto" / "if" / "in" / "local" / "nil" / "not" / "or" / "repeat"
            / "return" / "then" / "true" / "until" / "while">

        list<item>    <- item (comma item)*
        word<text>    <- text !letter
        keyword<text> <- word<text> space
        token<text>   <- text space
        assign        <- token<"=" !"=">
        comma         <- token<",">
        dot           <- token<"." !('.' / %d)>
        separator     <- token<[,;]>
        #[expected = ""]
        space         <- (%s / "--" (long -> 0 / [^ '\r' '\n']*))*

        // A bad statement is skipped to the end of its line. Whatever is missing is taken as read.
        bad_statement: Statement<'i> <- ([^'\n']+ space) -> { Statement::Invalid }
        stray_keyword                <- letter+ space
        missing_expression: Expr<'i> <- "" -> { Expr::Invalid }
        missing_name: &'i str        <- "" -> { "" }
        bad_escape                   <- ""
        code_after_return            <- ""
        missing_assign               <- ""
        missing_comma                <- ""
        missing_do                   <- ""
        missing_end                  <- ""
        missing_in                   <- ""
        missing_parameters           <- ""
        missing_then                 <- ""
        missing_until                <- ""
        unclosed                     <- ""
    }
}
