"""One source's successive exports, whatever they are called. Every record here is constructed."""

import csv
import json
import random
from itertools import count

import pytest

from graphstore import InputError
from graphstore.pipeline.build import Build
from graphstore.pipeline.profiles import profile_for
from graphstore.storage.ledger import FILE_NAME, Ledger, records
from mappings.normalise.mapping import map_received
from tests.mock_provider import MockProvider, providing
from tests.support import column, tessera, triples

KELP = {"id": "1", "Title": "Kelp beds of the north coast", "Author": "Nye, Ida", "Year": "2018", "Notes": "Zibet fee"}
DUNE = {"id": "2", "Title": "Dune grasses under drought", "Author": "Orr, Max", "Year": "2019", "Notes": "Zibet viva"}
TIDE = {"id": "3", "Title": "Tide mills and their owners", "Author": "Pym, Eva", "Year": "2020", "Notes": "Zibet fine"}
LUTE = {"id": "1", "Title": "Lute books of Padua", "Author": "Rossi, Gino", "Year": "2001", "Notes": ""}
VIOL = {"id": "2", "Title": "Viol consorts at court", "Author": "Sayle, Una", "Year": "2002", "Notes": ""}
TO_RECORD = "frbr:realization/frbr:embodiment/prov:wasDerivedFrom"
WORDS = ("amber", "birch", "cobalt", "delta", "ember", "fjord", "garnet", "heron", "indigo", "juniper", "kestrel")


def sheet(path, *rows, without=()):
    names = [name for name in dict.fromkeys(name for row in rows for name in row) if name not in without]
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, names, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


def own_profile(folder, *lines, name="ours"):
    path = folder / f"{name}.toml"
    path.write_text("\n".join(['extends = "spreadsheet"', "[fields]", *lines]), encoding="utf-8")
    return path


@pytest.fixture
def unbuilt(catalog, monkeypatch):
    """A catalogue whose writes stop at the ledger."""

    def commit(build, full=False):
        records.clear_pending(build.ledger)
        build.ledger.db.execute("INSERT INTO revisions VALUES (NULL, '')")
        build.ledger.commit()

    monkeypatch.setattr(Build, "run", commit)
    return catalog


def published(catalog):
    """What a build would make of each live record, by its source and key."""
    with Ledger(catalog.directory / FILE_NAME) as ledger:
        texts = dict(ledger.files("profile"))
        return {
            (one.source, one.key): map_received(
                part.received(), profile_for(part.profile, texts.get(part.profile), one.private)
            ).record
            for one in records.stored(ledger, only_pending=False)
            for part in one.parts
        }


def titles(catalog):
    return sorted(record.titles[0].value for record in published(catalog).values())


def keys(catalog):
    return {record.credits[0].agent.name: key for key, record in published(catalog).items()}


@pytest.mark.parametrize("without", [(), ("id",)], ids=["ids", "no ids"])
def test_a_withdrawal_under_another_name_takes_the_thesis_down(unbuilt, tmp_path, without):
    unbuilt.ingest(sheet(tmp_path / "export-jan.csv", KELP, DUNE, without=without))
    report = unbuilt.ingest(sheet(tmp_path / "export-feb.csv", KELP, DUNE | {"Withdrawn": "yes"}, without=without))
    assert (report.sources, report.added, report.withheld) == (["export-jan.csv"], 0, 1)
    assert "export-feb.csv: updates the source export-jan.csv" in report.notes
    assert titles(unbuilt) == [KELP["Title"]]


def test_an_unrelated_file_of_the_same_name_and_ids_writes_nothing(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "export.csv", KELP, DUNE))
    before, other = published(unbuilt), sheet(tmp_path / "music/export.csv", LUTE, VIOL)
    with pytest.raises(InputError, match=r'gives 2 of its ids to other records.*--source "export.csv"'):
        unbuilt.ingest(other)
    assert published(unbuilt) == before
    assert unbuilt.ingest(other, source="music").added == 2


