"""Expression, Manifestation and Item. Each leads up to its work, and inherits the work's subjects."""

import strawberry

from api.graphql.types.fields import (
    Entity,
    computed,
    flag,
    inverse,
    link,
    links,
    owner,
    paged,
    text,
    texts,
    texts_of,
    value,
    values,
    with_plain,
    with_related,
)
from api.graphql.types.node import Node
from api.graphql.types.paging import Connection
from api.graphql.types.provenance import SourceRecord
from api.graphql.types.refs import AgentRef, ExpressionRef, SubjectRef
from api.graphql.types.values import Access, MaterialType, Text
from api.graphql.types.works import Work, subjects_of
from graphstore.decompose.model import Summary
from mappings.model import record
from ontology.relationships import BETWEEN_EXPRESSIONS

_WORK = owner("works")
_ISO = "in ISO 8601 where that can be told."
_ACCESS = "Who may read it today. (`dcterms:accessRights`)"
_EMBARGO_END = "The day on which its embargo ends, or ended; else the month or year."


def _access(root: Entity) -> Access | None:
    stated = root.loader.value(root.path, "dcterms:accessRights")  # fetched for all its siblings at once
    return Access(root.loader.graph.access(root.path)) if stated else None


def _summary(root: Entity) -> Summary:
    return root.loader.summary(_WORK(root)[0])


def _language(root: Entity) -> str | None:
    tags = [one.value for one in root.loader.objects(root.path, "dcterms:language")]
    if len(tags) > 1:
        tags = [tag for tag in _summary(root).record.languages if tag in tags] or tags
    return tags[0] if tags else None


def _ordered(root: Entity, property: str, order: tuple[record.Text, ...]) -> list[record.Text]:
    """A property's texts in the order that the records gave them, which the graph does not keep."""
    ranks = {one.value: n for n, one in reversed(list(enumerate(order)))}
    return sorted(texts_of(root, property), key=lambda one: ranks.get(one.value, len(ranks)))


def _abstracts(root: Entity) -> list[record.Text]:
    return _ordered(root, "dcterms:abstract", _summary(root).record.abstracts)


def _titles(root: Entity) -> list[record.Text]:
    return _ordered(root, "dcterms:title", _summary(root).record.titles)


@strawberry.interface(description="One of the three levels beneath a work.")
class WorkPart(Node):
    work: Work = link(_WORK, "The work that it belongs to.")
    subjects: list[SubjectRef] = links(lambda root: subjects_of(_summary(root)), "The subjects of that work.")


@strawberry.type(description="One text of a work: the original, or a translation, revision or reading of it.")
@with_related(BETWEEN_EXPRESSIONS.values(), list[ExpressionRef])
@with_plain("expression")
class Expression(WorkPart):
    language: str | None = computed(_language, "Its main language, as a BCP 47 tag.")
    languages: list[str] = values("dcterms:language", "All its languages.")
    variations: list[str] = values("tsr:variation", "Any of `translation`, `revision`, `abridgement` and `reading`.")
    abstract: str | None = text(_abstracts, "One of its abstracts.")
    abstracts: list[Text] = texts(_abstracts, "Its abstracts. (`dcterms:abstract`)")
    recorded: str | None = value("tsr:recorded", f"When it was catalogued or deposited, {_ISO}")
    date_texts: list[str] = values("tsr:dateText", "Dates as the source wrote them, where that was not ISO 8601.")
    realizers: list[AgentRef] = links("frbr:realizer", "Those responsible for this text.")
    manifestations: list["Manifestation"] = links("frbr:embodiment", "Its editions, each on one carrier.")
    records: Connection[SourceRecord] = paged(
        lambda root: root.loader.follow([root.path], "frbr:embodiment", "prov:wasDerivedFrom"),
        "The source records that describe it.",
    )


@strawberry.type(description="One edition of an expression on one carrier, such as print or electronic.")
@with_plain("manifestation")
class Manifestation(WorkPart):
    title: str | None = text(_titles, "Its main title, or a parallel one.")
    titles: list[Text] = texts(_titles, "Its titles. (`dcterms:title`)")
    alternative_titles: list[Text] = texts("dcterms:alternative", "Other and translated titles.")
    material_type: MaterialType | None = value("tsr:materialType", "Its carrier.", MaterialType)
    access: Access | None = computed(_access, _ACCESS)
    embargo_end: str | None = value("tsr:embargoEnd", _EMBARGO_END)
    issued: str | None = value("dcterms:issued", f"When it was issued, {_ISO}")
    defended: str | None = value("dcterms:dateAccepted", f"When it was defended, {_ISO}")
    submitted: str | None = value("dcterms:dateSubmitted", f"When it was submitted, {_ISO}")
    available: str | None = value("dcterms:available", f"When it became or becomes available, {_ISO}")
    date_texts: list[str] = values("tsr:dateText", "Dates as the source wrote them, where that was not ISO 8601.")
    edition: str | None = value("tsr:edition", "Its edition statement.")
    extent: list[str] = values("dcterms:extent", "Its own extent, where its expression has several editions.")
    notes: list[Text] = texts("dcterms:description", "Notes.")
    identifiers: list[str] = values("dcterms:identifier", "DOIs, handles, URNs and the like.")
    publishers: list[AgentRef] = links("dcterms:publisher", "Its publishers.")
    producers: list[AgentRef] = links("frbr:producer", "Those responsible for it.")
    expression: Expression = link(inverse("frbr:embodiment"), "The expression that it embodies.")
    items: list["Item"] = links("frbr:exemplar", "Its files, URLs and shelved copies.")
    records: Connection[SourceRecord] = paged("prov:wasDerivedFrom", "The source records that describe it.")


@strawberry.type(description="A file, a URL or a shelved copy.")
@with_plain("item")
class Item(WorkPart):
    url: str | None = value("tsr:url", "Where it is.")
    url_text: str | None = value("tsr:urlText", "The source's text, where the URL had to be mended.")
    landing_page: bool | None = flag("tsr:landingPage", "True if the URL is a page about the work, not the file.")
    identifier: str | None = value("dcterms:identifier", "Its identifier, else its URL, call number or file name.")
    format: str | None = value("dcterms:format", "Its IANA media type.")
    format_risk: str | None = value("tsr:formatRisk", "Why its format may become unreadable.")
    file_name: str | None = value("tsr:fileName", "The name of the file.")
    call_number: str | None = value("tsr:callNumber", "Where it is shelved.")
    bytes: float | None = value("tsr:bytes", "Its size in bytes, which may be too large for an Int.", int)
    legends: list[Text] = texts("dcterms:description", "What the source says of this file or copy.")
    access: Access | None = computed(_access, _ACCESS)
    embargo_end: str | None = value("tsr:embargoEnd", _EMBARGO_END)
    owners: list[AgentRef] = links("frbr:owner", "The libraries or persons that hold it.")
    manifestation: Manifestation = link(inverse("frbr:exemplar"), "The manifestation that it is a copy of.")
    records: Connection[SourceRecord] = paged(
        lambda root: root.loader.follow(root.loader.subjects(root.path, "frbr:exemplar"), "prov:wasDerivedFrom"),
        "The source records that describe its manifestation.",
    )
