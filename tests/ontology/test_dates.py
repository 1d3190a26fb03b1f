import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontology.dates import is_timestamp, parse_date, parse_period, serial_date

DATE_LIKE = st.text() | st.lists(
    st.sampled_from([*"0123-/. T:(s", "1999", "2020", "May", "13", "31", " to ", "٣"])
).map("".join)


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("nd", ""),
        ("22-01-01", ""),
        ("9999-01-01", ""),
        ("1401/1500", ""),
        ("December 2024", "2024-12"),
        ("2017-6-4", "2017-06-04"),
        ("03/04/2011", "2011"),
        ("25/04/2011", "2011-04-25"),
        ("04/25/2011", "2011-04-25"),
        ("3.4.2011", "2011-04-03"),
        ("2004–09", "2004-09"),
        ("20190325", "2019-03-25"),
        ("2019-02-30", "2019-02"),
        ("2013-10-07T21:10:48Z", "2013-10-07"),
        ("October 28, 2021.", "2021-10-28"),
        ("8 de junio de 1942", "1942-06-08"),
        ("5 Μαρτίου 2010", "2010-03-05"),
        ("[c1962?]", "1962"),
        ("2012-2013", "2013"),
        ("12 травня 2019 р.", "2019-05-12"),
        ("5 Haziran 2018", "2018-06-05"),
        ("12 listopada 2019", "2019"),
        ("2019/20", "2020"),
        ("a.a. 2018–19", "2019"),
        ("1999/00", "2000"),
        ("2011/12", "2011-12"),
        ("2011-12-13", "2011-12-13"),
    ],
)
def test_a_date_says_only_what_its_text_does(text, iso):
    assert parse_date(text) == iso


def test_a_known_order_settles_an_ambiguous_date():
    assert (parse_date("03/04/2011", "dmy"), parse_date("03/04/2011", "mdy")) == ("2011-04-03", "2011-03-04")


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("1901–1918", "1901-01-01", "1918-12-31"),
        ("August 1980", "1980-08-01", "1980-08-31"),
        ("March–May 1990", "1990-03-01", "1990-05-31"),
        ("March, May, June 1990", "1990-03-01", "1990-06-30"),
        ("1986 (mainly August)", "1986-01-01", "1986-12-31"),
        ("ca. 1980 (decade)", "1980-01-01", "1989-12-31"),
        ("ca. 1987", "1987-01-01", "1987-12-31"),
        ("1942-06-08 to 1951-04-15", "1942-06-08", "1951-04-15"),
        ("1401/1500", "1401-01-01", "1500-12-31"),
        ("marzo-mayo 1990", "1990-03-01", "1990-05-31"),
        ("November 1989 - February 1992", "1989-11-01", "1992-02-29"),
        ("1914-18", "1914-01-01", "1918-12-31"),
        ("siglo XIX", "1801-01-01", "1900-12-31"),
        ("start=1929; end=1939-09;", "1929-01-01", "1939-09-30"),
        ("1200 BC", "", ""),
        ("Bronze Age", "", ""),
    ],
)
def test_a_period_has_its_first_and_last_day(text, start, end):
    assert parse_period(text) == (start, end)


def test_a_time_on_the_hour_is_not_a_deposit_time():
    assert is_timestamp("2013-10-07T21:10:48Z")
    assert not is_timestamp("2012-01-01T08:00:00Z")


def test_a_spreadsheet_serial_number_is_a_day():
    assert (serial_date("38687"), serial_date("2005")) == ("2005-12-01", "")


@given(DATE_LIKE)
def test_any_text_gives_real_days_or_nothing(text):
    if iso := parse_date(text):
        assert datetime.date.fromisoformat((iso + "-01-01")[:10]).year > 999
    start, end = (datetime.date.fromisoformat(day) if day else None for day in parse_period(text))
    assert not (start and end) or start <= end
