"""Taking records' fingerprints, and telling from two of them whether they are of one record."""

import re
from contextlib import suppress
from enum import IntEnum

from rapidfuzz import fuzz

from graphstore.pipeline.plan import code_digest
from graphstore.pipeline.profiles import profile_for
from graphstore.storage.ledger import Ledger, fingerprints, records
from graphstore.storage.ledger.fingerprints import Fingerprint, IdKind
from graphstore.storage.ledger.records import ID_SUFFIX, Stored
from graphstore.workers import PARALLEL_FROM, Pool, batched
from mappings.model.record import Record
from mappings.normalise.mapping import map_received
from ontology.errors import TesseraError
from ontology.text import digest, key, stored_key, words

_HASH = re.compile("[0-9a-f]{16}")
_UUID = re.compile(r"(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
#: What tells the parts of a series apart.
_NUMBER = re.compile(r"\b(?:[0-9]+|[ivx]{1,4})\b")
_ALIKE = 90  # of 100: a slip of the keyboard in a title or name
_SHORTEST_TITLE = 3  # words, of a title that tells a record with no author from others
_TAKEN_BY = "fingerprints"


def of_id(id: str, is_header: bool = False) -> Fingerprint:
    kind: IdKind = "global" if is_header or _UUID.fullmatch(id) else "link" if "://" in id else "local"
    return Fingerprint(digest(id), "none" if _HASH.fullmatch(id) and not is_header else kind)


def of_record(record: Record, header_id: str) -> Fingerprint:
    title = key(record.titles[0].value) if record.titles else ""
    name = next((credit.agent.name for credit in record.credits if credit.role == "author"), "")
    author = " ".join(sorted(words(name)))
    abstract = record.abstracts[0].value.replace("\n", " ") if record.abstracts else ""
    return of_id(header_id or record.id, bool(header_id))._replace(
        title=digest(stored_key(record.titles[0].value)) if record.titles else "",
        author=author and digest(author),
        abstract=digest(abstract) if len(abstract) > 100 else "",  # a shorter one may be a stock phrase
        genre=(record.type or record.degree) and digest(record.type, record.degree),
        year=record.year,
        title_words="" if record.withheld else title,
        author_words="" if record.withheld else author,
    )


def _of_stored(texts: dict[str, bytes], batch: list[Stored]) -> list[tuple[str, Fingerprint]]:
    found = []
    for stored in batch:
        part, taken = stored.parts[0], of_id(stored.id.partition(ID_SUFFIX)[0])
        with suppress(TesseraError):
            profile = profile_for(part.profile, texts.get(part.profile), stored.private)
            taken = of_record(map_received(part.received(), profile).record, part.header_id)
        found.append((stored.key, taken))
    return found


def take_again(ledger: Ledger, pool: Pool, *, only_pending: bool) -> None:
    if (records.count_pending(ledger) if only_pending else records.count_live(ledger)) >= PARALLEL_FROM:
        pool.widen()
    live = (stored for stored in records.stored(ledger, only_pending=only_pending) if stored.parts)
    for batch in pool.map(_of_stored, dict(ledger.files("profile")), batched(live, 250)):
        for record, fingerprint in batch:
            fingerprints.put(ledger, record, fingerprint)


def bring_up_to_date(ledger: Ledger, pool: Pool) -> None:
    """Once after an upgrade, since newer readers may find another id or title in a stored record."""
    if ledger.fact(_TAKEN_BY) != code_digest():
        take_again(ledger, pool, only_pending=False)
        for record, id in fingerprints.tombstones_without(ledger):
            fingerprints.put(ledger, record, of_id(id.partition(ID_SUFFIX)[0]))
        ledger.set_fact(_TAKEN_BY, code_digest())


class Verdict(IntEnum):
    """On two records that have one id."""

    DIFFERENT = 0  # in title and author
    UNCLEAR = 1  # in title, and there is no author to go by
    LIKELY = 2  # the title or the author is the same, or one has no title
    SAME = 3


def _titles_agree(a: Fingerprint, b: Fingerprint) -> bool:
    if not a.title or a.title == b.title:
        return bool(a.title)
    first, second = a.title_words, b.title_words
    if not (first and second) or _NUMBER.findall(first) != _NUMBER.findall(second):
        return False
    short, long = sorted((first, second), key=len)
    has_subtitle = len(short.split()) >= _SHORTEST_TITLE and long.startswith(short + " ")
    return has_subtitle or fuzz.ratio(first, second) >= _ALIKE


def _authors_agree(a: Fingerprint, b: Fingerprint) -> bool:
    if not a.author or a.author == b.author:
        return bool(a.author)
    short, long = sorted((a.author_words.split(), b.author_words.split()), key=len)
    is_shortened = len(short) > 1 and not {*short}.isdisjoint(long) and all(_begins_one(w, long) for w in short)
    return is_shortened or (bool(short) and fuzz.ratio(a.author_words, b.author_words) >= _ALIKE)


def _begins_one(word: str, others: list[str]) -> bool:
    return any(other.startswith(word) or word.startswith(other) for other in others)


def verdict(a: Fingerprint, b: Fingerprint) -> Verdict:
    if a.id_kind != "local" or (a.abstract and a.abstract == b.abstract):
        return Verdict.SAME
    has_authors, authors = bool(a.author and b.author), _authors_agree(a, b)
    if _titles_agree(a, b) and (authors or (not has_authors and a.title == b.title)):
        return Verdict.SAME
    if authors or a.title == b.title or not (a.title and b.title):
        return Verdict.LIKELY
    return Verdict.DIFFERENT if has_authors else Verdict.UNCLEAR


def likeness(a: Fingerprint, b: Fingerprint, *, loose: bool = False) -> int:
    """How much two records share, if by their content alone they are one; else 0.

    `loose` is for a record that has left an export of its whole source, in which the other is new.
    """
    titles, authors, years = _titles_agree(a, b), _authors_agree(a, b), a.year == b.year
    abstracts, genres = bool(a.abstract) and a.abstract == b.abstract, a.genre == b.genre or not (a.genre and b.genre)
    if a.title == b.title and not (a.author and b.author):
        authors = loose or max(len(one.title_words.split()) for one in (a, b)) >= _SHORTEST_TITLE
        years = years or not (a.year and b.year)
    if loose:
        is_one = (titles and authors) or (years and genres and (a.title == b.title or (authors and bool(a.year))))
    else:
        # An author's thesis and her article, or two volumes, may have one title and one abstract.
        is_one = (titles and authors and (genres or years)) or (abstracts and genres and years and a.title == b.title)
    return is_one * (1 + titles + (a.title == b.title) + authors + years + abstracts + genres)
