import csv

import pytest

from graphstore.enrich.model import Evidence
from mappings.model.record import Copy
from ontology.reasons import all_of, because

HERAKLION = "Heraklion < Crete < Greece"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ρύπανση των υδάτων στο Ηράκλειο", [HERAKLION]),
        ("Το λιμάνι του Ηρακλείου", [HERAKLION]),
        ("ΤΟ ΛΙΜΑΝΙ ΤΟΥ ΗΡΑΚΛΕΙΟΥ", [HERAKLION]),
        ("Water pollution in Heraklion", [HERAKLION]),
        ("Heraklion", [HERAKLION]),
        ("The cult of Athena", []),
        ("Athena", []),
        ("The cathedral of Seville", ["Sevilla < Andalusia < Spain"]),
        ("Ο τουρισμός στο Ηράκλειο Κρήτης", [HERAKLION]),
        ("Θερμοκήπια στην Ιεράπετρα", ["Ierapetra < Crete < Greece"]),
        ("Greenhouses in Ierapetra", ["Ierapetra < Crete < Greece"]),
        ("Η παλιά πόλη των Χανίων", ["Chania < Crete < Greece"]),
        ("Τα ξενοδοχεία του Αγίου Νικολάου στην Κρήτη", ["Agios Nikolaos < Crete < Greece", "Crete < Greece"]),
        ("Οι εξαγωγές της Ελλάδας προς τη Γερμανία", ["Greece", "Germany"]),
        ("Αιολικό πάρκο στη Σητεία Λασιθίου", ["Sitia < Crete < Greece", "Lasithi Regional Unit < Crete < Greece"]),
        ("Το μετρό της Θεσσαλονίκης", ["Thessaloniki < Central Macedonia < Greece"]),
        ("Glaciers of the Andes and dunes of North Africa", ["Andes", "North Africa"]),
        ("Die Mieten in Halle und in Wien", ["Halle (Saale) < Saxony-Anhalt < Germany", "Vienna < Vienna < Austria"]),
        ("Olive Oil Production in Crete", ["Crete < Greece"]),
        ("Turismo en España y Francia", ["Spain", "France"]),
        ("Malária em Manaus-AM", ["Manaus < Amazonas < Brazil"]),
        ("Saneamento no estado de São Paulo", ["São Paulo < Brazil"]),
        ("Riego en la provincia de Piura", ["Provincia de Piura < Piura < Peru"]),
        ("Mobilidade em São Paulo", ["São Paulo < São Paulo < Brazil"]),
        ("Uma indústria do interior de Pernambuco", ["Pernambuco < Brazil"]),
        ("Hochwasser in Niedersachsen und Bayern", ["Lower Saxony < Germany", "Bavaria < Germany"]),
        ("Housing in Paris", ["Paris < Île-de-France < France"]),
        ("Housing in Paris, Texas", ["Paris < Texas < United States", "Texas < United States"]),
        ("Rents in Gainesville, Va.", ["Gainesville < Virginia < United States"]),
        ("Wine in Georgia and Armenia, from Tbilisi", ["Georgia", "Armenia", "Tbilisi < Tbilisi < Georgia"]),
        ("Voters in Georgia and Alabama", ["Georgia < United States", "Alabama < United States"]),
        ("Trade between France, Mexico, the United States and Japan", ["France", "Mexico", "United States", "Japan"]),
        ("Tourism in Turkey", ["Turkey"]),
        ("Turkey's foreign policy", ["Turkey"]),
        ("Rice farming on the island of Java", ["Java < Indonesia"]),
        ("Schools in Reading, England", ["Reading < England < United Kingdom", "England < United Kingdom"]),
        ("U.S. policy in the Gulf of Mexico", ["United States", "Gulf of Mexico"]),
        ("Data of the Florida Department of Education", ["Florida < United States"]),
        ("Inflation in Brazil (2010)", ["Brazil"]),
    ],
)
def test_a_named_place_is_found(places, text, expected):
    assert places(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Monte Carlo simulation",
        "Pricing Options with Monte Carlo",
        "Simulação de Monte Carlo",
        "Java applets",
        "A compiler written in Java",
        "turkey meat",
        "Turkey meat",
        "Microbes in Turkey Meat",
        "Guinea Pig Hearing",
        "Reading skills",
        "Gains in Reading and Writing",
        "segundo Lima (2010)",
        "O conceito aparece em Lima (2010) e Santos (2012)",
        "A lei de diretrizes (BRASIL, 1996) e o currículo",
        "As others have shown (e.g., Berlin, 1982; Boston, 1990)",
        "The novels of Virginia Woolf",
        "The Speeches of George Washington",
        "Michael Jordan and advertising",
        "A poesia de Jorge de Lima",
        "Mobile Learning for Normal Students: Best Practice and Hope",
        "Bias in Meta-Analysis",
        "Scores on the Wisconsin Card Sorting Test",
        "What Teachers Tell Us",
        "Separating signals with ICA",
        "Sales fell in March",
        "Die Lage der Halle und das Essen",
        "Die Aufnahme von Eisen und der Klang in der Welt",
        "Die Soziologie von Karl Mannheim",
        "Dabei wird die Theorie geprüft",
        "A pedagogia da Escola de Sydney",
        "A água do Lago Paranoá - DF",
        "Alumni of Florida A&M University",
        "Areas under the ROC curve",
        "Rentabilidad de la empresa Korea Motos",
        "Students at the University of Crete",
        "Egressos da Universidade Federal de Goiás",
    ],
)
def test_a_name_that_means_something_else_is_no_place(places, text):
    assert places(text) == places(abstract=text) == []


