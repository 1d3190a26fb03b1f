"""Media types: from a statement or a file name to an IANA type, its name, and its risk to preservation."""

import re
from functools import cache, lru_cache

from ontology.codes import load_table

_TYPE = re.compile(
    r"(application|audio|font|image|message|model|multipart|text|video|chemical)/([a-z0-9][a-z0-9.+_-]*) *(?:;.*)?"
)


def _entry(media_type: str) -> dict[str, str]:
    entry: dict[str, str] = load_table("media").get(media_type, {})
    return entry


@cache
def _by(listing: str) -> dict[str, str]:
    return {name: known for known, entry in load_table("media").items() for name in entry.get(listing, "").split()}


def is_media_type(text: str) -> bool:
    """Whether the text has the form type/subtype."""
    return _TYPE.fullmatch(text.lower()) is not None


@lru_cache(maxsize=2048)
def parse_media_type(text: str) -> str:
    """The IANA type for `application/pdf`, `image/jpg`, `PDF` or `.dwg`; else ""."""
    text = re.sub(r"^https?://\S+/(?:media-?types|mediatype)/", "", text.strip().lower())
    if found := _TYPE.fullmatch(text):
        given = f"{found[1]}/{found[2]}"
        return _by("also").get(given, given)
    found = re.fullmatch(r"(?:[^\W\d]+/|adobe |\*?\.)?(\w+)(?: file| document)?", text)
    return _by("suffixes").get(found[1], "") if found else ""


def media_type_of(name: str) -> str:
    """The type that the suffix of a file name or URL shows; else ""."""
    found = re.search(r"\.(\w{1,7})$", re.split(r"[?#;]", name)[0] if "://" in name else name)
    if not found or re.fullmatch(r"\w+://[^/]*", name):
        return ""
    return _by("suffixes").get(found[1].lower(), "")


def media_label(media_type: str) -> str:
    """A name that people know, such as `PDF`; the type itself if it is not listed."""
    return _entry(media_type).get("label", media_type)


def at_risk(media_type: str) -> str:
    """Why files of this type may become unreadable, or ""."""
    return _entry(media_type).get("risk", "")
