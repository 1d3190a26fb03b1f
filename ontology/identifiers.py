"""Identifiers in their canonical form, and IRIs that every RDF parser accepts."""

import re
import unicodedata
from functools import lru_cache
from urllib.parse import quote, unquote

from pyoxigraph import NamedNode

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://|(?i:urn|info|doi|hdl|ark|oai|tag|file):(?=\S)")
_PARTS = re.compile(r"([^:]+:)(//[^/?#]*)?([^#]*)(?:#(.*))?", re.DOTALL)
_UNSAFE = re.compile(r"%(?![0-9A-Fa-f]{2})|[^\w%/:?@!$&'()*+,;=.~-]")
_RESOLVER = r"(?:https?://)?(?:dx[.-]|www\.)?doi[.-]org(?:\.[\w.:-]+)?/ ?"  # also through a library's proxy
_DOI = re.compile(rf"(?:\(doi\)|(?:info:)?doi[:/ ] ?|{_RESOLVER})*(10\.[0-9]{{4,9}}(?:/|%2F)\S+)", re.I)
_HANDLE = re.compile(r"(?:hdl: ?|info:hdl/|https?://hdl\.handle\.net/)([^/\s]+/[^\s?#]+)(?:[?#]\S*)?", re.I)
_HANDLE_PAGE = re.compile(r"https?://\S+?(?<!bitstream)/handle/([0-9][0-9.]*/[^\s/?#]+)/?(?:[?#]\S*)?")
_ISBN = re.compile(r"(?:urn:|\()?isbn(?:-?1[03])?[:) ]*([0-9][0-9 -]{8,15}[0-9X])\b.*", re.I)
_URN = re.compile(r"(?:https?://nbn-resolving\.\w+/|urn:(?=urn:))?urn:((?!issn)\S+)", re.I)
_ORCID = re.compile(r"(?<![0-9])([0-9]{4})-?([0-9]{4})-?([0-9]{4})-?([0-9]{3}[0-9X])(?![0-9])", re.I)
_ROR = re.compile(r"ror\.org/(0[0-9a-z]{6}[0-9]{2})")
_LATTES = re.compile(r"lattes\.cnpq\.br/([0-9]{16})")
_OLD_LATTES = re.compile(r"buscatextual\.cnpq\.br/\S*\bid=([A-Z][0-9A-Z]+)")
_GND = re.compile(r"(?:\(DE-588\)|gnd:|https?://d-nb\.info/gnd/)([0-9X-]+)")
#: The handle prefixes that an unconfigured DSpace gives out; thousands of sites share them.
_UNREGISTERED = ("123456789/", "1/", "0/")


def _is_iri(text: str) -> bool:
    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def _escape(text: str) -> str:
    return _UNSAFE.sub(lambda found: quote(found[0], safe="", errors="replace"), text)


def to_iri(text: str) -> str:
    """The text as an absolute IRI, with spaces, brackets and a stray % escaped; "" if it is not an address."""
    text = text.strip().removeprefix("<").removesuffix(">") if text.lstrip().startswith("<") else text.strip()
    if text[:4].lower() == "www.":
        text = "http://" + text
    if not _SCHEME.match(text) or text.endswith("://"):
        return ""
    if _is_iri(text):
        return text
    parts = _PARTS.fullmatch(text)
    if parts is None:
        return ""
    fragment = "" if parts[4] is None else "#" + _escape(parts[4])
    mended = parts[1] + (parts[2] or "") + _escape(parts[3]) + fragment
    return next((iri for iri in (mended, quote(mended, "%/:?@!$&'()*+,;=#", errors="replace")) if _is_iri(iri)), "")


def work_identifier(text: str) -> str:
    """The canonical IRI of a DOI, handle, ISBN or URN; else ""."""
    if found := _DOI.fullmatch(unicodedata.normalize("NFKC", text)):  # a PDF's ligatures, and full-width signs
        return to_iri("https://doi.org/" + unquote(found[1]).rstrip(".,;/").lower().replace("#", "%23"))
    if found := _HANDLE.fullmatch(text) or (_HANDLE_PAGE.fullmatch(text) if "/handle/" in text else None):
        return "" if found[1].startswith(_UNREGISTERED) else to_iri("https://hdl.handle.net/" + found[1].rstrip("/"))
    if found := _ISBN.fullmatch(text):
        return _isbn(re.sub(r"[ -]", "", found[1]))
    if found := _URN.fullmatch(text):
        return to_iri("urn:" + found[1])
    return ""


def _isbn(digits: str) -> str:
    """As ISBN-13, so that both forms of one number are equal."""
    if len(digits) == 10:
        digits = "978" + digits[:9]
        digits += str(-sum(int(digit) * (3 if n % 2 else 1) for n, digit in enumerate(digits)) % 10)
    return "urn:isbn:" + digits if len(digits) == 13 and digits.isdigit() else ""


def orcid(text: str) -> str:
    """The IRI of an ORCID iD whose check digit is right; else ""."""
    found = _ORCID.search(text)
    if not found:
        return ""
    digits, total = "".join(found.groups()).upper(), 0
    for digit in digits[:15]:
        total = (total + int(digit)) * 2
    return (
        "https://orcid.org/" + "-".join(found.groups()).upper()
        if "0123456789X"[(12 - total) % 11] == digits[15]
        else ""
    )


@lru_cache(maxsize=16384)
def authority_iri(text: str) -> str:
    """The canonical IRI of a person, body or subject: ORCID, Lattes, ROR, GND or any web address; else ""."""
    text = text.strip()
    if found := _LATTES.search(text):
        return "http://lattes.cnpq.br/" + found[1]
    if found := _OLD_LATTES.search(text):
        return "http://buscatextual.cnpq.br/buscatextual/visualizacv.do?id=" + found[1]
    if found := _ROR.search(text):
        return "https://ror.org/" + found[1]
    if found := _GND.fullmatch(text):
        return "https://d-nb.info/gnd/" + found[1]
    if "orcid" in text.lower() or _ORCID.fullmatch(text):
        return orcid(text)
    # A site's bare address, or a Lattes address without an id, names nobody.
    if not re.match(r"https?://[^/]+/.*[^/=]$", text.rstrip("/")) or "cnpq.br" in text or text.endswith("/"):
        return to_iri(text) if re.fullmatch(r"https?://[^/]+/\S*[0-9]/", text) else ""
    return to_iri(text.replace("https://id.loc.gov/", "http://id.loc.gov/"))


def _check_digits(digits: str, length: int, top_weight: int) -> bool:
    if len(digits) != length or len(set(digits)) == 1:
        return False
    for end in (length - 2, length - 1):
        total = sum(int(digit) * (2 + n % (top_weight - 1)) for n, digit in enumerate(reversed(digits[:end])))
        if total * 10 % 11 % 10 != int(digits[end]):
            return False
    return True


def digits_of(text: str) -> str:
    return re.sub(r"[^0-9]", "", text)


def is_cpf(text: str) -> bool:
    """Whether this is a Brazilian person's number: 11 digits, the last two of which check the rest."""
    return _check_digits(digits_of(text), 11, 11)


def is_cnpj(text: str) -> bool:
    """Whether this is a Brazilian organisation's number: 14 digits, the last two of which check the rest."""
    return _check_digits(digits_of(text), 14, 9)
