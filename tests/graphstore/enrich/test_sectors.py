import pytest

from graphstore.enrich.sectors import Sectors, read_sectors
from ontology.errors import InputError

TABLE = """advisor,sector,laboratory,years
"Παπαδάκης, Γιώργος",Hydraulics,Irrigation Lab,2005-2012
"Παπαδάκης, Γιώργος",Energy,,2013-
"Silva, João",HYDRAULICS,,
"Vlachakis, Nikolaos",Soils,,
"Vlachakis, Nestor",Energy,,
"Quarnby, Helen",Soils,,
"""


@pytest.fixture
def paths(record):
    sectors = Sectors(read_sectors("sectors.csv", TABLE.encode()))
    return lambda advisor, year=2010: [found.path for found in sectors.find(record(advisor=advisor, year=year))]


@pytest.mark.parametrize(
    "name", ["Παπαδάκης, Γιώργος", "ΠΑΠΑΔΑΚΗΣ ΓΕΩΡΓΙΟΣ", "Papadakis, Georgios", "Georgios Papadakis"]
)
def test_an_advisor_matches_in_any_order_spelling_or_script(paths, name):
    assert paths(name) == [("Hydraulics", "Irrigation Lab")]


@pytest.mark.parametrize("name", ["Silva, J.", "Vlachakis, N.", "Quarnby", "Silva, José", "Papadakis, Maria"])
def test_a_doubtful_or_different_name_matches_nothing(paths, name):
    assert paths(name) == []


def test_an_initial_matches_where_nobody_else_can_be_meant(paths):
    assert paths("Quarnby, H.") == [("Soils",)]


def test_years_choose_the_sector(paths):
    found = [paths("Papadakis, Georgios", year) for year in (2004, 2012, 2013, None)]
    assert found == [[], [("Hydraulics", "Irrigation Lab")], [("Energy",)], []]


def test_one_sector_in_two_spellings_is_one(paths):
    assert paths("Joao Silva", None) == [("Hydraulics",)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1253"])
def test_a_spreadsheets_export_is_read(encoding):
    text = "Τομείς του τμήματος\r\n\r\nΕπιβλέπων;Τομέας;Από;Έως\r\n Παπαδάκης, Γιώργος ;Υδραυλική;2005;\r\n;;;\r\n"
    (posting,) = read_sectors("s.csv", text.encode(encoding))
    assert (posting.advisor, posting.path, posting.years[0].start) == ("Παπαδάκης, Γιώργος", ("Υδραυλική",), 2005)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("advisor,sector\nHelen Quarnby,\n", "row 2: Helen Quarnby has no sector"),
        ("advisor,sector\n\n,Soils\n", "row 3: the advisor is missing"),
        ("advisor,sector\nQuarnby, Helen,Soils\n", "row 2: .* more cells than the header"),
        ("advisor,sector,years\nHelen Quarnby,Soils,soon\n", 'row 2: "soon" is not a span of years'),
        ("advisor,sector,years\nHelen Quarnby,Soils,2012-2005\n", "row 2: .* ends before it begins"),
        ("advisor,room\nHelen Quarnby,12\n", "no header row"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(text, message):
    with pytest.raises(InputError, match=f"^s.csv.*{message}"):
        read_sectors("s.csv", text.encode())
