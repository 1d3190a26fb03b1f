"""Constructed records in many scripts, each named for what it tests."""

import pytest

from graphstore import Catalog
from graphstore.search.works import Selection
from tests.meaning_records import RECORD
from tests.support import select, write_csv

TITLES = {
    "wetland": ("zh", "金門濕地的水鳥調查"),
    "paddy": ("zh", "华北平原小麦灌溉制度，家庭农场"),
    "deep": ("ja", "深層学習による河川の水位予測"),
    "school": ("ko", "초등학교 교육에서의 쓰기 평가"),
    "nurture": ("ko", "학교 육성 정책"),
    "thai": ("th", "คุณภาพน้ำในคลองสายหลัก"),
    "sugar": ("th", "ราคาน้ำตาลทราย"),
    "bert": ("zh", "利用BERT的新闻摘要"),
    "arabic": ("ar", "أَثَرُ التَّعْلِيمِ فِي الْمَدْرَسَةِ"),
    "hebrew": ("he", "שוויון בַּחִנּוּךְ הגבוה"),
    "persian": ("fa", "کتاب\u200cهای فارسی در سال ۱۳۹۰"),
    "okina": ("en", "Taro terraces of Hawaiʻi"),
    "ayn": ("en", "Shīʿī readings of the Qur'an"),
    "gait": ("en", "Sleep in Parkinson’s disease"),
    "cpp": ("en", "Coroutines in C++"),
    "sharp": ("en", "Generics for C#"),
    "vitamin": ("en", "Vitamin C in rose hips"),
    "covid": ("en", "COVID-19 and e-learning at home"),
    "solid": ("en", "Cooperation after covid19"),
    "light": ("tr", "Işık ve İzmir'in sokakları"),
    "water": ("fr", "Le prix de l'eau"),
    "shout": ("en", "WHY PUPILS DO NOT READ OR WRITE"),
    "dash": ("de", "Warenimport und -export (1850"),
    "signs": ("en", "∴ ∵"),
    "marsh": ("en", "Salt marsh birds of the north: a census"),
    "marshes": ("en", "More on salt marsh birds of the north: a census of censuses of salt marsh birds"),
    "about": ("en", "Tamsin Orrell and Tamsin Orrell's circle"),
    "junior": ("en", "Ferry timetables"),
    "initial": ("en", "Lock keepers"),
    "defines": ("en", "Veterans with post-traumatic stress disorder (PTSD)"),
    "short": ("en", "Dogs and PTSD"),
    "long": ("en", "Nurses with post-traumatic stress disorder"),
    "therapy": ("en", "Access to antiretroviral therapy, or assisted reproductive technology (ART)"),
    "fertile": ("en", "The cost of assisted reproductive technology"),
    "art": ("en", "Street art"),
    "folk": ("en", "Folk art"),
    "bees": ("en", "Hives on roofs"),
    "abelhas": ("pt", "A apicultura no sertão"),
}
MORE = {
    "light": {
        "author": "Yıldız, Işıl",
        "dc.identifier.doi": "10.5555/ABC.2020(3).07",
        "url": ["http://hdl.handle.net/20.500.777/4410", "https://repo.example.org/handle/123456789/88"],
    },
    "water": {"url": "https://example.org/files/prix%20de%20l'eau.pdf?sequence=2", "id": "oai:example.org:5521"},
    "gait": {"author": "O'Hanlon, Méabh"},
    "marsh": {"author": "Orrell, Tamsin", "year": "2015"},
    "marshes": {"author": "Penhale, Jory", "advisor": "Orrell, Tamsin", "year": "2019"},
    "junior": {"author": "Orrell, Brannock Kit", "year": "2011"},
    "initial": {"author": "Quayle, H.", "dc.description.provenance": "Sent by Zarquon Vell"},
    "deep": {"author": "高橋, 美咲"},
    "bees": {"subject": "Beekeeping"},
}


class Finder:
    def __init__(self, catalog):
        self.catalog, self.snapshot = catalog, catalog.snapshot()
        names = {MORE.get(name, {}).get("id", name): name for name in TITLES}
        self.names = {path[6:]: names[id] for path, id in select(catalog, f"SELECT ?w ?id {{ ?w {RECORD} ?id }}")}

    def __call__(self, text, by_words=False):
        """The names of the hits, the best first."""
        selection = Selection(text) if by_words else Selection(about=text)
        return [self.names[id] for id in self.snapshot.works.every(selection, "relevance")]

    def work(self, name):
        return self.snapshot.summary(next(id for id, own in self.names.items() if own == name))


@pytest.fixture(scope="session")
def find(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scripts")
    catalog = Catalog(folder / "data")
    rows = ({"id": id, "language": tag, "title": title, **MORE.get(id, {})} for id, (tag, title) in TITLES.items())
    (folder / "keywords.ttl").write_text(
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
        '<http://example.org/1> a skos:Concept ; skos:prefLabel "Beekeeping"@en, "Apicultura"@pt .'
    )
    catalog.ingest(write_csv(folder / "a.csv", *rows))
    catalog.add_authority("keywords", folder / "keywords.ttl")
    return Finder(catalog)
