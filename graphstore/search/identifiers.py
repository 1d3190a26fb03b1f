"""Links and identifiers as keys that are equal however they were written."""

import re
from collections.abc import Callable
from urllib.parse import unquote

from ontology.identifiers import orcid, work_identifier

_SCHEME = re.compile(r"(?:(?:https?|ftp)://)?(?:www\.)?")
_DOI = re.compile(r"(?<![0-9.])10\.[0-9]{4,9}/[^\s?#]+")
_HANDLE = re.compile(r"(?:^hdl: ?|^info:hdl/|hdl\.handle\.net/|/handle/|/bitstream/|^)([0-9][0-9.]*/[^\s/?#]+)")
_WORK = re.compile(r"(?:^|/)works/([0-9a-f]{16})\b")
_ISBN = re.compile(r"97[89][0-9 -]{10,14}|[0-9][0-9 -]{8,11}[0-9x]")
_SHORTEST = 5  # a source's ids may be as plain as 17, or 2015


def with_survivors(text: str, survivor: Callable[[str], str]) -> str:
    """A work may have been merged since its IRI was cited. `survivor` gives the path that a path now leads to."""
    return _WORK.sub(lambda found: found[0].removesuffix(path := f"works/{found[1]}") + survivor(path), text)


def held(text: str) -> list[str]:
    """The keys of a work's address. A handle that is known only beside its host may also be typed bare."""
    return [one for key in keys(text) for one in dict.fromkeys((key, key.rpartition(" ")[2] if "/" in key else key))]


def keys(text: str) -> list[str]:
    """The address itself, then each identifier that it holds. None for a text that cannot be one."""
    plain = unquote(text).strip().lstrip("<[").rstrip(">].,;").lower()
    address = _SCHEME.sub("", plain, 1).rstrip("/")
    if len(address) < _SHORTEST or not re.search(r"[0-9/:_]|\w\.\w\w", address):
        return []
    found = [address, address.partition("#")[0]]
    found += [f"doi:{doi.rstrip('/')}" for doi in _DOI.findall(plain)]
    found += [f"works/{id}" for id in _WORK.findall(plain)]
    # Thousands of sites share the prefix that DSpace comes with, so its handles are known only beside their host.
    for handle in _HANDLE.findall(plain):
        found.append(f"hdl:{handle}" if work_identifier(f"hdl:{handle}") else f"{address.partition('/')[0]} {handle}")
    found += [work_identifier(f"isbn {plain}" if _ISBN.fullmatch(plain) else plain).lower(), orcid(plain)]
    return list(dict.fromkeys(filter(None, found)))
