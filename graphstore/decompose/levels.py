"""A work's Expressions, Manifestations and Items.

Their ids are the work's id and a suffix made from what tells them from their siblings: language, carrier, address.
Since a book's editions may share all three, a mark can follow, which is the start of the key of one of their records.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import get_args

from msgspec.structs import replace

from graphstore.decompose.copies import address_of, copies_of, without_bare_formats
from graphstore.decompose.merging import merge
from graphstore.decompose.model import Prepared
from graphstore.decompose.names import Names, detailed
from graphstore.decompose.versions import Version, editions, source_of, versions
from mappings.model.access import inherited, latest_end
from mappings.model.books import is_book
from mappings.model.nodes import Literal, NodeBuilder, date, iri, text
from mappings.model.properties import BY_LEVEL
from mappings.model.record import Copy, Date, Extra, Level, Record, Text, Variation
from ontology.codes import ACCESS_CODES
from ontology.languages import language_name
from ontology.media import at_risk
from ontology.terms import COAR_ACCESS
from ontology.text import digest

_REALIZERS = {"author", "advisor", "co-advisor", "translator", "narrator", "adapter", "editor"}
_PRODUCERS = {"author", "advisor", "co-advisor", "committee", "grantor", "funder", "publisher"}
_DATES = {
    "issued": "dcterms:issued",
    "defended": "dcterms:dateAccepted",
    "submitted": "dcterms:dateSubmitted",
    "available": "dcterms:available",
}


def add_plain(node: NodeBuilder, level: Level, record: Record) -> None:
    """The properties that Record declares plain, and a profile's own."""
    for field, shape, declared in BY_LEVEL[level]:
        value, write = getattr(record, field), iri if declared.iris else Literal
        if shape == "integer":
            node.put(declared.term, value)
        elif shape == "string":
            node.put(declared.term, value and write(value))
        else:
            node.add(declared.term, map(text, value) if shape == "texts" else map(write, value))
    _add_extras(node, level, record.extras)


def _add_extras(node: NodeBuilder, level: str, extras: Iterable[Extra]) -> None:
    for extra in extras:
        if extra.level == level and isinstance(iri(extra.property), str):
            property = f"<{extra.property}>"
            if extra.datatype == "string":
                node.put(property, text(Text(extra.value, extra.lang)))
            elif extra.datatype == "iri":
                node.put(property, iri(extra.value))
            elif extra.datatype == "date":
                node.put(property, date(Date(extra.value, extra.value)))
            else:
                node.string(property, extra.value, f"xsd:{extra.datatype}")


def add_dates(node: NodeBuilder, record: Record, properties: dict[str, str]) -> None:
    for name, property in properties.items():
        if value := getattr(record, name):
            node.put(property, date(value))
            node.string("tsr:dateText", value.text if value.iso not in ("", value.text) else "")


def _imprint(record: Record) -> list[str]:
    """The publisher and year by which a book's edition is known."""
    publishers = [credit.agent.name for credit in record.credits if credit.role == "publisher"]
    return [*publishers[:1], record.issued.iso[:4] if record.issued else ""] if is_book(record) else []


def _add_access(node: NodeBuilder, stated: Record | Copy) -> None:
    node.put("dcterms:accessRights", stated.access and f"{COAR_ACCESS}{ACCESS_CODES[stated.access]}")
    node.put("tsr:embargoEnd", stated.embargo_end and date(Date("", stated.embargo_end)))


