"""Names and dates as other countries' spreadsheets give them. All records here are constructed."""

import pytest


@pytest.mark.parametrize(
    ("cells", "authors"),
    [
        ({"nom": "Quervane", "prénom": "Odile"}, ["Quervane, Odile"]),
        ({"Vorname": "Jorun", "Name": "Velnik"}, ["Velnik, Jorun"]),
        ({"First name": "Ada", "Name": "Ada Thornby"}, ["Ada Thornby"]),
        ({"Author": "Rina Wulandari, S. Pd., M. Pd."}, ["Rina Wulandari, S. Pd., M. Pd."]),
        ({"Author": "黃雅文、許志明"}, ["黃雅文", "許志明"]),
    ],
)
def test_a_row_names_each_author_whole(bench, cells, authors):
    [record] = bench.records(bench.table({"title": "A title"} | cells))
    assert bench.names(record, "author") == authors


@pytest.mark.parametrize(
    ("cells", "spellings"),
    [
        ({"Advisor": "許志明、黃雅文", "Advisor_Eng": "HSU, CHIH-MING、HUANG, YA-WEN"},
         [["許志明", "HSU, CHIH-MING"], ["黃雅文", "HUANG, YA-WEN"]]),
        ({"Advisor": "高橋 蓮", "Advisor (English)": "Takahashi, Ren"}, [["高橋 蓮", "Takahashi, Ren"]]),
        ({"Advisor": "박민수; Pak, Min-su"}, [["박민수", "Pak, Min-su"]]),
        ({"Advisor": "منصور, خالد; Mansour, Khaled"}, [["منصور, خالد", "Mansour, Khaled"]]),
        ({"Advisor": "許志明; Huang, Ya-Wen"}, [["許志明"], ["Huang, Ya-Wen"]]),
        ({"Advisor": "許志明", "Advisor_Eng": "Thornby, Philip"}, [["許志明"], ["Thornby, Philip"]]),
    ],
)  # fmt: skip
def test_one_name_in_two_scripts_is_one_person(bench, cells, spellings):
    [record] = bench.records(bench.table({"Title": "A title"} | cells))
    agents = [credit.agent for credit in record.credits]
    assert [[agent.name, *(name.value for name in agent.other_names)] for agent in agents] == spellings


@pytest.mark.parametrize(
    ("date", "title", "language", "year"),
    [
        ("2560", "Rice", "th", 2017),
        ("2560", "ข้าวไทย", "", 2017),
        ("1396", "Saffron", "en", None),
        ("2560", "Rice", "", None),
    ],
)
def test_a_calendar_is_told_by_the_record_or_gives_a_warning(bench, date, title, language, year):
    [mapped] = bench.mapped(bench.table({"Title": title, "Date": date, "Language": language, "Type": "Thesis"}))
    record = mapped.record
    assert (record.year, record.earliest_year, record.issued.text) == (year, None, date)
    assert ["calendar" in remark.message for remark in mapped.remarks] == [True] * (not year)
