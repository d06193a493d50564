# How repeg 0.1.0 made `src/first_release/` from this folder. This is a record: never run it again.
out=../../src/first_release
for grammar in values typed trees embedding scans bytes plain; do
    repeg gen $grammar.peg --import 'super::*' -o $out/$grammar.rs
done
repeg gen fields.peg --import 'super::*' --field 'scale: usize' --field "separator: &'a str" -o $out/fields.rs

regex() { repeg gen --name "$1" --syntax "$2" -e "$3" "${@:4}"; }
{
    regex Word regex '[a-z]+'
    regex Month regex '(?<year>\d{4})-(\d\d)'
    regex Plural regex '([a-z]*)s'
    regex Pairs regex '(ab)+c'
    regex Tested regex '(?:a(?!b))+c'
    regex Anchored regex '\A(a|ab)(?m:$)'
    regex Line regex '(?m)^\w*\w\B.\b'
    regex Ending regex '\<\w*a\>\z'
    regex Mail regex '\w+@\w*m'
    regex Suffix regex '[a-z]+ing' --ignore-case
    regex Around regex '[a-z]+[ab]X[cd]'
    regex Doubled regex '(\w)\1' --ignore-case
    regex Behind regex '(?<=a+b)(?<!xab)c+?'
    regex Mirror regex '(a)(?<=\1b?)(?>b*)(?(1)c|d)(*COMMIT)e'
    regex Empty regex '(a*|b)*?(?=(?:x|xy)*z)x'
    regex Long regex '[a-z]{6,}'
    regex Quoted regex '(<)?a(?(1)>)'
    regex Never sre '(or "a" (: "b" (or)))'
    regex Greek regex '\p{Greek}+ς' --unicode
    regex Binary regex '\xFF(.)\x00*\x00' --bytes
    regex Assignment sre '(: (=> key (+ alpha)) #\= ($ integer))'
    regex Weighted dao '(%d%w*)((%w*%d))'
    regex Balanced dao '(%a+)%b()'
} >$out/regexes.rs
