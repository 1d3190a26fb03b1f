"""What works are about and are grouped by: subjects, places, periods, topics, sectors and the sources' shelves."""

import strawberry

from api.graphql.types.collections import Collection, about
from api.graphql.types.fields import inverse, link, links, owner, paged, texts, value, values
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection
from api.graphql.types.provenance import Evidence, Resolved
from api.graphql.types.refs import WorkRef
from api.graphql.types.results import WorkConnection, by_facet, by_property, work_list
from api.graphql.types.values import Text

_WITHIN = inverse("tsr:within")
_SUPPORT = inverse("tsr:supports")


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
    collections: Connection[Collection] = about()


@strawberry.type(description="A vocabulary or classification, such as LCSH or DDC.")
class Scheme(Node):
    subjects: Connection[Subject] = paged(inverse("skos:inScheme"), "Its subjects that this catalogue uses.")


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
