"""Real exports of other systems: every record is read, and has what its source gives."""

from collections import Counter

import pytest

from mappings.model.received import Rejection, Unreadable
from mappings.normalise.resemblance import essentials

#: Records, and how many of them have a title, an author, a year and an advisor.
FOLDERS = {
    "capes": (221, 221, 221, 221, 0),
    "citations": (20, 20, 20, 19, 0),
    "datacite": (42, 42, 42, 42, 0),
    "digital-commons": (35, 35, 35, 35, 35),
    "eprints": (3, 3, 3, 3, 2),
    "greek": (36, 36, 36, 36, 0),
    "inveniordm": (2, 2, 2, 2, 0),
    "marcedit": (2, 2, 0, 1, 0),
    "proquest": (204, 204, 204, 204, 204),
    "uketd": (7, 7, 7, 7, 4),
    "unimarc": (10, 10, 8, 10, 0),
    "xmetadissplus": (136, 109, 93, 134, 18),
}


@pytest.mark.slow
@pytest.mark.parametrize("folder", FOLDERS)
def test_every_record_is_accounted_for(bench, shared, folder):
    path = shared / "exports" / folder
    assert not [reading for reading in bench.read(path) if isinstance(reading, Rejection | Unreadable)]
    records = bench.records(path)
    having = Counter(name for record in records for name in essentials(record))
    assert (len(records), *(having[name] for name in ("title", "author", "year", "advisor"))) == FOLDERS[folder]
    assert [
        secret for secret in ("redacted@", "Sample Road", "555-0100", "between staff") if secret in repr(records)
    ] == []
