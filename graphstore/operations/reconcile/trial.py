"""What the catalogue's own rules would make of a query, if it came as a record. Nothing is written."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast, get_args

from msgspec.structs import replace

from graphstore.enrich.enricher import Enricher
from graphstore.identity.bodies import BodyMatcher
from graphstore.identity.model import Constraint, Matcher, Mention
from graphstore.identity.persons import PersonMatcher
from graphstore.identity.resolver import Resolver, constraints_of, take
from graphstore.identity.state import Offer, State
from graphstore.identity.subjects import SubjectMatcher
from graphstore.identity.works import WorkMatcher
from graphstore.snapshot.authorities import read_authorities
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.record import Body, Credit, Degree, Person, Record, Role, Term, Text
from mappings.normalise.bodies import chain, named_body, unit_path
from ontology.codes import DEGREE_OF_THESIS, THESIS, parse_type
from ontology.errors import StorageError
from ontology.identifiers import authority_iri, to_iri, work_identifier
from ontology.languages import parse_language

#: The values of a query's properties, as text.
Given = Mapping[str, Sequence[str]]
#: The properties that the rules weigh, for each type.
_WEIGHED = {
    "works": ("author", "year", "type", "identifier", "language"),
    "persons": ("role", "year", "institution", "department", "advisor", "identifier"),
    "bodies": ("within", "identifier"),
    "subjects": ("identifier", "scheme", "code"),
    "places": ("within",),
}
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_KEY = "query"  # no record has this key
_ROLES: dict[str, Role] = {role: role for role in get_args(Role)}
_ROLES |= {"supervisor": "advisor", "committee member": "committee"}


class Finding(NamedTuple):
    score: float  # from 0 to 1
    joined: bool  # the rules would merge the query with it; otherwise they would ask a curator


class Trial:
    """For one thread at a time."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._authorities = snapshot, read_authorities(snapshot.path)
        self._decided: dict[str, list[Constraint]] = {}

    def _constraints(self, kind: str) -> list[Constraint]:
        if kind not in self._decided:
            self._decided[kind] = constraints_of(self._snapshot.decisions, kind, self._snapshot.state(kind))
        return self._decided[kind]

    @cached_property
    def _persons(self) -> PersonMatcher:
        return PersonMatcher(self._authorities.names)

    @cached_property
    def _bodies(self) -> BodyMatcher:
        return BodyMatcher(self._authorities.names, self._constraints("bodies"))

    @cached_property
    def _subjects(self) -> SubjectMatcher:
        return SubjectMatcher(self._authorities.keywords)

    @cached_property
    def _enricher(self) -> Enricher:
        return Enricher({"places": self._authorities.places})

    def findings(self, kind: str, text: str, given: Given) -> dict[str, Finding]:
        """By path."""
        given = weighed(kind, given)
        first = {name: "".join(given.get(name, ())[:1]) for name in _WEIGHED[kind]}
        ids = tuple(filter(None, map(authority_iri, given.get("identifier", ()))))
        if kind == "places":
            return self._places(", ".join([text, *given.get("within", ())]))
        if kind == "works":
            matcher = WorkMatcher()
            return self._resolve(kind, matcher, [matcher.mention(_KEY, _KEY, _work(text, given, first))])
        if kind == "persons":
            person = Person(text, ids=ids)
            mention = self._persons.mentions(_KEY, _setting(person, given, first)).get(person)
            return self._resolve(kind, self._persons, [mention] if mention else [])
        if kind == "subjects":
            term = Term(text, scheme=first["scheme"], code=first["code"], uri="".join(ids[:1]))
            terms, subjects = self._subjects.mentions(Record(_KEY, subjects=(term,)))
            return self._resolve(kind, self._subjects, subjects, terms.get(term, ""))
        body = replace(_body(first["within"], text), ids=ids)
        keys, bodies = self._bodies.mentions(Record(_KEY, credits=(Credit("contributor", body),)))
        return self._resolve(kind, self._bodies, bodies, keys.get(body, ""))

    def _places(self, text: str) -> dict[str, Finding]:
        try:
            found = self._enricher.enrich(Record(_KEY, spatial=(Text(text),))).places
        except StorageError:
            return {}  # this server has nowhere to keep the gazetteer
        paths = (f"places/{one.place}" for one in found)
        return {path: Finding(1.0, len(found) == 1) for path in paths if self._snapshot.graph.exists(path)}

    def _resolve(
        self, kind: str, matcher: Matcher[Any], mentions: Sequence[Mention], key: str | None = None
    ) -> dict[str, Finding]:
        """`key` is that of the query's own mention, where it needs others too."""
        if not mentions or key == "":
            return {}
        # A state keeps its changes in memory until it is flushed, which this one never is.
        state, key = State(self._snapshot.state(kind).db), key or mentions[0].key
        if known := state.assigned.get(key):
            return {f"{kind}/{known}": Finding(1.0, True)}
        offers = [Offer.of(matcher, mention) for mention in mentions]
        resolver = Resolver(state, matcher, self._constraints(kind))
        resolver.relink(take(state, [(_KEY, offers)])[1])
        members = next(cluster.members for cluster, _ in resolver.regroup([key]) if key in cluster.members)
        joined = set(filter(None, map(state.assigned.get, members)))
        scores = dict.fromkeys(joined, 0.0)
        for block in state.mentions[key].blocks:
            for link in (*state.blocks[block].links, *(state.doubts.get(block) or ())):
                other = state.assigned.get(link.b if link.a == key else link.a) if key in (link.a, link.b) else None
                if other and link.verdict in ("same", "doubt"):
                    scores[other] = max(scores.get(other, 0.0), link.score)
        return {f"{kind}/{id}": Finding(score, id in joined) for id, score in scores.items()}


