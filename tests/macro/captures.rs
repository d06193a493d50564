//! Each kind of capture, at its edges.

use repeg::{Cursor, Input, Values};

fn join(values: Values<'_>) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join("+")
}

fn nothing() {}

#[test]
fn simple_and_position() {
    rows! {
        ("{ {.} {} { {.} } }") "ab" => r#"["ab", "a", 1, "b", "b"]"#;
        ("{} . {}") "é" => "[0, 2]";
        ("&{.} !{'b'} .") "a" => 1;
        ("{'a'} 'b' / {.}") "ac" => r#"["a"]"#;
        ("({.} ',')*") "a,b" => r#"["a"]"#;
    }
}

#[test]
fn groups() {
    rows! {
        ("{: . . :}") "ab" => r#"["ab"]"#;
        ("{: {.} {.} :}") "ab" => r#"["a", "b"]"#;
        ("{: . -> nothing :}") "a" => r#"["a"]"#;
        ("{:k: {.} :}") "a" => 1;
        ("{ {:k: . :} }") "a" => r#"["a"]"#;
    }
}

#[test]
fn tables() {
    rows! {
        ("{| {.} {: {.} {.} :} {||} |}") "abc" => r#"[{"a", "b", "c", {}}]"#;
        ("{.}* -> {}") "ab" => r#"[{"a", "b"}]"#;
        ("{| {: {:k: . :} :} |}") "a" => r#"[{"a"}]"#;
        ("{| {:k: {| {:k: . :} |} :} {:j: {} :} |}") "a" => r#"[{j = 1, k = {k = "a"}}]"#;
        ("{| {:k: . -> nothing :} |}") "a" => r#"[{k = "a"}]"#;
        ("s <- {| k* |}  k <- {:k: . :}") "ab" => r#"[{k = "b"}]"#;
    }
}

