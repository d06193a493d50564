#![deny(warnings)]

repeg::peg! {
    pub grammar Syntax = file("grammars/syntax.peg");
    pub grammar Checks = file("grammars/checks.peg");
    pub grammar Warnings = file("grammars/warnings.peg");
    pub grammar Latin1 = file("grammars/latin1.peg");
    pub grammar Missing = file("grammars/missing.peg");
    pub grammar Imported { #![import = "grammars/imported.peg"] start <- item }
    pub grammar Lost { #![import = "grammars/missing.peg"] start <- item }
    pub grammar Circle = file("grammars/circle.peg");
    #[import = "grammars/imported.peg"] pub grammar Outside = "'a'";
}

fn main() {}
