"""The unit of one Work: the Work, all beneath it, its contributions and its source records."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.decompose.common import Common
from graphstore.decompose.levels import Levels, add_dates, add_plain
from graphstore.decompose.merging import merge, merge_work, rank
from graphstore.decompose.model import Prepared, Summary
from graphstore.decompose.names import Directory, Names, Part, detailed, stands_for_department
from graphstore.decompose.variants import overruled, variants
from graphstore.enrich.model import Evidence
from graphstore.enrich.surveys import survey_kind
from mappings.model.books import is_book
from mappings.model.edits import edited
from mappings.model.nodes import Literal, Name, NodeBuilder, Unit, iri, text
from mappings.model.record import CONTRIBUTORS, Credit, Person, Record, Term, Text
from ontology.reasons import because
from ontology.relationships import BETWEEN_WORKS
from ontology.terms import COAR_TYPE, ROLES
from ontology.text import digest, key

UNTITLED = Text("Untitled")
_SHORTCUTS = {
    "author": "dcterms:creator",
    "advisor": "rel:ths",
    "co-advisor": "rel:ths",
    "committee": "rel:dgc",
    "funder": "rel:fnd",
    **dict.fromkeys(CONTRIBUTORS, "dcterms:contributor"),
}


class Decomposed(NamedTuple):
    unit: Unit
    common: Common
    summary: Summary
    beneath: list[str]  # the paths of its Expressions, Manifestations and Items


def ranked(records: Sequence[Prepared]) -> list[Prepared]:
    """The latest version of a deposit comes first, so that it is the one that is cited and opened."""
    if len(records) < 2:
        return list(records)
    latest = max(1, *(prepared.record.version_number or 0 for prepared in records))
    older = {p.key for p in records if p.record.version_number is not None and p.record.version_number < latest}
    ordered = sorted(records, key=lambda p: (p.key in older, rank(p.record), p.key))
    return [_superseded(p) if p.key in older and len(older) < len(records) else p for p in ordered]


def _superseded(prepared: Prepared) -> Prepared:
    copies = tuple(replace(copy, use="superseded") for copy in prepared.record.copies)
    return replace(prepared, record=replace(prepared.record, copies=copies))


def decompose(
    id: str, records: Sequence[Prepared], directory: Directory, set_names: Mapping[tuple[str, str], str]
) -> Decomposed:
    return _Work(id, ranked(records), directory).build(set_names)


class _Work:
    def __init__(self, id: str, records: list[Prepared], directory: Directory) -> None:
        self.id, self.records, self.directory = id, records, directory
        self.record = merge_work([prepared.record for prepared in records])
        for edit in (edit for prepared in records[::-1] for edit in prepared.edits if len(records) > 1):
            if edit.action == "set" and edit.field in ("title", "year", "type"):  # no other record outvotes a curator
                self.record = edited(self.record, edit)
        self.label = next(iter(self.record.titles or self.record.alternative_titles), UNTITLED)
        self.names = Names(directory, records)
        self.node = NodeBuilder(f"works/{id}", "frbr:Work", text(self.label))
        self.nodes = [self.node]
        self.common = Common()
        self.related = directory.states["works"].groups[id].related
        self.facets: dict[str, list[str]] = defaultdict(list)
        self.evidence: dict[tuple[str, Evidence], None] = {}
        self.keywords: list[Text] = []

    def build(self, set_names: Mapping[tuple[str, str], str]) -> Decomposed:
        record, node = self.record, self.node
        levels = Levels(self.id, self.label, self.names)
        node.add("frbr:realization", levels.expressions(self.records))
        self._attributes()
        parts = self.names.parts(self.records)
        self._contributions(parts)
        self._organisation(parts)
        subjects = self._subjects("dcterms:subject", record.subjects)
        classes = self._subjects("tsr:classification", record.classes)
        node.add("tsr:broadField", (self.directory.chain(path)[-1] for path in classes))
        self._findings()
        self._publication()
        self._sources(set_names)
        self._variants(levels.editions)
        self._relationships()
        self.facets["body"] += [path[7:] for path in levels.facets.pop("owner", ()) if path.startswith("bodies/")]
        agent = self.directory.agent
        flat = replace(
            record,
            id=self.id,
            credits=tuple(replace(credit, agent=detailed(agent(path), credit.agent)) for path, credit in parts),
            subjects=tuple(subjects.values()),
            classes=tuple(classes.values()),
            copies=tuple(levels.copies),
            formats=tuple(dict.fromkeys(copy.format for copy in levels.copies if copy.format)),
            shelves=(),
        )
        facets = {name: tuple(dict.fromkeys(filter(None, v))) for name, v in (self.facets | levels.facets).items()}
        names = [credit.agent.name for credit in record.credits] + [credit.agent.name for credit in flat.credits]
        names += [self.directory.outline(f"bodies/{id}").label.value for id in facets["body"]]
        summary = Summary(
            self.id,
            self.label,
            flat,
            tuple(path for path, _ in parts),
            tuple(path[9:] for path in subjects),
            {name: values for name, values in facets.items() if values},
            tuple(dict.fromkeys(self.keywords)),
            tuple(dict.fromkeys(names)),
            tuple(self.evidence),
            tuple(self.directory.outline(f"subjects/{id}").label for id in facets["subject"]),
            self._first_edition(flat, levels.editions),
        )
        unit = tuple(node.build() for node in self.nodes + levels.nodes)
        return Decomposed(unit, self.common, summary, [node.path for node in levels.nodes])

    def _first_edition(self, flat: Record, editions: list[list[Prepared]]) -> Record | None:
        if len(editions) == 1 or not is_book(self.records[0].record):
            return None
        records = next(records for records in editions if self.records[0] in records)
        agent, parts = self.directory.agent, self.names.parts(records)
        credits = tuple(Credit(credit.role, agent(path), credit.role_text) for path, credit in parts)
        first = merge([prepared.record for prepared in records])
        return replace(first, id=self.id, credits=credits, subjects=flat.subjects, classes=flat.classes, shelves=())

    def _detail(self, property: str, type: str, label: str, *keys: str) -> NodeBuilder:
        self.nodes.append(NodeBuilder(f"details/{self.id}-{digest(property, label, *keys)[:10]}", type, Literal(label)))
        self.node.put(property, self.nodes[-1].path)
        return self.nodes[-1]

    def _attributes(self) -> None:
        record, node = self.record, self.node
        node.add("dcterms:title", map(text, record.titles))
        node.add("dcterms:alternative", map(text, record.alternative_titles))
        if record.type:
            node.put("dcterms:type", f"{COAR_TYPE}{record.type}")
            self.common.type(record.type)
        node.add("tsr:typeText", map(text, record.type_texts))
        node.put("tsr:year", record.year)
        node.string("tsr:degree", record.degree)
        node.add("dcterms:coverage", map(text, record.spatial))
        node.add("dcterms:relation", map(iri, record.relations))
        add_dates(node, record, {"created": "dcterms:created"})
        add_plain(node, "work", record)
        for period in record.temporal:
            detail = self._detail("dcterms:temporal", "dcterms:PeriodOfTime", period.text)
            detail.string("tsr:start", period.start, "xsd:date")
            detail.string("tsr:end", period.end, "xsd:date")
        self.facets["type"].append(record.type)
        self.facets["degree"].append(record.degree)
        if topic := self.directory.id("topics", self.id):
            node.put("tsr:topic", f"topics/{topic}")
            self.facets["topic"].append(topic)
            self.evidence[f"topics/{topic}", Evidence("title", self.label.value, because("in-topic"))] = None

    def _contributions(self, parts: list[Part]) -> None:
        for position, (path, credit) in enumerate(parts, 1):
            label = Literal(credit.role_text or credit.role)
            node = NodeBuilder(f"contributions/{self.id}-{digest(path, credit.role)[:10]}", "tsr:Contribution", label)
            node.put("prov:agent", path)
            node.put("prov:hadRole", Name(ROLES[credit.role]))
            node.put("tsr:position", position)
            self.nodes.append(node)
            self.node.put("tsr:contribution", node.path)
            if credit.role in _SHORTCUTS:
                self.node.put(_SHORTCUTS[credit.role], path)
            kind, id = path.split("/")
            self.facets["role"].append(credit.role)
            self.facets["agent_role"].append(f"{id} {credit.role}")
            facet = "person" if kind == "persons" else "body"
            for step in [path] if kind == "persons" else self.directory.chain(path):
                self.facets[facet].append(own := step.partition("/")[2])
                self.facets["part"].append(f"{facet} {own} {credit.role}")
        for prepared in self.records:
            for agent, _ in prepared.agents:
                for body in agent.affiliations if isinstance(agent, Person) else ():
                    if (one := self.names.agent(prepared, agent)) and (other := self.names.agent(prepared, body)):
                        self.common.affiliation(one, other)

    def _organisation(self, parts: list[Part]) -> None:
        """The shortcuts to the granting bodies. A programme or faculty stands in where no department is named."""
        departments = []
        for path, credit in parts:
            if credit.role != "grantor" or not path.startswith("bodies/"):
                continue
            chain = self.directory.chain(path)
            kinds = {self.directory.outline(step).kind: step for step in reversed(chain)}
            if self.directory.outline(chain[-1]).kind not in ("faculty", "department", "programme"):
                self.node.put("rel:dgg", chain[-1])
            for kind in ("faculty", "programme"):
                self.node.put(f"tsr:{kind}", kinds.get(kind))
            self.facets["faculty"].append(kinds.get("faculty", "")[7:])
            unit = kinds.get("department") or kinds.get("programme") or kinds.get("faculty")
            if (unit := unit or (path if len(chain) > 1 else "")) and stands_for_department(credit, parts):
                departments.append(unit)
        self.node.add("tsr:department", departments)
        self.facets["department"] += [path[7:] for path in departments]

    def _subjects(self, property: str, terms: Sequence[Term]) -> dict[str, Term]:
        chosen: dict[str, Term] = {}
        for term in terms:
            if path := self.names.subjects.get(term):
                shown, spellings, schemes = self.directory.heading(path, term)
                chosen.setdefault(path, shown)
                self.keywords += spellings
                field = "keywords" if property == "dcterms:subject" else "classification"
                self.evidence[path, Evidence(field, term.label or term.code, None)] = None
                self.common.update(schemes)
        for name in dict.fromkeys((property, "dcterms:subject")):
            self.node.add(name, chosen)
        self.facets["subject"] += [path[9:] for path in chosen]
        return chosen

    def _support(self, target: str, evidence: Evidence) -> None:
        """Record why, both in the graph and in the summary. `target` is a path or a property."""
        if (target, evidence) not in self.evidence:
            self.evidence[target, evidence] = None
            rule = str(evidence.reason)
            node = self._detail("tsr:evidence", "tsr:Evidence", evidence.words or rule, target, evidence.field, rule)
            node.put("tsr:supports", Name(target) if ":" in target else target)
            node.string("tsr:field", evidence.field)
            node.string("tsr:rule", rule)

    def _findings(self) -> None:
        found = [prepared.enrichment for prepared in self.records]
        toponyms: set[str] = set()
        for enrichment in found:
            for place in enrichment.described:
                self.common.place(place)
                toponyms.update(key(name.value) for name in (Text(place.label), *place.names))
                self.facets["place"].append(place.id)
                if place.kind != "continent":
                    self.node.put("tsr:inPlace", f"places/{place.id}")
                self.keywords += [Text(place.label)] if place.kind != "continent" else []
            for hit in enrichment.places:
                self.node.put("dcterms:spatial", f"places/{hit.place}")
                self._support(f"places/{hit.place}", hit.evidence)
                toponyms.add(key(hit.evidence.words))
            for sector in enrichment.sectors:
                path = self.common.sector(sector.path)
                self.node.put("tsr:sector", path)
                self._support(path, sector.evidence)
        for term, path in self.names.subjects.items() if toponyms else ():
            if key(term.label) in toponyms or key(term.label.partition("(")[0]) in toponyms:
                self.node.put("tsr:placeKeyword", path)
        surveys = sorted((e.survey for e in found if e.survey), key=lambda evidence: evidence.field == "abstract")
        if self.record.survey is False or not surveys:
            self.node.flag("tsr:survey", self.record.survey)
        else:
            self.node.flag("tsr:surveyByAbstract" if surveys[0].field == "abstract" else "tsr:survey", True)
            self.node.string("tsr:surveyKind", survey_kind(surveys[0]))
            self._support("tsr:survey", surveys[0])
        merits = [why for e in found for why in e.distinguished]
        self.node.flag("tsr:distinguished", True if merits else self.record.distinguished)
        for evidence in merits:
            self._support("tsr:distinguished", evidence)

    def _publication(self) -> None:
        record = self.record
        reasons = [Evidence("published", "true", because("flagged-published"))] if record.published else []
        for cited in record.published_as:
            self.node.put("tsr:publishedAs", iri(cited))
            reasons.append(Evidence("relation", cited, because("names-publication")))
        for verdict, other, reason in self.related:
            if verdict == "derived":
                self.node.put("tsr:publishedAs", f"works/{other}")
                reasons.append(Evidence("title", self.label.value, reason))
        self.node.flag("tsr:published", True if reasons else record.published)
        for evidence in reasons:
            self._support("tsr:published", evidence)

    def _relationships(self) -> None:
        for verdict, other, _ in self.related:
            if verdict in BETWEEN_WORKS:
                self.node.put(BETWEEN_WORKS[verdict].term, f"works/{other}")

    def _sources(self, set_names: Mapping[tuple[str, str], str]) -> None:
        for prepared in self.records:
            node = NodeBuilder(f"records/{prepared.key}", "tsr:Record", Literal(prepared.record.id))
            node.string("dcterms:identifier", prepared.record.id)
            node.string("tsr:source", prepared.source)
            node.string("tsr:profile", prepared.profile)
            node.string("dcterms:modified", prepared.modified, "xsd:dateTime")
            self.nodes.append(node)
            self.facets["source"].append(prepared.source)
            self.facets["record_id"].append(prepared.record.id)
            shelves = [self.common.shelf(prepared.source, shelf, set_names) for shelf in prepared.record.shelves]
            self.node.add("tsr:shelf", shelves)

    def _variants(self, editions: list[list[Prepared]]) -> None:
        corrected = overruled(self.records)
        for (name, value), keys in (variants(self.record, editions) | corrected).items():
            variant = self._detail("tsr:variant", "tsr:Variant", value, name)
            variant.string("tsr:field", name.replace("_", " "))
            variant.flag("tsr:corrected", (name, value) in corrected or None)
            variant.add("tsr:statedBy", (f"records/{key}" for key in keys))
