"""What works are about and are grouped by: subjects, places, periods, themes, fields, topics, sectors and shelves."""

from collections.abc import Callable

import strawberry

from api.graphql.types.collections import Collection, about
from api.graphql.types.fields import computed, inverse, link, links, owner, paged, texts, value, values
from api.graphql.types.filters import Filters
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection
from api.graphql.types.provenance import Evidence, Resolved
from api.graphql.types.refs import WorkRef
from api.graphql.types.results import WorkConnection, by_facet, by_property, work_list
from api.graphql.types.values import Text
from ontology.vocabularies import Vocabulary

_WITHIN = inverse("tsr:within")
_SUPPORT = inverse("tsr:supports")


def _subjects_in(scheme: Node) -> list[str]:
    return [path for path in inverse("skos:inScheme")(scheme) if path.startswith("subjects/")]


@strawberry.type(description="A keyword, heading or class, under all its spellings and languages.")
class Subject(Resolved):
    preferred_labels: list[Text] = texts("skos:prefLabel", "Its name in each language.")
    alternative_labels: list[Text] = texts("skos:altLabel", "Every other spelling met.")
    notations: list[str] = values("skos:notation", "Its codes in classifications.")
    exact_matches: list[str] = values("skos:exactMatch", "Its IRIs in outside vocabularies.")
    schemes: list["Scheme"] = links("skos:inScheme", "The vocabularies that it belongs to.")
    broader: list["Subject"] = links("skos:broader", "The subjects just above it.")
    narrower: Connection["Subject"] = paged(inverse("skos:broader"), "Those just beneath it, by name.", by_label=True)
    works: WorkConnection = work_list("The works that have it.", by_facet("subject"))
    class_of: WorkConnection = work_list("The works that have it as a class.", by_property("tsr:classification"))
    broad_field_of: WorkConnection = work_list("The works whose broadest field it is.", by_property("tsr:broadField"))
    headings: list["Concept"] = links("skos:closeMatch", "The headings that it names, in the catalogue's thesauri.")
    themes: list["Theme"] = links(inverse("tsr:statedAs"), "The themes that it states.")
    collections: Connection[Collection] = about()


@strawberry.type(description="A vocabulary or classification, such as LCSH or DDC.")
class Scheme(Node):
    subjects: Connection[Subject] = paged(_subjects_in, "Its subjects that this catalogue uses.")


@strawberry.type(description="A place that works are about.")
class Place(Node):
    names: list[Text] = texts("skos:prefLabel", "Its name in each language.")
    place_type: str | None = value("tsr:placeType", "What kind of place it is, such as `country`.")
    latitude: float | None = value("tsr:latitude", "Degrees north.", float)
    longitude: float | None = value("tsr:longitude", "Degrees east.", float)
    box: str | None = value("tsr:box", "Its bounds, where a record gave a DCMI Box.")
    same_as: list[str] = values("owl:sameAs", "Its IRIs in GeoNames and elsewhere.")
    within: "Place | None" = link("tsr:within", "The place that it lies in.")
    contains: Connection["Place"] = paged(_WITHIN, "The places just within it, by name.", by_label=True)
    works: WorkConnection = work_list("The works about it or about a place within it.", by_facet("place"))
    direct_works: WorkConnection = work_list("The works that name this very place.", by_property("dcterms:spatial"))
    evidence: Connection[Evidence] = paged(_SUPPORT, "The words in which works name it.")
    collections: Connection[Collection] = about()


@strawberry.type(description="A time that a work is about. Its `label` is the source's text.")
class Period(Node):
    start: str | None = value("tsr:start", "Its first day.")
    end: str | None = value("tsr:end", "Its last day.")
    work: WorkRef = link(owner("works"), "The work.")


@strawberry.type(description="Different works with the same or similar titles.")
class Topic(Node):
    works: WorkConnection = work_list("Those works.", by_facet("topic"))
    collections: Connection[Collection] = about()


@strawberry.type(description="A phrase that several works are about, in all its forms and languages.")
class Theme(Node):
    preferred_labels: list[Text] = texts("skos:prefLabel", "Its name in each language.")
    alternative_labels: list[Text] = texts("skos:altLabel", "Its other phrases.")
    broader: "Theme | None" = link("skos:broader", "The theme that it lies under, which has all its works.")
    narrower: list["Theme"] = links(inverse("skos:broader"), "The themes just beneath it.")
    stated_as: list[Subject] = links("tsr:statedAs", "The subjects by which cataloguers state it.")
    headings: list["Concept"] = links("skos:closeMatch", "The headings that it names, in the catalogue's thesauri.")
    main_field: "ResearchField | None" = link("tsr:mainField", "The field of knowledge that most of its works are in.")
    trend: float | None = value("tsr:trend", "If it is rising, its recent share of works over its earlier one.", float)
    spans: list[Node] = links("tsr:spans", "If it is interdisciplinary, the departments or fields that share it.")
    works: WorkConnection = work_list("The works about it.", by_facet("theme"))
    stated_works: WorkConnection = work_list("The works whose subjects state it.", by_property("tsr:statedTheme"))
    inferred_works: WorkConnection = work_list("The works that only name or mean it.", by_property("tsr:inferredTheme"))
    collections: Connection[Collection] = about()


