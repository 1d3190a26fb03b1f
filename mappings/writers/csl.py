"""CSL-JSON, the input of citation processors such as Pandoc's and Zotero's."""

import json
from collections.abc import Iterable, Iterator

from mappings.model.record import Body, Person, Record
from mappings.writers import facts
from mappings.writers.genres import exact_type, genre
from ontology.names import parse_name

_ROLES = {"author": ("author",), "editor": ("editor",), "translator": ("translator",), "contributor": facts.ADVISORS}


def entries(works: Iterable[tuple[Record, str]], note: str = "") -> Iterator[str]:
    """The pieces of one JSON array, an item to a line."""
    yield "["
    for number, (record, iri) in enumerate(works):
        noted = item(record, iri) | ({"note": note} if note else {})
        yield (",\n" if number else "\n") + json.dumps(noted, ensure_ascii=False)
    yield "\n]\n"


def _name(agent: Person | Body) -> dict[str, str]:
    if isinstance(agent, Body):
        return {"literal": agent.name}
    name = parse_name(agent.name)
    return {
        key: part for key, part in (("family", name.family), ("given", name.given), ("suffix", name.suffix)) if part
    }


def item(record: Record, iri: str) -> dict[str, object]:
    kind, date, thesis = genre(record), facts.date(record), facts.is_thesis(record)
    values: dict[str, object] = {
        "id": record.id,
        "type": kind.csl,
        "title": facts.title(record),
        **{name: [_name(agent) for agent in facts.agents(record, *roles)] for name, roles in _ROLES.items()},
        "issued": date and {"date-parts": [[int(part) for part in date.split("-")]]},
        "genre": kind.words,
        "collection-title" if kind.csl in ("thesis", "book", "report") else "container-title": record.venue,
        "publisher": facts.school(record) if thesis else "; ".join(facts.names(record, "publisher")),
        "publisher-place": record.publication_place or record.defence_place,
        "number-of-pages": record.pages,
        "language": "".join(record.languages[:1]),
        "keyword": "; ".join(facts.keywords(record)),
        "abstract": "".join(text.value for text in record.abstracts[:1]),
        "ISBN": facts.isbn(record),
        "DOI": facts.doi(record),
        "URL": facts.link(record, iri),
        "custom": exact_type(record) and {"resource type": exact_type(record)},
    }
    return {name: value for name, value in values.items() if value}
