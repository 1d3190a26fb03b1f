"""The ways in which a MARC record is written: ISO 2709, MARCXML, MarcEdit's text and JSON."""

import io
import logging
import re
import unicodedata
from collections.abc import Callable, Iterator
from html.entities import html5
from typing import Any

from mappings.input import iso2709
from mappings.input.elements import Element, text_of
from mappings.input.format import FileFormat, Format, JsonFormat, XmlFormat, XmlRecord
from mappings.input.formats import marc, unimarc
from mappings.input.formats.marc_tagged import Tagged, without_sorting_marks
from mappings.input.lines import blocks
from mappings.input.nodes import Node
from mappings.input.source import Source
from mappings.model.fields import Field, Parsed
from mappings.model.received import Reading, Received
from mappings.profiles.profile import Profile
from ontology.codes import load_table
from ontology.errors import InputError

_MARKS = {"acute": "ACUTE ACCENT", "grave": "GRAVE ACCENT", "circ": "CIRCUMFLEX ACCENT", "tilde": "TILDE"}
_MARKS |= {"uml": "DIAERESIS", "cedil": "CEDILLA", "caron": "CARON", "macr": "MACRON", "breve": "BREVE"}
_MARKS |= {"dot": "DOT ABOVE", "ring": "RING ABOVE", "ogon": "OGONEK", "dblac": "DOUBLE ACUTE ACCENT"}


def _fields(leader: str, tagged: list[Tagged]) -> list[Field]:
    if len(leader) == 24 and leader[6] in "uvxyz" and not any(field.tag == "245" for field in tagged):
        raise InputError("this is a MARC authority or holdings record, which describes no work")
    read = unimarc.record_fields if _is_unimarc(tagged) else marc.record_fields
    return [*read(leader, list(map(without_sorting_marks, tagged))), *_marks(leader, tagged)]


def _marks(leader: str, tagged: list[Tagged]) -> Iterator[Field]:
    """What says that the library's own catalogue does not show the record."""
    if len(leader) == 24 and leader[5] == "d":
        yield Field("item.status", "deleted")
    for place, hiding in load_table("access", "mappings")["marc"].items():
        start, _, code = place.partition("$")
        for field in tagged:
            if field.tag == start[:3] and field.indicators.startswith(start[3:]):
                values = [value.lower() for value in field.values(code)]
                yield from (
                    Field("item.status", "deleted" if v == "deleted" else "private") for v in values if v in hiding
                )


def _is_unimarc(tagged: list[Tagged]) -> bool:
    general = next((field.joined("a") for field in tagged if field.tag == "100"), "")
    return unimarc.is_unimarc({field.tag for field in tagged}, general)


def _is_marc(record: XmlRecord) -> bool:
    return (
        record.name == "record"
        and next(record.root.iterchildren("{*}leader", "{*}datafield", "{*}controlfield"), None) is not None
    )


def _xml_tagged(root: Element) -> list[Tagged]:
    tagged = []
    for element in root.iterchildren("{*}datafield", "{*}controlfield"):
        subfields = [(child.get("code") or "?", text_of(child)) for child in element] or [("", element.text or "")]
        indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
        tagged.append(Tagged(element.get("tag") or "", indicators, subfields))
    return tagged


def _from_xml(root: Element) -> list[Field]:
    return _fields(root.findtext("{*}leader") or "", _xml_tagged(root))


def _xml_profile(record: XmlRecord) -> str:
    return "unimarc" if b'tag="245"' not in record.payload and _is_unimarc(_xml_tagged(record.root)) else "marc"


def _with_true_directory(payload: bytes) -> bytes:
    """A file re-encoded as text has wrong lengths and offsets; its terminators still hold."""
    head, *bodies = payload.removesuffix(b"\x1d").removesuffix(b"\x1e").split(b"\x1e")
    entries = [head[at : at + 12] for at in range(24, len(head), 12)]
    if len(entries) != len(bodies):
        raise InputError(f"not a valid MARC record: it lists {len(entries)} fields and holds {len(bodies)}")
    directory, offset = b"", 0
    for entry, body in zip(sorted(entries, key=lambda entry: entry[7:]), bodies, strict=True):
        directory += b"%s%04d%05d" % (entry[:3], len(body) + 1, offset)
        offset += len(body) + 1
    return head[:12] + b"%05d" % (len(head) + 1) + head[17:24] + directory + payload[len(head) :]


def _tagged(record: Any, text: Callable[[Any], str] = str) -> list[Tagged]:
    """The fields of one of pymarc's records."""
    return [
        Tagged(field.tag, "  ", [("", text(field.data or ""))])
        if field.is_control_field()
        else Tagged(field.tag, field.indicator1 + field.indicator2, [(s.code, text(s.value)) for s in field.subfields])
        for field in record.fields
    ]


def _binary_profile(payload: bytes) -> str:
    directory = payload[24 : payload.find(b"\x1e")].decode("latin-1")
    tags = {directory[at : at + 3] for at in range(0, len(directory), 12)}
    return "unimarc" if unimarc.is_unimarc(tags, "") else "marc"


