"""What the rules keep of each person that a record names."""

from collections import Counter
from functools import lru_cache
from typing import Literal
from zlib import crc32

from graphstore.identity.model import Mention
from graphstore.identity.persons.authority import NamesAuthority
from graphstore.identity.persons.fields import field_of
from graphstore.identity.persons.rarity import familiarity
from graphstore.identity.persons.setting import affiliated, collaborator, granting
from graphstore.identity.works.mention import kind_of
from mappings.model.record import CitationForm, Person, Record, Text
from ontology import text
from ontology.names import compare, parse_name
from ontology.tones import tones

#: A `student` wrote a thesis; `staff` advised or examined one; anybody else is an `author`.
Standing = Literal["author", "student", "staff"]

_STAFF = frozenset(("advisor", "co-advisor", "committee"))
_MOST_PEOPLE = 8
_MOST_TOPICS = 8


class PersonMention(Mention, frozen=True, array_like=True):
    name: str = ""  # as written
    form: str = ""
    standing: Standing = "author"
    year: int | None = None
    # The setting in which the name appears, as hashes.
    work: int = 0
    people: tuple[int, ...] = ()
    units: tuple[int, ...] = ()  # departments and programmes
    institutions: tuple[int, ...] = ()
    topics: tuple[int, ...] = ()  # the venue and the subjects
    degree: str = ""  # that the thesis is for
    birth: int | None = None
    ids: tuple[str, ...] = ()
    entry: str = ""  # in the names authority
    lang: str = ""
    citations: tuple[CitationForm, ...] = ()
    familiar: float = 0.0  # see `familiarity`
    employed: bool = False  # `institutions` are where the person works, and do not just examine or publish it
    other_names: tuple[Text, ...] = ()  # in another script
    field: str = ""  # see `field_of`; only of a student or an advisor, for examiners come from anywhere

    @property
    def institution(self) -> int:
        return self.institutions[0] if self.institutions else 0

    @property
    def record(self) -> str:
        return self.key.rpartition("/")[0]

    @property
    def other_keys(self) -> list[str]:
        """Those of its names in other scripts, had they been read as other persons."""
        return [f"{self.record}/{_name_digest(name.value)}" for name in self.other_names]


def person_mentions(record_key: str, record: Record, authority: NamesAuthority) -> dict[Person, PersonMention]:
    standings = _standings(record)
    if not standings:
        return {}
    namesakes: dict[str, list[Person]] = {}
    for person in standings:
        namesakes.setdefault(_name_digest(person.name), []).append(person)
    people = [collaborator(person.name) for person in list(standings)[: _MOST_PEOPLE + 1]]
    grantor = granting(record)
    own_unit = any(credit.role == "grantor" for credit in record.credits)  # a publisher is nobody's employer
    language = record.languages[0].partition("-")[0] if record.languages else "en"
    topics = [_hash(term.label) for term in record.subjects[:_MOST_TOPICS]]
    topic_hashes = tuple({*topics, _hash(record.venue)} if record.venue else set(topics))
    work = _work_hash(record)
    misplaced = _misplaced_ids(standings)
    field, advisors = field_of(record), {credit.agent for credit in record.credits if credit.role == "advisor"}
    mentions = {}
    for name_digest, persons in namesakes.items():
        for suffix, alike in _tell_apart(persons):
            first = alike[0]
            name = parse_name(first.name)
            own = collaborator(first.name)
            standing = min(standings[person] for person in alike)
            ids = tuple(sorted({i for person in alike for i in person.ids} - misplaced))
            employer = affiliated(body for person in alike for body in person.affiliations)
            elsewhere = employer.institutions and set(employer.institutions).isdisjoint(grantor.institutions)
            # Whoever states another institution does not belong to the department of the record.
            visitor = elsewhere and standing != "student"
            mention = PersonMention(
                key=f"{record_key}/{name_digest}{suffix}",
                name=first.name,
                form=name.form,
                standing=standing,
                year=record.year,
                work=work,
                people=tuple([other for other in people if other != own]),
                units=employer.units if visitor else (*grantor.units, *employer.units),
                institutions=employer.institutions if visitor else (*grantor.institutions, *employer.institutions),
                topics=topic_hashes,
                degree=record.degree if standing != "author" else "",
                field=field if standing == "student" or not advisors.isdisjoint(alike) else "",
                birth=name.birth,
                ids=ids,
                entry=authority.find(name, ids),
                lang=first.lang,
                other_names=first.other_names,
                citations=tuple([citation for person in alike for citation in person.citations]),
                familiar=familiarity(name.form, language) if name.form else 0.0,
                employed=standing != "student" and bool(employer.institutions or (standing == "author" and own_unit)),
            )
            for person in alike:
                mentions[person] = mention
    return mentions