def test_an_unrelated_file_of_another_name_is_a_new_source(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "coast.csv", KELP, DUNE))
    report = unbuilt.ingest(sheet(tmp_path / "music.csv", LUTE, VIOL))
    assert (report.sources, report.added, len(titles(unbuilt))) == (["music.csv"], 2, 4)


@pytest.mark.parametrize(
    ("rows", "without", "reason"),
    [
        ([{"id": "2", "Title": "", "Withdrawn": "yes"}], (), "withheld in one and public in the other"),
        ([DUNE | {"id": "70", "Withdrawn": "yes"}], (), "withheld in one and public in the other"),
        ([KELP | {"id": "2"}, DUNE | {"id": "1"}], (), "some of that source's records"),
        ([KELP, DUNE], ("Year", "Notes", "Author"), "with other fields"),
    ],
    ids=["a bare withdrawal", "withdrawn under another id", "renumbered", "fewer columns"],
)
def test_a_file_whose_source_is_in_doubt_asks_for_it(unbuilt, tmp_path, rows, without, reason):
    unbuilt.ingest(sheet(tmp_path / "coast.csv", KELP, DUNE))
    with pytest.raises(InputError, match=f"may be an export of the source coast.csv: .*{reason}"):
        unbuilt.ingest(sheet(tmp_path / "next.csv", *rows, without=without))
    assert len(titles(unbuilt)) == 2


def test_two_exports_in_one_command_are_refused(unbuilt, tmp_path):
    paths = sheet(tmp_path / "feb.csv", KELP, DUNE | {"Withdrawn": "yes"}), sheet(tmp_path / "jan.csv", KELP, DUNE)
    with pytest.raises(InputError, match=r"feb\.csv and jan\.csv hold the same records"):
        unbuilt.ingest(*paths)
    assert not unbuilt.directory.exists()


def test_two_exports_in_one_folder_withhold_a_row_that_was_edited_too(unbuilt, tmp_path):
    sheet(tmp_path / "all/jan.csv", KELP, DUNE, without=["id"])
    sheet(tmp_path / "all/feb.csv", KELP, DUNE | {"Withdrawn": "yes", "Notes": "Copied"}, without=["id"])
    unbuilt.ingest(tmp_path / "all")
    assert titles(unbuilt) == [KELP["Title"]]


def test_a_renumbered_export_keeps_each_thesis_under_its_key(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE))
    before = keys(unbuilt)
    renumbered = TIDE | {"id": "1"}, KELP | {"id": "2"}, DUNE | {"id": "3", "Withdrawn": "yes"}
    path = sheet(tmp_path / "a.csv", *renumbered)
    unbuilt.ingest(path, source="a.csv")
    assert (titles(unbuilt), keys(unbuilt)["Nye, Ida"]) == ([KELP["Title"], TIDE["Title"]], before["Nye, Ida"])
    assert unbuilt.ingest(path).unchanged == 2


@pytest.mark.parametrize(
    "edit",
    [
        {"Notes": "Mended"},
        {"Year": "2017"},
        {"Title": "Dune grases under drought"},
        {"Title": "Dune grasses under drought: a field study"},
        {"Author": "Orr, Maxwell J."},
        {"Author": "Max Orr", "URL": "https://repo.example.org/7"},
    ],
    ids=str,
)
def test_an_edited_row_with_no_id_stays_one_record(unbuilt, tmp_path, edit):
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE, TIDE, without=["id"]))
    before = published(unbuilt).keys()
    report = unbuilt.ingest(sheet(tmp_path / "b.csv", DUNE | edit, without=["id"]))
    assert (report.updated, published(unbuilt).keys()) == (1, before)


def test_a_new_title_in_a_whole_export_is_an_edit_and_in_a_part_of_one_a_new_record(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE, TIDE, without=["id"]))
    retitled = DUNE | {"Title": "Marram in dry summers"}
    assert unbuilt.ingest(sheet(tmp_path / "a.csv", retitled, without=["id"]), dry_run=True).added == 1
    assert unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, retitled, TIDE, without=["id"])).updated == 1


