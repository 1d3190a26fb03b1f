"""The page of a work."""

from typing import NamedTuple

from starlette.responses import Response

from api.web import entries, metadata, tree
from api.web.exports import export_links
from api.web.facts import Fact, fact, facts
from api.web.memberships import memberships
from api.web.rendering import render
from api.web.visit import Ref, Visit, id_of
from api.web.wording import access_words, tr, word, words
from graphstore.decompose.model import Summary
from graphstore.decompose.versions import HANDS
from graphstore.search.facets import Facet
from mappings.model.record import Text
from mappings.writers.citations import apa
from ontology.relationships import BETWEEN_WORKS
from ontology.vocabularies import vocabularies

#: The properties that have a place of their own on the page, or that its collections explain.
_PLACED = (
    *("dcterms:title", "dcterms:alternative", "dcterms:type", "tsr:typeText", "tsr:degree", "tsr:degreeTitle"),
    *("dcterms:creator", "dcterms:contributor", "rel:ths", "rel:dgc", "rel:dgg", "rel:fnd", "tsr:contribution"),
    *("tsr:department", "tsr:faculty", "tsr:programme", "tsr:sector", "tsr:shelf", "tsr:topic", "tsr:form"),
    *("dcterms:subject", "tsr:classification", "tsr:broadField", "dcterms:spatial", "tsr:placeKeyword"),
    *("tsr:survey", "tsr:surveyByAbstract", "tsr:distinguished", "tsr:published", "tsr:evidence", "tsr:variant"),
    *("frbr:realization", "tsr:dateText", "tsr:inPlace", "tsr:surveyKind"),
    *("tsr:statedTheme", "tsr:inferredTheme"),
    *("tsr:statedConcept", "tsr:inferredConcept"),
    *(term for one in vocabularies().values() for term in (one.terms.stated, one.terms.inferred)),
    *(one.term for one in BETWEEN_WORKS.values()),
)
_MOST_RECORDS = 20
_MOST_RELATED = 50
_SIMILAR = 5


class RelatedWorks(NamedTuple):
    name: str
    works: list[entries.Entry]
    more: int


def work_page(visit: Visit, path: str) -> Response:
    work, graph = visit.summary(id_of(path)), visit.graph
    assert work, path
    record, versions = work.record, tree.beneath(visit, path)
    stated = [text for version in versions for text in _abstracts(visit, version)]
    order = {text.value: n for n, text in enumerate(record.abstracts)}
    stated.sort(key=lambda text: order.get(text.value, len(order)))
    records = visit.snapshot.identities.records(path)
    return render(
        visit,
        "work",
        path=path,
        record=record,
        type=word("type", record.type) if record.type else word("kind", "works"),
        access=access_words(record.access, record.embargo_end),
        titles=entries.titles(visit, work)[: 1 if work.first_edition else None],  # each edition shows its own
        authors=visit.refs(entries.credited(work, "author")),
        copy=next(iter(metadata.online_copies(work)), None),
        abstracts=entries.abstracts(visit, work, stated),
        about=_about(visit, path, work),
        facts=[*_people(visit, work), *_degree(work), *facts(visit, path, _PLACED), *_origin(visit, path)],
        tree=tree.branches(visit, versions),
        editions=sum(len(tree.beneath(visit, version)) for version in versions) if work.first_edition else 0,
        related=_related(visit, path),
        memberships=memberships(visit, work),
        similar=entries.entries(visit, visit.snapshot.works.related(work, _SIMILAR)),
        citation=apa(work.cited, visit.snapshot.base + path),
        exports=export_links(visit, {"work": work.id}, 1),
        sources=[visit.ref(r)._replace(note=graph.value(r, "tsr:source") or "") for r in records[:_MOST_RECORDS]],
        source_count=len(records),
        merges=visit.snapshot.identities.merges(path, _MOST_RECORDS),
        variants=[
            _variant(visit, one) for one in graph.paths(path, "tsr:variant") if not graph.value(one, "tsr:corrected")
        ],
        corrected=[
            _variant(visit, one) for one in graph.paths(path, "tsr:variant") if graph.value(one, "tsr:corrected")
        ],
        json_ld=metadata.json_ld(visit, work),
        citation_tags=metadata.citation_tags(visit, work),
    )


