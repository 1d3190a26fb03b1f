"""A UNIMARC record as fields named `unimarc.TAG`. It is written as MARC 21 is, and its tags mean other things."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from mappings.input.encoding import encoding_of, passages
from mappings.input.formats.marc_tagged import Tagged, passed_over
from mappings.model.cleaning import without_full_stop
from mappings.model.fields import Field
from mappings.model.supplements import is_supplement
from ontology.codes import load_table
from ontology.errors import InputError

#: Coded data, numbered subfields, the record's own history, and notes for the staff.
_UNUSED = r"unimarc\.(?:00[35]|1[0-9]{2}|801|830|...\$[0-9]|856\$x|7..\$[cdf])"
_TYPES = {"am": "book", "aa": "article", "as": "periodical", "bm": "manuscript", "lm": "book"}
_REWORKED = re.compile(
    r"(?i)(?:texte|version|[ée]dition) (?:remani|abr[ée]g|commercial|r[ée]vis)|extrait|issu d|revised"
)
#: Ledgers hold these records as bytes, so a further candidate could change how a stored one reads.
_CODE_PAGES = ("cp1252", "cp1251", "cp1253", "iso8859-7", "cp850", "cp737", "mac-roman")
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
# ISO 5426 writes an accent before its letter.
_ACCENTS = dict(
    zip(
        b"\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xca\xcd\xcf\xd0\xd3",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ISO_5426 = _ACCENTS | dict(
    zip(b"\xe1\xe2\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf8\xf9\xfa\xfb\xfc\xb9", "ÆĐŁØŒÞæđðıłøœßþ’", strict=True)
)
_ACCENTED = re.compile(rb"[\xc1-\xd3][A-Za-z]")


def is_unimarc(tags: set[str], general: str) -> bool:
    """By the record's tags and its 100 $a, which is a name in MARC 21 and coded data here."""
    return "245" not in tags and ("200" in tags or re.match(r"[0-9]{8}[a-z|][0-9 |u]{4}", general) is not None)


def _from_iso_5426(data: bytes | str) -> str:
    text = data.decode("latin-1").translate(_ISO_5426) if isinstance(data, bytes) else data
    return unicodedata.normalize("NFC", re.sub("([\u0300-\u036f]+)(.)", r"\2\1", text))


def decoder(record: bytes) -> Callable[[bytes], str]:
    """For a record that is not in UTF-8. Records often misstate their character set, so the bytes decide."""
    accented = len(_ACCENTED.findall(record))
    if accented * 2 > len(re.findall(rb"[\xc0-\xff]", record)) - accented:
        return _from_iso_5426
    if re.search(rb"\x1fa[0-9]{8}.{18}(?:..)?05", record):
        raise InputError("this UNIMARC record is in ISO 5428, which Tessera does not read; export it as UTF-8")
    values: list[bytes] = re.split(rb"\x1f.|[\0-\x1e\x88\x89]", record)
    text = b"".join(passages(value) + b"\n" for value in values if not value.isascii())
    codec = encoding_of(text, _CODE_PAGES).codec
    return lambda data: (data or b"").translate(None, b"\x88\x89").decode(codec, "replace")


def _name(field: Tagged) -> str:
    if field.tag[1] == "1" or field.tag == "601":
        return "::".join(map(without_full_stop, field.values("ab")))
    name = ", ".join(filter(None, (field.joined("a").rstrip(" ,"), field.joined("b").rstrip(" ,"))))
    fuller, dates = field.joined("g").strip("() "), field.joined("f").strip("(),. ")
    return name + f" ({fuller})" * bool(fuller) + f", {dates}" * bool(dates)


def _agent(field: Tagged) -> Field:
    codes: dict[str, str] = load_table("unimarc", "mappings")["roles"]
    roles = [codes.get(code, "contributor" if code.isdigit() else code) for code in field.values("4")]
    parts = [Field("affiliation", text) for text in field.values("p")]
    parts += [Field("orcid", text.removeprefix("ORCID")) for text in field.values("o") if "ISNI" not in text]
    uri = next((text for text in field.values("3") if text.startswith("http")), "")
    kind = "body" if field.tag[1] == "1" else "person"
    # French catalogues put advisors and juries in 701, the field for further authors.
    tag = (
        "702"
        if field.tag == "701" and any(map(str.isdigit, field.values("4"))) and "author" not in roles
        else field.tag
    )
    return Field(
        "unimarc." + tag, _name(field), role="|".join(filter(None, roles)), uri=uri, parts=tuple(parts), kind=kind
    )


