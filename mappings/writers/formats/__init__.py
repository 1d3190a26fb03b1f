"""The metadata formats that /oai offers, one module to a schema."""

from mappings.writers.formats import dc, etdms, heal, mtdbr
from mappings.writers.formats.model import Described, MetadataFormat

FORMATS = {one.prefix: one for one in (dc.SIMPLE, dc.QUALIFIED, etdms.FORMAT, heal.FORMAT, mtdbr.FORMAT)}

__all__ = ["FORMATS", "Described", "MetadataFormat"]