def weighed(kind: str, given: Given) -> Given:
    """The values that the rules can use. One odd cell must not fail a whole batch."""
    usable = {name: [text for text in given.get(name, ()) if _READERS.get(name, str)(text)] for name in _WEIGHED[kind]}
    return {name: values for name, values in usable.items() if values}


def _year(text: str) -> int | None:
    return int(found[0]) if (found := _YEAR.search(text)) else None


def _role(text: str) -> Role | None:
    return _ROLES.get(text.casefold())


_READERS: dict[str, Callable[[str], object]] = {
    "year": _year,
    "role": _role,
    "type": parse_type,
    "language": parse_language,
    "identifier": lambda text: authority_iri(text) or work_identifier(text),
}


def _body(*names: str) -> Body:
    """The last of the names, as a unit of those before it."""
    *above, name = filter(None, names)
    path = [*unit_path(above[0], "institution"), *unit_path(name, "")] if above else []
    return chain(path) if len(path) > 1 else named_body(name, "institution")


def _work(title: str, given: Given, first: Mapping[str, str]) -> Record:
    type = parse_type(first["type"])
    return Record(
        _KEY,
        type=type,
        degree=cast(Degree, DEGREE_OF_THESIS.get(type, "")),
        year=_year(first["year"]),
        titles=(Text(title),) if title else (),
        credits=tuple(Credit("author", Person(name)) for name in given.get("author", ())),
        languages=tuple(filter(None, [parse_language(first["language"])])),
        identifiers=tuple(filter(None, (work_identifier(id) or to_iri(id) for id in given.get("identifier", ())))),
    )


def _setting(person: Person, given: Given, first: Mapping[str, str]) -> Record:
    """A record that names the person. With no role, that of a contributor to something other than a thesis."""
    role = _role(first["role"]) or "contributor"
    credits = [Credit(role, person), *(Credit("advisor", Person(name)) for name in given.get("advisor", ()))]
    units = [unit for kind in ("institution", "department") if first[kind] for unit in unit_path(first[kind], kind)]
    credits += [Credit("grantor", chain(units))] if units else []
    thesis = role != "contributor" or bool(given.get("advisor"))
    return Record(_KEY, type=THESIS if thesis else "", year=_year(first["year"]), credits=tuple(credits))