#[test]
fn substitutions() {
    rows! {
        ("{~ . {} . ~}") "ab" => r#"["a1b"]"#;
        ("{~ . -> nothing {:k: . :} . -> 0 ~}") "abc" => r#"["abc"]"#;
        ("{~ {: . {.} {.} :} . ~}") "abcd" => r#"["bd"]"#;
        ("{~ 'a' {~ 'b' -> 'x' 'c' ~} 'd' -> '' ~}") "abcd" => r#"["axc"]"#;
        ("{~ &(. -> 'x') . ~}") "a" => r#"["a"]"#;
        ("{~ . -> { 1.5 } ~}") "a" => r#"["1.5"]"#;
        (#[bytes] "{~ . -> 'é' . ~}") b"a\xff" => r#"[b"\xc3\xa9\xff"]"#;
        ("{~ {||} ~}") "" => "Capture: only text or a number can be put into text, but a capture gave a table";
    }
}

#[test]
fn templates() {
    rows! {
        ("({.} {.}) -> '%2%1%0%%%a'") "ab" => r#"["baab%a"]"#;
        ("{ {.} { {.} } } -> '%1,%2,%3,%4'") "ab" => r#"["ab,a,b,b"]"#;
        ("({: {.} {.} :} {.}) -> '%1%2'") "abc" => r#"["ac"]"#;
        ("({.}^10) -> '%9%10'") "abcdefghij" => r#"["ia0"]"#;
        ("(. {}) -> '%1'") "a" => r#"["1"]"#;
        ("({||} {.}) -> '%2'") "a" => r#"["a"]"#;
        ("(. -> '<%0>' {~ . -> 'x' ~}) -> '%2%1%2'") "ab" => r#"["x<a>x"]"#;
        ("({.} {.}?) -> '%2'") "a" => "Capture: the template uses %2, but the match has no capture 2";
        ("(. -> nothing) -> '%1'") "a" => "Capture: the template uses %1, but that capture has no value";
    }
}

#[test]
fn numbered() {
    rows! {
        ("({.} {: {.} {.} :}) -> 3") "abc" => r#"["c"]"#;
        ("(. .) -> 1") "ab" => r#"["ab"]"#;
        ("{.} -> 0") "a" => 1;
        ("{.}* -> 2") "a" => "Capture: `-> 2` asks for value 2, but the pattern gave 1";
    }
}

#[test]
fn queries() {
    let map = [("a", 1), ("ab", 2)];
    rows! {
        (".* -> map") "ab" => "[2]", "b" => 1;
        ("({.} {.}) -> map") "ab" => "[1]";
        ("{||} -> map") "" => 0;
    }
}

#[test]
fn constants_and_arguments() {
    let input = || Input::new("a").argument(7).argument("x");
    rows! {
        ("{.} -> { (1, \"two\", true) }") "a" => r#"[1, "two", true]"#;
        (". -> { () }") "a" => 1;
        ("$2 {.} $1 $2") input() => r#"["x", "a", 7, "x"]"#;
        ("{~ . $1 ~}") input() => r#"["a7"]"#;
        ("$1 => { |_, n: i64| n == 7 } .") input() => 1;
        ("$3") input() => "Capture: the pattern uses $3, but the input has no argument 3";
    }
}

#[test]
fn back_captures() {
    rows! {
        ("{:k: {.} {.} :} $k $k") "ab" => r#"["a", "b", "a", "b"]"#;
        ("{:k: . :} {:k: . :} $k") "ab" => r#"["b"]"#;
        ("{:k: . :} {: {:k: . :} :} $k") "ab" => r#"["b", "a"]"#;
        ("{:k: . :} {:k: $k -> '<%1>' :} $k") "a" => r#"["<a>"]"#;
        ("{:k: . :} {| { $k } |}") "a" => r#"[{"", "a"}]"#;
        ("{:k: . :} {~ . $k . ~}") "abc" => r#"["bac"]"#;
        ("{:k: . => { |_| Some(5) } :} $k $k") "a" => "[5, 5]";
        ("{| {:k: . :} |} $k") "a" => "Capture: there is no group named `k` to refer back to";
    }
}

#[test]
fn back_references() {
    rows! {
        ("{:k: %a+ :} '-' =k") "ab-abc" => 5, "ab-a" => "fails";
        ("{:k: . -> 'xy' :} =k") "axy" => 3, "aa" => "fails";
        ("{:k: {.} {.} :} =k") "aba" => 3;
        ("({:k: . :} 'x' / . {:k: . :}) =k") "abb" => 3, "aba" => "fails";
        ("{:k: . :} &{:k: . :} . =k") "aba" => 3, "abb" => "fails";
        ("e <- {: '<' {:t: %a :} e* '/' =t :} -> 0") "<a<b/b<c/c/a" => 12, "<a<b/b/b" => "fails";
        ("{:k: {} :} =k") "0" => "fails";
    }
}

#[test]
fn accumulators() {
    rows! {
        ("{.} {.} (. >> join)*") "abcd" => r#"["a", "b+c+d"]"#;
        ("{.} ({.} {.}) >> join") "abc" => r#"["a+b+c"]"#;
        ("{.} . >> nothing") "ab" => "[nil]";
        ("{.} . >> { |_| (1, 2) }") "ab" => "[1]";
        ("{| {: {.} . >> join :} |}") "ab" => r#"[{"a+b"}]"#;
        (". >> join") "a" => "Capture: `>>` has no earlier value to accumulate into";
    }
}

#[test]
fn folds() {
    rows! {
        ("{.}* ~> join") "abc" => r#"["a+b+c"]"#, "a" => r#"["a"]"#,
            "" => "Capture: `~>` has no first value to start from";
        ("({: {.} {.} :} {: {.} {.} :}) ~> join") "abcd" => r#"["a+c+d"]"#;
        ("({.} . -> nothing) ~> { |all: Values| all.len() }") "ab" => "[1]";
    }
}

#[test]
fn match_time() {
    fn counted<'i>(cursor: &mut Cursor<'i>, length: usize) -> Option<&'i str> {
        cursor.take(length)
    }
    rows! {
        ("{.} => { |_| true }") "a" => 1;
        (". => { |_, text| text == \"a\" } / {.}") "a" => 1, "b" => r#"["b"]"#;
        ("({%d} ':') => counted {.}") "2:abc" => r#"["ab", "c"]"#, "4:abc" => "fails", "1:éa" => "fails";
        ("{~ . ({%d} => counted) . ~}") "a2bcd" => r#"["abcd"]"#;
        ("(. => { |_| Some(1) }) => { |_, n: i64| Some((n, n + 1)) }") "a" => "[1, 2]";
        (". => { |_| Some(1) } 'x' / . => { |_| Some(2) }") "a" => "[2]";
        (". => { |at| Some((at.before(), at.rest(), at.position())) }") "ab" => r#"["a", "b", 1]"#;
    }
}

#[test]
fn an_accumulator_directly_inside_a_table_is_given_the_table() {
    use repeg::{Table, Value};

    fn show(before: Value<'_>, text: &str) -> String {
        format!("{before}+{text}")
    }
    fn set<'i>(mut table: Table<'i>, name: String, value: i64) -> Table<'i> {
        table.insert(name, value);
        table
    }
    fn push<'i>(mut table: Table<'i>, item: Value<'i>) -> Table<'i> {
        table.push(item);
        table
    }
    rows! {
        ("{| {.} . >> show |}") "ab" => r#"["{\"a\"}+b"]"#;
        ("{| (({%a} '=' {%d}) >> set)* |}") "a=1b=2" => "[{a = 1, b = 2}]", "" => "[{}]";
        ("{.} {| {.} {:k: . :} ({.} {.}) >> set {.} {:z: . :} |} {.}")
            "0abm1cde" => r#"["0", {"a", "c", k = "b", m = 1, z = "d"}, "e"]"#;
        ("{| {.} {: . >> push :} {.} |}") "abc" => r#"[{"a", "b", "c"}]"#;
        ("{| . >> push . >> push {.} |}") "abc" => r#"[{"c", "b"}]"#;
        ("{| {| . >> push |} . >> push |}") "ab" => r#"[{{"a"}, "b"}]"#;
        ("{| {.} %p |}", p = repeg::peg!(". >> push")) "ab" => r#"[{"a", "b"}]"#;
        ("{| . >> show {.} |}")
            "ab" => "Capture: `>>` replaced its table by text, but more captures follow";
    }
}
