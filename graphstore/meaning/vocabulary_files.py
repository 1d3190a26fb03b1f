"""A catalogue's own vocabularies: small schemes, and thesauri of subject headings."""

import gzip
import re
from collections.abc import Iterable
from typing import Any

import msgspec

from graphstore.identity.authority import read_authority, read_entries
from graphstore.identity.descriptions import AuthorityEntry
from ontology.errors import InputError
from ontology.text import digest, fold, key
from ontology.vocabularies import Vocabulary, make_vocabulary, vocabularies

_ENDINGS = re.compile(r"(?:\.[A-Za-z][A-Za-z0-9]{0,5})+$")
_MOST_CONCEPTS, _MOST_EXAMPLES = 500, 10_000  # of a scheme: every work is weighed against each


def thesaurus_name(file: str) -> str:
    """Its file's name, without the endings."""
    return _ENDINGS.sub("", file) or file


def pack_thesaurus(file: str, data: bytes) -> tuple[bytes, int]:
    """What the ledger keeps of a file, whose notes may be many times the size of its labels; and how many headings."""
    if not (entries := [entry for entry in read_authority(file, data) if not entry.deprecated]):
        raise InputError(f"{file}: all its concepts are deprecated")
    return gzip.compress(msgspec.json.encode(entries), 6, mtime=0), len(entries)


def unpack_thesaurus(data: bytes) -> list[AuthorityEntry]:
    return msgspec.json.decode(gzip.decompress(data), type=list[AuthorityEntry])


def scheme_name(file: str) -> str:
    """That of its view and its facet."""
    if not re.fullmatch(
        r"[a-z0-9][a-z0-9_-]{0,63}", name := "-".join(fold(thesaurus_name(file)).replace(".", " ").split())
    ):
        raise InputError(f"{file}: a scheme is named after its file, so use Latin letters, digits, - and _ there")
    return name


def _code(entry: AuthorityEntry) -> str:
    """As it can stand in an IRI."""
    given = entry.code or re.split("[/#:]", entry.uri.rstrip("/#"))[-1] or key(entry.preferred[0].value)
    plain = "-".join(given.split())
    return plain if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}", plain) else digest(given)


def read_scheme(file: str, data: bytes) -> Vocabulary:
    """Rows with one code are one concept, so a sheet may give a row to each language or example."""
    name, entries = scheme_name(file), [entry for entry in read_entries(file, data) if not entry.deprecated]
    concepts: dict[str, dict[str, Any]] = {}
    codes = {text.value: _code(entry) for entry in entries for text in entry.preferred}
    codes |= {named: _code(entry) for entry in entries for named in (entry.code, entry.uri) if named}
    for entry in entries:
        concept = concepts.setdefault(
            _code(entry), {"label": {}, "examples": {}, "notation": entry.code, "uri": entry.uri}
        )
        for label in entry.preferred:
            if (other := concept["label"].setdefault(label.lang, label.value)) != label.value:
                raise InputError(f'{file}: "{other}" and "{label.value}" have one code, {entry.code or _code(entry)}')
        for text in entry.examples + entry.variants:
            phrases = re.sub(r",\s|(?<=[^\W\d]),", ";", text.value)
            concept["examples"][text.lang] = f"{concept['examples'].get(text.lang, '')};{phrases}"
        above = [uri for uri in entry.broader_uris if uri in codes] or [text.value for text in entry.broader]
        if above and above[0] not in codes:
            raise InputError(
                f'{file}: "{above[0]}", which is above "{entry.preferred[0].value}", is no code or label here'
            )
        concept |= {"broader": codes[above[0]]} if above else {}
    examples = sum(text.count(";") for concept in concepts.values() for text in concept["examples"].values())
    if not 0 < len(concepts) <= _MOST_CONCEPTS or examples > _MOST_EXAMPLES:
        limits = f"1 to {_MOST_CONCEPTS} concepts and up to {_MOST_EXAMPLES:,} examples"
        raise InputError(f"{file}: a scheme has {limits}; add a larger vocabulary as headings")
    title = re.sub("[-_]+", " ", thesaurus_name(file))
    given = {
        "title": title[:1].upper() + title[1:],
        "assigned_by": "topic",
        "trusts_titles": True,
        "concepts": concepts,
    }
    return make_vocabulary(name, given)


def all_vocabularies(schemes: Iterable[Vocabulary]) -> dict[str, Vocabulary]:
    """The built-in ones and a catalogue's own, by name."""
    return {**vocabularies(), **{scheme.name: scheme for scheme in schemes}}