@pytest.mark.parametrize(
    "other",
    [
        {"Title": "Dune grasses under drought, part II"},
        {"Author": "Quay, Lena"},
        {"Year": "2023", "Type": "Article"},
    ],
    ids=str,
)
def test_another_work_with_no_id_overwrites_nothing(unbuilt, tmp_path, other):
    first = DUNE | {"Title": "Dune grasses under drought, part I", "Type": "Doctoral thesis"}
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, first, TIDE, without=["id"]))
    assert unbuilt.ingest(sheet(tmp_path / "a.csv", first | other, without=["id"])).added == 1


def test_a_source_keeps_a_profile_without_which_its_file_cannot_be_read(unbuilt, tmp_path):
    rows = [{"Aa": row["id"], "Bb": row["Title"], "Cc": row["Author"]} for row in (KELP, DUNE)]
    profile = own_profile(tmp_path, 'Aa = "id"', 'Bb = "title"', 'Cc = "author"')
    unbuilt.ingest(sheet(tmp_path / "a.csv", *rows), profile=profile)
    profile.unlink()
    report = unbuilt.ingest(sheet(tmp_path / "a (1).csv", *rows))
    assert (report.sources, report.unchanged, report.unreadable) == (["a.csv"], 2, [])


def test_a_source_keeps_a_profile_for_each_kind_of_file(unbuilt, tmp_path):
    one = sheet(tmp_path / "one.csv", KELP | {"Kol": "Algae"})
    two = sheet(tmp_path / "two.csv", DUNE | {"Kol": "Wu, Bo"})
    unbuilt.ingest(one, source="s", profile=own_profile(tmp_path, 'Kol = "subject"', name="one"))
    unbuilt.ingest(two, source="s", profile=own_profile(tmp_path, 'Kol = "advisor"', name="two"))
    assert [unbuilt.ingest(path).unchanged for path in (one, two)] == [1, 1]


@pytest.mark.parametrize("target", ["private", "ignore"])
def test_a_private_column_is_private_in_every_row_and_file_until_a_profile_names_it(unbuilt, tmp_path, target):
    def shown():
        return repr(published(unbuilt)).count("Zibet")

    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE, without=["id"]))
    assert shown() == 2
    edited = sheet(tmp_path / "b.csv", KELP | {"Notes": "Zibet paid"}, without=["id"])
    unbuilt.ingest(edited, profile=own_profile(tmp_path, f'Notes = "{target}"'))
    assert (shown(), len(titles(unbuilt))) == (0, 2)
    only_new = sheet(tmp_path / "c.csv", TIDE, without=["id"])
    with pytest.raises(InputError, match="keeps something from readers by Notes"):
        unbuilt.ingest(only_new)
    (tmp_path / "c.json").write_text(json.dumps([TIDE | {"id": "30"}]))
    unbuilt.ingest(tmp_path / "c.json", source="a.csv")
    unbuilt.ingest(edited, profile="spreadsheet")
    unbuilt.ingest(edited, profile=own_profile(tmp_path, 'Year = "year"'))
    assert (shown(), len(titles(unbuilt))) == (0, 3)
    unbuilt.ingest(edited, profile=own_profile(tmp_path, 'Notes = "note"'))
    assert shown() == 3


def test_a_private_column_that_is_renamed_stays_private(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE), profile=own_profile(tmp_path, 'Notes = "private"'))
    renamed = sheet(tmp_path / "b.csv", *({**row, "Comments": row["Notes"]} for row in (KELP, DUNE)), without=["Notes"])
    with pytest.raises(InputError, match=r'Comments holds what .* keeps private.*"Comments" = "private"'):
        unbuilt.ingest(renamed)
    unbuilt.ingest(renamed, profile=own_profile(tmp_path, 'Comments = "private"'))
    assert "Zibet" not in repr(published(unbuilt))


