#!/usr/bin/env bash
# Measures what repeg adds to a user's build, beside rust-peg and pest, and prints a Markdown table.
#
# usage: benches/build-cost.sh [repeg] [rust-peg] [pest]      (all three by default)
#
# Times are CPU seconds of cargo and all that it starts. Each is the median of $ROUNDS (3) builds.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C CARGO_TERM_COLOR=never RUSTC_WRAPPER=
unset CARGO_TARGET_DIR

benches=$(cd "$(dirname "$0")" && pwd)
checkout=$(dirname "$benches")
rounds=${ROUNDS:-3}
[[ $rounds =~ ^[1-9][0-9]*$ ]] || { echo "error: ROUNDS must be a positive number" >&2; exit 2; }
(($#)) || set -- repeg rust-peg pest

declare -A dependencies=(
    [none]=''
    [repeg]="repeg = { path = '$checkout' }"
    [rust-peg]='peg = "0.8"'
    [pest]=$'pest = "2.9"\npest_derive = "2.9"'
)
for tool; do
    [[ $tool =~ ^(repeg|rust-peg|pest)$ ]] || { echo "error: unknown tool \`$tool\`" >&2; exit 2; }
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Enters a new crate whose `main` hands standard input to `parser::recognise`.
new_crate() {
    mkdir -p "$scratch/$1/src"
    cd "$scratch/$1"
    cat >Cargo.toml <<EOF
[package]
name = "scratch"
edition = "2024"
[workspace]
[profile.release]
strip = true
[dependencies]
${dependencies[$1]}
EOF
    cat >src/main.rs <<'EOF'
mod parser;
fn main() {
    let subject = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", parser::recognise(&subject));
}
EOF
    # The peers get the versions that the benchmark has.
    cp "$benches/Cargo.lock" .
    cargo fetch --quiet
}

repeg_parser() {
    cat "$1" >src/grammar.peg
    cat >src/parser.rs <<'EOF'
use repeg::Pattern;
repeg::peg! { grammar Parser = file("src/grammar.peg"); }
pub fn recognise(subject: &str) -> bool { Parser.parse(subject).is_ok() }
EOF
}

json_parser() {
    local peers=$benches/peers/src/json
    case $1 in
    none) echo 'pub fn recognise(subject: &str) -> bool { subject.is_empty() }' >src/parser.rs ;;
    repeg) repeg_parser "$checkout/examples/grammars/json.peg" ;;
    rust-peg)
        cp "$peers/rust_peg_recogniser.rs" src/parser.rs
        echo 'pub fn recognise(s: &str) -> bool { recogniser::json(s.as_bytes()).is_ok() }' \
            >>src/parser.rs
        ;;
    pest)
        mkdir -p src/json
        cp "$peers/json.pest" src/json/
        cp "$peers/pest.rs" src/parser.rs
        ;;
    esac
}

# The Lua grammar after an edit: `while` is spelt `while$2`, among the reserved words too.
lua_parser() {
    case $1 in
    repeg) repeg_parser <(sed "s/'while'/'while$2'/" "$benches/grammars/lua.peg") ;;
    rust-peg)
        sed "s/\"while\"/\"while$2\"/; s/fn rust_peg/fn recognise/" \
            "$benches/peers/src/lua.rs" >src/parser.rs
        ;;
    esac
}

# A grammar of $3 rules, in which each calls two later ones, and the leaves call the first again.
# Every literal holds $2, so that no build can reuse the last one's work.
generated_parser() {
    local tool=$1 salt=$2 count=$3 n left right format
    case $tool in
    repeg) format='r%d <- "k%s" [a-z]+ r%d / "(" r%d ("," r%d)* ")" / [0-9]+\n' ;;
    rust-peg)
        format="rule r%d() = \"k%s\" ['a'..='z']+ r%d() / \"(\" r%d() (\",\" r%d())* \")\""
        format+=" / ['0'..='9']+\n"
        ;;
    esac
    for ((n = 1; n <= count; n++)); do
        left=$((2 * n <= count ? 2 * n : 1)) right=$((2 * n < count ? 2 * n + 1 : 1))
        # shellcheck disable=SC2059
        printf "$format" $n "${n}_$salt" $left $right $right
    done >rules
    case $tool in
    repeg) repeg_parser rules ;;
    rust-peg)
        echo "peg::parser! { grammar rules() for str { pub $(<rules) } }" >src/parser.rs
        echo 'pub fn recognise(s: &str) -> bool { rules::r1(s).is_ok() }' >>src/parser.rs
        ;;
    esac
}

