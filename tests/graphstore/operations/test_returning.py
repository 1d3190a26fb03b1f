"""Corrections of constructed items, on their way back to a model of DSpace."""

import copy
import csv
import io
import json

import pytest

from graphstore import Catalog, InputError
from mappings.model.flaws import is_garbled
from mappings.model.received import Received
from mappings.writers import dspace_changes
from mappings.writers.dspace_changes import Item, Row
from tests import mock_provider
from tests.dspace_model import DSpace
from tests.graphstore.operations.test_corrections import work
from tests.mock_provider import MockProvider, providing


def exported(catalog, format="dspace-changes", **options):
    catalog.export(file := io.BytesIO(), format, **options)
    return file.getvalue()


def rows(data):
    return list(csv.reader(io.StringIO(data.decode(), newline="")))


@pytest.fixture
def dspace():
    model = DSpace()
    model.add(
        {
            "dc.title[pt_BR]": ["An?lise de redes"],
            "dc.title[en]": ["Network analysis"],
            "dc.contributor.author": ["Reis, Ana::a-1::600", "Val?, Rui Manuel::a-2::600"],
            "dc.contributor": ["Lobo, Rita::a-3::600", "rita@example.org"],
            "dc.date.issued[]": ["2042-05-01"],
            "dc.date.accessioned[]": ["2012-06-01T10:00:00Z"],
            "dc.subject[pt_BR]": ["grafos; redes; otimizacao"],
            "dc.type[en]": ["Master Thesis"],
            "dc.language.iso": ["pt_BR"],
            "dc.identifier.uri": ["http://hdl.handle.net/1/11"],
        }
    )
    model.add(
        {
            "dc.title[en]": ["Working at home"],
            "dc.contributor.author": ["Nye, Tom::a-4::600"],
            "dc.contributor.advisor[en]": ["Orr, Una::a-5::600"],
            "dc.subject[en]": ["offices", "=cells"],
            "dc.date.issued[]": ["2019"],
            "dc.identifier.uri": ["http://hdl.handle.net/1/12"],
        }
    )
    model.add({"dc.title[en]": ["Kelp"], "dc.subject[en]": ["Science::Biology"], "dc.contributor.author": ["Yeo, Sam"]})
    model.add({"dc.title[en]": ["Left as it is"], "dc.contributor.author": ["Webb, Eve"]})
    return model


def test_a_round_trip_changes_just_what_was_corrected_and_a_second_export_is_empty(catalog, dspace, tmp_path):
    catalog.ingest(dspace.export(tmp_path / "export.csv"), source="repository")
    (one, two, three, _), wanted = dspace.items, copy.deepcopy(dspace.items)
    for id, *asked, options in [
        (one, "title", "Análise de redes", {}),
        (one, "year", "2012", {}),
        (one, "author", "Valé, Rui Manuel", {"old": "Val?, Rui Manuel"}),
        (one, "role", "advisor", {"old": "Lobo, Rita"}),
        (one, "subject", "redes", {"remove": True}),
        (one, "type", "doctoral thesis", {}),
        (two, "title", "@home: working there", {}),
        (two, "subject", "offices", {"remove": True}),
        (two, "advisor", "Marsh, Ida", {"old": "Orr, Una"}),
        (three, "title", "Kelp forests", {}),
    ]:
        catalog.correct(work(catalog, id), *asked, **options)
    wanted[one] |= {
        "dc.title[pt_BR]": [("Análise de redes", None)],
        "dc.date.issued[]": [("2012-05-01", None)],
        "dc.contributor.author": [("Reis, Ana", "a-1"), ("Valé, Rui Manuel", "a-2")],
        "dc.contributor": [("rita@example.org", None)],
        "dc.contributor.advisor[en]": [("Lobo, Rita", "a-3")],
        "dc.subject[pt_BR]": [("grafos; otimizacao", None)],
        "dc.type[en]": [("Doctoral thesis", None)],
    }
    wanted[two] |= {
        "dc.title[en]": [("@home: working there", None)],
        "dc.subject[en]": [("=cells", None)],
        "dc.contributor.advisor[en]": [("Marsh, Ida", None)],
    }
    wanted[three]["dc.title[en]"] = [("Kelp forests", None)]

    # The third item's subject would be cut short in a file that has its column.
    files = [exported(catalog, part=part) for part in (1, 2)]
    assert sorted(row[0] for file in files for row in rows(file)[1:]) == [one, two, three]
    assert not [cell for file in files for row in rows(file) for cell in row if cell.startswith(tuple("=+-@'"))]
    assert ["repository", two, "title", "Working at home", "'@home: working there"] in rows(
        exported(catalog, "changes")
    )
    for file in files:
        dspace.metadata_import(file)
    assert dspace.items == wanted

    catalog.ingest(dspace.export(tmp_path / "export (1).csv"))
    assert (exported(catalog), len(rows(exported(catalog, "changes"))), catalog.questions()) == (b"id\r\n", 1, [])
    with pytest.raises(InputError, match="--part must be from 1 to 1"):
        exported(catalog, part=2)


