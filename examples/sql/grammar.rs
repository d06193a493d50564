//! The grammar of SQL's `SELECT`.

use crate::tree::Operator::*;
use crate::tree::{Column, Direction, Expr, Join, Select, Side, Table};
use repeg::peg;

peg! {
    /// Queries, separated by semicolons.
    pub grammar Sql {
        script: Vec<Select<'i>> <- {| (select (";" / !.))* |}

        #[entry]
        select: Select<'i> <- {|
            word<%i "select"> {:is_distinct: distinct :} {:columns: list<column> :}
            (word<%i "from"> {:from: table :} {:joins: join :}*)?
            (word<%i "where"> {:filter: expr :})?
            {:groups: {| (word<%i "group"> by expr ("," expr)*)? |} :}
            (word<%i "having"> {:having: expr :})?
            {:order: {| (word<%i "order"> by key ("," key)*)? |} :}
            (word<%i "limit"> {:limit: count :} (word<%i "offset"> {:offset: count :})?)?
        |}
        subquery <- "(" select ")"
        distinct <- word<%i "distinct"> -> { true } / word<%i "all">? -> { false }
        alias    <- word<%i "as">? name
        by       <- word<%i "by">
        key      <- {: expr ( word<%i "desc"> -> { Direction::Descending }
                            / word<%i "asc">? -> { Direction::Ascending } ) :}

        column: Column<'i> <- {| (name ".")* |} -> Column::All "*" / (expr alias?) -> Column::One
        table: Table<'i>   <- (path alias?) -> Table::Named / (subquery alias?) -> Table::Query
        join: Join<'i>     <- ("," / word<%i "cross"> word<%i "join">) table -> Join::Cross
                            / (side table word<%i "on"> expr) -> Join::On
                            / (side table word<%i "using"> "(" list<name> ")") -> Join::Using
        side  <- (outer word<%i "outer">? / word<%i "inner">? -> { Side::Inner }) word<%i "join">
        outer <- word<%i "left"> -> { Side::Left } / word<%i "right"> -> { Side::Right }
               / word<%i "full"> -> { Side::Full }

        #[entry]
        expr: Expr<'i> <- #[left]  (expr word<%i "or"> -> { Or } expr) -> Expr::infix
                        / #[left]  (expr word<%i "and"> -> { And } expr) -> Expr::infix
                        / #[right] (word<%i "not"> -> { Not } expr) -> Expr::prefix
                        / #[none]  (expr comparison expr) -> Expr::infix
                        /          (expr test) -> Expr::test
                        / value
        comparison <- ("<>" / "!=") -> { NotEqual } / "=" -> { Equal }
                    / "<=" -> { LessOrEqual } / "<" -> { Less }
                    / ">=" -> { GreaterOrEqual } / ">" -> { Greater }
        test <- word<%i "is"> negated word<%i "null"> -> { IsNull } "" -> { Vec::new() }
              / negated word<%i "like"> -> { Like } {| value |}
              / negated word<%i "in"> -> { In } ({| subquery -> Expr::Query |} / "(" list<expr> ")")
              / negated word<%i "between"> -> { Between } {| value word<%i "and"> value |}
        negated <- word<%i "not"> -> { true } / "" -> { false }

        // These levels have a rule of their own so that a bound of `BETWEEN` stops at its `AND`.
        value: Expr<'i> <- #[left]  (value "||" -> { Concatenate } value) -> Expr::infix
                         / #[left]  (value sum value) -> Expr::infix
                         / #[left]  (value product value) -> Expr::infix
                         / #[right] ("-" -> { Negate } value) -> Expr::prefix
                         / operand
        sum     <- "+" -> { Add } / "-" -> { Subtract }
        product <- "*" -> { Multiply } / "/" -> { Divide } / "%" -> { Remainder }

        #[expected = "an expression"]
        operand: Expr<'i> <- number -> Expr::Number / string -> Expr::String
            / word<%i "null"> -> { Expr::Null }
            / word<%i "true"> -> { Expr::Boolean(true) }
            / word<%i "false"> -> { Expr::Boolean(false) }
            / (word<%i "exists"> -> { Exists } subquery -> Expr::Query) -> Expr::prefix
            / (name "(" distinct arguments ")") -> Expr::Call / path -> Expr::Column
            / subquery -> Expr::Query / "(" expr ")"
        arguments  <- {| "*" -> { Expr::Rows } / (expr ("," expr)*)? |}
        path       <- {| name ("." name)* |}
        list<item> <- {| item ("," item)* |}

        #[token] #[expected = "a name"]
        name     <- !reserved {~ !%d letter+ ~} / quoted<'"'>
        reserved <- word<%i "all" / %i "and" / %i "asc" / %i "as" / %i "between" / %i "by"
            / %i "cross" / %i "desc" / %i "distinct" / %i "exists" / %i "false" / %i "from"
            / %i "full" / %i "group" / %i "having" / %i "inner" / %i "in" / %i "is" / %i "join"
            / %i "left" / %i "like" / %i "limit" / %i "natural" / %i "not" / %i "null"
            / %i "offset" / %i "on" / %i "order" / %i "or" / %i "outer" / %i "right"
            / %i "select" / %i "true" / %i "union" / %i "using" / %i "where">
        letter        <- %unicode::XID_Continue
        quoted<quote> <- quote {~ ((quote { quote }) -> "%1" / !quote .)* ~} quote^unclosed_quote

        #[token] word<text> <- text !letter
        #[token] string     <- quoted<"'">
        #[token] number     <- { (%d+ ("." %d*)? / "." %d+) ([eE] [+-]? %d+)? } !letter
        #[token] count      <- { %d+ } !letter
        #[skip]  space      <- %s
        #[skip]  comment    <- "--" [^'\n']* / "/*" (!"*/" .)* "*/"^unclosed_comment
    }
}