build() {
    cargo build --offline "$@" >build.log 2>&1 || { cat build.log >&2; return 1; }
}

timed_build() {
    local TIMEFORMAT='%U %S'
    { time build 2>&3; } 3>&2 2>&1
}

# The time that the tool adds to a crate which derives serde's traits, and so has built syn.
shared_build() {
    local manifest
    manifest=$(<Cargo.toml)
    echo 'serde_derive = "1"' >>Cargo.toml
    rm -rf target
    CARGO_INCREMENTAL=0 build -p serde_derive
    CARGO_INCREMENTAL=0 timed_build
    echo "$manifest" >Cargo.toml
}

median() { awk '{ printf "%.2f\n", $1 + $2 }' | sort -n | sed -n "$((rounds / 2 + 1))p"; }

# The median time of a debug build after `$1 $2 ROUND $3`.
build_time() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        "$1" "$2" $round "${3-}"
        timed_build
    done | median
}

# Stops unless the debug binary accepts $1 and refuses $2.
check() {
    [[ $(target/debug/scratch <<<"$1") == true && $(target/debug/scratch <<<"$2") == false ]] ||
        { echo "error: the parser in $PWD is wrong on \`$1\` or \`$2\`" >&2; return 1; }
}

stripped_size() {
    build --release
    wc -c <target/release/scratch
}

quotient() { awk "BEGIN { printf \"%.2f\", $1 / $2 }"; }

declare -A result
new_crate none
json_parser none
empty_size=$(stripped_size)

# The tools take turns, so that a slow minute slows them all.
for ((round = 1; round <= rounds; round++)); do
    for tool; do
        new_crate "$tool"
        json_parser "$tool"
        rm -rf target
        # Cargo would build a path dependency incrementally, which it never does for a published one.
        CARGO_INCREMENTAL=0 timed_build >>clean.times
        shared_build >>shared.times
    done
done

for tool; do
    echo "measuring $tool" >&2
    cd "$scratch/$tool"
    result[clean,$tool]=$(median <clean.times)
    result[shared,$tool]=$(median <shared.times)
    check '[1, {"a": null}]' '[1,]'
    size=$(stripped_size)
    result[size,$tool]=$(((size - empty_size + 1023) / 1024))

    # pest has no Lua grammar here.
    [[ $tool != pest ]] || continue
    lua_parser "$tool" ''
    build
    result[edit,$tool]=$(build_time lua_parser "$tool")
    check "while$rounds x do end" 'while x do end'
    result[200,$tool]=$(build_time generated_parser "$tool" 200)
    result[2000,$tool]=$(build_time generated_parser "$tool" 2000)
    result[growth,$tool]=$(quotient "${result[2000,$tool]}" "${result[200,$tool]}")
done

# A line of the table. repeg's figure, divided by that of the peer $4 if given, should be at most $3.
row() {
    local key=$1 label=$2 limit=${3-} peer=${4-} figure=${result[$1,repeg]-} verdict=
    if [[ $limit ]]; then
        verdict="at most $limit${peer:+× $peer}"
        if [[ $figure && $peer ]]; then
            figure=${result[$key,$peer]:+$(quotient "$figure" "${result[$key,$peer]}")}
            verdict="${figure:+$figure×; }$verdict"
        fi
        if [[ $figure ]] && awk "BEGIN { exit !($figure > $limit) }"; then
            verdict="**$verdict (missed)**"
        fi
    fi
    echo "| $label | ${result[$key,repeg]-} | ${result[$key,rust-peg]-} | ${result[$key,pest]-} | $verdict |"
}

echo '| Cost | repeg | rust-peg | pest | Target |'
echo '|---|--:|--:|--:|---|'
row clean 'Clean debug build of the JSON recogniser, s' 1.1 pest
row shared 'The same where syn is built already, s'
row edit 'Rebuild after an edit to the Lua grammar, s' 2 rust-peg
row 200 'Rebuild of 200 rules, s'
row 2000 'Rebuild of 2,000 rules, s'
row growth '2,000 rules ÷ 200 rules' 12
row size 'JSON recogniser in a stripped binary, KiB' 80
