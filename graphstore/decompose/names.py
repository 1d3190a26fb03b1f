"""From the names in a work's records to the entities that identity made of them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from graphstore.decompose.common import Common
from graphstore.decompose.model import Prepared
from graphstore.identity.state import Outline, State
from mappings.model.record import Body, Credit, Person, Term, Text

_BODY_DETAILS = ("country", "state", "cnpj", "url", "areas", "host")


class Directory:
    """Cached look-ups in the resolved state of each kind."""

    def __init__(self, states: Mapping[str, State]) -> None:
        self.states = states
        self.id = lru_cache(maxsize=100_000)(self._id)
        self.outline = lru_cache(maxsize=100_000)(self._outline)
        self.chain = lru_cache(maxsize=50_000)(self._chain)
        self.agent = lru_cache(maxsize=50_000)(self._agent)
        self.heading = lru_cache(maxsize=50_000)(self._heading)

    def _id(self, kind: str, key: str) -> str | None:
        return self.states[kind].assigned.get(key)

    def _outline(self, path: str) -> Outline:
        kind, id = path.split("/")
        return self.states[kind].outlines[id]

    def _chain(self, path: str) -> tuple[str, ...]:
        """An entity, its first parent, and so on to the top."""
        chain, kind = [path], path.split("/")[0]
        while (parents := self.outline(chain[-1]).parents) and f"{kind}/{parents[0]}" not in chain:
            chain.append(f"{kind}/{parents[0]}")
        return tuple(chain)

    def _heading(self, path: str, term: Term) -> tuple[Term, tuple[Text, ...], Common]:
        """A record's term under its subject's label, the spellings to find it by, and the units of its schemes."""
        outline, schemes = self.outline(path), Common()
        label = next((name for name in outline.names if name.lang == term.lang), outline.label)
        # An authority's URI tells a harvester that headings in several languages are one subject.
        shown = replace(term, label=label.value, lang=label.lang, uri=term.uri or min(outline.ids, default=""))
        for scheme in {scheme for step in self.chain(path) for scheme, _ in self.outline(step).notations} - {""}:
            schemes.scheme(scheme)
        return shown, (Text(term.label, term.lang), *outline.names), schemes

    def _agent(self, path: str) -> Person | Body:
        """A person or body under its chosen name."""
        if path.startswith("persons/"):
            return Person(self.outline(path).label.value, ids=self.outline(path).ids)
        body = None
        for step in map(self.outline, reversed(self.chain(path))):
            body = Body(step.label.value, step.kind, step.label.lang, step.acronym, step.ids, parent=body)  # type: ignore[arg-type]
        assert body
        return body


def detailed(chosen: Person | Body, stated: Person | Body | None) -> Person | Body:
    """An agent under its chosen name, with the details that this work's record gives of it."""
    if isinstance(chosen, Person) and isinstance(stated, Person) and (stated.citations or stated.affiliations):
        return replace(chosen, citations=stated.citations, affiliations=stated.affiliations)
    if not (isinstance(chosen, Body) and isinstance(stated, Body)):
        return chosen
    # Identity may know more of the steps above a unit than this record names.
    own: Body | None = stated
    while own and own.kind != chosen.kind:
        own = own.parent
    own = own or (None if chosen.parent or stated.parent else stated)
    details = {name: value for name in _BODY_DETAILS if own and (value := getattr(own, name))}
    if chosen.parent and stated.parent and (parent := detailed(chosen.parent, stated.parent)) is not chosen.parent:
        details["parent"] = parent
    return replace(chosen, **details) if details else chosen


def _holder(credit: Credit) -> Body | None:
    """The unit under which a record puts the programme that grants its degree."""
    body = credit.agent
    granting = credit.role == "grantor" and isinstance(body, Body) and body.kind == "programme"
    return body.parent if granting and isinstance(body, Body) else None


def stands_for_department(credit: Credit, parts: Iterable["Part"]) -> bool:
    """Of a programme and the unit that its record puts it under: the department if that is one, else the programme."""
    if holder := _holder(credit):
        return holder.kind != "department" or all(part.credit.agent != holder for part in parts)
    is_department = isinstance(credit.agent, Body) and credit.agent.kind == "department"
    return is_department or all(_holder(part.credit) != credit.agent for part in parts)


class Part(NamedTuple):
    """An entity's part in a work."""

    path: str
    credit: Credit


class Names:
    """The entities of one work's records."""

    def __init__(self, directory: Directory, records: Iterable[Prepared]) -> None:
        self.directory = directory
        # Two namesakes in one record may be equal as values only if they are one mention.
        self._agents: dict[tuple[str, Person | Body], str] = {}
        self.subjects: dict[Term, str] = {}
        for prepared in records:
            for agent, key in prepared.agents:
                kind = "persons" if isinstance(agent, Person) else "bodies"
                if id := directory.id(kind, key):
                    self._agents[prepared.key, agent] = f"{kind}/{id}"
            for term, key in prepared.terms:
                if id := directory.id("subjects", key):
                    self.subjects[term] = f"subjects/{id}"

    def agent(self, record: Prepared, agent: Person | Body | None) -> str:
        return self._agents.get((record.key, agent), "") if agent else ""

    def parts(self, records: Iterable[Prepared]) -> list[Part]:
        """Each entity once per role, in the order of the first record that names it."""
        found: dict[tuple[str, str], Part] = {}
        for prepared in records:
            for credit in prepared.record.credits:
                if path := self.agent(prepared, credit.agent):
                    # A programme may be run by several units. The one that this record names grants the degree too.
                    holder = _holder(credit)
                    if holder and (own := self.agent(prepared, holder)) and own != path:
                        found.setdefault((own, credit.role), Part(own, Credit(credit.role, holder)))
                    found.setdefault((path, credit.role), Part(path, credit))
        # A bare "contributor" says nothing new of someone whose role is known, nor a university of its department.
        exact = {path for path, role in found if role != "contributor"}
        above = {step for path, role in found if role == "grantor" for step in self.directory.chain(path)[1:]}
        return [
            part
            for (path, role), part in found.items()
            if not (role == "contributor" and path in exact) and not (role == "grantor" and path in above)
        ]
