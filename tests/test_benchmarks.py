"""The benchmarks still run, and Virtuoso still agrees with the collections. No time is asserted."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.virtuoso import is_installed


@pytest.mark.long
@pytest.mark.skipif(not is_installed(), reason="Debian's virtuoso-opensource-7-bin is not installed")
def test_the_ten_questions_get_the_same_numbers_from_the_collections_and_from_virtuoso():
    command = [sys.executable, "-m", "benchmarks", "--records", "2000", "--only", "analysis"]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "Ten questions, geometric mean" in done.stdout
