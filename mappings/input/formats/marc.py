"""A MARC 21 record as fields named `marc.TAG` without ISBD punctuation."""

import re
from collections.abc import Iterator

from mappings.input.formats import marc_theses, marc_works
from mappings.input.formats.marc_tagged import Tagged, passed_over
from mappings.model.cleaning import without_full_stop
from mappings.model.fields import Field
from mappings.model.supplements import is_supplement
from ontology.codes import parse_access

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_THESAURI = {"0": "LCSH", "1": "LCSH", "2": "MeSH"}
_FORMS = {"a": "microfilm", "b": "microfiche", "o": "online", "q": "electronic", "s": "electronic"}
_TYPES = {"c": "notated music", "e": "map", "g": "video", "i": "sound", "j": "sound", "k": "still image"}
#: Discontinued codes for languages, some of which ISO 639-3 has since given to others.
_OLD_LANGUAGES = {
    **{"cam": "khm", "esp": "epo", "eth": "gez", "far": "fao", "fri": "fry", "gae": "gla", "gag": "glg", "gal": "orm"},
    **{"gua": "grn", "int": "ina", "iri": "gle", "kus": "kos", "lan": "oci", "lap": "smi", "max": "glv", "mla": "mlg"},
    **{"mol": "rum", "sao": "smo", "scc": "srp", "scr": "hrv", "sho": "sna", "snh": "sin", "sso": "sot", "swz": "ssw"},
    **{"tag": "tgl", "taj": "tgk", "tar": "tat", "tru": "chk", "tsw": "tsn"},
}
_PAGES = re.compile(r"(?i)(?:first )?(?:[0-9]+ pages|(?:pages|pp?\.) ?[0-9]+ ?-)")
#: Coded data, the numbered subfields that control a field, and notes for the staff.
_UNUSED = r"marc\.(?:008|041\$a|...\$[0-9]|852\$x|856\$[txy]|790\$a|5[24]0\$c|(?:100|7..|245|246)\$i|(?:130|240)\$[fl])"


def record_fields(leader: str, tagged: list[Tagged]) -> list[Field]:
    tagged = marc_theses.as_usual(tagged)
    fields = [field for each in tagged if not marc_works.replaces(each) for field in _read(each)]
    fields += marc_works.fields(tagged)
    fields += passed_over(tagged, fields, "marc", _UNUSED)
    if any(each.tag == "533" for each in tagged):
        # The record describes a printed original; 533 and 856 give its reproductions.
        fields = [field for field in fields if field.name not in ("marc.245$h", "marc.008.form")]
        fields.insert(0, Field("marc.008.form", "print"))
    if any(each.tag == "502" for each in tagged):  # a scan of 2010 is still a thesis of 1975
        fields += [Field("marc.008.thesis", field.value) for field in fields if field.name == "marc.008.original"]
    if len(leader) == 24 and not any(each.tag == "502" for each in tagged):
        kind = (
            "article" if leader[6:8] in ("aa", "ab") else "book" if leader[6:8] == "am" else _TYPES.get(leader[6], "")
        )
        fields.append(Field("marc.leader.type", kind))
    return fields


def _read(field: Tagged) -> Iterator[Field]:
    tag, name = field.tag, "marc." + field.tag
    if tag == "880" and field.joined("6").startswith("245"):
        yield Field("marc.880.245", _title(field), field.joined("9"))
    elif tag == "008":
        data = field.subfields[0][1]
        if len(data) == 40:  # a reflowed 008 has lost its positions
            yield Field("marc.008.date", data[7:11] if data[7:11].isdigit() else "")
            if data[6] == "r" and data[11:15].isdigit():
                yield Field("marc.008.original", data[11:15])
            yield Field("marc.008.form", _FORMS.get(data[23], ""))
            yield Field("marc.008.language", _OLD_LANGUAGES.get(data[35:38]) or data[35:38].strip("| "))
    elif tag < "010":
        yield Field(name, field.subfields[0][1] if field.subfields else "")
    elif tag in ("245", "246", "242"):
        yield Field(name, _title(field), field.joined("y"))
        yield from (Field(f"{name}${code}", without_full_stop(field.joined(code))) for code in "ch" if tag == "245")
    elif tag == "880" and field.joined("6")[:3] in ("100", "700"):
        yield _agent(field._replace(tag=field.joined("6")[:3]))
    elif tag == "790" and field.joined("a").isdigit():
        return  # ProQuest's code for the school
    elif tag == "701":  # CERN's and INSPIRE's field for advisors, which may name several
        others = [subfield for subfield in field.subfields if subfield[0] != "a"]
        for advisor in field.values("a"):
            yield _agent(field._replace(subfields=[("a", advisor), *others]))
    elif tag == "506":
        yield from _access(field)
    elif tag in ("541", "542", "561", "583") and field.indicators[0] == "0":  # marked as private
        yield Field(name, field.joined(_LETTERS), passed_over="unused")
    elif tag == "542" and parse_access(field.joined("l")):
        yield Field("marc.506", field.joined("l"))
    elif tag == "650" and field.joined("2").lower() in ("spdx", "opendefinition.org"):  # InvenioRDM's licence
        yield Field(name, field.joined("a"), passed_over="unused")
    elif tag == "260" and (ends := [value for value in field.values("c") if "embargoEnd/" in value]):
        yield from (Field("marc.506$g", end) for end in ends)
        yield from _read(field._replace(subfields=[pair for pair in field.subfields if pair[1].strip() not in ends]))
    elif tag == "980" and field.joined("a").startswith(("user-", "info:eu-repo/semantics/other")):  # a community
        yield Field(name, field.joined("a"), passed_over="unused")
    elif tag == "980" and field.joined("a") == "publication" and field.joined("b") in ("dissertation", "thesis"):
        yield Field("marc.980$a", "thesis")
    elif tag == "520" and re.fullmatch(r"[0-9]+ pages", field.joined("a")):
        yield Field("marc.300", parts=(Field("a", field.joined("a")),))
    elif tag == "520":
        yield Field(name, field.joined("ab"), field.joined("9"))
    elif tag in ("100", "110", "111", "700", "710", "711", "720", "790", "791", "796", "797"):
        yield _agent(field)
    elif tag[0] == "6" and tag not in ("655", "653", "656"):
        yield from _heading(field)
    elif tag == "856":
        yield from _links(field)
    elif tag == "024":
        yield Field(name, {"doi": "doi:", "hdl": "hdl:"}.get(field.joined("2").lower(), "") + field.joined("a"))
    elif tag != "264" or field.indicators[1] in " 01":
        parts = tuple(
            Field(code, _subfield(field, code, value), scheme=field.joined("2") * (tag == "084"))
            for code, value in field.subfields
            if code in _LETTERS and (tag, code) != ("852", "x")
        )
        is_note = tag[0] == "5" and tag not in ("502", "536")
        yield Field(name, field.joined(_LETTERS)) if is_note else Field(name, parts=parts)


