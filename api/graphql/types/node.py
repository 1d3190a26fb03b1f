"""What every entity has, with generic access to the properties that the schema does not name."""

from typing import Annotated

import strawberry
from pyoxigraph import Literal, NamedNode
from strawberry import ID, Private, argument, field

from api.graphql.loader import Loader
from api.graphql.types.fields import Entity, described
from api.graphql.types.paging import Connection, page_of
from api.graphql.types.refs import NodeRef
from api.graphql.types.values import After, First, Lang, Offset
from ontology.errors import QueryError
from ontology.terms import expand, shorten

_NAMED = "A property, as an IRI or a prefixed name such as `dcterms:title`."
_MEMBER = expand("tsr:member")


def _checked(name: str) -> str:
    try:
        return NamedNode(expand(name)).value
    except ValueError:
        raise QueryError(f"{name[:80]!r} is neither an IRI nor a prefixed name such as dcterms:title") from None


@strawberry.type(description="One statement about an entity, as the graph holds it.")
class Property:
    loader: Private[Loader]
    iri: str = field(description="The IRI of the property.")
    name: str = field(description="Its prefixed name, or its IRI where no prefix covers it.")
    value: str = field(description="The text of a literal, or an IRI.")
    lang: str | None = field(description="The language of a literal.")
    datatype: str | None = field(description="The datatype of a literal, as an IRI; null if the value is an IRI.")

    @described("The entity of this catalogue that the value names.")
    def node(self) -> NodeRef | None:
        path = None if self.datatype else self.loader.graph.path(self.value)
        return self.loader.entity(path) if path and self.loader.graph.exists(path) else None


@strawberry.interface(description="Anything that has an IRI in this catalogue.")
class Node(Entity):
    @described("Its IRI without the base, such as `works/3f9c0a7be1d24c55`. It never changes its meaning.")
    def id(self) -> ID:
        return ID(self.path)

    @described("Its IRI, which answers with linked data.")
    def iri(self) -> str:
        return self.loader.snapshot.base + self.path

    @described("Its name, for people. (`rdfs:label`)")
    def label(self, lang: Lang = None) -> str:
        return self.loader.label(self.path, lang)

    @described("Its statements, a profile's own among them. A collection's members are left to `members`.")
    def properties(
        self,
        name: Annotated[str | None, argument(description=f"{_NAMED} If absent, all.")] = None,
        first: First = None,
        offset: Offset = 0,
    ) -> list[Property]:
        window, found = self.loader.window(first, offset), []
        for quad in self.loader.graph.quads(self.path, _checked(name) if name else ""):
            if (iri := quad.predicate.value) != _MEMBER:
                if isinstance(term := quad.object, Literal):
                    found.append((iri, term.value, term.language or "", term.datatype.value))
                elif isinstance(term, NamedNode):
                    found.append((iri, term.value, "", ""))
        return [
            Property(
                loader=self.loader, iri=iri, name=shorten(iri), value=value, lang=lang or None, datatype=type or None
            )
            for iri, value, lang, type in sorted(found)[window]
        ]

    @described("The entities that point at this one through a property.")
    def referrers(
        self, property: Annotated[str, argument(description=_NAMED)], first: First = None, after: After = None
    ) -> Connection[NodeRef]:
        return page_of(self.loader, self.loader.subjects(self.path, _checked(property)), first, after)
