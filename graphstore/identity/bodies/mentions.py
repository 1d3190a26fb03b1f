"""From the bodies of a record to mentions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec.structs import replace

from graphstore.identity.authority import merge_entries
from graphstore.identity.bodies.model import BodyMention
from graphstore.identity.bodies.names import Name, as_root, as_unit, is_acronym, is_generic, is_institution, read_name
from graphstore.identity.bodies.registry import PREFIX, Registry
from graphstore.identity.bodies.translation import PlaceNamer, gist
from graphstore.identity.descriptions import AuthorityEntry
from mappings.model.record import Body, Record
from ontology.text import digest, key, words

# By the word that names the sort of unit, for sources disagree on whether a school is a faculty or a department.
_RANKS = {"faculty": 1, "college": 1, "school": 2, "institute": 2, "department": 3, "programme": 4}
_ALWAYS_UNITS = ("faculty", "department", "programme")


def bodies_of(record: Record) -> Iterator[Body]:
    for agent in (*(credit.agent for credit in record.credits), *(copy.owner for copy in record.copies)):
        if isinstance(agent, Body):
            yield agent
        elif agent:
            yield from agent.affiliations


def _top(body: Body) -> Body:
    return _top(body.parent) if body.parent else body


def _is_unit(body: Body) -> bool:
    """Whether a body with no parent still needs one: there is a `Department of Physics` in every university."""
    name = read_name(body.name).words
    if is_institution(name):
        return False
    return body.kind in _ALWAYS_UNITS or (body.kind != "funder" and name[0] in _ALWAYS_UNITS)


def _institution_of(record: Record) -> Body | None:
    """The one institution that a record names as its grantor or, failing that, as its publisher."""
    for role in ("grantor", "publisher"):
        tops = [_top(c.agent) for c in record.credits if c.role == role and isinstance(c.agent, Body)]
        found = {
            read_name(top.name).words: top
            for top in tops
            if not _is_unit(top) and (top.kind == "institution" or is_institution(read_name(top.name).words))
        }
        if found:
            return next(iter(found.values())) if len(found) == 1 else None
    return None


def _under(body: Body, institution: Body) -> Body:
    return replace(body, parent=_under(body.parent, institution) if body.parent else institution)


def _of_source(chain: tuple[BodyMention, ...], source: str) -> tuple[BodyMention, ...]:
    """Units that name no institution are their source's own, for another source may be another university."""
    keys: dict[str, str] = {}
    for mention in reversed(chain):
        if mention.orphan or mention.host in keys or any(above in keys for above, _, _ in mention.ancestors):
            keys[mention.key] = f"{mention.key}.{digest(source)[:8]}"
    return tuple(
        replace(
            mention,
            key=keys.get(mention.key, mention.key),
            ancestors=tuple((keys.get(above, above), rank, depth) for above, rank, depth in mention.ancestors),
            host=keys.get(mention.host, mention.host),
            source=source if mention.orphan else "",
        )
        for mention in chain
    )