def _from_binary(payload: bytes, _: Profile) -> Parsed:
    import pymarc

    logging.getLogger("pymarc").setLevel(logging.ERROR)  # it would print raw fields, private ones too
    payload = _with_true_directory(payload)
    # Many systems write UTF-8 and leave the leader saying MARC-8.
    is_utf8 = b"\x1b" not in payload and payload.decode("utf-8", "ignore").encode() == payload
    is_raw = not is_utf8 and _binary_profile(payload) == "unimarc"  # which is never in MARC-8
    try:
        record = pymarc.Record(
            payload, to_unicode=not is_raw, force_utf8=is_utf8, hide_utf8_warnings=True, utf8_handling="replace"
        )
    except (pymarc.PymarcException, ValueError, IndexError) as error:
        raise InputError(f"not a valid MARC record: {error}") from None
    tagged = _tagged(record, unimarc.decoder(payload)) if is_raw else _tagged(record)
    return Parsed(_fields(str(record.leader), tagged))


def _read_text(source: Source) -> Iterator[Reading]:
    """MarcEdit's form: a line for each field, and an empty line or a new leader between records."""
    for position, text in blocks(source, lambda line, blank: line.startswith("=LDR") or (blank and line[:4] <= "=001")):
        profile = source.profile_name(
            "unimarc" if unimarc.is_unimarc(set(re.findall("(?m)^=(...)", text)), "") else "marc"
        )
        if re.match("=LDR  .{5}d", text) and (own := re.search("(?m)^=001  (.+)", text)):
            yield Received("mrk", b"", profile, own[1].strip(), deleted=True, file=source.name, position=position)
        else:
            yield Received("mrk", text.encode("utf-8", "replace"), profile, file=source.name, position=position)


def _unescaped(text: str) -> str:
    """MarcEdit writes {dollar} for $, and in MARC-8 {eacute} or {acute}e for é."""

    def character(found: re.Match[str]) -> str:
        if found[1] in _MARKS:
            return found[2] + unicodedata.lookup("COMBINING " + _MARKS[found[1]])
        return html5.get(found[1] + ";", f"{{{found[1]}}}") + found[2]

    return re.sub(r"\{(\w+)\}([^{]?)", character, text) if "{" in text else text


def _from_text(payload: bytes, _: Profile) -> Parsed:
    import pymarc

    first, *rest = re.sub(r"\n(?!=\w{3} )", " ", payload.decode()).split("\n")
    leader = first[6:].replace("\\", " ").ljust(24) if first.startswith("=LDR") else ""
    text: Any = io.StringIO("\n".join(rest if leader else [first, *rest]))  # it would take a str for a file's name
    try:
        record = next(pymarc.MARCMakerReader(text))
    except pymarc.PymarcException:
        raise InputError("not a valid MarcEdit record: each line is =, a tag, two spaces and the field") from None
    tagged = [
        field._replace(
            indicators=field.indicators.replace("\\", " "),
            subfields=[(code, value if code else value.replace("\\", " ")) for code, value in field.subfields],
        )
        for field in _tagged(record, _unescaped)
    ]
    return Parsed(_fields(leader, tagged))


def _json_tagged(item: dict[str, Any]) -> list[Tagged]:
    tagged = []
    for tag, field in (pair for each in Node(item).all("fields") for pair in each.children()):
        subfields = [(code, value.text) for each in field.all("subfields") for code, value in each.children()]
        indicators = (field.get("ind1") or " ")[0] + (field.get("ind2") or " ")[0]
        tagged.append(Tagged(tag, indicators, subfields or [("", field.text.ljust(40 * (tag == "008")))]))
    return tagged


def _deleted_id(record: XmlRecord) -> str | None:
    bib = record.root.getparent()  # Alma's API puts its mark beside the record
    is_suppressed = bib is not None and bib.tag == "bib" and bib.findtext("suppress_from_publishing") == "true"
    if not (is_suppressed or re.search(rb"leader>.{5}d", record.payload)):
        return None
    return (record.root.findtext("{*}controlfield[@tag='001']") or "").strip()


FORMATS: tuple[Format, ...] = (
    FileFormat(
        "marc21", iso2709.begins, lambda source: iso2709.read(source, _binary_profile), _from_binary, binary=True
    ),
    FileFormat("mrk", lambda source: re.match(r"=(?:LDR|0[0-9]{2})  ", source.start), _read_text, _from_text),
    XmlFormat(("record",), _xml_profile, _from_xml, _is_marc, _deleted_id, unused="leader|controlfield|datafield"),
    JsonFormat(
        lambda item: "unimarc" if _is_unimarc(_json_tagged(item)) else "marc",
        lambda item: _fields(str(item["leader"]), _json_tagged(item)),
        lambda item: "leader" in item and isinstance(item.get("fields"), list),
        unused="leader|fields",
        key="leader",
    ),
)
