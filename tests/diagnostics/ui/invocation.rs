use repeg::peg;

const SOURCE: &str = "'a'";

peg! { grammar = "'a'"; }
peg! { grammar NoBody; }
peg! { grammar Generic<'i> = "'a'"; }
peg! { grammar Field(count) = "'a'"; }
peg! { grammar First = "'a'" grammar Second = "'b'"; }
peg! { grammar Sound = "'a'"; struct Other; }
peg! { #[crate] grammar Crate = "'a'"; }
peg! { #[entry] grammar Entry = "'a'"; }
peg! { grammar Empty {} }
peg! { start <- "a" }

fn main() {
    peg!();
    peg!(SOURCE);
    peg!(b"'a'");
    peg!(file(SOURCE));
    peg!(include_str!("grammar.peg"));
    peg!("'a'" as);
    peg!("'a'" 'b');
    peg!("'a'", f);
    peg!("'a'", f =);
    peg!("%f", f = "a", f = "b");
    peg!("'a' => f", f = "text");
    peg!("'a' -> f", f = str::len, unused = 1);
    peg!(#[byte] "'a'");
}
