"""Lists of constructed names and keywords, as people type them into one cell."""

import pytest


@pytest.mark.parametrize(
    "names",
    [
        ("Prof. Dr. Ayşe Yılmaz", " ve ", "Doç. Dr. Mehmet Kaya"),
        ("Anna Berg", " och ", "Erik Lind"),
        ("Ana Ruiz", " y ", "Luis Gil Soto"),
        ("Иванов И.И.", " и ", "Петров П.П."),
        ("Иванов И.И.", ", ", "Петров П.П."),
        ("김철수", ", ", "이영희"),
        ("Dr. Jane Roe", ", ", "Dr. John Doe"),
        ("Dr. Roe", " and ", "Dr. Doe"),
        ("Chidi Okafor", " and ", "Kwabena Mensah"),
        ("Marine Biology and Ocean Sciences Committee",),
        ("Müller, H.", ", ", "Meier, Karl", ", & ", "Roth, E. F."),
        ("João de Melo e Silva Neto",),
        ("Silva, Maria da Costa e Souza Lima",),
        ("García López, Juan Carlos",),
        ("Roe, John, Jr., M.D.",),
        ("김, 철수",),
    ],
)
def test_names_are_parted_only_where_each_is_whole(bench, names):
    (record,) = bench.records(f'title,advisor\nBees,"{"".join(names)}"')
    assert tuple(credit.agent.name for credit in record.credits) == names[::2]


def test_numbered_names_lose_their_numbers(bench):
    (record,) = bench.records("title,advisor\nBees,1. Budi Santoso 2. Agus Salim")
    assert [credit.agent.name for credit in record.credits] == ["Budi Santoso", "Agus Salim"]


@pytest.mark.parametrize(
    ("cell", "keywords"),
    [
        ("water · soil", ["water", "soil"]),
        ("water • soil", ["water", "soil"]),
        ("1) water\n2) soil", ["water", "soil"]),
        ("Keywords: water, soil.", ["water", "soil"]),
        ("水 土壤 空气", ["水", "土壤", "空气"]),
        ("夏目 漱石", ["夏目 漱石"]),
        ("col·lecció", ["col·lecció"]),
        ("Hamlet: sources", ["Hamlet: sources"]),
    ],
)
def test_keywords_are_parted_by_what_stands_between_them(bench, cell, keywords):
    (record,) = bench.records(f'title,keywords\nBees,"{cell}"')
    assert [term.label for term in record.subjects] == keywords


@pytest.mark.parametrize("cell", ["Budi Santoso - 1801234", "Budi Santoso (A11201234)", "By Budi Santoso"])
def test_what_stands_around_a_name_is_no_part_of_it(bench, cell):
    assert [credit.agent.name for credit in bench.records(f"title,author\nBees,{cell}")[0].credits] == ["Budi Santoso"]


def test_two_links_with_a_comma_between_them_are_two(bench):
    (record,) = bench.records('title,url\nBees,"https://example.org/a,b, https://example.org/c"')
    assert [copy.url for copy in record.copies] == ["https://example.org/a,b", "https://example.org/c"]
