"""RIS, as Zotero, EndNote and Mendeley import it."""

from collections.abc import Iterable, Iterator

from mappings.model.access import full_texts
from mappings.model.record import Body, Record
from mappings.writers import facts
from mappings.writers.genres import exact_type, genre


def entries(works: Iterable[tuple[Record, str]], note: str = "") -> Iterator[str]:
    for record, iri in works:
        # A line break in a value would start a tag of its own.
        tags = [*_tags(record, iri), ("N1", [note])]
        lines = (f"{tag}  - {' '.join(v.split())}\r\n" for tag, values in tags for v in values if v)
        yield f"{''.join(lines)}ER  - \r\n\r\n"


def _names(record: Record, *roles: str) -> list[str]:
    """A closing comma tells reference managers that a name is a body's. Zotero would part it at any other comma."""
    return [
        f"{one.name.replace(',', '')}," if isinstance(one, Body) else one.name for one in facts.agents(record, *roles)
    ]


def _tags(record: Record, iri: str) -> list[tuple[str, list[str]]]:
    kind, thesis, date = genre(record), facts.is_thesis(record), facts.date(record)
    return [
        ("TY", [kind.ris]),
        ("ID", [record.id]),
        ("TI", [facts.title(record)]),
        ("TT", [text.value for text in record.titles[1:2]]),
        ("AU", _names(record, "author")),
        ("A2", _names(record, "editor")),
        ("A3", _names(record, *facts.ADVISORS) if thesis else []),
        ("A4", _names(record, "translator")),
        ("PY", [date[:4]]),
        ("DA", ["/".join([*date.split("-"), "", ""][:3]) + "/"] if len(date) > 4 else []),
        ("T2", facts.units(record, "department")[:1] if thesis else [record.venue]),
        ("PB", [facts.school(record)] if thesis else facts.names(record, "publisher")[:1]),
        ("CY", [record.publication_place or record.defence_place]),
        ("M3", [exact_type(record) or kind.words]),
        ("SP", [str(record.pages)] if record.pages and kind.ris in ("THES", "BOOK") else []),
        ("LA", list(record.languages[:1])),
        ("KW", facts.keywords(record)),
        ("AB", [text.value for text in record.abstracts[:1]]),
        ("SN", [facts.isbn(record)]),
        ("DO", [facts.doi(record)]),
        ("UR", [facts.link(record, iri)]),
        ("L1", [copy.url for copy in full_texts(record)]),
    ]
