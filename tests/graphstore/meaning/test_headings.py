"""Subject headings from a thesaurus. It and the records are constructed."""

import gzip

import pytest
from annif_client import AnnifClient
from requests import HTTPError, post

from graphstore import Catalog
from graphstore.meaning.encoder import Encoder
from graphstore.search.works import Selection
from ontology.errors import InputError
from tests.meaning_records import RECORD, RECORDS, members, some, work
from tests.support import column, select, serving, tessera, triples, write_csv

pytestmark = pytest.mark.slow

EX = "https://terms.example.org/"
THESAURUS = f"""
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <{EX}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix dct: <http://purl.org/dc/terms/> .
:nature skos:prefLabel "Nature"@en .
:sea skos:prefLabel "Marine habitats"@en ; skos:broader :nature .
:animals skos:prefLabel "Invertebrates"@en .
:reefs skos:prefLabel "Coral reefs"@en, "Recifes de coral"@pt ; skos:broader :sea, :animals ; skos:notation "R1" .
:sponges skos:prefLabel "Porifera"@en ; skos:altLabel "Sponges"@en ; skos:broader :reefs .
:slavery skos:prefLabel "Slavery"@en .
:sonatas skos:prefLabel "Sonatas"@en .
:music skos:prefLabel "Keyboard music"@en .
:planet skos:prefLabel "Mercury (Planet)"@en .
:old skos:prefLabel "Piano sonatas"@en ; owl:deprecated true ; dct:isReplacedBy :sonatas .
:gone skos:prefLabel "Composer"@en ; owl:deprecated true .
"""


def headings(catalog, id, link="tsr:inferredHeading"):
    query = f'SELECT ?uri {{ ?w {RECORD} "{id}" ; {link}/skos:exactMatch ?uri }}'
    return {uri.removeprefix(EX) for uri in column(catalog, query)}


def add(catalog, folder, text=THESAURUS, name="terms.ttl", kind="headings"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return catalog.add_authority(kind, folder / name)


@pytest.fixture(scope="module")
def indexed(tmp_path_factory):
    """Read only."""
    folder = tmp_path_factory.mktemp("headings")
    made = Catalog(folder / "data", settings={"meaning": True})
    made.set_meaning(True)
    assert add(made, folder, gzip.compress(THESAURUS.encode()), "terms.ttl.gz") == 9
    made.ingest(write_csv(folder / "theses.csv", *RECORDS), source="s")
    return made


def test_a_work_gets_the_headings_that_it_names_or_means_in_any_language(indexed):
    assert {"reefs", "sponges"} <= headings(indexed, "coral3")
    assert "sonatas" in headings(indexed, "piano1") and headings(indexed, "blank") == set()
    found = members(indexed, "headings")
    assert found["Slavery"] >= some("slavery", 2, 5, 7) and all(id.startswith("slavery") for id in found["Slavery"])
    assert not {"Piano sonatas", "Composer", "Mercury (Planet)"} & found.keys()
    (reason,) = indexed.why(work(indexed, "piano1"), f"headings/{_id(indexed, 'sonatas')}")
    assert (reason.field, reason.words, reason.inferred) == ("title", "piano sonatas", True)


def _id(catalog, name):
    return column(catalog, f"SELECT ?h {{ ?h a tsr:Concept ; skos:exactMatch <{EX}{name}> }}")[0][-16:]


def test_an_inferred_heading_never_passes_as_a_cataloguers(indexed):
    assert headings(indexed, "coral1", "tsr:statedHeading") == {"reefs"} and "reefs" not in headings(indexed, "coral1")
    assert headings(indexed, "coral3", "tsr:statedHeading") == headings(indexed, "coral3", "dcterms:subject") == set()
    linked = select(indexed, f"SELECT ?type {{ ?x skos:closeMatch/skos:exactMatch <{EX}reefs> ; a ?type }}")
    assert {kind.rpartition("#")[2] for (kind,) in linked} >= {"Subject", "Theme"}


def test_every_broader_heading_counts_the_works_beneath_it(indexed):
    works = indexed.snapshot().works
    for name in ("nature", "sea", "animals", "reefs"):
        assert works.count(Selection("", [("heading", [_id(indexed, name)])])) == 3, name
    assert indexed.check() == []


def test_a_rebuild_is_the_same_and_embeds_no_label_again(indexed, copy_of, monkeypatch):
    catalog = copy_of(indexed)
    monkeypatch.setattr(Encoder, "embed", None)
    catalog.rebuild()
    assert triples(catalog) == triples(indexed)


def test_small_writes_publish_a_heading_only_while_it_is_used(catalog, tmp_path, monkeypatch):
    add(catalog, tmp_path)
    catalog.ingest(write_csv(tmp_path / "a.csv", *RECORDS[:3]), source="s")
    monkeypatch.setattr("graphstore.pipeline.build.Build._unlearnt", lambda self, last: int(bool(last)))
    before = triples(catalog)
    catalog.ingest(write_csv(tmp_path / "b.csv", {"id": "new", "title": "The sponges of a bay"}), source="t")
    assert headings(catalog, "new") == {"sponges"} and catalog.check() == []
    paths = [f"concepts/headings/{_id(catalog, name)}" for name in ("sponges", "nature", "animals")]
    assert [catalog.snapshot().collections.get(path[9:]).size for path in paths] == [1, 1, 1]
    catalog.remove("t")
    assert {catalog.snapshot().locate(path).status for path in paths} == {"gone"} and triples(catalog) == before


def test_curators_accept_and_reject_and_can_take_it_back(indexed, copy_of):
    catalog = copy_of(indexed)
    coral = work(catalog, "coral3")
    catalog.decide("reject", coral, "sponges")
    done = tessera("curate", "accept", coral, f"{EX}planet", data=catalog.directory)
    assert done.returncode == 0, done.stderr
    assert "sponges" not in headings(catalog, "coral3")
    assert (
        headings(catalog, "coral3", "dcterms:subject") == headings(catalog, "coral3", "tsr:statedHeading") == {"planet"}
    )
    for decision in catalog.decisions():
        catalog.undo(decision.number)
    assert headings(catalog, "coral3") == headings(indexed, "coral3")
    assert headings(catalog, "coral3", "dcterms:subject") == set()
    with pytest.raises(InputError, match="names no one heading"):
        catalog.decide("accept", coral, "Composer")


def test_it_learns_from_catalogued_works_and_from_rejections(catalog, tmp_path):
    places = ("Aster", "Brill", "Corve", "Dunlin", "Elver", "Fulmar", "Garve", "Holt")
    tuning = [{"id": name, "title": f"Tuning harpsichords and clavichords in {name}"} for name in places]
    code = [{"id": f"c{name}", "title": f"Sonatas, a compiler for {name} machines"} for name in places]
    add(catalog, tmp_path)
    catalog.ingest(write_csv(tmp_path / "a.csv", tuning[0], *code), source="s")
    assert (headings(catalog, "Aster"), headings(catalog, "cAster")) == (set(), {"sonatas"})
    catalog.ingest(write_csv(tmp_path / "b.csv", *({**row, "keywords": "Keyboard music"} for row in tuning[1:])))
    assert headings(catalog, "Aster") == {"music"}

    def score():
        return catalog.snapshot().themes.suggestions(work(catalog, "cAster")[6:], "headings")[0].score

    before = score()
    for row in code[1:3]:
        catalog.decide("reject", work(catalog, row["id"]), "Sonatas")
    assert score() < before - 0.05


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("terms.ttl", THESAURUS.replace('"Slavery"@en .', '"Slavery"@en'), "line 10"),
        ("terms.tsv", f"<{EX}a>\tTides\n<{EX}b> Waves\n", "line 2"),
        ("terms.csv", f"uri,label\n{EX}a,Tides\nht tp://b,Waves\n", "row 3"),
        ("terms.rdf", '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n\n</rdf:RDX>', "line 3"),
        ("terms.ttl.gz", gzip.compress(THESAURUS.encode())[:-30], "cannot be unpacked"),
    ],
)
def test_a_broken_file_is_refused_with_its_line_and_changes_nothing(indexed, tmp_path, name, text, message):
    revision = indexed.snapshot().manifest.revision
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        add(indexed, tmp_path, text, name)
    assert indexed.snapshot().manifest.revision == revision and indexed.status().authorities["headings"]


