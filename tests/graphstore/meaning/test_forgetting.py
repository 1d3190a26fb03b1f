"""What was learnt from a record goes with the last record that gave it. The records are constructed."""

import re
from contextlib import closing

import pytest

from graphstore import Catalog
from graphstore.meaning import model_files
from graphstore.pipeline import build
from graphstore.search.works import Selection
from graphstore.storage.pages import SUFFIX
from graphstore.storage.tables import IN_SQL, Table, _plain, open_fixed
from tests.meaning_records import RECORDS, members, some, theme
from tests.support import column, select, triples, write_csv
from tests.traces import traces

pytestmark = pytest.mark.slow


@pytest.fixture
def small_writes(monkeypatch):
    monkeypatch.setattr(build, "ALWAYS_LEARN_UP_TO", 0)
    monkeypatch.setattr(build, "_LEARN_AFTER", 9)


def holding(catalog, pattern):
    """The parts of the snapshot whose live content has a match."""
    snapshot = catalog.snapshot()
    parts = {path.name: path.read_bytes() for path in (snapshot.path / "meaning").iterdir()}
    parts["graph"] = "".join(map(str, snapshot.store)).encode()
    for path in snapshot.path.glob("tables/*.sqlite"):
        with closing(open_fixed(path)) as db:
            schemas = [row[1] for row in db.execute("PRAGMA database_list")]
            listed = (db.execute(f"SELECT name FROM {one}.sqlite_master WHERE type = 'table'") for one in schemas)
            for name in {name.removesuffix(SUFFIX) for names in listed for (name,) in names} - {"dictionaries"}:
                rows = db.execute(f"SELECT * FROM {name}") if path.stem in IN_SQL else Table(db, name, bytes).rows()
                cells = (
                    _plain(cell) if isinstance(cell, bytes) else str(cell).encode() for row in rows for cell in row
                )
                parts[f"{path.stem}.{name}"] = b" ".join(cells)
    found = [name for name, data in parts.items() if re.search(pattern.encode(), data, re.IGNORECASE)]
    return found + [path for word in pattern.split("|") for path in snapshot.names.suggest("themes", word)]


def rows(prefix, **changes):
    return [row | changes for row in RECORDS if row["id"].startswith(prefix)]


@pytest.mark.parametrize("source", ["by_words", "with_model"])
def test_a_theme_goes_with_its_last_record_in_a_small_write(source, request, copy_of, tmp_path, small_writes):
    catalog = copy_of(request.getfixturevalue(source))
    indexer, path = (catalog.snapshot().path / "meaning/indexer").stat().st_ino, theme(catalog, "Prisión preventiva")
    withdrawn, removed, edited = rows("law")
    catalog.ingest(write_csv(tmp_path / "a.csv", withdrawn | {"withdrawn": "yes"}), source="s")
    catalog.remove("s", removed["id"])
    assert theme(catalog, "Prisión preventiva") == path and "themes" in holding(catalog, "preventiva")
    catalog.ingest(write_csv(tmp_path / "a.csv", edited | {"title": "Otro asunto", "abstract": ""}), source="s")
    assert (catalog.snapshot().path / "meaning/indexer").stat().st_ino == indexer
    assert holding(catalog, "preventiva") == []
    assert catalog.snapshot().locate(path).status == "gone" and catalog.check() == []


def test_a_theme_that_stays_loses_the_label_that_only_removed_records_gave(with_model, copy_of, small_writes):
    catalog = copy_of(with_model)
    path = theme(catalog, "Escravidão")
    catalog.remove("s", *some("slavery", 1, 2, 3, 4))
    assert holding(catalog, "escravid") == []
    assert theme(catalog, "Slavery") == path and members(catalog, "themes")["Slavery"] == some("slavery", 5, 6, 7)


def test_a_translation_goes_with_the_record_that_gave_it(with_model, copy_of, small_writes):
    catalog = copy_of(with_model)
    labels = 'SELECT ?l { ?s a frbr:Subject ; skos:prefLabel "Artificial intelligence"@en, ?l }'
    assert len(column(catalog, labels)) == 2
    catalog.remove("s", "network3")
    assert column(catalog, labels) == ["Artificial intelligence"] and holding(catalog, "ncia artificial") == []


def test_withdrawn_records_of_a_larger_catalogue_leave_no_phrase(shared, catalog):
    catalog.ingest(shared / "misreads/themes-1-public.csv", source="s")
    assert "themes" in holding(catalog, "zorblax|quindrel")
    catalog.ingest(shared / "misreads/themes-2-withdrawn.csv", source="s")
    assert catalog.snapshot().manifest.unlearnt and holding(catalog, "zorblax|quindrel") == []


@pytest.mark.parametrize(("erase", "lack"), [(False, "extra"), (True, "extra"), (False, "folder")])
def test_removal_needs_no_model_and_the_next_write_with_it_mends(with_model, copy_of, monkeypatch, erase, lack):
    catalog, said = copy_of(with_model), []
    with monkeypatch.context() as patch:
        patch.setattr(model_files, "is_installed", lambda: lack != "extra")
        settings = {"meaning": True} | ({"meaning_model": "/no/such/folder"} if lack == "folder" else {})
        without = Catalog(catalog.directory, settings=settings, progress=said.append)
        assert without.remove("s", *some("law", 1, 2, 3), erase=erase) == 3
        assert sum("goes by words alone" in line for line in said) == 1
        assert without.check() == [] and holding(without, "preventiva") == []
        assert without.snapshot().works.count(Selection(about="coral")) == 3
        without = None
    inferred = "SELECT ?w ?f { ?w tsr:inferredField ?f }"
    if erase:
        assert traces(catalog.directory, ["preventiva"]) == []
    else:  # what the model said of the other works stands
        assert select(catalog, inferred) and set(select(catalog, inferred)) < set(select(with_model, inferred))
    catalog.set_meaning(True)
    mended = triples(catalog)
    catalog.rebuild()
    assert mended == triples(catalog) and select(catalog, inferred)
