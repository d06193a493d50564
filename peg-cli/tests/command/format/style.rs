//! The style, by example.

use crate::shell::Shell;

/// Each text gives the one beside it, which then stays as it is.
#[track_caller]
fn formats(cases: &[(&str, &str)]) {
    let shell = Shell::new(&[]);
    for (before, after) in cases {
        shell.run(&["fmt", "-"], before).prints(0, after);
        shell.run(&["fmt", "-"], after).prints(0, after);
    }
}

#[test]
fn spaces_are_normalised() {
    formats(&[
        ("a<-( b/c ) *! d\t& e ^+2 <!'x'", "a <- (b / c)* !d &e^+2 <! 'x'\n"),
        (
            "{|{:k:{.}:}{}{ }{:k:}{~.~}{@.@}|}",
            "{| {:k: { . } :} {} { } {: k :} {~ . ~} {@ . @} |}\n",
        ),
        ("%i'a'->'b'->?f=>g>>h~>k", "%i 'a' -> 'b' ->? f => g >> h ~> k\n"),
        (
            "s<-l< a,l<b ,c> > l< x,y >:T<-x <y>",
            "s          <- l<a, l<b, c>>\nl<x, y>: T <- x <y>\n",
        ),
        ("#[ allow ( unused_rule,variable_i ) ]a<-.", "#[allow(unused_rule, variable_i)] a <- .\n"),
        ("#[expected='x']e<-#[ left ]e'+'e/.", "#[expected = 'x'] e <- #[left] e '+' e / .\n"),
        ("#![tokens (T)]T :: A ( _ , .. )T::B(_x)", "#![tokens(T)]\nT::A(_, ..) T::B (_x)\n"),
    ]);
}

#[test]
fn literals_classes_and_rust_are_untouched() {
    formats(&[
        ("'a  -- b'[ ]  []--/ ]\"  \n\n\n \"", "'a  -- b' [ ] []--/ ] \"  \n\n\n \"\n"),
        ("a :Vec< ( u8,u8 ) >   <-.->f::< u8 >", "a: Vec< ( u8,u8 ) > <- . -> f::< u8 >\n"),
        (".->{|x|  x--1 // }\n\n\n\t}", ". -> {|x|  x--1 // }\n\n\n\t}\n"),
    ]);
}

#[test]
fn lines_are_kept_and_indented() {
    formats(&[
        ("", ""),
        ("\n\n a<-b c<-d\n\n\n\n e<-f\n\n", "a <- b\nc <- d\n\ne <- f\n"),
        ("rule<-a\nb\n/c", "rule <- a\n        b\n      / c\n"),
        ("a<-x(b\nc\n/d\n)", "a <- x (b\n        c\n       / d\n       )\n"),
        ("rule<-\na\n/b", "rule <-\n    a\n  / b\n"),
        ("rule:T\n<-a\n/b", "rule: T\n    <- a\n     / b\n"),
        ("a<-(b<-c\n/d\nc<-.)", "a <- (b <- c\n         / d\n      c <- .)\n"),
        ("#![bytes]#[memo]\n a<-b #[memo]b<-.", "#![bytes]\n#[memo]\na <- b\n#[memo] b <- .\n"),
    ]);
}

#[test]
fn arrows_are_aligned() {
    formats(&[
        ("a <- b\nlong <- c\n\nd   <- e", "a    <- b\nlong <- c\n\nd <- e\n"),
        ("a    <- b\nlong <- c\n\nd    <- e", "a    <- b\nlong <- c\n\nd    <- e\n"),
        ("a<-b\nb:Vec<Vec<Vec<Vec<Vec<u8>>>>><-c", "a <- b\nb: Vec<Vec<Vec<Vec<Vec<u8>>>>> <- c\n"),
    ]);
}

#[test]
fn comments_are_kept() {
    formats(&[
        ("  --only  ", "--only\n"),
        (
            "a<-b--1\n--2\n/c   --3 \n  --4\nb<-.\n --5",
            "a <- b --1\n   --2\n   / c --3\n--4\nb <- .\n--5\n",
        ),
    ]);
}

#[test]
fn other_files_are_not_needed() {
    formats(&[
        ("a<-missing", "a <- missing\n"),
        ("#![import='gone.peg']", "#![import = 'gone.peg']\n"),
        ("#![import='gone.peg']a<-l<b>l< b,c >", "#![import = 'gone.peg']\na <- l<b> l<b, c>\n"),
        ("a<-b^2l<c>", "a <- b^2 l<c>\n"),
        ("a<-l<!b>", "a <- l<!b>\n"),
        ("a<-%<u8>", "a <- %<u8>\n"),
        ("a<-Tok::A (_)", "a <- Tok::A(_)\n"),
    ]);
}
