"""Theses whose MARC records put their facts in unusual places, rewritten as a plain record would have them."""

import re
from collections.abc import Iterator

from mappings.input.formats.marc_tagged import Tagged
from ontology.codes import parse_degree
from ontology.text import words

_NO_ROLE = ("oth", "ctb", "contributor", "sonstige")


def as_usual(tagged: list[Tagged]) -> list[Tagged]:
    if not any(field.tag == "502" for field in tagged):
        return tagged
    if any("nusl.cz" in field.joined("ou") for field in tagged if field.tag in ("856", "909")):
        tagged = [each for field in tagged for each in _of_nusl(field)]
    return _with_author([_respelt(field) for field in tagged])


def _of_nusl(field: Tagged) -> Iterator[Tagged]:
    """The Czech national repository has the English title in 245 $b, and a statement of access in 996."""
    if field.tag == "245" and field.values("b"):
        yield field._replace(subfields=[pair for pair in field.subfields if pair[0] != "b"])
        yield Tagged("880", "  ", [("6", "245"), ("a", field.joined("b")), ("9", "eng")])
    elif field.tag == "996":
        statement = field.joined("b") or field.joined("a")
        yield Tagged("506", "  ", [("a", "open" if statement.startswith("Fulltext is available") else statement)])
    else:
        yield field


def _respelt(field: Tagged) -> Tagged:
    def code(old: str, value: str) -> str:
        if (field.tag, old) == ("720", "i") and not field.values("a"):
            return "a"
        if (field.tag, old) == ("502", "a") and re.fullmatch(r"[0-9]{4}-[0-9-]{2,5}", value.strip()):
            return "w"  # the day of the defence
        return "b" if (field.tag, old) == ("502", "g") and parse_degree(value) else old

    if field.tag not in ("502", "720"):
        return field
    return field._replace(subfields=[(code(old, value), value) for old, value in field.subfields])


def _with_author(tagged: list[Tagged]) -> list[Tagged]:
    """With no main entry, the author is the one person who has no role, or the one whom the title page names."""
    added = [field for field in tagged if field.tag in ("700", "720") and not field.values("t")]
    roles = {role[:3] for field in added for role in words(field.joined("e4"))}
    if any(field.tag in ("100", "110") for field in tagged) or not roles.isdisjoint(("aut", "dis", "rsp")):
        return tagged
    open_ = [field for field in added if all(role in _NO_ROLE for role in words(field.joined("e4")))]
    stated = set(words(" ".join(field.joined("c") for field in tagged if field.tag == "245")))
    named = [field for field in open_ if stated.issuperset(words(field.joined("a").partition(",")[0]))]
    if len(authors := named if stated else open_) != 1:
        return tagged
    name = [pair for pair in authors[0].subfields if pair[0] not in "e4"]
    return [field._replace(tag="100", subfields=name) if field is authors[0] else field for field in tagged]