@pytest.mark.parametrize("line", ['Kol = "private"', 'Kol = "ignore"', 'Year = "year"'])
def test_a_later_profile_cannot_drop_a_mark_of_the_sources_own(unbuilt, tmp_path, line):
    path = sheet(tmp_path / "a.csv", KELP, DUNE | {"Kol": "x"})
    unbuilt.ingest(path, profile=own_profile(tmp_path, 'Kol = "withheld"'))
    with pytest.raises(InputError, match='keep the line  "Kol" = "withheld"'):
        unbuilt.ingest(path, profile=own_profile(tmp_path, line))
    assert (unbuilt.ingest(path).withheld, titles(unbuilt)) == (1, [KELP["Title"]])


def test_a_harvest_keeps_the_private_fields_of_its_source(unbuilt, tmp_path):
    with providing(MockProvider(2)) as provider:
        for item in provider.items.values():
            item.more = "<dc:description>Zibet</dc:description>"
        (tmp_path / "page.xml").write_bytes(provider.page(["oai:mock:0"]).body)
        (tmp_path / "ours.toml").write_text('extends = "dc"\n[fields]\n"dc.description" = "private"')
        unbuilt.ingest(tmp_path / "page.xml", source="s", profile=tmp_path / "ours.toml")
        report = unbuilt.harvest(provider.url, source="s")
    assert (report.unchanged, report.added, "Zibet" in repr(published(unbuilt))) == (1, 1, False)


def test_complete_removes_what_the_files_lack_under_the_guard(unbuilt, tmp_path):
    unbuilt.ingest(sheet(tmp_path / "a.csv", KELP, DUNE, TIDE))
    one, two = sheet(tmp_path / "one.csv", KELP), sheet(tmp_path / "two.csv", KELP, DUNE)
    report = unbuilt.ingest(two)
    assert (report.lacking, report.lacking_ids, report.deleted) == (1, {"a.csv": ["3"]}, 0)
    assert "--allow-mass-deletion" in unbuilt.ingest(one, complete=True).not_removed[0]
    (tmp_path / "torn.csv").write_text(two.read_text() + "3,Tide,mills,and,their,owners\n")
    assert "could not be read" in unbuilt.ingest(tmp_path / "torn.csv", complete=True).not_removed[0]
    assert (unbuilt.ingest(two, complete=True, dry_run=True).deleted, len(titles(unbuilt))) == (1, 3)
    assert (unbuilt.ingest(two, complete=True).deleted, len(titles(unbuilt))) == (1, 2)
    unbuilt.ingest(tmp_path / "a.csv")
    assert unbuilt.ingest(one, complete=True, allow_mass_deletion=True).deleted == 2


def test_the_command_and_the_site_show_the_same(catalog, tmp_path):
    catalog.ingest(sheet(tmp_path / "jan.csv", KELP, DUNE, TIDE, without=["id"]))
    work = column(catalog, "SELECT ?w { ?w tsr:year 2018 }")
    (tmp_path / "ours.toml").write_text('extends = "dspace"\n[fields]\nNotes = "private"')
    feb = sheet(tmp_path / "feb.csv", KELP | {"Title": "Kelp beds of the north coasts"}, without=["id"])
    done = tessera("ingest", feb, "--profile", tmp_path / "ours.toml", "--complete", data=catalog.directory)
    assert (done.returncode, "updates the source jan.csv" in done.stderr) == (1, True)
    assert "error: the files lack 2 of the 3 records of the source jan.csv" in done.stderr
    assert column(catalog, 'SELECT ?w { ?w a frbr:Work ; rdfs:label "Kelp beds of the north coasts" }') == work
    assert (catalog.status().works, [triple for triple in triples(catalog) if "Zibet" in triple]) == (3, [])
    # The id that readers see is the one to take it down by, and an edit does not bring it back.
    [id] = column(catalog, f"SELECT ?id {{ <{work[0]}> {TO_RECORD}/dcterms:identifier ?id }}")
    assert catalog.remove("jan.csv", id, erase=True) == 1
    assert b"kelp" not in (catalog.directory / FILE_NAME).read_bytes().lower()
    report = catalog.ingest(sheet(tmp_path / "mar.csv", KELP, DUNE, TIDE, without=["id"]))
    assert (report.withheld_as, catalog.status().works) == ({"erased": 1}, 2)


