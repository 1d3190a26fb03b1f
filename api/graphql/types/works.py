"""The Work. Whatever has an order in its records is read from its summary, which keeps that order."""

from collections.abc import Callable, Sequence
from typing import Annotated

import strawberry
from strawberry import ID, argument

from api.graphql.types.collections import Collection, Reason, reasons
from api.graphql.types.concepts import Assignment, Concept, Period
from api.graphql.types.fields import (
    computed,
    described,
    flag,
    inverse,
    link,
    links,
    listed,
    text,
    texts,
    value,
    values,
    with_plain,
    with_related,
)
from api.graphql.types.paging import Connection, page_of
from api.graphql.types.provenance import Evidence, Resolved, Variant
from api.graphql.types.refs import (
    AgentRef,
    ContributionRef,
    CorporateBodyRef,
    ExpressionRef,
    PlaceRef,
    ResearchFieldRef,
    SectorRef,
    ShelfRef,
    SubjectRef,
    ThemeRef,
    TopicRef,
    WorkRef,
)
from api.graphql.types.values import After, Degree, First, Offset, ResourceType, Text, VocabularyName
from graphstore.decompose.model import Summary
from mappings.model.record import CONTRIBUTORS
from ontology.codes import type_label
from ontology.relationships import BETWEEN_WORKS
from ontology.terms import COAR_TYPE


def _credited(*roles: str) -> Callable[["Work"], Sequence[str]]:
    def agents(work: "Work") -> Sequence[str]:
        summary = work.summary
        credits = zip(summary.agents, summary.record.credits, strict=True)
        return list(dict.fromkeys([path for path, credit in credits if credit.role in roles]))

    return agents


def _placed(kind: str) -> Callable[["Work"], Sequence[str]]:
    return lambda work: work.loader.snapshot.collections.placed(work.path[6:], kind)


def _inferred_headings(work: "Work") -> Sequence[str]:
    snapshot = work.loader.snapshot
    inferred = (
        one.concept for one in snapshot.themes.suggestions(work.path[6:], "headings") if not one.reason.is_stated
    )
    return list(dict.fromkeys(map(snapshot.vocabularies["headings"].path, inferred)))


def _contributions(work: "Work") -> Sequence[str]:
    loader = work.loader
    return sorted(loader.paths(work.path, "tsr:contribution"), key=lambda p: int(loader.value(p, "tsr:position") or 0))


def _type(work: "Work") -> ResourceType | None:
    code = work.summary.record.type
    return ResourceType(code=code, iri=COAR_TYPE + code, label=type_label(code)) if code else None


def _citations(work: "Work") -> list[str]:
    return [one.value for one in work.loader.objects(work.path, "tsr:publishedAs") if not one.path]


def _publications(work: "Work") -> list[str]:
    # A record may cite any IRI, one under this catalogue's base among them.
    found = work.loader.paths(work.path, "tsr:publishedAs")
    return [path for path in found if path.startswith("works/") and work.loader.graph.exists(path)]


def subjects_of(summary: Summary) -> list[str]:
    return [f"subjects/{id}" for id in summary.facets.get("subject", ())]


