use repeg::peg;

peg! {
    grammar Mutates(names: Vec<String>) {
        name: () <- %a+ -> { |name| names.push(name.into()) }
    }
}

fn main() {}
