//! Runs the calculator example: `cargo run -p repeg-demo -- '2 * (3 + 4)'`.

#[path = "../../examples/calculator.rs"]
mod calculator;

use calculator::main;
