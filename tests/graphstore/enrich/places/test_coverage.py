import pytest

HERAKLION = "Heraklion < Crete < Greece"


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("Burgos (España: Provincia)", ["Burgos < Castilla y León < Spain"]),
        ("Salamanca (España)", ["Salamanca < Castilla y León < Spain"]),
        ("ES", ["Spain"]),
        ("Country/Nation: Canada", ["Canada"]),
        ("GRC", ["Greece"]),
        ("724", ["Spain"]),
        ("GR-M", ["Crete < Greece"]),
        ("Crete, Greece", ["Crete < Greece"]),
        ("Greece, Crete", ["Crete < Greece"]),
        ("Greece--Crete--Heraklion", [HERAKLION]),
        ("Tallahassee (Fla.)", ["Tallahassee < Florida < United States"]),
        ("Wichita (Kan.)", ["Wichita < Kansas < United States"]),
        ("Missouri River", ["Missouri River"]),
        ("Paris, Texas", ["Paris < Texas < United States"]),
        ("Spain; Portugal", ["Spain", "Portugal"]),
        ("Reading", ["Reading < England < United Kingdom"]),
        ("https://sws.geonames.org/261745/", [HERAKLION]),
        ("name=Heraklion; east=25.14; north=35.33", [HERAKLION]),
        ("name=Trench 4; east=24.81; north=35.05", ["Trench 4 < Crete < Greece"]),
        ("east=-30; north=10", ["10, -30"]),
        ("Middle Earth", ["Middle Earth"]),
        ("Messara (Crete)", ["Messara < Crete < Greece"]),
        ("Northern Greece", ["Northern Greece < Greece"]),
        ("Atlantis (Greece)", ["Atlantis < Greece"]),
    ],
)
def test_stated_coverage_is_a_place(places, value, expected):
    assert places(coverage=[value]) == expected


def test_a_province_is_not_its_town(enricher, record):
    found = [
        enricher.enrich(record(coverage=[v])).described[0] for v in ("Burgos (España: Provincia)", "ES-BU", "Burgos")
    ]
    assert [(place.kind, place.geonames) for place in found] == [("region", 3127460)] * 2 + [("town", 3127461)]


def test_a_box_keeps_its_text_and_gains_a_middle(enricher, record):
    box = "name=Sheet 12; northlimit=35.2; southlimit=35.0; westlimit=24.8; eastlimit=25.2"
    place, region, *_ = enricher.enrich(record(coverage=[box])).described
    assert (place.label, place.box, place.latitude, place.longitude) == ("Sheet 12", box, 35.1, 25.0)
    assert (place.within, region.label) == (region.id, "Crete")


def test_a_tgn_address_is_kept_as_the_same_place(enricher, record):
    (place,) = enricher.enrich(record(coverage=["http://vocab.getty.edu/page/tgn/7002835"])).described
    assert place.same_as == ("http://vocab.getty.edu/tgn/7002835",)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["Greece", "Ελλάδα"], ["Greece"]),
        (["Lake Kerkini", "Λίμνη Κερκίνη"], ["Lake Kerkini"]),
        (["Northern Greece", "Βόρεια Ελλάδα"], ["Northern Greece < Greece"]),
        (["Greece", "Κύπρος"], ["Greece", "Cyprus"]),
        (["Greece", "Ελλάδα", "Μεσαρά"], ["Greece", "Μεσαρά"]),
    ],
)
def test_a_place_in_english_and_in_greek_is_one(places, values, expected):
    assert places(coverage=values) == expected


def test_coverage_repeated_among_the_subjects_is_one_place(places):
    assert places(coverage=["Crete", "Κρήτη"], keywords=["Κρήτη"]) == ["Crete < Greece"]


def test_coverage_is_context_for_the_text(places):
    assert places("Markets in Toledo", coverage=["ES"]) == ["Spain", "Toledo < Castilla-La Mancha < Spain"]


def test_a_box_in_four_values_is_one_place_and_a_time_is_none(places):
    limits = ["westlimit:-30.5", "eastlimit:-30", "northlimit:11", "southlimit:10"]
    assert places(coverage=[*limits, "Jurassic to Holocene", "20th century"]) == ["10, -30.5 to 11, -30"]
