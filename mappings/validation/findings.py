"""What validation reports."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from ontology.reasons import Reason

Severity = Literal["error", "warning"]


class Finding(Struct, frozen=True):
    severity: Severity
    #: Each is a reason where the desk's form shows it in the reader's language, and else English.
    message: Reason | str
    remedy: Reason | str
    field: str = ""
    value: str = ""  # never anything private
    file: str = ""
    position: str = ""
    record: str = ""

    def at(self, file: str, position: str, record: str = "") -> "Finding":
        return replace(self, file=file, position=position, record=record)

    def in_english(self) -> "Finding":
        return replace(self, message=str(self.message), remedy=str(self.remedy))

    def line(self) -> str:
        record = f"{self.position} ({self.record})" if self.record else self.position
        place = ", ".join(filter(None, (self.file, record, self.field)))
        value = f'"{self.value}" ' if self.value else ""
        return f"{self.severity}: {place}: {value}{self.message}; {self.remedy}"


class Completeness(Struct, frozen=True):
    profile: str
    field: str
    obligation: str
    present: int  # records that have a value
    records: int
    percent: float
