"""A work from OpenAlex's API."""

from typing import Any

from mappings.input.format import JsonFormat
from mappings.input.members import members
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field

_PLAIN = ("id", "doi", "title", "publication_year", "publication_date", "language", "type")
#: OpenAlex's own counts, scores, flags and guesses, and its index of other works.
_UNUSED = (
    r"abstract_inverted_index|type$|.*_count|(?:primary_)?(?:topic|location)|best_oa|keywords|concepts|is_|has_|"
    r"open_access|indexed_in|re(?:ferenced|lated)_works|(?:upd|cre)ated_date|authorships\.(?:raw_|is_|author_pos)"
)


def _abstract(index: object) -> str:
    """OpenAlex lists each word with the places at which it stands."""
    listed = index.items() if isinstance(index, dict) else ()
    placed = [(at, word) for word, ats in listed if isinstance(ats, list) for at in ats if isinstance(at, int)]
    return " ".join(word for _, word in sorted(placed))


def _author(authorship: Node) -> Field:
    affiliations = authorship.fields("affiliation", "institutions/display_name")
    name = authorship.get("author/display_name", "raw_author_name")
    return Field(
        "author",
        name,
        uri=authorship.get("author/id"),
        parts=(*parts(orcid=authorship.get("author/orcid")), *affiliations),
    )


def _terms(name: str, nodes: list[Node]) -> list[Field]:
    return [Field(name, node.get("display_name"), uri=node.get("id")) for node in nodes]


def _fields(item: dict[str, Any]) -> list[Field]:
    work = Node(item)
    plain = {key: item.get(key) for key in _PLAIN}
    if plain["type"] == "dissertation":  # a thesis of any degree
        plain["type"] = "thesis"
    return [
        *members(plain),
        *map(_author, work.all("authorships")),
        Field("abstract", _abstract(item.get("abstract_inverted_index"))),
        *_terms("subject", work.all("topics")),
        *_terms("classification", work.all("topics/field")),
        *work.fields("publisher" if plain["type"] == "thesis" else "journal", "primary_location/source/display_name"),
        *work.fields("url", "primary_location/landing_page_url"),
        *work.fields("file", "best_oa_location/pdf_url"),
        Field("access", "open" * (work.get("open_access/is_oa") == "True")),
    ]


def _is_work(item: dict[str, Any]) -> bool:
    return "abstract_inverted_index" in item or ("authorships" in item and "openalex.org" in str(item.get("id")))


FORMATS = (JsonFormat("spreadsheet", _fields, _is_work, _UNUSED, key="authorships"),)
