fn main() {
    let _ = repeg::peg!("%i ('and' / 'or')");
}
