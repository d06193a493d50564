"""Python's answers, in the format of irregex.scm, for where irregex and repeg differ.

It applies the documented rule: Perl's first match if the pattern has a lazy repeat, a lookaround,
an atomic group or a back reference; otherwise Perl's first among the leftmost and longest.
"""

import re
import sys

SPELLINGS = {"$": r"\Z", r"\B": r"(?!\b)", r"\<": r"\b(?=\w)", r"\>": r"\b(?<=\w)"}
TAKES_FIRST = re.compile(r"[*+?}]\?|\(\?[=!<>]|\\[1-9]")


def groups(match):
    if not match:
        return "none"
    return "".join("-," if start < 0 else f"{start}..{end}," for start, end in match.regs)


def search(source, subject, takes_first):
    first = re.search(source, subject)
    if takes_first or not first:
        return first
    for left in range(len(subject) + 1):
        ending = re.compile(rf"(?:{source})(?=(?s:.){{{left}}}\Z)")
        if match := ending.match(subject, first.start()):
            return match


for line in sys.stdin:
    source, *subjects = (bytes.fromhex(field[1:]).decode() for field in line.split())
    takes_first = TAKES_FIRST.search(source)
    for theirs, ours in SPELLINGS.items():
        source = source.replace(theirs, ours)
    try:
        matches = [(search(source, s, takes_first), re.fullmatch(source, s)) for s in subjects]
        print("\t".join(groups(match) for pair in matches for match in pair), flush=True)
    except re.error:
        print("refused", flush=True)