class Library:
    """A seeded repository. `sent` has each thesis as the last export that went in gave it."""

    def __init__(self, name, chance, serials):
        self.name, self.chance, self._serials, self._ids = name, chance, serials, count(1)
        self.without = chance.choice([(), ("id",)])
        self.theses, self.sent, self.source, self.is_private = {}, {}, None, False
        for _ in range(chance.randint(2, 8)):
            self._deposit()

    def _word(self):
        return "".join(self.chance.choices("bcdfgklmnprstvz", k=1)[0] + self.chance.choice("aeiou") for _ in range(4))

    def _deposit(self):
        serial = f"serial{next(self._serials)}x"
        title = " ".join([*self.chance.sample(WORDS, 3), self._word(), self._word()]).capitalize()
        author = f"{self._word().title()}, {self._word().title()}"
        year = str(self.chance.randint(2000, 2005))
        thesis = {"id": next(self._ids), "Title": title, "Author": author, "Year": year, "Keywords": serial}
        self.theses[serial] = thesis | {"Notes": f"secret {self.name} {self._word()}", "Withdrawn": "no"}

    def export(self):
        for _ in range(self.chance.randint(0, 3)):
            thesis, change = self.chance.choice([*self.theses.values()]), self.chance.random()
            if change < 0.3:
                self._deposit()
            elif change < 0.55:
                thesis["Withdrawn"] = "yes" if thesis["Withdrawn"] == "no" else "no"
            elif change < 0.7 or thesis["Withdrawn"] == "yes":
                thesis["Notes"] += " more"
            elif change < 0.85:
                thesis["Year"] = str(self.chance.randint(2000, 2005))
            elif thesis["Title"] == self.sent.get(thesis["Keywords"], thesis)["Title"]:
                thesis["Title"] += "s"
        rows = self.chance.sample([*self.theses.values()], len(self.theses))
        return [dict(row) for row in rows[: self.chance.choice([len(rows), self.chance.randint(1, len(rows))])]]


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n >= 10)) for n in range(40)])
def test_no_run_of_exports_publishes_a_hidden_value_or_loses_a_record(unbuilt, tmp_path, seed):
    """Exports are renamed, partial, edited or another library's. A refusal is answered with the right source."""
    chance, serials = random.Random(seed), count()
    libraries = [Library(name, chance, serials) for name in ("north", "south")]
    for step in range(10):
        library = chance.choice(libraries)
        rows, is_whole = (rows := library.export()), len(rows) == len(library.theses)
        path = tmp_path / chance.choice(["export.csv", f"{library.name}.csv", f"{library.name} ({step}).csv"])
        options = {"complete": is_whole and chance.random() < 0.3}
        if chance.random() < 0.2:
            options["profile"] = own_profile(tmp_path, 'Notes = "private"')
        # With no record in common, only the librarian knows whose file it is.
        if not library.sent.keys() & {row["Keywords"] for row in rows} and (library.sent or path.name == "export.csv"):
            options["source"] = library.source or library.name
        before = published(unbuilt) if step else {}
        try:
            report = unbuilt.ingest(sheet(path, *rows, without=library.without), **options)
        except InputError as error:
            assert "--source" in str(error) and published(unbuilt) == before
            report = unbuilt.ingest(path, **options | {"source": library.source or library.name})
        assert report.sources == [library.source or report.sources[0]]
        library.source, library.is_private = report.sources[0], library.is_private or "profile" in options
        library.sent |= {row["Keywords"]: row for row in rows}
        held = published(unbuilt).values()
        wanted = [row for one in libraries for row in one.sent.values() if row["Withdrawn"] == "no"]
        assert sorted((one.subjects[0].label, one.titles[0].value, str(one.year)) for one in held) == sorted(
            (row["Keywords"], row["Title"], row["Year"]) for row in wanted
        )
        assert not [one.name for one in libraries if one.is_private and f"secret {one.name}" in repr(held)]
