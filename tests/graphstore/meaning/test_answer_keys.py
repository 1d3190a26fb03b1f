"""The public answer keys, scored by their own tools."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

SEARCH = {"nDCG@10 de": 0.49, "nDCG@10 en": 0.44, "set F1 de": 0.32, "set F1 en": 0.25}


def scored(shared, tool, path):
    command = [sys.executable, shared / f"tools/{tool}.py", path]
    environment = os.environ | {"TESSERA": str(Path(sys.executable).with_name("tessera")), "TESSERA_MEANING": "true"}
    line = subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout
    return {
        name: float(value)
        for name, value in re.findall(r"  (\S.*?) (\d+\.\d+)", f"  {line}" if tool == "score_search" else line)
    }


@pytest.mark.parametrize(
    ("tool", "key", "least"),
    [
        ("score_meaning", "meaning-uff", {"theme F1": 0.52, "coverage": 0.9}),
        ("score_meaning", "meaning-tib", {"theme F1": 0.42, "field P": 0.78, "field R": 0.67} | SEARCH),
        ("score_meaning", "meaning-goals", {"goals balanced": 0.83}),
        ("score_meaning", "meaning-zora", {"goals balanced": 0.58}),
        ("score", "subjects-translations", {"P": 0.95, "R": 0.3}),
    ],
)
def test_what_is_inferred_agrees_with_the_cataloguers(shared, tool, key, least):
    figures = scored(shared, tool, shared / "truth" / key)
    assert {name: figures[name] for name, floor in least.items() if figures[name] < floor} == {}


def test_what_a_reader_knows_comes_first_and_nonsense_finds_nothing(shared):
    figures = scored(shared, "score_search", shared / "corpora/json/uff.json")
    assert len(figures) == 5 and min(figures.values()) >= 0.98, figures
