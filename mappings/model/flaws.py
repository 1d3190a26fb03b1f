"""What in a record most likely needs a person to mend it."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Literal

from mappings.model.edits import PERSON_ROLES, values
from mappings.model.record import Record, Value
from ontology.codes import THESIS_TYPES, WordList

#: A word in which letters were lost: a question mark before a letter, or the character that stands for a bad byte.
GARBLED = re.compile(r"[\w?\ufffd]*(?:\ufffd|(?<=[^\W\d_])\?+(?=[a-zß-ÿ])|(?<![^\s(])\?(?=[a-z]{3}))[\w?\ufffd]*")
_FIRST_THESES = 1500
_CUT_SHORT = re.compile(r"[^\W\d_]\?")  # in a name, where it cannot end a question
_ADDRESS = re.compile(r"\S*[/=]\S*")
_ROLES = WordList("words", "roles", "mappings")


class Flaw(Value, frozen=True, array_like=True):
    kind: Literal["garbled", "placeholder", "year", "no-title"]
    field: str
    value: str


def is_garbled(text: str) -> bool:
    return ("?" in text or "\ufffd" in text) and bool(GARBLED.search(_ADDRESS.sub("", text)))


def flaws(record: Record) -> Iterator[Flaw]:
    if record.year and not _FIRST_THESES * (record.type in THESIS_TYPES) <= record.year <= date.today().year + 1:
        yield Flaw("year", "year", str(record.year))
    if not record.titles:
        yield Flaw("no-title", "title", "")
    roles = {credit.role for credit in record.credits}
    for field in ("title", "abstract", "subject", "department", *(role for role in PERSON_ROLES if role in roles)):
        for value in values(record, field):
            if is_garbled(value) or (field in PERSON_ROLES and _CUT_SHORT.search(value)):
                yield Flaw("garbled", field, value)
            elif field in PERSON_ROLES and "," not in value and _is_role(value):
                yield Flaw("placeholder", field, value)


def _is_role(name: str) -> bool:
    return bool(_ROLES.exact(name)) or (len(name.split()) == 1 and bool(_ROLES.find(name)))
