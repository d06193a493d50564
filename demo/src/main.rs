//! Runs the calculator example: `cargo run -p repeg-demo -- '2 * (3 + 4)'`.

#[path = "../../examples/calculator.rs"]
mod calculator;

fn main() -> std::process::ExitCode {
    calculator::main()
}
