"""The public answer keys, scored by their own tools."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.corpus


@pytest.mark.parametrize(
    ("tool", "key", "without", "least"),
    [
        ("score_meaning", "meaning-uff", "", {"theme F1": 0.52, "coverage": 0.9}),
        ("score_meaning", "meaning-tib", "queries.csv", {"theme F1": 0.42, "field P": 0.78, "field R": 0.67}),
        ("score", "subjects-translations", "", {"P": 0.95, "R": 0.3}),
    ],
)
def test_what_is_inferred_agrees_with_the_cataloguers(shared, tmp_path, tool, key, without, least):
    for path in (shared / "truth" / key).iterdir():
        if path.name != without:
            (tmp_path / key).mkdir(exist_ok=True)
            (tmp_path / key / path.name).symlink_to(path.resolve())
    command = [sys.executable, shared / f"tools/{tool}.py", tmp_path / key]
    environment = os.environ | {"TESSERA": str(Path(sys.executable).with_name("tessera")), "TESSERA_MEANING": "true"}
    line = subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout
    figures = {name: float(value) for name, value in re.findall(r"  (\S.*?) (\d+\.\d+)", line)}
    assert {name: figures[name] for name, floor in least.items() if figures[name] < floor} == {}
