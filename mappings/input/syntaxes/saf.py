"""DSpace's Simple Archive Format: a folder per item."""

import io
import re

import msgspec

from mappings.input.containers import Member
from mappings.input.elements import parse_element
from mappings.input.encoding import chunks, detect
from mappings.input.formats.dspace_columns import profile_of_xml
from mappings.input.syntaxes.repair import Repair
from mappings.input.syntaxes.xmlrecords import payload_of
from mappings.model.limits import MB, Limits
from mappings.model.received import Received, Rejection
from mappings.profiles.profile import Profile
from ontology.errors import InputError

MAIN_FILE = "dublin_core.xml"
_DESCRIBING = re.compile(r"dublin_core\.xml|metadata_[\w-]+\.xml|contents|handle|collections")


def read_item(
    members: list[Member], folder: str, name: str, profile: Profile | None, limits: Limits
) -> Received | Rejection:
    """`members` are the files in and beneath `folder`. Those that are the item's content are not opened."""
    texts: dict[str, str] = {}
    for member in members:
        filename = member.path.removeprefix(folder)
        if not _DESCRIBING.fullmatch(filename):
            continue
        with member.open() as file:
            data = io.BytesIO(file.read(limits.max_record_mb * MB + 1))
        limits.check_record(len(data.getvalue()), name)
        pieces = chunks(data, detect(data, f"{name}/{filename}"))
        if not filename.endswith(".xml"):
            texts[filename] = "".join(pieces).replace("\r\n", "\n")
            continue
        try:
            root = parse_element("".join(Repair().stream(pieces)).encode("utf-8", "replace"))
        except InputError as error:
            return Rejection(name, filename, str(error))
        texts[filename] = payload_of(root).decode()
    detected = profile_of_xml("".join(texts.values()))
    return Received(
        "saf", msgspec.json.encode(texts), profile.name if profile else detected, file=name, position="item"
    )