def _abstracts(visit: Visit, version: str) -> list[Text]:
    """Where a version has one abstract and one language, the abstract is in that language."""
    texts, languages = visit.graph.texts(version, "dcterms:abstract"), visit.graph.values(version, "dcterms:language")
    return [Text(texts[0].value, texts[0].lang or languages[0])] if len(texts) == len(languages) == 1 else texts


def _people(visit: Visit, work: Summary) -> list[Fact]:
    found: list[Fact] = []
    for role, name in words("role").items():
        paths = entries.credited(work, role)
        if work.first_edition and role in ("publisher", *HANDS):
            continue  # each is shown with its own version or edition
        if role == "grantor":
            paths = [step for path in paths for step in (path, *reversed(visit.above(path, "org:unitOf")))]
        found += fact(name, visit.refs(paths)) if role != "author" else []
    return found


def _related(visit: Visit, path: str) -> list[RelatedWorks]:
    found = []
    for one in BETWEEN_WORKS.values():
        for name, paths in (
            (one.forward, visit.graph.paths(path, one.term)),
            (one.backward, visit.graph.subjects(one.term, path)),
        ):
            shown = sorted(paths[:_MOST_RELATED], key=lambda other: _shelf_order(visit, other))
            works = entries.entries(visit, list(map(id_of, shown))) if shown else []
            found += [RelatedWorks(word("relationship", name), works, len(paths) - len(shown))] if works else []
    return found


def _shelf_order(visit: Visit, path: str) -> tuple[int, str, str]:
    volume = visit.graph.value(path, "tsr:volume") or ""
    return len(volume) * volume.isdecimal(), volume, visit.graph.value(path, "tsr:year") or ""


def _degree(work: Summary) -> list[Fact]:
    return fact(tr("Degree"), [Ref(work.record.degree_title or word("degree", work.record.degree))])


def _origin(visit: Visit, path: str) -> list[Fact]:
    return fact(tr("Comes from"), visit.refs(visit.graph.subjects("tsr:publishedAs", path)))


def _placed(visit: Visit, work: Summary, facet: Facet) -> list[Ref]:
    """Its themes, or its concepts in one vocabulary. Those that a cataloguer stated come first."""
    collections = visit.snapshot.collections
    paths = [f"{facet.view}/{id}" for id in facet.values(work, collections.of_work(work.id))]
    rank = {
        f"{facet.view}/{one.concept}": at
        for at, one in enumerate(visit.snapshot.themes.suggestions(work.id, facet.view))
    }
    paths.sort(key=lambda path: rank.get(path, -1))
    inferred = {path: all(reason.inferred for reason in collections.why(work, path)) for path in paths}
    return [
        visit.ref(f"collections/{path}")._replace(note=tr("inferred") * inferred[path])
        for path in sorted(inferred, key=inferred.__getitem__)
    ]


def _about(visit: Visit, path: str, work: Summary) -> list[Fact]:
    themes, *concepts = (facet for facet in visit.snapshot.facets.values() if facet.view)
    return [
        *fact(tr("Subjects"), visit.refs(f"subjects/{id}" for id in work.subjects)),
        *fact(tr("Classes"), visit.linked(path, "tsr:classification")),
        *fact(tr("Places"), visit.linked(path, "dcterms:spatial")),
        *fact(tr("Themes"), _placed(visit, work, themes)),
        *(row for facet in concepts for row in fact(tr(facet.label), _placed(visit, work, facet))),
    ]


def _variant(visit: Visit, path: str) -> tuple[str, str, list[Ref]]:
    """A value that one of the work's records states and the work does not show."""
    field, value = visit.graph.value(path, "tsr:field") or "", visit.graph.label(path).value
    shown = word(field, value) if field in ("type", "degree", "access") else value
    return (
        words("field").get(field) or words("role").get(field) or word("further_field", field),
        shown,
        visit.linked(path, "tsr:statedBy"),
    )
