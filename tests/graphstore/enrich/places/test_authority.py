import io
import zipfile

import pytest

from graphstore.enrich.enricher import Enricher, check_file
from ontology.errors import InputError

TABLE = """name,variants,within,coordinates,geonames id
Kamilari Ridge,,Messara,,
Messara,Μεσαρά|Mesara,Crete,"35.05, 24.9",
"""
DUMP = (
    "99000001\tMessara\tMessara\tMesara,Μεσαρά\t35.05\t24.9\tT\tPLN\tGR\t\tESYE43\t\t\t\t0\t\t50\tEurope/Athens\t2020-01-01\n"
    "99000002\tSunny Hotel\tSunny Hotel\t\t35.1\t24.9\tS\tHTL\tGR\t\tESYE43\t\t\t\t0\t\t50\tEurope/Athens\t2020-01-01\n"
)
MESSARA = "Messara < Crete < Greece"


def with_places(data):
    return Enricher({"places": [("places", data.encode() if isinstance(data, str) else data)]})


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.txt", text)
    return buffer.getvalue()


@pytest.mark.parametrize("data", [TABLE, TABLE.encode("utf-16"), DUMP, zipped(readme="About the dump", GR=DUMP)])
def test_an_added_place_is_found_in_any_language_and_case(places, data):
    enricher = with_places(data)
    for title in ("Irrigation in the Messara plain", "Τα νερά της Μεσαράς"):
        assert places(title) == []
        assert places(title, using=enricher) == [MESSARA]
    assert places(coverage=["Mesara"], using=enricher) == [MESSARA]


def test_a_row_may_lie_within_a_later_row(places):
    assert places("Soils of Kamilari Ridge", using=with_places(TABLE)) == [f"Kamilari Ridge < {MESSARA}"]


def test_a_users_place_outranks_the_gazetteer(places):
    assert places("Housing in Paris", using=with_places("name,within\nParis,Crete\n")) == ["Paris < Crete < Greece"]


@pytest.mark.parametrize("row", ["Heraklion,Megalo Kastro,Crete,", "Heraklion,Megalo Kastro,,261745"])
def test_a_row_for_a_known_place_adds_names_and_makes_no_second_place(enricher, record, row):
    own = with_places(f"name,variants,within,geonames\n{row}\n")
    assert own.enrich(record("The walls of Megalo Kastro")).described == enricher.enrich(record("Heraklion")).described


def test_places_are_counted_without_buildings():
    assert check_file("places", "p.csv", TABLE.encode()) == 2
    assert check_file("places", "GR.txt", DUMP.encode()) == 1


def test_a_file_may_refer_to_a_stored_one():
    assert check_file("places", "more.csv", b"name,within\nPit 3,Messara\n", [("p.csv", TABLE.encode())]) == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"name,within\nMessara,Creet\n", 'row 2: "Creet" is not a known place'),
        (b"name,within\nAlpha,Beta\nBeta,Alpha\n", "row 2: .* circle"),
        (b"name,within,geonames\nGreece,Crete,390903\n", "row 2: .* which it holds"),
        (b"name,latitude,longitude\nMessara,135,24\n", "row 2: .* not a latitude"),
        (b"name,latitude,longitude\nMessara,35,\n", "row 2: .* not a latitude"),
        (b"name,geonames\nMessara,abc\n", 'row 2: "abc" is not a GeoNames id'),
        (b"name,within\n,Crete\n", "row 2: the name is missing"),
        (b"Messara,Crete\n", "no header row"),
        (b"name,within\n", "holds no places"),
        (DUMP.encode() + b"broken\n", "row 3: not a row of a GeoNames dump"),
        (zipped(readme="nothing"), "holds no GeoNames"),
        (zipped(GR=DUMP)[:60], "cannot be read"),
    ],
)
def test_a_bad_file_is_refused_with_its_row(data, message):
    with pytest.raises(InputError, match=f"^mine.*{message}"):
        check_file("places", "mine", data)


def test_a_dump_adds_names_to_a_known_town_and_takes_none_away(places):
    row = "261814\tIerapetra\tIerapetra\tΓεράπετρο\t35.01\t25.74\tP\tPPL\tGR\t\tESYE43\t46\t\t\t12355\n"
    for title in ("Θερμοκήπια στο Γεράπετρο", "Greenhouses in Ierapetra"):
        assert places(title, using=with_places(row)) == ["Ierapetra < Crete < Greece"]


def test_control_characters_do_not_reach_a_label(places):
    assert places("Soils of Messara", using=with_places("name,within\nMessara\x00,Crete\n")) == [MESSARA]