class Levels:
    """Builds the nodes beneath one work, and notes what they hold for its facets."""

    def __init__(self, work: str, label: Text, names: Names) -> None:
        self._work, self._label, self._names = work, label, names
        self.nodes: list[NodeBuilder] = []
        self.copies: list[Copy] = []
        self.editions: list[list[Prepared]] = []  # the records of each
        self.facets: dict[str, list[str]] = defaultdict(list)

    def _node(self, kind: str, type: str, label: str, mark: str, *keys: str) -> NodeBuilder:
        self.nodes.append(NodeBuilder(f"{kind}/{self._work}-{digest(*keys)[:10]}{mark}", type, Literal(label)))
        return self.nodes[-1]

    def _mark(self, records: list[Prepared], siblings: int) -> str:
        """The part with the record that the work's id was made from has none, so it keeps its IRI as others arrive."""
        alone = siblings == 1 and not any(is_book(prepared.record) for prepared in records)
        if alone or any(digest("works", prepared.key) == self._work for prepared in records):
            return ""
        return "-" + min(prepared.key for prepared in records)[:10]

    def expressions(self, records: Sequence[Prepared]) -> list[str]:
        found = versions(records)
        issued = [editions(version.records) for version in found]
        texts = Counter(version.language for version in found)
        prints = Counter(version.language for version, held in zip(found, issued, strict=True) for _ in held)
        nodes = []
        for version, held in zip(found, issued, strict=True):
            nodes.append(node := self._expression(version, held, self._mark(version.records, texts[version.language])))
            for edition in held:
                mark = self._mark(edition, prints[version.language])
                self._embody(node, version.language, edition, mark, with_extent=len(held) > 1)
            self.editions += held
        for version, node in zip(found, nodes, strict=True):
            if source := source_of(version, found):
                node.put(source[0], nodes[found.index(source[1])].path)
        return [node.path for node in nodes]

    def _expression(self, version: Version, issued: list[list[Prepared]], mark: str) -> NodeBuilder:
        language, records = version.language, version.records
        record = merge([prepared.record for prepared in records])
        if len(issued) > 1:  # each edition has its own length
            first = merge([prepared.record for prepared in issued[0]])
            record = replace(record, extent=(), pages=first.pages or record.pages)
        title = record.titles[0] if record.titles else self._label
        variations = [variation for variation in get_args(Variation) if variation in version.variations]
        said = ", ".join(filter(None, (language and (language_name(language) or language), *variations)))
        label = f"{title.value} ({said})" if said else title.value
        node = self._node("expressions", "frbr:Expression", label, mark, language)
        parts = self._names.parts(records)
        node.add("frbr:realizer", (path for path, credit in parts if credit.role in _REALIZERS))
        node.add("dcterms:language", map(Literal, record.languages))
        node.add("tsr:variation", map(Literal, variations))
        node.add("dcterms:abstract", map(text, record.abstracts))
        add_dates(node, record, {"recorded": "tsr:recorded"})
        add_plain(node, "expression", record)
        self.facets["language"] += [tag.partition("-")[0] for tag in record.languages]
        self.facets["pages"] += [str(record.pages)] if record.pages is not None else []
        return node

    def _embody(
        self, expression: NodeBuilder, language: str, records: list[Prepared], mark: str, *, with_extent: bool
    ) -> None:
        """One edition has a Manifestation for each of its carriers."""
        stated = next((p.record.carrier for p in records if p.record.carrier), "")
        carriers: dict[str, list[Prepared]] = defaultdict(list)
        copies: dict[str, list[tuple[Prepared, Copy]]] = defaultdict(list)
        for prepared in records:
            own = prepared.record.carrier or stated
            carriers[own].append(prepared)
            for copy in copies_of(prepared.record):
                carrier = copy.carrier or own
                copies[carrier].append((prepared, inherited(copy, prepared.record)))
                if prepared not in carriers[carrier]:
                    carriers[carrier].append(prepared)
        for carrier, held in carriers.items():
            node = self._manifestation((language, carrier), mark, held, copies[carrier], stated)
            if with_extent:
                node.add("dcterms:extent", (Literal(extent) for p in held for extent in p.record.extent))
            expression.put("frbr:embodiment", node.path)

    def _manifestation(
        self,
        keys: tuple[str, str],
        mark: str,
        records: list[Prepared],
        copies: list[tuple[Prepared, Copy]],
        stated: str,
    ) -> NodeBuilder:
        carrier = keys[1]
        # A record that only mentions a copy on this carrier lends it no identifiers or access level.
        described = [p.record for p in records if (p.record.carrier or stated) == carrier]
        lent = (replace(p.record, identifiers=(), access="", embargo_end="", available=None) for p in records)
        record = merge(described or list(lent))
        title = record.titles[0] if record.titles else self._label
        said = ", ".join(filter(None, (*_imprint(record), carrier)))
        label = f"{title.value} ({said})" if said else title.value
        node = self._node("manifestations", "frbr:Manifestation", label, mark, *keys)
        node.add("dcterms:title", map(text, record.titles))
        node.add("dcterms:alternative", map(text, record.alternative_titles))
        node.string("tsr:materialType", carrier)
        add_dates(node, record, _DATES)
        terms = record if record.access else next((copy for _, copy in copies if copy.access), Copy())
        _add_access(node, terms)
        node.add("dcterms:description", map(text, record.notes))
        node.add("dcterms:identifier", map(Literal, record.identifiers))
        producers = []
        for path, credit in self._names.parts(records):
            if credit.role in _PRODUCERS:
                producers.append(self._names.directory.chain(path)[-1] if credit.role == "grantor" else path)
            if credit.role == "publisher":
                node.put("dcterms:publisher", path)
        node.add("frbr:producer", producers)
        node.add("prov:wasDerivedFrom", (f"records/{prepared.key}" for prepared in records))
        add_plain(node, "manifestation", record)
        self.facets["material"].append(carrier)
        until = terms.embargo_end if terms.access == "embargoed" else ""
        self.facets["access"].append(f"{terms.access} {until}" if until else terms.access)

        items: dict[tuple[str, ...], list[tuple[Copy, str]]] = defaultdict(list)
        for prepared, copy in copies:
            owner = self._names.agent(prepared, copy.owner)
            items[address_of(copy)].append((copy, owner))
        if len(items) > 1:
            items = without_bare_formats(items)
        for address, same in (items or {(): [(inherited(Copy(), record), "")]}).items():
            node.put("frbr:exemplar", self._item((*keys, *address), mark, same, record, title.value))
        return node

    def _item(self, keys: tuple[str, ...], mark: str, same: list[tuple[Copy, str]], record: Record, title: str) -> str:
        copy = same[0][0]
        if len(same) > 1:
            fields = {name: next(filter(None, (getattr(c, name) for c, _ in same)), None) for name in _COPY_FIELDS}
            copy = replace(copy, **{name: value for name, value in fields.items() if value})
            # Where records disagree about one file, it is not taken for open.
            copy = replace(copy, access=next((c.access for c, _ in same if c.access not in ("", "open")), copy.access))
            copy = replace(copy, embargo_end=latest_end(copy.access, (c for c, _ in same)))
        label = copy.filename or copy.call_number or copy.url_text or copy.url or copy.identifier
        node = self._node("items", "frbr:Item", label or f"{title} ({copy.format or 'copy'})", mark, *keys)
        node.put("tsr:url", copy.url and iri(copy.url))
        node.string("tsr:urlText", copy.url_text)
        node.flag("tsr:landingPage", copy.landing or None)
        node.string("dcterms:identifier", copy.identifier or copy.url or copy.call_number or copy.filename)
        node.string("dcterms:format", copy.format)
        node.string("tsr:formatRisk", at_risk(copy.format) if copy.format else "")
        node.string("tsr:fileName", copy.filename)
        node.string("tsr:callNumber", copy.call_number)
        node.put("tsr:bytes", copy.size or None)
        node.add("dcterms:description", (text(legend) for one, _ in same for legend in one.legends))
        _add_access(node, copy)
        node.add("frbr:owner", (owner for _, owner in same if owner))
        add_plain(node, "item", record)
        self.facets["format"].append(copy.format)
        self.facets["owner"] += [owner for _, owner in same if owner]
        owner = next((detailed(self._names.directory.agent(owner), one.owner) for one, owner in same if owner), None)
        self.copies.append(replace(copy, owner=owner, carrier=keys[1]))
        return node.path


_COPY_FIELDS = ("url_text", "format", "filename", "legends", "call_number", "identifier", "size", "access")
