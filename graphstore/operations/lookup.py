"""Finding what a curator names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from graphstore.decisions.model import Held, Referent
from graphstore.decompose.model import Prepared
from graphstore.decompose.names import Directory
from graphstore.operations.paths import collection_path, full_path, live_path
from graphstore.pipeline.profiles import profile_for
from graphstore.search.works import Selection
from graphstore.snapshot.identities import CURATED
from graphstore.snapshot.snapshot import Snapshot
from graphstore.storage.ledger import Ledger, ids, records
from mappings.model.record import Person, Term, Text
from mappings.normalise.entries import sorted_fields
from ontology.errors import InputError
from ontology.text import key

_FACETS = {"persons": "person", "bodies": "body", "subjects": "subject", "collections": "collection"}
_TELLING = 12  # letters; a shorter private value, such as a year or "yes", gives nothing away


@dataclass
class CatalogueLookup:
    snapshot: Snapshot
    ledger: Ledger

    def path(self, name: str) -> str:
        return full_path(self.snapshot, name)

    def label(self, path: str) -> Text:
        return self.snapshot.graph.label(path)

    def mentions(self, name: str) -> tuple[Referent, bool]:
        snapshot, identities, path = self.snapshot, self.snapshot.identities, self.path(name)
        kind, _, id = path.partition("/")
        if kind == "records":
            kind, id = "works", f"@{live_path(snapshot, path)[8:]}"
        if kind not in CURATED:
            live_path(snapshot, path)
            raise InputError(f"{path} is not a work, record, person, body or subject")
        if id.startswith("@"):
            if not identities.state(kind).mentions.get(id[1:]):
                raise InputError(f"{path} is no mention in the catalogue; `tessera curate why` lists them")
            return Referent(kind, path, identities.sighting(kind, id[1:]).text, (id[1:],)), False
        now = live_path(snapshot, path)
        members = identities.members(now)
        # An id that was merged away still names the mentions that it had.
        if now != path and (own := tuple(sorted(set(ids.members(self.ledger, kind, id)) & set(members)))):
            return Referent(kind, path, identities.sighting(kind, own[0]).text, own), False
        return Referent(kind, path, self.label(now).value, members), True

    def theme(self, name: str) -> Referent:
        path = live_path(self.snapshot, self.path(name).removeprefix("collections/"))
        if not (keys := self.snapshot.themes.keys.get(path.removeprefix("themes/"))):
            raise InputError(f"{name} is not a theme")
        return Referent("themes", path, self.label(path).value, tuple(keys))

    def work(self, name: str) -> Referent:
        if not (path := live_path(self.snapshot, self.path(name))).startswith("works/"):
            raise InputError(f"{path} is not a work")
        return Referent("works", path, self.label(path).value)

    def concept(self, name: str) -> Referent:
        known = {name: one for name, one in self.snapshot.vocabularies.items() if one.concepts}
        prefix, _, typed = name.strip().partition("/")
        for text in (typed, name):  # either may be its IRI, or its collection's
            steps = self.snapshot.graph.path(text.strip().strip("<>")).split("/")
            if len(steps) > 1 and steps[-2] in known and steps[-1] in known[steps[-2]].concepts:
                prefix, typed = steps[-2:] if text == name or steps[-2] == prefix else (prefix, typed)
        if prefix not in known:
            raise InputError(f'"{name}" is no concept; give VOCABULARY/CODE, with one of {", ".join(known)}')
        concepts, typed = known[prefix].concepts, typed.strip()
        codes = [code for code, one in concepts.items() if typed and typed in (code, one.notation, one.uri)]
        codes = codes or [code for code, one in concepts.items() if key(typed) in map(key, one.label.values())]
        if len(codes) != 1:
            raise InputError(f'"{typed}" names no one concept of {prefix}; give a code, such as {next(iter(concepts))}')
        return Referent("concepts", f"{prefix}/{codes[0]}", next(iter(concepts[codes[0]].label.values())))

    def heading(self, name: str, work: Referent) -> tuple[Referent, Term]:
        snapshot, name = self.snapshot, name.strip().strip("<>")
        if not snapshot.thesauri:
            raise InputError("this catalogue has no headings; `tessera authority add headings FILE` adds some")
        own = re.fullmatch(r"(?:(?:concepts|collections)/headings/)?([0-9a-f]{16})", snapshot.graph.path(name))
        summary = snapshot.summary(work.path.removeprefix("works/"))
        language = "".join(summary.record.languages[:1]) if summary else ""
        for thesaurus in snapshot.thesauri:
            index = snapshot.suggester.thesaurus(thesaurus).index
            for row in index.rows([own[1]]) if own else index.looked_up(name):
                heading, id = index.heading(row), index.id(row)
                label = heading.label(language)
                referent = Referent("headings", heading.uri or f"concepts/headings/{id}", label.value, (id,))
                return referent, Term(label.value, label.lang, uri=heading.uri)
        raise InputError(f'"{name}" names no one heading; give its URI, or a label that no other heading has')

    def collection(self, name: str) -> Referent:
        snapshot, graph = self.snapshot, self.snapshot.graph
        path = f"collections/{collection_path(snapshot, name)}"
        sifted = snapshot.views[path.split("/")[1]].least(snapshot.settings) > 1
        if sifted and graph.value(path, "tsr:parent") and not any(graph.quads(path, "tsr:member")):
            raise InputError(f"{path} only groups other collections; pin the work in or out of one of those")
        return Referent("collections", path, self.label(path).value)

    def records(self, name: str) -> tuple[Referent, str, list[Held]]:
        snapshot, works = self.snapshot, self.snapshot.state("works")
        scheme, _, label = name.strip().partition(":")
        path, source = f"{scheme}:{label}", label * (scheme == "source")
        if scheme == "source":
            keys = [records.record_key(source, id) for id in records.live_ids(self.ledger, source)]
        else:
            if scheme != "search":
                path = live_path(snapshot, self.path(name))
                label = self.label(path).value
            kind, _, id = path.partition("/")
            if scheme == "search" or kind in _FACETS:
                found = Selection(label) if scheme == "search" else Selection("", [(_FACETS[kind], [id])])
                keys = [key for id in snapshot.works.every(found) for key in works.groups[id].members if label.strip()]
            elif kind in ("works", "records"):
                keys = list(works.groups[id].members) if kind == "works" else [id]
            else:
                raise InputError(f"{path} has no records to correct")
        if not (held := [self._held(one) for one in map(snapshot.records.get, keys) if one]):
            raise InputError(f"{path} has no records")
        return Referent("works", path, label), source, held

    def _held(self, prepared: Prepared) -> Held:
        work = self.snapshot.summary(self.snapshot.state("works").assigned[prepared.key])
        assert work
        names = {place.id: place.label for place in prepared.enrichment.described}
        places = [(names[found.place], found.evidence.words) for found in prepared.enrichment.places]
        shown = partial(self._shown, prepared, places)
        return Held(prepared.key, prepared.stated or prepared.record, prepared.record, work.record, places, shown)

    @cached_property
    def _directory(self) -> Directory:
        return Directory({kind: self.snapshot.state(kind) for kind in CURATED})

    def _shown(self, prepared: Prepared, places: Sequence[tuple[str, str]], written: str) -> str:
        mentions = [("subjects", key) for term, key in prepared.terms if term.label == written]
        mentions += [
            ("persons" if isinstance(agent, Person) else "bodies", key)
            for agent, key in prepared.agents
            if agent.name == written
        ]
        for kind, mention in mentions:
            if id := self._directory.id(kind, mention):
                return self._directory.outline(f"{kind}/{id}").label.value
        return next((name for name, words in places if words == written), "")

    def is_private(self, keys: Iterable[str], text: str) -> bool:
        texts, given = dict(self.ledger.files("profile")), key(text)
        for stored in records.some(self.ledger, keys) if len(given) >= _TELLING else ():
            public = key(repr(self.snapshot.records[stored.key].record))
            for part in stored.parts:
                sorter = sorted_fields(
                    part.received(), profile_for(part.profile, texts.get(part.profile), stored.private)
                )
                for field in sorter.left_out:
                    found, value = sorter.profile.match(field.name), key(field.value)
                    is_hidden = field.name in stored.private or (found and found.rule.target == "private")
                    if is_hidden and len(value) >= _TELLING and value in given and value not in public:
                        return True
        return False