def _standings(record: Record) -> dict[Person, Standing]:
    thesis = kind_of(record) == "thesis" or (not record.type and any(c.role == "advisor" for c in record.credits))
    standings: dict[Person, Standing] = {}
    for credit in record.credits:
        if isinstance(credit.agent, Person):
            if thesis and credit.role == "author":
                standings[credit.agent] = "student"
            else:
                # Plain Dublin Core calls an advisor a contributor.
                staff = credit.role in _STAFF or (thesis and credit.role == "contributor")
                standings.setdefault(credit.agent, "staff" if staff else "author")
    for copy in record.copies:
        if isinstance(copy.owner, Person):
            standings.setdefault(copy.owner, "author")
    return standings


def _tell_apart(persons: list[Person]) -> list[tuple[str, list[Person]]]:
    """Split those of one record who have one key by their marks and identifiers; each part gets a suffix for it."""
    if len(persons) == 1:
        return [("", persons)]
    spelt: dict[str, list[Person]] = {}
    marked = len({tones(person.name) for person in persons} - {()}) > 1
    for person in sorted(persons, key=lambda p: p.name):
        spelt.setdefault(text.digest(text.key(person.name), *tones(person.name) * marked), []).append(person)
    if len(spelt) > 1:
        return [
            (f"-{spelling}" * bool(at) + suffix, alike)
            for at, (spelling, named) in enumerate(spelt.items())
            for suffix, alike in _tell_apart(named)
        ]
    persons = sorted(persons, key=lambda p: (p.ids, p.name, repr(p)))
    identified = [person for person in persons if person.ids]
    if not any(rival_ids(a.ids, b.ids) for a in identified for b in identified):
        return [("", persons)]
    parts: dict[str, list[Person]] = {}
    for person in persons:
        parts.setdefault(f"-{text.digest(*sorted(person.ids))}" if person.ids else "", []).append(person)
    return list(parts.items())


def _misplaced_ids(persons: dict[Person, Standing]) -> set[str]:
    """Identifiers that one record gives to different people, as when a form copies the depositor's to all."""
    counts = Counter([identifier for person in persons for identifier in person.ids])
    misplaced = set()
    for identifier, count in counts.items():
        if count > 1:
            first, *others = sorted(parse_name(person.name).form for person in persons if identifier in person.ids)
            if not all(compare(first, other) for other in others):
                misplaced.add(identifier)
    return misplaced


def scheme(identifier: str) -> str:
    """The register that an identifier comes from, named for a curator."""
    host = identifier.partition("://")[2].partition("/")[0].removeprefix("www.")
    return {"orcid.org": "ORCID iD", "lattes.cnpq.br": "Lattes id"}.get(host) or f"{host} identifier".strip()


def rival_ids(a: tuple[str, ...], b: tuple[str, ...]) -> str:
    """The register in which two persons have different entries, if there is one and they share none."""
    if not a or not b or not set(a).isdisjoint(b):
        return ""
    return min(set(map(scheme, a)) & set(map(scheme, b)), default="")


def _work_hash(record: Record) -> int:
    """Equal for most records of one work, and 0 where the title is too short to tell."""
    letters = "".join(text.words(record.titles[0].value[:80])) if record.titles else ""
    return crc32(letters[:48].encode()) if len(letters) >= 16 else 0


@lru_cache(maxsize=1 << 14)
def _name_digest(name: str) -> str:
    return text.digest(text.stored_key(name) or name)


@lru_cache(maxsize=1 << 14)
def _hash(label: str) -> int:
    return crc32(text.key(label).encode())
