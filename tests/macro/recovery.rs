//! Under recovery, each mistake gives one error.

use repeg::{ErrorKind, Pattern, Recovered, peg};

fn offsets<T>(recovered: Recovered<T>) -> Vec<usize> {
    recovered.errors.iter().map(|error| error.offset()).collect()
}

peg! {
    grammar Script {
        program   <- (&. statement^junk)*
        statement <- ("let" name^no_name "="^no_equals expr^no_value / expr) ";"^no_end
        expr      <- name ("(" (expr ("," expr^no_value)*)? ")"^no_close)? / number
        #[token] name   <- [a-z]+
        #[token] number <- %d+
        #[skip]  space  <- %s
        #[token] junk   <- [^ ';']+ ";"? / ";"
        no_name <- ""  no_equals <- ""  no_value <- ""  no_end <- ""  no_close <- ""
    }
}

#[test]
fn one_mistake_is_one_error_and_two_are_two() {
    for (subject, errors) in [
        ("let é = 1;", &[4][..]),
        ("f(1 2);", &[4]),
        ("f(1 g(2), 3); h();", &[4]),
        ("let a b = 1;", &[6]),
        ("let é = 1; f(1 2);", &[4, 16]),
        ("f(1 2); g(3 4);", &[4, 12]),
        ("let a = ; let b = ;", &[8, 18]),
        ("f(1; g(2;", &[3, 8]),
        ("1\n2\n3;", &[2, 4]),
    ] {
        assert_eq!(offsets(Script.parse_recovering(subject)), errors, "{subject}");
        assert_eq!(offsets(Script.tree_recovering(subject)), errors, "{subject}");
    }
}

#[test]
fn a_branch_that_recovered_and_was_given_up_moves_no_later_error() {
    let pattern = peg!("s <- 'a' 'b'^no_b 'xy' / 'a' 'c'^no_c 'x' 'z'  no_b <- ''  no_c <- ''");
    assert_eq!(offsets(pattern.parse_recovering("axz")), [1]);
    let pattern = peg!("s <- 'a' 'b'^no_b 'x' 'y' / 'a' 'c'^no_c 'x' 'z'  no_b <- ''  no_c <- ''");
    assert_eq!(offsets(pattern.parse_recovering("axz")), [1]);
}

#[test]
fn each_item_of_a_list_that_cannot_be_built_is_an_error() {
    let ended = peg!("{| ({%d+} ';')* |}" as Vec<u8>);
    let recovered = ended.parse_recovering("999;998;3;");
    assert!(recovered.output.is_none());
    assert!(recovered.errors.iter().all(|error| error.kind() == ErrorKind::Conversion));
    assert_eq!(offsets(recovered), [0, 4]);
    assert_eq!(ended.parse("999;998;3;").unwrap_err().offset(), 0);
    assert_eq!(offsets(peg!("({%d+} ';')*" as Vec<u8>).parse_recovering("999;1;998;")), [0, 6]);
    let parted = peg!("all: Vec<u8> <- {| (n (',' n)*)? |}  n: u8 <- {%d+}");
    assert_eq!(offsets(parted.parse_recovering("999,1,998,997")), [0, 6, 10]);
}

#[test]
fn the_items_may_be_trees_and_no_action_sees_a_list_that_lacks_one() {
    peg! {
        grammar Sums {
            all: Vec<u8> <- {| (sum ";"^no_end)* |}
            sum: u8 <- #[left] (sum "+" sum) ->? { |a: u8, b| a.checked_add(b).ok_or("too large") }
                     / #[right] ("~" sum) -> { |a: u8| !a }
                     / { %d+ }
                     / "[" {| sum ("," sum)+ |} -> { |all: Vec<u8>| all[0] ^ all[1] } "]"
            no_end <- ""
        }
    }
    let subject = "300+~1+[1,2];[400,1,~500]+2;200+100;7[600,700];";
    assert_eq!(offsets(Sums.parse_recovering(subject)), [0, 14, 21, 28, 37, 38, 42]);
}