def _access(field: Tagged) -> Iterator[Field]:
    """The standard term of $f outranks the wording of $a, and both outrank the indicator."""
    embargo = field.values("g")
    # With a date, a closed thesis is closed only until then.
    yield from (Field("marc.506", text) for text in ["embargoed"] * bool(embargo) + field.values("f"))
    yield Field("marc.506", field.joined("abcde"), uri=next(iter(field.values("u")), ""))
    yield Field("marc.506", {"0": "open", "1": "restricted"}.get(field.indicators[0], ""))
    yield from (Field("marc.506$g", day) for day in embargo)


def _subfield(field: Tagged, code: str, value: str) -> str:
    tag, is_marc = field.tag, field.indicators[1] != "7"
    if tag == "502" and code in "ab":
        return value
    value = without_full_stop(value.strip())
    if tag == "041" and re.fullmatch("(?:[a-z]{3})+", value):  # several in a row is an old way
        return ";".join(_OLD_LANGUAGES.get(code, code) if is_marc else code for code in re.findall("...", value))
    return value.strip("[]") if tag in ("260", "264") else value


def _title(field: Tagged) -> str:
    title = ""
    for code, value in field.subfields:
        if code in ("ab" if marc_works.lists_contents(field) else "abnp"):
            mark = (
                "" if not title else " " if title.endswith(("=", ".", ",", ";", "?")) else ": " if code == "b" else ". "
            )
            title = (title.rstrip(" :") + mark + value.strip()).rstrip(" /")
    return without_full_stop(title)


def _authority(field: Tagged) -> str:
    return next((value for value in field.values("01") if value.startswith(("http", "(DE-588)", "(orcid)"))), "")


def _agent(field: Tagged) -> Field:
    is_person = field.tag[1:] in ("00", "01", "20", "90", "96")
    if field.values("t"):  # a work, and no part in this one
        return Field(f"marc.{field.tag}$t", without_full_stop(field.joined("at")))
    if is_person:
        name = field.joined("abcq").rstrip(",")
        name = without_full_stop(", ".join([name, *field.values("d")]))
    else:
        name = "::".join(map(without_full_stop, field.values("ab")))
    role = "|".join(map(without_full_stop, field.values("e") + field.values("4")))
    parts = tuple(Field("affiliation", without_full_stop(value)) for value in field.values("u"))
    parts += tuple(Field("nameIdentifier", value) for value in field.values("01")[1:] if "orcid" in value)
    kind = "" if field.tag == "720" else "person" if is_person else "body"
    return Field("marc." + field.tag, name, role=role, uri=_authority(field), parts=parts, kind=kind)


def _heading(field: Tagged) -> Iterator[Field]:
    steps = [without_full_stop(step) for step in (field.joined("abcdqt"), *field.values("vxyz")) if step]
    scheme = (field.tag < "660" and _THESAURI.get(field.indicators[1])) or field.joined("2")
    yield Field("marc." + field.tag, "--".join(steps), scheme=scheme, uri=_authority(field))
    for place in field.values("az" if field.tag == "651" else "z"):
        yield Field("marc.6XX$z", without_full_stop(place))


def _links(field: Tagged) -> Iterator[Field]:
    if field.joined("t") == "1":  # FOLIO's mark on a link that is suppressed
        yield from (Field("marc.856", value, passed_over="unused") for _, value in field.subfields)
        return
    # The second indicator may say that it is a related resource, or only a part.
    related = field.indicators[1] in "234" or is_supplement(field.values("3yz")) or _PAGES.match(field.joined("3"))
    legends = (text for text in field.values("3z") if not text.startswith("md5:"))
    parts = (Field("format", field.joined("q")), *(Field("legend", text) for text in legends))
    levels = [{"0": "open", "1": "restricted"}.get(field.joined("7"), ""), *field.values("l")]
    parts += tuple(Field("access", level) for level in levels)
    for url in field.values("u"):
        yield Field("marc.856.related", url) if related else Field("marc.856", url, parts=parts)
