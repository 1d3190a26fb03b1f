"""What a reader yields: records as they arrived, and what it has to say about the rest of the file."""

from mappings.model.errors import FileFault
from mappings.model.record import Record, Value


class Received(Value, frozen=True):
    """One source record, complete in itself, so that the ledger can map it again years later."""

    syntax: str  # which parser reads `payload`. Stored in ledgers: a name, once used, is read for ever
    payload: bytes  # the same for the same record in any file and position; empty for a deletion
    profile: str = ""  # a built-in profile's name, or the name of the user's profile that was given
    id: str = ""  # an id from outside the payload, such as the OAI header's
    sets: tuple[str, ...] = ()  # OAI setSpecs
    datestamp: str = ""
    deleted: bool = False
    provider: str = ""  # the host that an OAI-PMH response came from
    file: str = ""
    position: str = ""  # "row 41", "record 7", "line 120"
    # What the records read with it showed. The ledger keeps both, so that a rebuild reads the record in the same way.
    guesses: tuple[tuple[str, str], ...] = ()  # a field that no profile knows, and the target that its values suggest
    placeholders: tuple[str, ...] = ()  # values that are too frequent to be a name or title


class Rejection(Value, frozen=True):
    """A record that could not be read. It counts as read and rejected."""

    file: str
    position: str
    message: str


class Notice(Value, frozen=True):
    """Something about a file as a whole: a repair (a warning), or how its columns were understood (not one)."""

    file: str
    message: str
    warning: bool = True


class Columns(Value, frozen=True):
    """The headers of a table, or the keys of JSON records."""

    file: str
    noun: str  # "columns", "keys" or "sheet 2, columns"
    names: tuple[str, ...]
    profile: str


class Unreadable(Value, frozen=True):
    """A file inside a folder or archive that should hold records and cannot be read. The other files go on."""

    file: str
    message: str  # without the file's name

    @classmethod
    def of(cls, file: str, error: Exception) -> "Unreadable":
        return cls(file, error.within_file if isinstance(error, FileFault) and error.file == file else str(error))


class SetName(Value, frozen=True):
    """The name of an OAI set, from a ListSets response."""

    spec: str
    name: str
    provider: str = ""


class Remark(Value, frozen=True):
    """A warning about one field of a record that went in all the same."""

    field: str
    problem: str  # quotes the value, unless the value is private
    remedy: str = ""

    @property
    def message(self) -> str:
        return f"{self.problem}; {self.remedy}" if self.remedy else self.problem


class Resemblance(Value, frozen=True):
    """A field that looks like something which its record lacks."""

    field: str
    essential: str  # title, author, year, advisor, subjects or link
    target: str  # the one to give it in a profile


class Mapped(Value, frozen=True):
    record: Record
    remarks: tuple[Remark, ...] = ()
    unmapped: tuple[str, ...] = ()  # names of the fields that held a value and that the profile does not know
    resembling: tuple[Resemblance, ...] = ()
    suspects: tuple[str, ...] = ()  # names and titles that would be placeholders if many records had them


Reading = Received | Rejection | Notice | Columns | Unreadable | SetName