@pytest.mark.parametrize("keyword", ["Java", "Reading", "Monte Carlo", "turkey", "SIG", "Sol", "Salome"])
def test_a_keyword_that_means_something_else_is_no_place(places, keyword):
    assert places(keywords=[keyword], languages=("pt",)) == places(keywords=[keyword]) == []


def test_keywords_are_searched_part_by_part_and_in_lower_case(places):
    found = places(keywords=["Education--Florida--History", "brazil", "Κρήτη"])
    assert found == ["Florida < United States", "Brazil", "Crete < Greece"]


def test_the_granting_university_and_its_address_are_no_place(places):
    abstract = "Submitted to Florida State University, Tallahassee, Florida. It treats the bees of Kenya."
    assert places(abstract=abstract, grantor="Florida State University") == ["Kenya"]


def test_the_granting_country_settles_a_name_but_is_no_place_itself(places):
    title = "Comercio en la ciudad de Córdoba"
    assert places(title, defence_country="España") == ["Córdoba < Andalusia < Spain"]
    assert places(title, copies=(Copy("https://example.edu.ar/1"),)) == ["Córdoba < Córdoba < Argentina"]
    assert places("Comercio", defence_country="España") == []


def test_a_district_that_the_gazetteer_lacks_is_not_its_namesake_abroad(places):
    assert places("Ventas en el distrito de Los Olivos", defence_country="PE") == []


def test_a_place_is_found_once_with_its_first_evidence(enricher, record):
    found = enricher.enrich(record("Το λιμάνι του Ηρακλείου", abstract="Ships in Heraklion.")).places
    assert [item.evidence for item in found] == [
        Evidence("title", "Ηρακλείου", all_of(because("gazetteer"), because("called-town")))
    ]


def test_every_step_of_the_hierarchy_has_a_geonames_id_and_coordinates(enricher, record):
    town, region, country, _ = enricher.enrich(record("Heraklion")).described
    assert [place.geonames for place in (town, region, country)] == [261745, 6697802, 390903]
    assert [place.kind for place in (town, region, country)] == ["town", "region", "country"]
    assert 34.9 < region.latitude < 35.6 and 23.5 < region.longitude < 26.3
    assert {"Ηράκλειο", "Κρήτη", "Ελλάδα"} <= {name.value for place in (town, region, country) for name in place.names}


def test_geowebnews_is_above_the_floor(shared, enricher, record):
    def rows(name):
        with (shared / "truth" / "places-geowebnews" / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    found = set()
    for row in rows("records.csv"):
        enrichment = enricher.enrich(record(abstract=row["dc.description.abstract[en]"]))
        ids = {item.place for item in enrichment.places}
        found |= {(row["id"], str(p.geonames)) for p in enrichment.described if p.id in ids and p.geonames}
    key = {(row["item"], row["answer"]): row["required"] == "yes" for row in rows("key.csv")}
    assert len(found & key.keys()) / len(found) >= 0.85
    assert sum(key.get(pair, False) for pair in found) / sum(key.values()) >= 0.65


def test_the_city_of_a_name_is_the_town_and_not_its_municipality(enricher, record):
    assert enricher.enrich(record("Os ônibus da cidade de São Paulo")).described[0].geonames == 3448439


def test_a_capital_in_a_keyword_does_not_make_a_place_of_a_word(places):
    assert places(keywords=["Volume de Madeira"], languages=("pt",), defence_country="BR") == []


def test_a_capital_makes_no_place_of_a_phrase_that_the_record_has_in_lower_case(places):
    abstract = "We visited turkey barns in Iowa."
    assert places("Air quality in Turkey barns", abstract=abstract, keywords=["Turkey"]) == ["Iowa < United States"]
    assert places("Exports from Turkey grew", abstract="The price of turkey meat fell.") == ["Turkey"]


@pytest.mark.parametrize(
    ("language", "title", "expected"),
    [
        ("fi", "Pyöräily Turussa ja Ruotsissa", ["Turku", "Sweden"]),
        ("fi", "Oulun yliopiston kirjasto ja Matti Lahden runot", []),
        ("cs", "Doprava v Praze a v Německu", ["Prague", "Germany"]),
        ("uk", "Освіта у Львові", ["Lviv"]),
    ],
)
def test_a_declined_name_is_found_unless_it_is_a_school_or_a_person(places, language, title, expected):
    assert [place.partition(" <")[0] for place in places(title, languages=(language,))] == expected
