"""The codes that the source gives, and those that have words."""

import ast
import re
from pathlib import Path

from ontology.codes import load_table

ROOT = Path(__file__).parents[2]
SOURCES = [
    path.read_text() for package in ("graphstore", "mappings", "ontology") for path in (ROOT / package).rglob("*.py")
]
WORDS = load_table("reasons")


def test_each_code_has_words_with_a_place_for_each_argument():
    trees = [ast.parse(source) for source in SOURCES if "because(" in source]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    given = [call.args for call in calls if getattr(call.func, "id", "") == "because"]
    plain = [(code.value, rest) for code, *rest in given if isinstance(code, ast.Constant) and code.value != "message"]
    assert len(plain) > 100
    for code, arguments in plain:
        if not any(isinstance(argument, ast.Starred) for argument in arguments):
            assert len(re.findall(r"{\w+}", WORDS[code])) == len(arguments), code


def test_no_words_are_kept_for_a_code_that_nothing_gives():
    source = "".join(SOURCES)
    assert [code for code in WORDS if f'"{code}"' not in source and f'f"{code.partition("-")[0]}-' not in source] == []