@strawberry.type(description="An intellectual creation, such as a thesis, whatever its language or carrier.")
@with_related(BETWEEN_WORKS.values(), list[WorkRef])
@with_plain("work")
class Work(Resolved):
    @property
    def summary(self) -> Summary:
        return self.loader.summary(self.path)

    title: str | None = text(lambda work: work.summary.record.titles, "Its main title, or a parallel one.")
    titles: list[Text] = texts(lambda work: work.summary.record.titles, "The main one first. (`dcterms:title`)")
    alternative_titles: list[Text] = texts("dcterms:alternative", "Other and translated titles.")
    abstract: str | None = text(lambda work: work.summary.record.abstracts, "An abstract of any of its expressions.")
    year: int | None = computed(
        lambda work: work.summary.record.year, "Its year of defence or first issue. (`tsr:year`)"
    )
    created: str | None = value("dcterms:created", "When it was made, in ISO 8601 where that can be told.")
    date_texts: list[str] = values("tsr:dateText", "Dates as the source wrote them, where that was not ISO 8601.")
    type: ResourceType | None = computed(_type, "What kind of work it is. (`dcterms:type`)")
    type_texts: list[Text] = texts("tsr:typeText", "Its type in the source's own words.")
    degree: Degree | None = value("tsr:degree", "The level of the degree that it earned.", Degree)
    distinguished: bool | None = flag("tsr:distinguished", "Whether it is flagged or found to be distinguished.")
    survey: bool | None = flag("tsr:survey", "Whether it is a study or survey.")
    survey_kind: str | None = value("tsr:surveyKind", "What it calls itself: `survey`, `comparative` or `study`.")
    survey_by_abstract: bool | None = flag("tsr:surveyByAbstract", "Whether only its abstract calls it so.")
    published: bool | None = flag("tsr:published", "Whether it, or something that came of it, was published.")

    expressions: list[ExpressionRef] = links(
        "frbr:realization", "Its texts: the original, translations, revisions and readings."
    )

    contributions: list[ContributionRef] = links(_contributions, "Everyone's part, in order. (`tsr:contribution`)")
    creators: list[AgentRef] = links(_credited("author"), "Its authors, in order. (`dcterms:creator`)")
    advisors: list[AgentRef] = links(_credited("advisor", "co-advisor"), "Advisors and co-advisors. (`rel:ths`)")
    committee: list[AgentRef] = links(_credited("committee"), "Its examiners, in order. (`rel:dgc`)")
    contributors: list[AgentRef] = links(
        _credited(*CONTRIBUTORS), "Editors, translators and others. (`dcterms:contributor`)"
    )
    funders: list[AgentRef] = links(_credited("funder"), "Those who supported it. (`rel:fnd`)")
    institutions: list[CorporateBodyRef] = links("rel:dgg", "The institutions that granted the degree.")
    faculties: list[CorporateBodyRef] = links("tsr:faculty", "The faculties that it was written in.")
    departments: list[CorporateBodyRef] = links("tsr:department", "Its departments, or the units that stand in.")
    programmes: list[CorporateBodyRef] = links("tsr:programme", "The programmes that it was written in.")
    sectors: list[SectorRef] = links("tsr:sector", "The sectors or laboratories of its advisors.")

    subjects: list[SubjectRef] = links(
        lambda work: subjects_of(work.summary), "Its keywords in order, then its classes. (`dcterms:subject`)"
    )
    classes: list[SubjectRef] = links("tsr:classification", "Those of its subjects that come from a classification.")
    broad_fields: list[SubjectRef] = links("tsr:broadField", "The broadest fields above its classes.")
    place_keywords: list[SubjectRef] = links("tsr:placeKeyword", "Those of its subjects that only name a place.")
    places: list[PlaceRef] = links("dcterms:spatial", "The places that it is about.")
    in_places: list[PlaceRef] = links("tsr:inPlace", "Those places and the ones that they lie in, but for continents.")
    coverage: list[Text] = texts("dcterms:coverage", "Its spatial coverage as the source wrote it.")
    periods: list[Period] = links("dcterms:temporal", "The times that it is about.")
    themes: list[ThemeRef] = links(_placed("themes"), "Its themes, whether stated, inferred or pinned.")
    stated_themes: list[ThemeRef] = links("tsr:statedTheme", "The themes that its subjects state.")
    inferred_themes: list[ThemeRef] = links("tsr:inferredTheme", "The themes that its text names or means.")
    fields: list[ResearchFieldRef] = links(_placed("fields"), "Its fields of knowledge, stated, inferred or pinned.")
    stated_fields: list[ResearchFieldRef] = links("tsr:statedField", "The fields that its classes belong to.")
    inferred_fields: list[ResearchFieldRef] = links("tsr:inferredField", "The field that its text points to.")
    stated_concepts: list[Concept] = links("tsr:statedConcept", "As `statedFields`, in the other vocabularies.")
    inferred_concepts: list[Concept] = links("tsr:inferredConcept", "As `inferredFields`, in the other vocabularies.")
    stated_headings: list[Concept] = links("tsr:statedHeading", "The headings that its subjects name.")
    inferred_headings: list[Concept] = links(_inferred_headings, "Those of its text, by rank. (`tsr:inferredHeading`)")
    topic: TopicRef | None = link("tsr:topic", "The group of works with the same or a similar title.")

    publications: list["Work"] = links(_publications, "Works of this catalogue that came of it. (`tsr:publishedAs`)")
    publication_citations: list[str] = listed(_citations, "Citations and IRIs of others. (`tsr:publishedAs`)")
    derived_from: list["Work"] = links(inverse("tsr:publishedAs"), "The theses that it came of.")
    relations: list[str] = values("dcterms:relation", "Other related resources, as IRIs or text.")

    shelves: list[ShelfRef] = links("tsr:shelf", "The sources' own collections that hold it.")
    variants: list[Variant] = links("tsr:variant", "What its records state where they disagree with what it shows.")
    evidence: list[Evidence] = links(
        "tsr:evidence", "The words from which its places, sectors and flags were inferred."
    )

    @described("Its concepts in the vocabularies, whether stated, inferred or pinned.")
    def concepts(self, vocabulary: VocabularyName = None, first: First = None, offset: Offset = 0) -> list[Concept]:
        codes, named = self.loader.snapshot.collections.concepts, self.loader.vocabularies(vocabulary)
        paths = [one.path(code) for one in named for code in codes(self.path[6:], one)]
        return self.loader.entities(paths[self.loader.window(first, offset)])

    @described("Why it has each concept, before any pin. In each vocabulary the stated lead, then the likeliest.")
    def assignments(
        self, vocabulary: VocabularyName = None, first: First = None, offset: Offset = 0
    ) -> list[Assignment]:
        loader, themes = self.loader, self.loader.snapshot.themes
        found = [
            (of, one) for of in loader.vocabularies(vocabulary) for one in themes.suggestions(self.path[6:], of.name)
        ]
        return [
            Assignment(
                concept=loader.entities([of.path(code)])[0],
                score=score,
                stated=reason.is_stated,
                field=reason.code,
                words="; ".join(reason.arguments) or None,
            )
            for of, (code, score, reason, _) in found[loader.window(first, offset)]
        ]

    @described("Works that share its topic, its subjects or the rarer words of its title, most alike first.")
    def similar(self, first: First = None) -> list["Work"]:
        hits = self.loader.snapshot.works.similar(self.summary, self.loader.size(first, 10))
        return self.loader.entities([f"works/{hit.id}" for hit in hits])

    @described("The works most like it by words and meaning together, in any language; the most alike first.")
    def related(self, first: First = None) -> list["Work"]:
        ids = self.loader.snapshot.works.related(self.summary, self.loader.size(first, 10))
        return self.loader.entities([f"works/{id}" for id in ids])

    @described("The collections that hold it themselves. It is also beneath each of their `ancestors`.")
    def collections(
        self,
        view: Annotated[str | None, argument(description="Only those of the view with this name.")] = None,
        first: First = None,
        after: After = None,
    ) -> Connection[Collection]:
        held = self.loader.snapshot.collections.of_work(self.path[6:])
        paths = [f"collections/{path}" for path in held if view in (None, path.partition("/")[0])]
        return page_of(self.loader, paths, first, after)

    @described("Why it is in a collection or beneath it. Empty if it is not.")
    def reasons(
        self,
        collection: Annotated[ID, argument(description="The collection's id, path or IRI.")],
        first: First = None,
        offset: Offset = 0,
    ) -> list[Reason]:
        path = self.loader.find(collection, "collections")
        return self.why(path.partition("/")[2])[self.loader.window(first, offset)] if path else []

    def why(self, collection: str) -> list[Reason]:
        return reasons(self.loader, self.path, collection)
