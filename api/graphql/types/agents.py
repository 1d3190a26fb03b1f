"""Persons and corporate bodies, and their parts in works."""

from collections.abc import Callable, Sequence
from typing import Any

import strawberry

from api.graphql.types.collections import Collection, about
from api.graphql.types.fields import Entity, computed, inverse, link, links, owner, paged, texts, value, values
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection
from api.graphql.types.provenance import Resolved
from api.graphql.types.refs import ExpressionRef, ItemRef, ManifestationRef, WorkRef
from api.graphql.types.results import WorkConnection, by_facet, by_property, work_list
from api.graphql.types.values import Role, Text
from graphstore.search.facets import Acting
from ontology.terms import ROLES, expand

_ROLES = {expand(term): Role(role) for role, term in ROLES.items()}


def _id(root: Entity) -> str:
    return root.path.partition("/")[2]


def _works_as(description: str, *roles: Role) -> Any:
    return work_list(description, lambda root: [("agent_role", [f"{_id(root)} {role.value}" for role in roles])])


def _acting(root: Entity) -> Acting:
    return Acting("person" if root.path.startswith("persons/") else "body", [_id(root)])


def _across(own: str, other: str) -> Callable[[Entity], Sequence[str]]:
    """The persons who have the `other` part in the works in which this one has the `own` part."""

    def persons(root: Entity) -> Sequence[str]:
        found = root.loader.follow(root.loader.subjects(root.path, own), other)
        return [path for path in found if path.startswith("persons/") and path != root.path]

    return persons


def _line(own: str, other: str) -> Callable[[Entity], Sequence[str]]:
    """As `_across`, through any number of generations. Records may run in a circle."""

    def persons(root: Entity) -> Sequence[str]:
        loader, seen, generation = root.loader, {root.path}, [root.path]
        while generation:
            found = loader.follow([work for path in generation for work in loader.subjects(path, own)], other)
            seen.update(generation := [path for path in found if path.startswith("persons/") and path not in seen])
        return sorted(seen - {root.path})

    return persons


@strawberry.interface(description="A person or a corporate body.")
class Agent(Resolved):
    name: str = value("foaf:name", "The name that was chosen among its spellings.")
    alternative_names: list[Text] = texts("skos:altLabel", "Every spelling met.")
    same_as: list[str] = values("owl:sameAs", "Its ORCID, ROR and authority IRIs.")
    works: WorkConnection = work_list(
        "The works that it, or a unit of it, had a part in. The filter's `role` says which part.",
        lambda root: [(_acting(root).kind, [_id(root)])],
        _acting,
    )
    created: WorkConnection = _works_as("The works that it wrote.", Role.AUTHOR)
    advised: WorkConnection = _works_as("The works that it advised or co-advised.", Role.ADVISOR, Role.CO_ADVISOR)
    examined: WorkConnection = _works_as("The works on whose committee it sat.", Role.COMMITTEE)
    contributed_to: WorkConnection = _works_as(
        "The works that it edited, translated or otherwise contributed to.",
        *(Role.EDITOR, Role.TRANSLATOR, Role.CONTRIBUTOR),
    )
    funded: WorkConnection = _works_as("The works that it supported.", Role.FUNDER)
    contributions: Connection["Contribution"] = paged(inverse("prov:agent"), "Each of its parts in a work.")
    realized: Connection[ExpressionRef] = paged(inverse("frbr:realizer"), "The expressions that it is responsible for.")
    produced: Connection[ManifestationRef] = paged(inverse("frbr:producer"), "The manifestations that it produced.")
    published: Connection[ManifestationRef] = paged(inverse("dcterms:publisher"), "Those that it published.")
    owned: Connection[ItemRef] = paged(inverse("frbr:owner"), "The items that it holds.")
    collections: Connection[Collection] = about()