@pytest.mark.parametrize("kind", ["keywords", "headings"])
@pytest.mark.parametrize(
    ("vocabulary", "records", "uris"),
    [
        (
            "annif-vocabulary.tsv",
            "vocabulary-records.csv",
            {"https://vocab.example.org/p1", "https://vocab.example.org/p2"},
        ),
        ("skos-deprecated.ttl", "skos-records.csv", {"https://onto.example.org/new", "https://onto.example.org/new2"}),
    ],
)
def test_annifs_tsv_and_deprecated_concepts_are_read_rightly(shared, catalog, kind, vocabulary, records, uris):
    assert catalog.add_authority(kind, shared / "misreads" / vocabulary) == 2
    catalog.ingest(shared / "misreads" / records)
    link = "dcterms:subject" if kind == "keywords" else "tsr:statedHeading"
    found = select(
        catalog, f"SELECT DISTINCT ?concept ?uri {{ ?work {link} ?concept . ?concept skos:exactMatch ?uri }}"
    )
    assert sorted(uri for _, uri in found) == sorted(uris)
    if "skos" in vocabulary:
        assert len(column(catalog, f"SELECT DISTINCT ?work {{ ?work {link}/skos:exactMatch ?uri }}")) == 4


def test_annifs_own_client_works(indexed):
    with serving(indexed) as url:
        address = f"{url}v1/"
        client = AnnifClient(address)
        assert client.api_info["version"] and client.projects == [client.get_project("terms")]
        best, *others = client.suggest("terms", "Bleaching of coral reefs. Warm water harms them.", limit=3)
        assert best | {"score": 0} == {"uri": f"{EX}reefs", "label": "Coral reefs", "notation": "R1", "score": 0}
        assert len(others) == 2 and 1 >= best["score"] > others[0]["score"] >= others[1]["score"]
        assert client.suggest("terms", "Bleaching of coral reefs", threshold=1) == client.suggest("terms", " ") == []
        batch = client.suggest_batch(
            "terms", [{"text": "A escravidão no Império", "document_id": "a"}, {"text": "Sonatas"}], 1
        )
        found = [(one["document_id"], one["results"][0]["label"]) for one in batch]
        assert found == [("a", "Slavery"), (None, "Sonatas")]
        answer = post(f"{address}projects/terms/suggest", {"text": "coral reefs", "language": "pt"})
        assert answer.json()["results"][0]["label"] == "Recifes de coral"
        with pytest.raises(ValueError, match="no project 'other'"):
            client.suggest("other", "reefs")
        for status, ask in (
            (400, lambda: client.suggest("terms", "reefs", limit=0)),
            (400, lambda: client.suggest_batch("terms", [{"text": "reefs"}] * 33)),
            (413, lambda: client.suggest("terms", "reefs " * (indexed.settings.max_request_kb * 200))),
            (403, lambda: client.learn("terms", [])),
        ):
            with pytest.raises(HTTPError, match=str(status)):
                ask()