def test_a_correction_that_comes_back_in_a_harvest_is_no_longer_pending(dspace, tmp_path):
    said = []
    catalog, two = Catalog(tmp_path / "data", progress=said.append), list(dspace.items)[1]
    provider = MockProvider(size=0)
    dspace.items[two]["dc.contributor.author"] = [("Working, Ada", None)]  # as the provider names its authors

    def harvest(title):
        more = "<dc:date>2019</dc:date><dc:identifier>http://hdl.handle.net/1/12</dc:identifier>"
        provider.items["oai:x:1/12"] = mock_provider.Item(title, datestamp=provider.now, more=more)
        catalog.harvest(provider.url, source="harvested")

    with providing(provider):
        harvest("Working at home")
        catalog.correct(work(catalog, "oai:x:1/12"), "title", "Working from home")
        assert exported(catalog) == b"id\r\n" and "has no id from DSpace" in " ".join(said)
        catalog.ingest(dspace.export(tmp_path / "export.csv"), source="repository")
        assert rows(exported(catalog)) == [["id", "dc.title[en]"], [two, "Working from home"]]
        catalog.correct(work(catalog, two), "title", "Working from one's home")
        harvest("Working from one's home")
    assert exported(catalog) == b"id\r\n"


def test_a_whole_export_reaches_dspace_unchanged_and_is_no_formula(dspace, tmp_path):
    dspace.items[list(dspace.items)[1]]["dc.title[en]"] = [("@home", None)]
    catalog, other = Catalog(tmp_path / "data", settings={"dspace_collection": "1/2"}), DSpace()
    catalog.ingest(dspace.export(tmp_path / "export.csv"))
    data = exported(catalog, "dspace-csv")
    other.metadata_import(data)
    assert [("@home", None)] in [item.get("dc.title[en]") for item in other.items.values()] and b", @home" in data


def test_an_item_of_the_rest_api_keeps_its_language_tags_and_keys():
    values = [
        {"value": "Reis, Ana", "language": None, "authority": "a-1", "confidence": 500},
        {"value": "Nye", "language": ""},
    ]
    item = {"uuid": "00000000-0000-0000-0000-000000000001", "metadata": {"dc.creator": values}}
    found = dspace_changes.item_of(Received("json", json.dumps(item).encode()))
    assert found.columns == {"dc.creator": ["Reis, Ana::a-1::500"], "dc.creator[]": ["Nye"]}


def test_no_file_has_more_items_than_dspace_takes():
    made = dspace_changes.files(Row(Item(str(n), {}), {"dc.title": ["x"]}) for n in range(2001))
    assert list(map(len, made)) == [1000, 1000, 1]


@pytest.mark.parametrize("text", ["An?lise", "programa??o", "?gua", "da ?rea", "Jos\ufffd"])
def test_lost_letters_are_garbled(text):
    assert is_garbled(text)


@pytest.mark.parametrize(
    "text", ["Why? A study", "Who pays?", "¿Qué?", "Really?Yes", "see example.org/x?id=1", "(why?)"]
)
def test_a_question_or_an_address_is_not(text):
    assert not is_garbled(text)
