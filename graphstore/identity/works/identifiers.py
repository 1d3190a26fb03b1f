"""Which identifiers can stand for one work, in the form in which they are compared."""

import re

_DOI = re.compile(r"(?:doi\.org/|^doi:\s*|^)(10\.\d{4,9}/\S+)")
_HANDLE = re.compile(r"(?:hdl\.handle\.net/|/handle/|^hdl:)(\d[\d.]*)/([^\s/?#]+)")
_URL = re.compile(r"https?://(?:www\.)?([^/?#\s]+)([^#\s]*)")
# DSpace is installed with this prefix, and many sites never register one of their own.
_DEFAULT_HANDLE_PREFIX = "123456789"


def identifier_key(identifier: str) -> str:
    """ "scheme:value", or "" for what many works share: an ISSN, a home page, an unregistered handle."""
    text = identifier.strip().lower()
    if doi := _DOI.search(text):
        return f"doi:{doi[1].rstrip('.,;')}"
    url = _URL.match(text)
    if handle := _HANDLE.search(text):
        if handle[1] != _DEFAULT_HANDLE_PREFIX:
            return f"handle:{handle[1]}/{handle[2]}"
        return f"url:{url[1]}/{handle[2]}" if url and url[1] != "hdl.handle.net" and _is_public(url[1]) else ""
    if url:
        # A page about one work has a number or a long name in its path.
        path = url[2].rstrip("/")
        particular = len(path) > 24 or any(map(str.isdigit, path))
        return f"url:{url[1]}{path}" if particular and _is_public(url[1]) and "issn" not in text else ""
    if text.startswith("urn:isbn:"):
        return _isbn(text)
    return text if text.startswith("urn:") and not text.startswith("urn:issn:") else ""


def is_registered(key: str) -> bool:
    """Whether an agency gave the identifier to one work. A URL may be a list's, and an ISBN is on every chapter."""
    return key.startswith(("doi:", "handle:", "urn:"))


def scheme_name(key: str) -> str:
    scheme = key.partition(":")[0]
    return scheme if scheme == "handle" else scheme.upper()


def _is_public(host: str) -> bool:
    return "." in host and not host.startswith(("127.", "10.", "192.168."))


def _isbn(text: str) -> str:
    """The part that the ten- and thirteen-digit forms share."""
    digits = re.sub(r"[^\dx]", "", text)
    return f"isbn:{digits[-10:-1]}" if len(digits) in (10, 13) else ""
