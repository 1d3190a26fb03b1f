"""FAIR Signposting: the Link header that leads a machine from an entity to its metadata, authors and files."""

from collections.abc import Iterator

from api.edition import Edition, as_uri
from mappings.model.access import full_texts
from mappings.writers.triples import SYNTAXES
from ontology.terms import COAR_TYPE, KINDS, expand

# Proxies refuse a response whose headers pass 4 KB, so a long list is cut; the description has it whole.
_ROOM = 2500
_PERSISTENT = ("https://doi.org/", "https://hdl.handle.net/")


def alternatives(uri: str, relation: str) -> list[str]:
    return [f'<{uri}{syntax.suffix}>; rel="{relation}"; type="{syntax.media_type}"' for syntax in SYNTAXES.values()]


def page_links(edition: Edition, path: str) -> str:
    """For an entity's HTML page, which is its landing page."""
    uri, kind = edition.base_uri + as_uri(path), path.partition("/")[0]
    found = ['<https://schema.org/AboutPage>; rel="type"', *alternatives(uri, "describedby")]
    if kind == "works":
        found += _of_work(edition, path)
    else:
        found += (f'<{uri}>; rel="cite-as"', f'<{expand(KINDS[kind])}>; rel="type"')
    kept, used = [], 0
    for link in dict.fromkeys(found):
        if used + len(link) <= _ROOM:
            kept.append(link)
            used += len(link) + 2
    return ", ".join(kept)


def description_links(uri: str) -> list[str]:
    """For an RDF description, which points back at what it describes."""
    page = f'<{uri}.html>; rel="alternate"; type="text/html"'
    return [f'<{uri}>; rel="describes"', page, *alternatives(uri, "describedby")]


def _of_work(edition: Edition, path: str) -> Iterator[str]:
    snapshot = edition.snapshot
    summary = snapshot.summary(path.removeprefix("works/"))
    if not summary:
        return
    record = summary.record
    persistent = (id for start in _PERSISTENT for id in record.identifiers if id.startswith(start))
    yield _link(next(persistent, snapshot.base + path), "cite-as")
    yield _link(COAR_TYPE + record.type if record.type else expand(KINDS["works"]), "type")
    if len(record.licenses) == 1:
        yield _link(record.licenses[0], "license")
    for agent, credit in zip(summary.agents, record.credits, strict=True):
        if credit.role == "author":
            orcids = (id for id in snapshot.graph.values(agent, "owl:sameAs") if id.startswith("https://orcid.org/"))
            yield _link(next(orcids, snapshot.base + agent), "author")
    for copy in full_texts(record):
        if copy.url.startswith(("http://", "https://")):
            yield _link(copy.url, "item") + (f'; type="{as_uri(copy.format)}"' if copy.format else "")


def _link(iri: str, relation: str) -> str:
    return f'<{as_uri(iri)}>; rel="{relation}"'
