"""What an ingest or a harvest tells its caller."""

from dataclasses import dataclass, field

from mappings.normalise.resemblance import ESSENTIALS

MOST_MESSAGES = 1000


@dataclass
class IngestReport:
    """What an ingest did. `read` is the sum of the next five counts and `withheld`."""

    read: int = 0
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    deleted: int = 0
    rejected: int = 0
    warnings: int = 0
    repeated: int = 0  # of the unchanged: further rows or copies of a record that this ingest had read already
    unreadable: list[str] = field(default_factory=list)  # a message for each file that could not be read
    rejections: list[str] = field(default_factory=list)  # the first 1,000 of each kind of message
    messages: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unmapped: dict[str, int] = field(default_factory=dict)  # fields that the profile does not know, with counts
    sources: list[str] = field(default_factory=list)
    written: bool = False
    withheld: int = 0  # withdrawn or private at the source, or erased here: not published, whether or not they were
    withheld_as: dict[str, int] = field(default_factory=dict)  # the same by reason
    described: int = 0  # the records and rows that were mapped: not deleted, rejected or withheld
    coverage: dict[str, int] = field(default_factory=lambda: dict.fromkeys(ESSENTIALS, 0))  # how many of them have each
    hints: list[str] = field(default_factory=list)  # warnings of a field that could supply what most records lack
    lacking: int = 0  # records of the sources that the files lack, and that stay
    lacking_ids: dict[str, list[str]] = field(default_factory=dict)  # the same by source
    not_removed: list[str] = field(default_factory=list)  # why they stay, though the files were said to be complete

    def warn(self, message: str) -> None:
        self.warnings += 1
        if len(self.messages) < MOST_MESSAGES:
            self.messages.append(message)

    def reject(self, message: str) -> None:
        self.read += 1
        self.rejected += 1
        if len(self.rejections) < MOST_MESSAGES:
            self.rejections.append(message)
