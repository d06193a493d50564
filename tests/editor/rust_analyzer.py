"""Drives a real rust-analyzer through a crate that uses `peg!`: `python3 tests/editor/rust_analyzer.py`.

With `--time` it prints the server's CPU seconds for an edit of the Lua grammar instead.
"""

import shutil
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
from lsp_client import RustAnalyzer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CRATE = ROOT / "target" / "editor"


def start():
    shutil.copytree(HERE / "project", CRATE, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples" / "lua", CRATE / "src" / "bin" / "lua", dirs_exist_ok=True)
    package = '[package]\nname = "editor"\nversion = "0.0.0"\nedition = "2024"\n'
    (CRATE / "Cargo.toml").write_text(f"{package}[dependencies]\nrepeg = {{ path = '{ROOT}' }}\n[workspace]\n")
    return RustAnalyzer(CRATE)


def texts(ranges):
    return [found.text for found in ranges]


class Macro(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = start()
        cls.addClassCleanup(cls.server.close)
        cls.main = cls.server.open("src/main.rs")

    def line(self, place):
        return self.main.position(place)["line"] + 1

    def test_valid_grammars_have_no_errors(self):
        self.assertEqual(self.main.diagnostics(), [])
        self.assertIn("Result<Vec<Pair>, Error>", self.main.hover("let ‸parsed"))

    def test_renaming_a_field_changes_its_group_and_nothing_else(self):
        found = self.main.rename("‸key: String", "name")
        self.assertEqual(texts(found), ["key"] * 3)
        self.assertIn(self.line("{:key: word"), [each.line for each in found])

    def test_a_rule_has_references_and_can_be_renamed(self):
        self.assertEqual(texts(self.main.references("‸sum: Expr")), ["sum"] * 4)
        self.assertEqual(texts(self.main.rename("/ ‸term", "other")), ["term"] * 2)
        # The call of an entry point is renamed with it.
        self.assertEqual(texts(self.main.rename("<- ‸number ->", "other")), ["number"] * 3)
        self.assertEqual(texts(self.main.rename("settings.‸number()", "other")), ["number"] * 3)

    def test_each_name_has_one_definition(self):
        for place, definition in [
            ("/ ‸term", "term: Expr"),
            ("{:key: ‸word", "word <-"),
            ("^‸missing", "missing: Expr"),
            ("{| ‸item", "list<item>"),
            ("‸list<pair>", "list<item>"),
            ("list<‸pair>", "pair: Pair <- {| {:key: word"),
            ("<- ‸number ->", "#[entry] number"),
            ("{ ‸second }", 'second <- "a"'),
            ("Expr::‸Add /", "Add(Box"),
            ("‸doubled(value)", "fn doubled"),
        ]:
            with self.subTest(place):
                self.assertEqual([found.line for found in self.main.definition(place)], [self.line(definition)])

    def test_a_hover_says_one_thing(self):
        self.assertEqual(self.main.hover("doubled(‸value)").splitlines()[0], "let value: i64")
        self.assertIn("Terms with + between them.", self.main.hover('(‸sum "+"'))
        for place in ["doubled(‸value)", '(‸sum "+"', "‸doubled(value)"]:
            for noise in ["self", "__", "Bind a value"]:
                self.assertNotIn(noise, self.main.hover(place))

    def test_rules_and_variants_are_completed(self):
        with self.main.edited("/ term", "/ te"):
            self.assertLessEqual({"term", "word", "number"}, set(self.main.completions("/ te‸")))
        with self.main.edited("-> Expr::Add /", "-> Expr:: /"):
            self.assertLessEqual({"Add()", "Number()"}, set(self.main.completions("-> Expr::‸ /")))

    def test_a_grammar_offers_no_internal_method(self):
        offered = self.main.completions('settings.‸parse("a')
        self.assertIn("number", offered)
        self.assertEqual([name for name in offered if name.startswith("__")], [])

    def test_an_action_is_offered_no_internal_item(self):
        offered = self.main.completions("doubled(va‸lue)")
        self.assertIn("value", offered)
        self.assertEqual([name for name in offered if name.startswith(("__sum", "__B", "__matcher"))], [])

    def test_actions_still_work_beside_a_mistake(self):
        with self.main.edited("{:key: word", "{:key: wrd"):
            self.assertEqual([found.range.text for found in self.main.diagnostics()], ["wrd"])
            self.assertIn("fn doubled", self.main.hover("‸doubled(value)"))
            self.assertEqual(texts(self.main.definition("‸doubled(value)")), ["doubled"])
            self.assertIn("Number", self.main.completions("Expr::Nu‸mber(dou"))

    def test_an_error_in_an_untyped_item_is_reported_once(self):
        with self.main.edited("{ second }", "{ secnd }"):
            self.assertEqual([found.range.text for found in self.main.diagnostics()], ["secnd"])

    def test_an_error_in_a_string_draws_its_place_without_an_empty_path(self):
        with self.main.edited("<- letters ", "<- leters "):
            [error] = self.main.diagnostics()
            self.assertIn("^^^^^^", error.message)
            self.assertNotRegex(error.message, r"--> :")

    def test_the_matcher_is_left_out(self):
        expansion = self.main.ask("rust-analyzer/expandMacro", "‸peg! {")["expansion"]
        self.assertIn("attempt0", expansion)
        self.assertNotIn("match_word", expansion)
        self.assertNotIn("st.subject", expansion)


def time_an_edit():
    with start() as server:
        grammar = server.open("src/bin/lua/grammar.rs")
        grammar.diagnostics()
        # The last edit is a mistake, which shows that the answers are fresh.
        for text in ['"whilst"', '"during"', '"as" "long"', "no_such_rule"]:
            before = server.cpu_seconds()
            with grammar.edited('"while"', text):
                errors = [found for found in grammar.diagnostics() if found.severity == "error"]
                print(f"{server.cpu_seconds() - before:.2f} s, {len(errors)} errors")


if __name__ == "__main__":
    time_an_edit() if "--time" in sys.argv else unittest.main()
