import pytest

from graphstore import Catalog
from tests.support import column, select, write_csv

pytestmark = pytest.mark.slow


def groups(catalog):
    found = {}
    for subject, label in select(
        catalog, "SELECT ?s ?l { ?s a frbr:Subject ; skos:prefLabel|skos:altLabel ?l MINUS { ?s skos:notation [] } }"
    ):
        found.setdefault(subject, set()).add(label)
    return [labels for labels in found.values() if len(labels) > 1]


@pytest.fixture(scope="module")
def bilingual(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bilingual")
    lists = [
        ["Aprendizagem automática", "Segurança de redes", "Machine learning", "Network security"],
        ["Qualidade da água", "Diabetes tipo 1", "Water quality", "Type 2 diabetes"],
        ["Bibliotecas escolares", "Forest fires"],
        *[["Global warming"], ["Planetary warming"], ["Car accidents"], ["Automobile accidents"]] * 2,
    ]
    rows = [{"id": str(n), "title": f"Constructed record {n}", "subject": listed} for n, listed in enumerate(lists)]
    made = Catalog(folder / "data", settings={"meaning": True})
    made.ingest(write_csv(folder / "a.csv", *rows))
    return made


def test_a_record_that_gives_both_joins_them_and_nothing_else(bilingual):
    assert sorted(map(sorted, groups(bilingual))) == [
        ["Aprendizagem automática", "Machine learning"],
        ["Network security", "Segurança de redes"],
        ["Qualidade da água", "Water quality"],
    ]


def test_untagged_translations_get_a_label_in_each_language(bilingual):
    query = 'SELECT (LANG(?l) AS ?tag) { ?s skos:prefLabel "Water quality"@en, ?l }'
    assert {"en", "pt"} <= set(column(bilingual, query))


def test_synonyms_go_to_review(bilingual):
    doubts = {frozenset((one.a_label, one.b_label)): one.reason for one in bilingual.review(kind="subjects")}
    assert "synonyms" in doubts[frozenset(("Car accidents", "Automobile accidents"))]


def test_the_model_alone_joins_a_sure_pair_and_a_curator_can_part_it(with_model, copy_of):
    assert groups(with_model) == [{"Artificial intelligence", "Inteligência artificial"}]
    catalog = copy_of(with_model)
    (subject,) = column(catalog, 'SELECT ?s { ?s a frbr:Subject ; skos:prefLabel "Artificial intelligence"@en }')
    (merge,) = catalog.merges(subject)
    assert "translations of each other" in merge.reason
    catalog.decide("different", merge.a.handle, merge.b.handle)
    assert groups(catalog) == []


def test_without_the_model_it_takes_several_records_with_parallel_lists(catalog, tmp_path):
    def row(n, portuguese, english):
        lists = {"dc.subject[pt]": [portuguese, "Abelhas"], "dc.subject[en]": [english, "Bees"]}
        return {"id": str(n), "title": f"Constructed record {n}", **lists}

    rows = row(1, "Mel", "Honey"), row(2, "Cera", "Beeswax"), row(3, "Flores", "Pollen")
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    assert groups(catalog) == [{"Abelhas", "Bees"}]


def test_an_untagged_keyword_that_several_languages_have_is_in_that_of_its_neighbours(catalog, tmp_path):
    pairs = [("Educação", "Education"), ("Informação", "Information"), ("Gestão", "Management")]
    lists = [["Algoritmo", "Biblioteca", ours, "Algorithm", "School library", theirs] for ours, theirs in pairs]
    rows = [{"id": str(n), "title": f"Constructed record {n}", "subject": listed} for n, listed in enumerate(lists)]
    catalog.ingest(write_csv(tmp_path / "a.csv", *rows))
    query = "SELECT ?l (LANG(?l) AS ?tag) { ?s a frbr:Subject ; skos:prefLabel ?l FILTER(LANG(?l) NOT IN ('', 'en')) }"
    assert sorted(map(tuple, select(catalog, query))) == [("Algoritmo", "pt"), ("Biblioteca", "pt")]
