"""Where statements come from: source records, their disagreements, evidence, and why mentions were merged."""

import strawberry

from api.graphql.loader import Loader
from api.graphql.types.fields import Entity, computed, described, flag, inverse, link, links, owner, paged, texts, value
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection
from api.graphql.types.refs import ManifestationRef, NodeRef, WorkRef
from api.graphql.types.values import First, Offset, Text
from graphstore.snapshot.identities import Sighting
from ontology.terms import shorten


def _label(root: Entity) -> str:
    return root.loader.label(root.path)


def _record_work(root: Entity) -> list[str]:
    found = root.loader.subjects(root.path, "prov:wasDerivedFrom")
    return [root.loader.owner(path, "works") for path in found]


@strawberry.type(description="A record as one source holds it.")
class SourceRecord(Node):
    identifier: str = value("dcterms:identifier", "Its id at the source.")
    source: str = value("tsr:source", "The name of the source.")
    profile: str | None = value("tsr:profile", "The metadata profile that it was read with.")
    modified: str = value("dcterms:modified", "When it last changed in this catalogue, in ISO 8601.")
    titles: list[Text] = texts(
        lambda root: root.loader.snapshot.records[root.path[8:]].record.titles, "The titles that it states."
    )
    work: WorkRef = link(_record_work, "The work that it describes.")
    manifestations: list[ManifestationRef] = links(inverse("prov:wasDerivedFrom"), "What was derived from it.")
    variants: list["Variant"] = links(inverse("tsr:statedBy"), "Where it disagrees with what the work shows.")


@strawberry.type(description="A value that some of a work's records state, where the work shows another.")
class Variant(Node):
    field: str = value("tsr:field", "What the records disagree on, such as `year`.")
    corrected: bool | None = flag("tsr:corrected", "True if a curator has corrected or removed the value.")
    stated_by: list[SourceRecord] = links("tsr:statedBy", "The records that state it.")
    work: WorkRef = link(owner("works"), "The work.")
    value: str = computed(_label, "The value that they state.")


def _supported_property(root: Entity) -> str | None:
    return next((shorten(one.value) for one in root.loader.objects(root.path, "tsr:supports") if not one.path), None)


@strawberry.type(description="The words from which something about a work was inferred.")
class Evidence(Node):
    words: str = computed(_label, "The words, as the record has them.")
    field: str | None = value("tsr:field", "Where they stand, such as `title`.")
    rule: str | None = value("tsr:rule", "The rule that read them.")
    supports: NodeRef | None = link("tsr:supports", "The place or sector that they support.")
    supports_property: str | None = computed(
        _supported_property, "Or the flag that they support, such as `tsr:survey`."
    )
    work: WorkRef = link(owner("works"), "The work.")


@strawberry.type(description="One way in which records name an entity.")
class Mention:
    text: str = strawberry.field(description="The name or title as it was written.")
    handle: str = strawberry.field(description="What to call it in `tessera curate same` and `different`.")
    source: str = strawberry.field(description="The source of a record that holds it.")
    record_identifier: str = strawberry.field(description="That record's id at its source.")
    uses: int = strawberry.field(description="How many records hold it.")


@strawberry.type(description="Two mentions that were found to be one entity.")
class Merge:
    a: Mention = strawberry.field(description="One mention.")
    b: Mention = strawberry.field(description="The other.")
    reason: str = strawberry.field(description="The rule or the curator's decision that joined them.")


def _mention(one: Sighting) -> Mention:
    return Mention(text=one.text, handle=one.handle, source=one.source, record_identifier=one.record, uses=one.uses)


def _merges(loader: Loader, path: str, window: slice) -> list[Merge]:
    found = loader.snapshot.identities.merges(path, window.stop)[window]
    return [Merge(a=_mention(one.a), b=_mention(one.b), reason=one.reason) for one in found]


@strawberry.interface(description="An entity made of all the mentions of one thing, in any number of records.")
class Resolved(Node):
    records: Connection[SourceRecord] = paged(
        lambda root: root.loader.snapshot.identities.records(root.path), "The source records that mention it."
    )

    @described("Why its mentions were joined.")
    def merges(self, first: First = None, offset: Offset = 0) -> list[Merge]:
        return _merges(self.loader, self.path, self.loader.window(first, offset))
