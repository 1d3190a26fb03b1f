import pytest

from api.graphql import execute
from graphstore import Catalog
from graphstore.search.highlights import highlights
from graphstore.search.works import Selection
from tests.api.web.visiting import Site, texts, titles
from tests.support import write_csv


@pytest.mark.parametrize(
    ("text", "name", "marked"),
    [
        *(("濕地", "wetland", "濕地"), ("湿地", "wetland", "濕地"), ("灌溉", "paddy", "灌溉")),
        *(("小麦灌溉农场", "paddy", "小麦灌溉"), ("深層学習", "deep", "深層学習"), ("BERT", "bert", "BERT")),
        *(("교육", "school", "교육"), ("쓰기평가", "school", "쓰기 평가"), ("น้ำ", "thai", "น้ำ")),
        *(("اثر", "arabic", "أَثَرُ"), ("تعليم", "arabic", "التَّعْلِيمِ"), ("المدرسه", "arabic", "الْمَدْرَسَةِ")),
        *(("فارسي", "persian", "فارسی"), ("كتابهاي", "persian", "کتاب\u200cهای"), ("1390", "persian", "۱۳۹۰")),
        *(("Hawaii", "okina", "Hawaiʻi"), ("Hawai'i", "okina", "Hawaiʻi"), ("Shii", "ayn", "Shīʿī")),
        *(("Quran", "ayn", "Qur'an"), ("Qurʾān", "ayn", "Qur'an"), ("Parkinsons", "gait", "Parkinson’s")),
        *(("OHanlon", "gait", "O'Hanlon"), ("eau", "water", "eau"), ("isik", "light", "Işık")),
        *(("izmir", "light", "İzmir'in"), ("C++", "cpp", "C++"), ("c#", "sharp", "C#"), ("C", "vitamin", "C")),
        *(("elearning", "covid", "e-learning"), ("co-operation", "solid", "Cooperation")),
        *(("חנוך", "hebrew", "בַּחִנּוּךְ"), ("גבוה", "hebrew", "הגבוה")),
        ('"home" e-lear*', "covid", "e-learning"),
    ],
)
def test_a_word_finds_its_one_work_and_is_marked_there(find, text, name, marked):
    assert find(text, by_words=True) == [name]
    found = highlights(find.work(name), find.snapshot.works.terms(Selection(text)))[0]
    assert found.text[slice(*found.spans[0])] == marked


@pytest.mark.parametrize("text", ["covid19", "COVID-19"])
def test_a_compound_is_found_with_and_without_its_hyphen(find, text):
    assert sorted(find(text)) == ["covid", "solid"]


def test_no_word_runs_across_a_comma(find):
    assert find("度家") == []


@pytest.mark.parametrize(
    ("file", "asked"),
    [
        ("search-cjk-thai", "濕地 灌溉 深層学習 교육 น้ำ BERT"),
        ("search-okina-ayn-apostrophe", "Hawaii Quran Shii Parkinsons ODwyer"),
        ("search-signs-and-hyphens", "C++ C# covid19 elearning"),
        ("search-by-doi-or-handle", "10.5555/nmu.2019.0042 https://doi.org/10.5555/NMU.2019.0042 20.500.999/7781 isik"),
    ],
)
def test_the_words_that_other_systems_miss_find_one_work_each(misread, file, asked):
    for text in asked.split():
        assert misread.works.count(Selection(about=text)) == 1, text
        assert misread.works.count(Selection(about=text, filters=[("source", [file])])) == 1, text


@pytest.fixture(scope="module")
def misread(shared, tmp_path_factory):
    catalog = Catalog(tmp_path_factory.mktemp("misread"))
    for path in (shared / "misreads").glob("search-*.csv"):
        catalog.ingest(path, source=path.stem)
    return catalog.snapshot()


FILED = {
    "Zinc roofs": ("en", "Zeller, Ann"),
    "The beech wood": ("en", "Åkesson, Bo"),
    '"Dry stone" walls': ("en", "Nuñez, Cruz"),
    "Überfahrt": ("de", "Nuovo, Dina"),
    "L’étang": ("fr", "Abbot, Eve"),
    "¿Cuándo llueve?": ("es", ""),
    "Łódź trams": ("en", ""),
    "Öland i vinter": ("sv", ""),
    "A yew census": ("en", ""),
    "A orillas del río": ("es", ""),
    "[Fen notes]": ("en", ""),
    "ʻIwa birds": ("en", ""),
    "Pike lakes": ("en", ""),
}
ENGLISH = [
    "A ori",
    "The b",
    "¿Cuán",
    '"Dry ',
    "L’éta",
    "[Fen ",
    "ʻIwa ",
    "Łódź ",
    "Öland",
    "Pike ",
    "Überf",
    "A yew",
    "Zinc ",
]


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filed")
    catalog = Catalog(folder / "data")
    rows = ({"title": title, "language": tag, "author": author} for title, (tag, author) in FILED.items())
    catalog.ingest(write_csv(folder / "a.csv", *rows))
    with Site(catalog) as site:
        yield site


@pytest.mark.parametrize("language", ["", "en", "es"])
def test_titles_are_filed_past_articles_and_punctuation(filed, language):
    assert [title[:5] for title in titles(filed.page(f"search?sort=title&lang={language}"))] == ENGLISH


def test_titles_and_names_follow_the_alphabet_of_the_reader(filed):
    assert titles(filed.page("search?sort=title&lang=sv"))[-2:] == ["Zinc roofs", "Öland i vinter"]

    def names(language):
        listed = texts(filed.page(f"persons?lang={language}"), "//ul[contains(@class, 'index')]//a")
        return " ".join(name.partition(",")[0] for name in listed if "," in name)

    assert names("en") == "Abbot Åkesson Nuñez Nuovo Zeller"
    assert names("sv") == "Abbot Nuñez Nuovo Zeller Åkesson"


@pytest.mark.parametrize(("listed", "last"), [("works(sort: TITLE", "Öland i vinter"), ("persons(", "Åkesson, Bo")])
def test_a_cursor_walks_an_alphabet(filed, listed, last):
    found, after, more = [], None, True
    while more:
        query = f'query($after: String) {{ all: {listed} alphabet: "sv", first: 2, after: $after) {{ totalCount '
        query += "nodes { label } pageInfo { endCursor hasNextPage } } }"
        page = execute(filed.snapshot, query, {"after": after})["data"]["all"]
        found += [node["label"] for node in page["nodes"]]
        after, more = page["pageInfo"].values()
    assert (len(set(found)), len(found), found[-1]) == (page["totalCount"], page["totalCount"], last)


def test_the_public_sample_of_titles_is_filed_as_a_library_does(shared, catalog):
    catalog.ingest(shared / "misreads/sort-titles.csv")
    snapshot = catalog.snapshot()
    found = [snapshot.summary(id).label.value for id in snapshot.works.every(Selection(), "title", "en")]
    assert " ".join(title.split()[-1] for title in found) == (
        "orchards question ballads lince? chaleur notes] records Wisłą ponds nord lakes Rhein census mussels"
    )


@pytest.mark.parametrize(
    ("language", "title", "text"), [("hi", "उपन्यासों में जीवन", "उपन्यास"), ("sr", "Принос пшенице", "пшеница")]
)
def test_a_word_is_found_in_another_inflection(catalog, tmp_path, language, title, text):
    catalog.ingest(write_csv(tmp_path / "a.csv", {"title": title, "language": language}))
    assert catalog.snapshot().works.count(Selection(text)) == 1