def _vocabulary(concept: Node) -> Vocabulary:
    return concept.loader.snapshot.vocabulary_of(concept.path)


def _of_concept(concept: Node) -> Filters:
    vocabulary = _vocabulary(concept)
    return [(vocabulary.facet, [concept.path.removeprefix(vocabulary.terms.prefix)])]


def _linked_as(link: str) -> Callable[[Node], Filters]:
    return lambda concept: by_property(getattr(_vocabulary(concept).terms, link))(concept)


@strawberry.interface(description="A concept of a vocabulary by which works are classified.")
class Concept(Node):
    vocabulary: str = computed(lambda root: _vocabulary(root).name, "The name of its vocabulary and its view.")
    notation: str | None = value("skos:notation", "Its code. A heading may have none.")
    preferred_labels: list[Text] = texts("skos:prefLabel", "Its name in each language.")
    alternative_labels: list[Text] = texts("skos:altLabel", "Its other names in its thesaurus.")
    exact_matches: list[str] = values("skos:exactMatch", "Its IRI in its own vocabulary.")
    close_matches: list[Node] = links(inverse("skos:closeMatch"), "The subjects and themes that name it.")
    scheme: Scheme = link("skos:inScheme", "The classification.")
    broader: "Concept | None" = link("skos:broader", "The concept above it.")
    all_broader: list["Concept"] = links("skos:broader", "Those just above it, as a heading may have several.")
    narrower: list["Concept"] = links(inverse("skos:broader"), "The concepts just beneath it.")
    works: WorkConnection = work_list("The works in it and beneath it.", _of_concept)
    stated_works: WorkConnection = work_list("The works whose classes or subjects state it.", _linked_as("stated"))
    inferred_works: WorkConnection = work_list("The works for which it is inferred.", _linked_as("inferred"))
    collections: Connection[Collection] = about()


@strawberry.type(description="A concept that a work has, with the evidence for it.")
class Assignment:
    concept: Concept = strawberry.field(description="The concept.")
    score: float = strawberry.field(description="From 0 to 1. It ranks a work's concepts in one vocabulary.")
    stated: bool = strawberry.field(description="Whether a person gave it. If not, it is inferred.")
    field: str = strawberry.field(
        description="`keywords`, `classification`, `title`, `abstract`, `meaning` or `curator`."
    )
    words: str | None = strawberry.field(description="The words or the sentence that support it.")


@strawberry.type(description="A concept of any vocabulary but the fields of knowledge.")
class VocabularyConcept(Concept):
    pass


@strawberry.type(description="An area or a field of knowledge, in the OECD's Fields of Research and Development.")
class ResearchField(Concept):
    notation: str = value("skos:notation", "Its code, such as `5.05`.")
    broader: "ResearchField | None" = link("skos:broader", "Its area; null for an area.")
    narrower: list["ResearchField"] = links(inverse("skos:broader"), "An area's fields.")  # type: ignore[assignment]
    themes: Connection[Theme] = paged(inverse("tsr:mainField"), "The themes at home in it, by name.", by_label=True)


@strawberry.type(description="A sector or laboratory that advisors belong to.")
class Sector(Node):
    within: "Sector | None" = link("tsr:within", "The sector that it is part of.")
    contains: Connection["Sector"] = paged(_WITHIN, "Its own parts, by name.", by_label=True)
    works: WorkConnection = work_list("The works advised in it.", by_property("tsr:sector"))
    evidence: Connection[Evidence] = paged(_SUPPORT, "What places each work in it.")
    collections: Connection[Collection] = about()


@strawberry.type(description="A source, or one of its own sections, collections or OAI sets.")
class Shelf(Node):
    identifier: str | None = value("dcterms:identifier", "Its key at the source, where that is not its name.")
    within: "Shelf | None" = link("tsr:within", "The shelf that it is part of.")
    contains: Connection["Shelf"] = paged(_WITHIN, "Its own parts, by name.", by_label=True)
    works: WorkConnection = work_list("The works shelved on it.", by_property("tsr:shelf"))
    collections: Connection[Collection] = about()
