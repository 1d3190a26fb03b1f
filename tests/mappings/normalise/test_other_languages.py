"""Constructed sheets whose headers no profile knows."""

import pytest

from graphstore.meaning.headers import translator
from graphstore.settings import Settings
from mappings.model.limits import Limits
from mappings.model.received import Received, Unreadable
from mappings.normalise.survey import read_records

LITHUANIAN = """Pavadinimas;Rengėjas;Darbo vadovas;Gynimo data;Padalinys
Sausros poveikis žieminių kviečių derliui;Kazlauskaitė, Rūta;doc. dr. Jonas Petrauskas;2019-06-05;Agronomijos fakultetas
Miesto vaizdinys lietuvių poezijoje;Jankauskas, Tomas;prof. habil. dr. Ona Vaitkus;2020-06-11;Filologijos fakultetas"""
PERSIAN = """عنوان پایان‌نامه,نام پدر,نام دانشجو,استاد راهنما,سال دفاع,زبان
بررسی تأثیر خشکسالی بر عملکرد گندم دیم,حسن رضایی,علی رضایی,دکتر مریم احمدی,۱۳۹۸,انگلیسی"""


def credits(record):
    return [(credit.role, credit.agent.name) for credit in record.credits]


def test_values_alone_show_a_table_of_theses(bench):
    first, _ = bench.records(LITHUANIAN)
    assert (first.titles[0].value, first.year) == ("Sausros poveikis žieminių kviečių derliui", 2019)
    assert credits(first) == [
        ("author", "Kazlauskaitė, Rūta"),
        ("advisor", "doc. dr. Jonas Petrauskas"),
        ("grantor", "Agronomijos fakultetas"),
    ]


def test_a_table_of_something_else_is_refused(bench):
    table = "Rūšis;Aprašymas;Metai;Kiekis\nKuoja;Sugauta prie senojo tilto;2019;4\nLynas;Rasta prie ežero kranto;2020;7"
    assert [type(reading) for reading in bench.read(table)] == [Unreadable]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Dean", ["Prof. Jane Roe", "Dr. John Doe", "Dr. John Doe"]),
        ("Dziekan", ["prof. Jan Nowak"] * 3),
        ("Workplace", ["Department of Health", "Department of Energy", "Department of Health"]),
    ],
)
def test_a_dean_is_no_advisor_and_an_employer_no_department(bench, header, cells):
    rows = (f'Bees {n},"Roe, Ann",{cell}' for n, cell in enumerate(cells))
    first, *_ = bench.records("\n".join([f"title,author,{header}", *rows]))
    assert credits(first) == [("author", "Roe, Ann")]


@pytest.mark.parametrize(
    ("table", "guessed"),
    [
        (PERSIAN, {"نام دانشجو": "author", "نام پدر": None}),
        ("title;Anyja neve;Születési év\nBees;Nagy, Anna;1990", {"Anyja neve": None, "Születési év": None}),
    ],
)
def test_the_model_reads_headers_and_keeps_out_a_parent_and_a_year_of_birth(bench, table, guessed):
    readings = read_records(bench.write(table), None, Limits(), translator(Settings(meaning=True)))
    (record,) = (reading for reading in readings if isinstance(reading, Received))
    assert {name: dict(record.guesses).get(name) for name in guessed} == guessed


def test_persian_digits_show_the_calendar_of_a_thesis_in_english(bench):
    (record,) = bench.records(PERSIAN)
    assert (record.year, record.languages) == (2019, ("en",))


def test_a_column_of_academic_years_is_read_as_one(bench):
    found = bench.mapped("title,year\nBees,2011/12\nWasps,2019/20")
    assert [(one.record.year, one.remarks) for one in found] == [(2012, ()), (2020, ())]


def test_a_language_is_known_by_a_name_that_holds_the_word_for_language(bench):
    assert bench.records("title,language\nBees,Tiếng Anh")[0].languages == ("en",)


@pytest.mark.parametrize(
    ("header", "closed", "open"),
    [
        ("Dostęp", "zastrzeżony", "otwarty"),
        ("공개여부", "비공개", "공개"),
        ("是否公开", "否", "是"),
        ("Sperrvermerk", "ja", "nein"),
        ("Autoriza publicación", "No", "Sí"),
        ("Autorização", "Não", "Sim"),
        ("Autorización de publicación", "No", "Sí"),
        ("Confidential (yes/no)", "yes", "no"),
        ("Erişim", "yalnızca kampüs", "açık"),
    ],
)
def test_a_column_on_access_closes_a_file(bench, header, closed, open):
    first, second = bench.records(f"title,{header}\nBees,{closed}\nWasps,{open}")
    assert first.access in ("restricted", "metadata-only") and second.access in ("", "open")


def test_a_date_until_which_a_work_is_closed_is_an_embargo(bench):
    (record,) = bench.records("title,Gesperrt bis\nBees,31.01.2099")
    assert (record.access, record.embargo_end) == ("embargoed", "2099-01-31")
