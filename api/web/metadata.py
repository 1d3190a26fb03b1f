"""What a work's page tells machines: schema.org JSON-LD, and the `citation_*` tags that scholarly indexes read."""

from api.web.entries import credited, tagged
from api.web.visit import Visit, outside
from graphstore.decompose.model import Summary
from mappings.model.access import ways_to_text
from mappings.model.record import Copy
from mappings.writers import facts
from ontology.codes import THESIS_TYPES, heal_type
from ontology.terms import COAR_TYPE

_SCHEMA_TYPES = {
    "journalArticle": "ScholarlyArticle",
    "conferenceItem": "ScholarlyArticle",
    "book": "Book",
    "bookChapter": "Chapter",
    "report": "Report",
    "dataset": "Dataset",
}
_VENUE_TAGS = {"conferenceItem": "citation_conference_title", "bookChapter": "citation_inbook_title"}
_DOI, _ISBN = "https://doi.org/", "urn:isbn:"


def online_copies(work: Summary) -> list[Copy]:
    """Those that anyone's browser can open, the best way to the text first."""
    return [copy for copy in ways_to_text(work.record) if outside(copy.url).href]


def _institutions(visit: Visit, work: Summary) -> list[str]:
    return visit.graph.paths(f"works/{work.id}", "rel:dgg")


def json_ld(visit: Visit, work: Summary) -> dict[str, object]:
    record, graph, base = work.record, visit.graph, visit.snapshot.base

    def things(paths: list[str]) -> list[dict[str, object]]:
        types = {"persons": "Person", "bodies": "Organization", "subjects": "DefinedTerm", "places": "Place"}
        return [
            _filled(
                {
                    "@type": types[path.partition("/")[0]],
                    "@id": base + path,
                    "name": graph.label(path).value,
                    "sameAs": [iri for iri in graph.values(path, "owl:sameAs") if outside(iri).href],
                }
            )
            for path in paths
        ]

    path, thesis = f"works/{work.id}", record.type in THESIS_TYPES
    files = [copy for copy in online_copies(work) if not copy.landing]
    described: dict[str, object] = {
        "@context": "https://schema.org",
        "@type": "Thesis" if thesis else _SCHEMA_TYPES.get(heal_type(record.type), "CreativeWork"),
        "@id": base + path,
        "url": base + path,
        "additionalType": record.type and COAR_TYPE + record.type,
        "name": work.label.value,
        "alternateName": [t.value for t in record.titles + record.alternative_titles if t != work.label],
        "author": things(credited(work, "author")),
        "contributor": things(
            credited(work, "advisor", "co-advisor", "committee", "narrator", "adapter", "contributor")
        ),
        "editor": things(credited(work, "editor")),
        "translator": things(credited(work, "translator")),
        "funder": things(credited(work, "funder")),
        "publisher": things(credited(work, "publisher")),
        "sourceOrganization": things(_institutions(visit, work)),
        "inSupportOf": record.degree_title if thesis else "",
        "datePublished": facts.date(work.record),
        "inLanguage": list(record.languages),
        "abstract": [_filled({"@value": t.value, "@language": t.lang}) for t in tagged(work, record.abstracts)],
        "about": things([f"subjects/{id}" for id in work.subjects]),
        "spatialCoverage": things(graph.paths(path, "dcterms:spatial")),
        "identifier": list(record.identifiers),
        "license": [iri for iri in record.licenses if outside(iri).href],
        "encoding": [_filled({"@type": "MediaObject", "contentUrl": c.url, "encodingFormat": c.format}) for c in files],
    }
    return _filled(described)


def _filled(values: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in values.items() if value}


def citation_tags(visit: Visit, work: Summary) -> list[tuple[str, str]]:
    record, kind = work.record, heal_type(work.record.type)

    def names(paths: list[str]) -> list[str]:
        return [visit.graph.label(path).value for path in paths]

    institutions = names(_institutions(visit, work))
    pdfs = [copy.url for copy in online_copies(work) if copy.format == "application/pdf" and not copy.landing]
    tags = {
        "citation_title": [work.label.value],
        "citation_author": names(credited(work, "author")),
        "citation_publication_date": [day.replace("-", "/") if len(day := facts.date(work.record)) > 7 else day[:4]],
        "citation_dissertation_institution": institutions if record.type in THESIS_TYPES else [],
        "citation_technical_report_institution": institutions if kind == "report" else [],
        _VENUE_TAGS.get(kind, "citation_journal_title"): [] if record.type in THESIS_TYPES else [record.venue],
        "citation_publisher": names(credited(work, "publisher")),
        "citation_language": list(record.languages[:1]),
        "citation_keywords": ["; ".join(term.label for term in record.subjects)],
        "citation_doi": [iri.removeprefix(_DOI) for iri in record.identifiers if iri.startswith(_DOI)][:1],
        "citation_isbn": [iri.removeprefix(_ISBN) for iri in record.identifiers if iri.startswith(_ISBN)],
        "citation_abstract_html_url": [f"{visit.snapshot.base}works/{work.id}"],
        "citation_pdf_url": pdfs[:1],
    }
    return [(name, value) for name, values in tags.items() for value in values if value]
