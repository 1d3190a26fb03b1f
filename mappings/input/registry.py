"""The registry of input formats. Of the formats of one kind, the first that claims a file or record reads it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from mappings.input.format import FileFormat, Format, Headers, JsonFormat, TableFormat, XmlFormat, XmlRecord
from mappings.input.formats import (
    bibtex,
    bulkrax,
    capes,
    csl,
    datacite,
    digital_commons,
    dspace,
    dspace_columns,
    dublin_core,
    endnote,
    eprints,
    invenio,
    islandora,
    jpcoar,
    marc_files,
    mets,
    mods,
    openalex,
    proquest,
    ris,
    theses_fr,
    uketd,
    vireo,
    vufind,
    xmetadiss,
)
from mappings.profiles.profile import GENERAL

FORMATS: tuple[Format, ...] = (
    *mods.FORMATS,
    *mets.FORMATS,
    *marc_files.FORMATS,
    *dspace.FORMATS,
    *eprints.FORMATS,
    *uketd.FORMATS,
    *digital_commons.FORMATS,
    *proquest.FORMATS,
    *vireo.FORMATS,
    *datacite.FORMATS,
    *invenio.FORMATS,
    *openalex.FORMATS,
    *xmetadiss.FORMATS,
    *jpcoar.FORMATS,
    *theses_fr.FORMATS,
    *ris.FORMATS,
    *bibtex.FORMATS,
    *endnote.FORMATS,
    *csl.FORMATS,
    *capes.FORMATS,
    *islandora.FORMATS,
    *bulkrax.FORMATS,
    *vufind.FORMATS,
    *dspace_columns.FORMATS,
    *dublin_core.FORMATS,  # last, for it takes any record that has a Dublin Core element
)

FILE_FORMATS = tuple(each for each in FORMATS if isinstance(each, FileFormat))
XML_FORMATS = tuple(each for each in FORMATS if isinstance(each, XmlFormat))
JSON_FORMATS = tuple(each for each in FORMATS if isinstance(each, JsonFormat))
TABLE_FORMATS = tuple(each for each in FORMATS if isinstance(each, TableFormat))

#: The profile of a record that no format claims.
PLAIN = "spreadsheet"


def xml_format(record: XmlRecord) -> XmlFormat | None:
    return next((f for f in XML_FORMATS if (f.claims(record) if f.claims else record.name in f.roots)), None)


def json_format(item: dict[str, Any]) -> JsonFormat | None:
    return next((each for each in JSON_FORMATS if each.claims(item)), None)


def table_profile(names: Iterable[str], clue: str = "") -> str:
    headers = Headers.of(names, clue)
    return next((each.profile for each in TABLE_FORMATS if each.claims(headers)), PLAIN)


def native_profile(profile: object) -> str:
    """The name of a format's profile, if no other profile looks its fields up there."""
    return profile if isinstance(profile, str) and profile not in GENERAL else ""


@lru_cache(maxsize=1024)
def table_format(names: tuple[str, ...], profile: str) -> TableFormat | None:
    """The system that wrote a row. Empty cells are not stored, so the profile chosen for its table decides first."""
    systems = [each for each in TABLE_FORMATS if native_profile(each.profile)]
    headers = Headers.of(names)
    return next((each for each in systems if each.profile == profile), None) or next(
        (each for each in systems if each.claims(headers)), None
    )