@strawberry.type(description="One person, under all the spellings of their name.")
class Person(Agent):
    family_name: str | None = value("foaf:familyName", "Their family name.")
    given_name: str | None = value("foaf:givenName", "Their given names.")
    pseudonyms: list[str] = values("tsr:pseudonym", "Their pseudonyms.")
    birth_year: int | None = value("tsr:birthYear", "The year of their birth.", int)
    death_year: int | None = value("tsr:deathYear", "The year of their death.", int)
    citation_forms: list["CitationForm"] = links("tsr:citationForm", "How they are to be cited.")
    affiliations: list["CorporateBody"] = links("org:memberOf", "The bodies that they belong to.")
    students: Connection["Person"] = paged(
        _across("rel:ths", "dcterms:creator"), "The authors of the works that they advised, by name.", by_label=True
    )
    advisors: Connection["Person"] = paged(
        _across("dcterms:creator", "rel:ths"), "Those who advised the works that they wrote, by name.", by_label=True
    )
    co_advisors: Connection["Person"] = paged(
        _across("rel:ths", "rel:ths"), "Those who advised a work together with them, by name.", by_label=True
    )
    academic_ancestors: Connection["Person"] = paged(
        _line("dcterms:creator", "rel:ths"), "Their advisors, those persons' advisors and so on.", by_label=True
    )
    academic_descendants: Connection["Person"] = paged(
        _line("rel:ths", "dcterms:creator"), "Their students, those persons' students and so on.", by_label=True
    )


@strawberry.type(description="An institution, one of its units, a library, a funder or a publisher.")
class CorporateBody(Agent):
    body_type: str | None = value(
        "tsr:bodyType",
        "`institution`, `faculty`, `department`, `programme`, `library`, `funder`, `publisher`, `other`.",
    )
    acronyms: list[str] = values("tsr:acronym", "Its acronyms.")
    countries: list[str] = values("tsr:country", "Its countries, as the sources give them.")
    states: list[str] = values("tsr:state", "Its states, as the sources give them.")
    cnpjs: list[str] = values("tsr:cnpj", "Its Brazilian registration numbers.")
    homepages: list[str] = values("foaf:homepage", "Its web sites.")
    areas: list[str] = values("tsr:area", "A programme's areas of concentration.")
    parent: "CorporateBody | None" = link("org:unitOf", "The body that it is a unit of.")
    units: Connection["CorporateBody"] = paged(inverse("org:unitOf"), "Its own units, by name.", by_label=True)
    hosted_by: "CorporateBody | None" = link("tsr:hostedBy", "The institution that hosts this digital library.")
    hosts: Connection["CorporateBody"] = paged(inverse("tsr:hostedBy"), "The libraries that it hosts.", by_label=True)
    members: Connection[Person] = paged(inverse("org:memberOf"), "The persons affiliated with it.", by_label=True)
    institution_of: WorkConnection = work_list("The works whose degree it granted.", by_property("rel:dgg"))
    faculty_of: WorkConnection = work_list("The works whose faculty it is.", by_property("tsr:faculty"))
    department_of: WorkConnection = work_list("The works whose department it is.", by_facet("department"))
    programme_of: WorkConnection = work_list("The works whose programme it is.", by_property("tsr:programme"))


@strawberry.type(description="The part of one person or body in one work.")
class Contribution(Node):
    position: int = value("tsr:position", "Its place among the work's contributions, from 1.", int)
    role: Role = value("prov:hadRole", "The part.", _ROLES.get)
    role_text: str = computed(
        lambda root: root.loader.label(root.path), "The part in the source's own words, else the name of the role."
    )
    agent: Agent = link("prov:agent", "Who had it.")
    work: WorkRef = link(owner("works"), "The work.")


@strawberry.type(description="A person's name as one norm of citation writes it. Its `label` is that name.")
class CitationForm(Node):
    norm: str | None = value("tsr:norm", "Such as ABNT or APA.")
    person: Person = link(owner("persons"), "The person.")
