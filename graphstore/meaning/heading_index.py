"""A thesaurus, made ready for finding its headings in works."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import numpy as np

from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.subjects.languages import false_friends
from graphstore.meaning.assignments import Heading, heading_id
from graphstore.meaning.corpus import Array, find, tally_pairs
from graphstore.meaning.lexicon import Match, Phrases, Stems, tagged, tokenised
from graphstore.meaning.words import SUBDIVISION
from mappings.model.record import Text
from ontology.text import digest, fold

MATCHES: tuple[Match, ...] = ("spelling", "form", "stem")


def thesaurus_path(snapshot: Path, name: str) -> Path:
    """Of its index. The vectors of its labels lie beside that, with the ending `.npy`."""
    return snapshot / "meaning" / f"thesaurus-{digest(name)}"


def as_numbers(ids: Iterable[str]) -> Array:
    return np.array([int(id, 16) for id in ids], np.uint64)


class HeadingIndex(NamedTuple):
    """A heading is a row. The labels of each stand together, the preferred ones first."""

    ids: Array  # sorted
    encoded: Array  # the bytes of each `Heading` in turn, of which a write decodes few
    ends: Array  # of each one's bytes
    uris: Array  # the ids that URIs would give, deprecated ones too; sorted
    uri_rows: Array
    links: Any  # a table of headings by those that are broader, narrower or related
    owners: Array  # for each label, its heading
    preferred: Array  # for each label
    qualified: Array  # for each label
    languages: list[str]
    phrases: dict[Match, Phrases]  # without their qualifiers
    whole: dict[Match, Phrases]  # with them
    stems: Stems

    def id(self, row: int) -> str:
        return f"{self.ids[row]:016x}"

    def rows(self, ids: Sequence[str]) -> list[int]:
        """Of those that are here."""
        return list(find(self.ids, as_numbers(ids))[1].tolist()) if ids else []

    def heading(self, row: int) -> Heading:
        start = self.ends[row - 1] if row else 0
        return msgspec.msgpack.decode(self.encoded[start : self.ends[row]].tobytes(), type=Heading)

    def by_uri(self, uris: Sequence[str]) -> dict[str, int]:
        at, places = find(self.uris, as_numbers([digest("headings", _plain(uri)) for uri in uris]))
        return {uris[one]: row for one, row in zip(at.tolist(), self.uri_rows[places].tolist(), strict=True)}

    def named(self, texts: Sequence[Text]) -> dict[Text, int]:
        """The one heading that each text is a label of, if there is one. Each text has its language."""
        ranked: list[dict[tuple[bool, bool], set[int]]] = [defaultdict(set) for _ in texts]
        words = tokenised(texts)
        for match, phrases in self.whole.items():
            for at, label in phrases.equal_to(words, match):
                ranked[at][match != "spelling", not self.preferred[label]].add(int(self.owners[label]))
        found = {}
        for text, rows in ((text, best[min(best)]) for text, best in zip(texts, ranked, strict=True) if best):
            if len(rows) > 1 or fold(text.value) in false_friends():
                rows = {row for row in rows if self._has_own(row, text)}
            if len(rows) == 1:
                found[text] = rows.pop()
        return found

    def looked_up(self, name: str) -> list[int]:
        """The heading of a URI, or of a label in any language, if there is one."""
        rows = {*self.by_uri([name]).values()} or {*self.named([Text(name, code) for code in self.languages]).values()}
        return list(rows) if len(rows) == 1 else []

    def _has_own(self, row: int, text: Text) -> bool:
        heading = self.heading(row)
        return any(
            fold(label.value) == fold(text.value) and label.lang.partition("-")[0] in ("", text.lang)
            for label in (*heading.labels, *heading.variants)
        )

    def stated(self, keywords: Sequence[Text]) -> dict[Text, int]:
        """As `named`; but a subdivided keyword that is no label as a whole states the heading of its first part."""
        heads = {one: Text(SUBDIVISION.sub("", one.value), one.lang) for one in keywords if "--" in one.value}
        found = self.named(list({*keywords, *heads.values()}))
        return {one: found[head] for one, head in heads.items() if head in found} | found


def _plain(uri: str) -> str:
    """Records and vocabularies differ on the scheme of one URI."""
    return uri.replace("https://", "http://", 1)


def index_headings(entries: Sequence[AuthorityEntry]) -> tuple[HeadingIndex, list[Text]]:
    """Also gives the labels, each with its language."""
    by_id = dict(sorted({heading_id(entry.uri, entry.preferred[0].value): entry for entry in entries}.items()))
    ids, rows = list(by_id), {entry.uri: row for row, entry in enumerate(by_id.values()) if entry.uri}
    uses = Counter(label.value for entry in by_id.values() for label in entry.preferred)
    named = {t.value: row for row, entry in enumerate(by_id.values()) for t in entry.preferred if uses[t.value] == 1}
    encoded, links, labels, counts, uris = [], [], list[Text](), [], dict[str, int]()
    for row, entry in enumerate(by_id.values()):
        broader = [rows[uri] for uri in entry.broader_uris if uri in rows]
        broader = broader or [at for t in entry.broader if (at := named.get(t.value, rows.get(t.value))) is not None]
        links += [(row, other) for other in (*broader, *(rows[uri] for uri in entry.related_uris if uri in rows))]
        heading = Heading(
            entry.uri, entry.preferred, entry.variants, tuple(ids[at] for at in broader if at != row), entry.code
        )
        encoded.append(msgspec.msgpack.encode(heading))
        labels += entry.preferred + entry.variants
        counts.append((len(entry.preferred), len(entry.variants)))
        uris |= {digest("headings", _plain(uri)): row for uri in (*entry.former_uris, entry.uri) if uri}
    labels, table = tagged(labels), tally_pairs(links, (len(ids), len(ids)))
    whole, heads = tokenised(labels), tokenised(labels, qualified=False)
    index = HeadingIndex(
        as_numbers(ids),
        np.frombuffer(b"".join(encoded), np.uint8),
        np.cumsum(list(map(len, encoded))),
        as_numbers(sorted(uris)),
        np.array([uris[key] for key in sorted(uris)], np.int32),
        ((table + table.T) > 0).astype(np.float32),
        np.repeat(np.arange(len(ids), dtype=np.int32), np.sum(counts, 1)),
        np.repeat(np.tile([True, False], len(ids)), np.ravel(counts)),
        np.bincount(whole.passage)[:-1] > np.bincount(heads.passage)[:-1],
        sorted({label.lang for label in labels}),
        {match: Phrases.of(heads, match) for match in MATCHES},
        {match: Phrases.of(whole, match) for match in MATCHES[:2]},
        Stems.of(whole),
    )
    return index, labels
