#!/usr/bin/env bash
# Grows each construct from 1 to 1,000 and prints, as a Markdown table, what rustc takes to check it.
#
# usage: benches/check-time.sh [SUBSTRING]      (only the rows whose name contains it)
#
# Times are user CPU seconds of one `rustc --emit=metadata`, with the macro built as in a debug build.
# A row ends at a size that is refused, or that takes more than $LIMIT (20) seconds of CPU time.
set -euo pipefail
export LC_ALL=C

checkout=$(cd "$(dirname "$0")/.." && pwd)
only=${1:-}
limit=${LIMIT:-20}
read -ra sizes <<<"${SIZES:-1 10 30 100 300 1000}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

target=${CARGO_TARGET_DIR:-$checkout/target}/debug
cargo build --quiet --manifest-path "$checkout/Cargo.toml" --package repeg

# `copies TEXT [SEPARATOR]` gives $n copies. In each, `@` is its number, `§` the next number, `«` a
# letter and `»` its capital.
copies() {
    local lower=abcdefghijklmnopqrstuvwxyz index letter copy
    for ((index = 0; index < n; index++)); do
        letter=${lower:index % 26:1}
        copy=${1//@/$index}
        copy=${copy//§/$((index + 1))}
        copy=${copy//«/$letter}
        ((index == 0)) || printf %s "${2- }"
        printf %s "${copy//»/${letter^}}"
    done
}

check() (
    exec >/dev/null 2>"$scratch/errors"
    ulimit -t "$limit" -v 4000000 -c 0
    rustc --edition 2024 --crate-type lib --emit metadata --out-dir "$scratch" -L "$target/deps" \
        --extern "repeg=$target/librepeg.rlib" "$scratch/lib.rs"
)

# `row NAME EXPRESSION`. The expression is expanded, as in double quotes, for each size $n.
row() {
    [[ $1 == *"$only"* ]] || return 0
    local n seconds status ended= TIMEFORMAT=%2U
    printf '| %s |' "$1"
    for n in "${sizes[@]}"; do
        [[ $ended ]] && { printf ' |'; continue; }
        eval "cat <<END
pub fn check() { let _ = repeg::$2; }
END" >"$scratch/lib.rs"
        status=0
        seconds=$({ time check; } 2>&1) || status=$?
        if ((status == 0)); then
            printf ' %s |' "$seconds"
        elif ((status > 128)); then
            ended=yes && printf ' **killed** |'
        elif grep -q 'the limit of' "$scratch/errors"; then
            ended=yes && printf ' over a limit |'
        else
            cat "$scratch/errors" >&2 && exit 1
        fi
    done
    echo
}

# `peg NAME SOURCE [REST]` is a row for `peg!(r#"SOURCE"# REST)`.
peg() {
    row "$1" "peg!(r#\"$2\"# ${3:-})"
}

# `regex NAME SOURCE` is a row for `regex!(r#"SOURCE"#)`.
regex() {
    row "Regex: $1" "regex!(r#\"$2\"#)"
}

echo "| Construct |$(printf ' %s |' "${sizes[@]}")"
echo "|---|$(printf -- '--:|%.0s' "${sizes[@]}")"

peg 'Count of a class' '%x^$n'
peg 'Count of a choice' '("ab" / %d)^$n'
peg 'Run of classes' '$(copies "[«»]" "")'
peg 'Run of counted classes' '$(copies "%x^4" "\"-\"")'
peg 'Run of Unicode classes' '#![unicode] $(copies "%a")'
peg 'Run of Unicode classes, in bytes' '#![bytes] #![unicode] $(copies "%a")'
peg 'Literal' '"$(copies « "")"'
peg 'Literal, ignoring case' '%i "$(copies « "")"'
peg 'Optional parts' '$(copies "[«»]?")'
peg 'Loops' '$(copies "([«»] %d)*")'
peg 'Predicates' '$(copies "!([«»] %d)") .'
peg 'Alternative literals' '$(copies "\"«@;\"" " / ")'
peg 'Alternative classes' '$(copies "[«»0-9] \"@;\"" " / ")'
peg 'Rules' '$(copies "r@ <- [ab] r§ / [bc] r§") r$n <- %d r0?'
peg 'Captures' '$(copies "{%a+} \",\"")'
peg 'Actions' '$(copies "%a+ -> { |s| s.len() + @ }")'
peg 'Back references' '$(copies "{:g@: %a :} =g@")'
peg 'Typed captures in a list' '{| $(copies "{%d+} \",\"") |}' 'as Vec<u32>'
peg 'Typed captures in a tuple' '$(copies "{%d+} \",\"")' 'as _'
peg 'Typed alternatives' '$(copies "\"«@;\" -> { @ }" " / ")' 'as u32'
peg 'Nested counts' '$(copies "(" "")%x$(copies ")^9" "")'
peg 'Nested loops' '$(copies "([«»]" "")$(copies ")+" "")'
peg 'Nested choices' '$(copies "([«»]" "") %d $(copies "/ %w)" "")'
peg 'Nested predicates' '$(copies "!([«»]" "")$(copies ")" "")'
peg 'Nested captures' '$(copies "{|[«»]" "")$(copies "|}" "")'
peg 'Nested typed lists' '$(copies "{|[«»]" ""){%d}$(copies "|}" "")' 'as _'
peg 'Nested typed options' '$(copies "([«»]" ""){%d}$(copies ")?" "")' 'as _'
regex 'count of a class' '[0-9a-fA-F]{$n}'
regex 'count of a choice' '(?:a|bc){1,$n}'
regex 'run of classes' '$(copies "[«»]" "")'
regex 'literal, ignoring case' '(?i)$(copies « "")'
regex 'loops' '$(copies "[«»]+" -)'
regex 'alternatives' '$(copies "«@;" "|")'
regex 'named groups' '$(copies "(?<g@>[0-9]+)" ,)'
regex 'back references' '(?i)$(copies "(?<g@>.)(?P=g@)" "")'
regex 'lookarounds' '$(copies "(?![«»]0)." "")'
regex 'automaton that doubles' '[ab]*a[ab]{$n}'
regex 'nested groups' '$(copies "([«»]" "")$(copies ")?" "")'
regex 'nested choices' '$(copies "(?:0|[«»]" "")$(copies ")" "")'
