//! Parses SQL `SELECT` into a typed tree, and lists the tables that each query reads:
//! `cargo run --example sql [FILE]`.

mod grammar;
#[path = "../input/mod.rs"]
mod input;
#[cfg(test)]
mod tests;
mod tree;

use grammar::Sql;
use repeg::Pattern;
use std::collections::BTreeSet;
use std::process::ExitCode;
use tree::{Column, Expr, Join, Select, Table};

const SAMPLE: &str = "
    SELECT c.name, sum(o.total) AS spent  -- for each customer
    FROM customers c LEFT JOIN shop.orders o ON o.customer = c.id
    where c.id not in (select customer from /* the whole of */ blocked)
    GROUP BY c.name ORDER BY spent DESC LIMIT 10;
";

/// Adds the names of the tables that `query` and its subqueries read.
fn add_tables(query: &Select<'_>, names: &mut BTreeSet<String>) {
    let mut tables = Vec::from_iter(&query.from);
    let mut pending = Vec::from_iter(query.filter.iter().chain(&query.groups).chain(&query.having));
    pending.extend(query.order.iter().map(|(key, _)| key));
    for column in &query.columns {
        if let Column::One(expr, _) = column {
            pending.push(expr);
        }
    }
    for join in &query.joins {
        let (Join::Cross(table) | Join::On(_, table, _) | Join::Using(_, table, _)) = join;
        tables.push(table);
        if let Join::On(_, _, condition) = join {
            pending.push(condition);
        }
    }
    for table in tables {
        match table {
            Table::Named(path, _) => _ = names.insert(path.join(".")),
            Table::Query(inner, _) => add_tables(inner, names),
        }
    }
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Apply(_, parts) | Expr::Call(_, _, parts) => pending.extend(parts),
            Expr::Query(inner) => add_tables(inner, names),
            _ => {}
        }
    }
}

fn report(text: &str) -> Result<String, String> {
    let queries = Sql.parse(text).map_err(|error| format!("{error:#}"))?;
    let line = |(query, number)| {
        let mut names = BTreeSet::new();
        add_tables(query, &mut names);
        let names = Vec::from_iter(names).join(", ");
        format!("query {number} reads {}", if names.is_empty() { "no table" } else { &names })
    };
    Ok(Vec::from_iter(queries.iter().zip(1..).map(line)).join("\n"))
}

fn main() -> ExitCode {
    input::run(SAMPLE, report)
}