class Mentions:
    def __init__(self, authority: Sequence[AuthorityEntry], registry: Registry | None, place_named: PlaceNamer) -> None:
        self._entries, self._registry, self._place_named = merge_entries(authority), registry, place_named
        self._by_uri = {entry.uri: name for name, entry in self._entries.items() if entry.uri}
        self._by_form: dict[tuple[tuple[str, ...], str], set[str]] = defaultdict(set)
        for name, entry in self._entries.items():
            for text in entry.preferred + entry.variants:
                found = read_name(text.value)
                self._by_form[found.words, found.qualifier].add(name)
        self._chain = lru_cache(maxsize=1 << 14)(self._make)

    def of_record(self, record: Record, source: str) -> tuple[dict[Body, str], list[BodyMention]]:
        keys: dict[Body, str] = {}
        needed: dict[str, BodyMention] = {}
        place = record.publication_place or record.defence_place
        waiting = list(bodies_of(record))
        while waiting:
            body = waiting.pop()
            if body in keys:
                continue
            chain = self._chain(body, "")
            if chain[0].orphan and self._is_granting(body, record) and (institution := _institution_of(record)):
                chain = self._chain(_under(body, institution), "")
            elif place and not body.parent and is_generic(chain[0].form):
                chain = self._chain(body, place)
            if any(mention.orphan for mention in chain):
                chain = _of_source(chain, source)
            keys[body] = chain[0].key
            for mention in chain:
                needed[mention.key] = mention
            waiting += [other for other in (body.parent, body.host) if other]
        return keys, list(needed.values())

    @staticmethod
    def _is_granting(body: Body, record: Record) -> bool:
        """An examiner's department may be anywhere; the one that grants or publishes is the institution's own."""
        top = _top(body)
        return any(
            c.role in ("grantor", "publisher") and isinstance(c.agent, Body) and _top(c.agent) == top
            for c in record.credits
        )

    def entry(self, name: str) -> AuthorityEntry | None:
        return self._entries.get(name) or (self._registry.entry(name) if self._registry else None)

    def _listed_as(self, body: Body, name: Name) -> str:
        """The name of its entry in the user's own files, or else in ROR."""
        names = {self._by_uri[uri] for uri in body.ids if uri in self._by_uri}
        names = names or self._by_form.get((name.words, name.qualifier), set())
        if names or not self._registry:
            return min(names) if len(names) == 1 else ""
        if body.parent or _is_unit(body):
            return ""  # ROR has an "Institute of Physics", and so has every university
        stated = [uri for uri in body.ids if uri.startswith(PREFIX)]
        if not stated and not is_generic(as_root(name)) and not is_acronym(body.name):
            stated = [self._registry.find(text, body.country) for text in (body.name, *(t.value for t in body.names))]
        found = next(filter(self._registry.entry, stated), "")
        return self._by_uri.get(found, found)

    def _make(self, body: Body, place: str, below: frozenset[str] = frozenset()) -> tuple[BodyMention, ...]:
        """The mention of a body, then those of its parents and hosts."""
        name = read_name(body.name)
        entry = self._listed_as(body, name)
        listed = self.entry(entry)
        parent = body.parent
        if listed and not parent and entry not in below and (broader := listed.broader):
            parent = Body(broader[0].value, lang=broader[0].lang)
            below |= {entry}
        above = self._chain(parent, "", below) if parent else ()
        hosts = self._chain(body.host, "") if body.host else ()
        orphan = above[0].orphan if above else _is_unit(body)
        names = [name, *(read_name(text.value) for text in body.names)]
        if listed and entry.startswith(PREFIX):
            # Its own name stays first, for a record may spell it in a way that ROR lacks.
            names += [read_name(text.value) for text in listed.preferred]
            acronyms = ["".join(words(acronym)) for acronym in listed.acronyms if len(acronym) > 2]
            name = name._replace(acronym=name.acronym or next(iter(acronyms), ""))
        elif listed:
            name = names[0] = read_name(listed.preferred[0].value)._replace(acronym=name.acronym)
        written = () if above or orphan else (body.name, *(text.value for text in body.names))
        forms = tuple(dict.fromkeys(as_unit(n, body.kind) if above or orphan else as_root(n) for n in names))
        head = forms[0].partition(" ")[0]
        rank = _RANKS.get(head, 3) if above or orphan else 0
        parent_key, host_key = (chain[0].key if chain else "" for chain in (above, hosts))
        said = (body.name, body.kind, body.lang, body.acronym, body.country, body.state, body.cnpj, body.url, place)
        several = (body.ids, body.areas, [part for text in body.names for part in (text.value, text.lang)])
        mention = BodyMention(
            digest(*said, parent_key, host_key, *(digest(*values) for values in several)),
            name=body.name,
            kind=body.kind,
            forms=forms,
            level=(max(rank, above[0].level[0]), above[0].level[1] + 1) if above else (rank, 0),
            ancestors=((parent_key, *above[0].level), *above[0].ancestors) if above else (),
            orphan=orphan,
            above=(above[0].form, *above[0].above) if above else (),
            within=above[0].within or above[0].form if above else "",
            short="".join(words(body.acronym)) or name.acronym,
            qualifier=name.qualifier or key(place),
            entry=entry,
            lang=body.lang,
            names=body.names,
            acronyms=tuple(filter(None, dict.fromkeys((read_name(body.name).written_acronym, body.acronym)))),
            # Sources repeat an institution's identifier on its units.
            ids=tuple(uri for uri in body.ids if not any(uri in higher.ids for higher in above)),
            country=body.country,
            state=body.state,
            cnpj=body.cnpj,
            url=body.url,
            areas=body.areas,
            host=host_key,
            gists=tuple(filter(None, (gist(text, self._place_named) for text in written))),
        )
        return mention, *above, *hosts
