"""A second vocabulary, as one data file. It and the records are constructed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ontology.errors import InputError
from ontology.vocabularies import parse_vocabulary
from tests.meaning_records import RECORDS
from tests.support import write_csv

PRIORITIES = """
title = "Research priorities"
many = true

[concepts.nature]
label.en = "Nature"

[concepts.sea]
broader = "nature"
label.en = "The sea"
label.pt = "O mar"
examples = "coral reefs; marine life; fish and fisheries"

[concepts.justice]
label.en = "Justice"
examples = "criminal procedure; prisons and detention; the rights of the accused"

[concepts.space]
label.en = "Space"
examples = "galaxies and stars; satellites"

[crosswalks.UDC]
space = "681"
"""
SCRIPT = """
from graphstore import Catalog
from ontology.vocabularies import vocabularies
from tests.meaning_records import members, some, work
from tests.support import select

catalog = Catalog("data", settings={"meaning": True})
catalog.ingest("theses.csv", source="s")
expected = {"The sea": some("coral", 1, 2, 3), "Justice": some("law", 1, 2, 3), "Space": {"piano1"}}
assert members(catalog, "priorities") == expected, members(catalog, "priorities")
assert members(catalog, "fields")["Law"] == some("law", 1, 2, 3)
coral, piano, snapshot = work(catalog, "coral2"), work(catalog, "piano1"), catalog.snapshot()
assert select(catalog, f"SELECT ?c {{ <{piano}> tsr:statedConcept ?c }}") == [("concepts/priorities/space",)]
query = f"SELECT ?n {{ <{coral}> tsr:inferredConcept/skos:broader/skos:notation ?n }}"
assert select(catalog, query) == [("nature",)] and snapshot.collections.get("priorities/nature").size == 3
(reason,) = catalog.why(coral, "priorities")
assert (reason.words, reason.inferred) == ("coral reefs", True)
(suggestion,) = snapshot.themes.assignments[coral[6:]].concepts["priorities"]
assert suggestion.reason == ("meaning", ("coral reefs",)) and 0 < suggestion.score <= 1
assert snapshot.collections.concepts(coral[6:], vocabularies()["priorities"]) == ["sea"]
catalog.remove("s", "piano1")
assert "Space" not in members(catalog, "priorities") and catalog.check() == []
"""


def test_a_second_data_file_gives_a_second_classification(tmp_path):
    root = Path(__file__).parents[3]
    for package in ("ontology", "mappings", "graphstore"):
        shutil.copytree(root / package, tmp_path / package)
    (tmp_path / "ontology/vocabularies/priorities.toml").write_text(PRIORITIES)
    write_csv(tmp_path / "theses.csv", *RECORDS)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(root)])}
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('broader = "nature"', 'broader = "natur"', "there is no concept natur"),
        ('space = "681"', 'spice = "681"', "there is no concept spice"),
        ('label.en = "Nature"', 'label.en = "Nature"\nbroader = "sea"', "form a cycle"),
        ("[concepts.justice]", '[concepts."a b>"]', "a code of letters"),
        ("many = true", "meny = true", "meny"),
        ("many = true", "many = yes", "line 3"),
    ],
)
def test_a_faulty_file_is_refused_with_its_fault(right, wrong, message):
    with pytest.raises(InputError, match=message):
        parse_vocabulary("priorities", PRIORITIES.replace(right, wrong))
