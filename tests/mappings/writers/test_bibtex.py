import re

import pytest

from mappings.model.record import Body, Credit, Person, Record, Text
from mappings.writers import ris
from mappings.writers.bibtex import entries, escaped


def test_special_characters_are_escaped_and_names_stay_whole():
    authors = (Credit("author", Person("Birch, Bo, Jr.")), Credit("author", Body("Fish and Game Board")))
    record = Record("1", "c_db06", titles=(Text("50% of C# & {x_1 \\"),), credits=authors, year=2001)
    (entry,) = entries([(record, "https://example.org/a_b%20{")])
    assert entry.splitlines()[:3] == [
        "@phdthesis{birch200150,",
        "  author = {Birch, Jr., Bo and {Fish and Game Board}},",
        r"  title = {{50\% of C\# \& \textbraceleft{}x\_1 $\backslash$}},",
    ]
    assert "  url = {https://example.org/a_b%20%7B}," in entry


def test_keys_are_ascii_and_unique():
    record = Record("1", titles=(Text("Η θάλασσα"),), credits=(Credit("author", Person("Παππά, Ζωή")),), year=2001)
    keys = re.findall(r"@misc\{(.*),", "".join(entries([(record, "")] * 2 + [(Record("2"), "")] * 2)))
    assert keys == ["pappa2001thalassa", "pappa2001thalassa-2", "anon", "anon-2"]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (r"The $\Lambda_b^0$ at $\sqrt{s}=13$ TeV", r"The $\Lambda_b^0$ at $\sqrt{s}=13$ TeV"),
        ("Saving $620 and 100%", r"Saving \$620 and 100\%"),
        ("It cost $5 and $8", r"It cost \$${}$5 and \$8"),
        ("p < 0.05 at ~40 m | 10^6 {A, B}", r"p $<$ 0.05 at \~{}40 m $|$ 10\^{}6 \{A, B\}"),
        (r"$\input{x}$", r"\$${}$$\backslash$input\{x\}\$"),
        ("$x}{$", r"\$${}$x\textbraceright{}\textbraceleft{}\$"),
    ],
)
def test_maths_stays_maths_and_all_else_stays_text_in_latex_and_in_zotero(text, written):
    assert escaped(text) == written


def test_ris_gives_zotero_one_body_and_no_false_journal_articles():
    ministry = Credit("author", Body("Ministry of Ports, Rivers and Canals"))
    lecture, preprint = ris.entries([(Record("1", "c_8544", credits=(ministry,)), "x:"), (Record("2", "c_816b"), "x:")])
    assert "TY  - SLIDE" in lecture and "AU  - Ministry of Ports Rivers and Canals,\r" in lecture
    assert "TY  - MANSCPT" in preprint and "M3  - preprint" in preprint