def _titles(field: Tagged) -> Iterator[Field]:
    """The title proper, then each parallel title, with the subtitles and parts that follow each."""
    titles: list[str] = []
    for code, value in field.subfields:
        text = value.strip().strip("=:/;").strip()
        if code == "d" or (code == "a" and not titles):
            titles.append(text)
        elif code in "aehi" and titles:
            titles[-1] += {"a": " ; ", "e": ": "}.get(code, ". ") + text
    languages = ["", *field.values("z")] if field.tag == "200" else field.values("z")
    for number, title in enumerate(titles):
        yield Field("unimarc." + field.tag, without_full_stop(title), "".join(languages[number : number + 1]))


def _linked(field: Tagged) -> Field:
    """Another work. Its title and author are in subfields of their own, or in whole fields embedded after $1."""
    title, author, embedded = field.joined("t"), field.joined("a" if field.values("t") else "f"), ""
    for code, value in field.subfields if not title else ():
        if code == "1":
            embedded = value[:3]
        elif code == "a" and embedded in ("200", "500", ""):
            title = title or value.strip()
        elif code in "ab" and embedded[:2] in ("70", "71"):
            author = ", ".join(filter(None, (author, value.strip(" ,"))))
    isbn = field.joined("y")
    return Field("unimarc." + field.tag, " / ".join(filter(None, (title, author))), uri=isbn and "isbn:" + isbn)


def _is_source(note: Tagged) -> bool:
    """Whether a thesis note names the thesis that a book was made from."""
    return bool(_REWORKED.match(note.joined("z") or note.joined("a")))


def _read(field: Tagged) -> Iterator[Field]:
    tag, name = field.tag, "unimarc." + field.tag
    if tag == "100":
        year = field.joined("a")[9:13]
        yield Field(name + ".date", year if year.isdigit() else "")
    elif tag == "105":
        yield Field(name + ".form", "thesis" if {"m", "v"} & set("".join(v for _, v in field.subfields)[4:8]) else "")
    elif tag < "010":
        yield Field(name, field.subfields[0][1] if field.subfields else "")
    elif tag in ("200", "510", "512", "517", "518", "532", "540", "541"):
        yield from _titles(field)
        if tag == "200":
            yield from (Field(f"{name}${code}", text) for code in "bh" for text in field.values(code))
            yield Field(name + "$f", " ; ".join(field.values("fg")))
    elif tag == "500":
        yield Field(name, ". ".join(map(without_full_stop, field.values("ahi"))))
    elif tag[0] == "4":
        yield _linked(field)
    elif tag[:2] in ("70", "71", "72"):
        yield _agent(field)
    elif "600" <= tag <= "607":
        head = _name(field) if tag < "604" else field.joined("at")
        steps = [without_full_stop(step) for step in (head, *field.values("jxyz")) if step]
        yield Field(name, "--".join(steps), scheme=field.joined("2"))
        yield from (
            Field("unimarc.6XX$y", without_full_stop(text)) for text in field.values("ay" if tag == "607" else "y")
        )
    elif tag == "856":
        details = (Field("format", field.joined("q")), *(Field("legend", text) for text in field.values("z2")))
        related = field.indicators[1] in "12" or is_supplement(field.values("z2"))  # a thumbnail, front matter
        yield from (
            Field("unimarc.488", url) if related else Field(name, url, parts=details) for url in field.values("u")
        )
    elif tag == "330":
        yield Field(name, field.joined("a"), field.joined("z"))
    elif tag == "328" and _is_source(field):
        yield Field("unimarc.300$a", " : ".join(field.values(_LETTERS)))
    elif tag == "371" and field.indicators[0] == "1":  # about use and reproduction, not access
        yield Field("dc.rights", field.joined("a"))
    elif tag == "327":
        yield Field(name, " -- ".join(field.values("a")))
    elif tag not in ("102", "801", "830") and not "105" < tag < "200":
        for code, value in field.subfields:
            if code in _LETTERS and not (tag == "328" and code == "z"):
                text = value if tag[0] == "3" else without_full_stop(value.strip())
                scheme = field.joined("2") if tag == "686" else ""
                yield Field(f"{name}${code}", text.strip("[]") if tag in ("210", "214") else text, scheme=scheme)


def record_fields(leader: str, tagged: list[Tagged]) -> list[Field]:
    fields = [field for each in tagged for field in _read(each)]
    fields += passed_over(tagged, fields, "unimarc", _UNUSED)
    if any(each.tag == "328" and not _is_source(each) for each in tagged):
        return [*fields, Field("unimarc.leader.type", "thesis")]
    return [*fields, Field("unimarc.leader.type", _TYPES.get(leader[6:8], ""))]
