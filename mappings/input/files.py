"""From a path to its records. The syntax is told from the content; a name's suffix only breaks ties."""

import re
import tarfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import IO

from mappings.input import containers
from mappings.input.containers import DAMAGE, Budget, Member
from mappings.input.encoding import chunks, detect
from mappings.input.foreign import refuse_foreign
from mappings.input.payloads import SYNTAXES
from mappings.input.source import Source
from mappings.input.syntaxes import saf, workbook
from mappings.model.errors import ArchiveTooLarge, FileError, NoRecords, NotUnderstood
from mappings.model.limits import Limits
from mappings.model.received import Notice, Reading, Unreadable
from mappings.profiles.profile import Profile
from ontology.errors import InputError, LimitError
from ontology.media import media_label, media_type_of

_DEEPEST_ARCHIVE = 6
#: Files that are more often something else than records: a thesis's extracted text, its data, a program.
_INCIDENTAL = re.compile(r"(?i)\.(?:txt|text|html?|tex|css|js|yml|yaml|ini|cfg|sh|dtd)$|(?:^|/)[^./]*$")
_SUBMISSION = re.compile(r"(.+_)[^_/]+_DATA\.xml")


def read_path(path: Path, profile: Profile | None, limits: Limits) -> Iterator[Reading]:
    """Stream the records of a file, folder or archive. Raises InputError or LimitError if it has none to give."""
    reader, name = _Reader(profile, limits), str(path)
    try:
        if path.is_dir():
            yield from reader.members(containers.folder_members(path), name)
        else:
            # A pipe, such as /dev/stdin, cannot be read twice.
            with path.open("rb") if path.is_file() else containers.unpacked(partial(path.open, "rb")) as file:
                yield from reader.file(file, name)
    except OSError as error:
        raise FileError(name, f"{error.strerror or error}") from None


@dataclass(frozen=True)
class _Reader:
    profile: Profile | None
    limits: Limits
    budget: Budget | None = None  # of the outermost archive that is being read
    depth: int = 0

    def members(self, members: list[Member], name: str) -> Iterator[Reading]:
        items = {
            member.path.removesuffix(saf.MAIN_FILE)
            for member in members
            if PurePosixPath(member.path).name == saf.MAIN_FILE
        }

        def item_of(member: Member) -> str | None:
            above = [member.path[: found.end()] for found in re.finditer("/", member.path)]
            return next((folder for folder in (*reversed(above), "") if folder in items), None)

        # A ProQuest submission keeps the student's own files, which may be spreadsheets, in a folder named like it.
        attached = {found[1] for member in members if (found := _SUBMISSION.fullmatch(member.path))}
        if attached:
            members = [member for member in members if not _is_attachment(member.path, attached)]
        skipped: list[Reading] = []
        any_read = False
        for item, group in groupby(members, item_of if items else lambda _: None):
            if item is not None:
                any_read = True
                yield saf.read_item(list(group), item, f"{name}/{item}".rstrip("/"), self.profile, self.limits)
                continue
            for member in group:
                path = f"{name}/{member.path}"
                try:
                    for reading in self._member(member, path):
                        any_read = True
                        yield reading
                except NoRecords as error:
                    notice = Notice(path, "skipped: " + error.problem, warning=False)
                    if any_read:
                        yield notice
                    else:
                        skipped.append(notice)
        if not any_read:
            raise NoRecords(name, f"none of its {len(members)} files holds records" if members else "it holds no files")
        yield from skipped

    def _member(self, member: Member, name: str) -> Iterator[Reading]:
        """Raises NoRecords for a file that was not meant to hold any."""
        try:
            with member.open() as file:
                yield from self.file(file, name)
        except NoRecords as error:
            # A spreadsheet that cannot be understood was meant to hold records; a page of notes was not.
            if not isinstance(error, NotUnderstood) or (type(error) is NotUnderstood and _INCIDENTAL.search(name)):
                raise
            yield Unreadable.of(name, error)
        except (InputError, LimitError, *DAMAGE) as error:
            if isinstance(error, ArchiveTooLarge) and self.budget:
                raise
            yield Unreadable.of(name, error)

    def file(self, file: IO[bytes], name: str) -> Iterator[Reading]:
        size = file.seek(0, 2)
        file.seek(0)
        head = file.read(8192)
        source = Source(name, file, size, self.profile, self.limits, head=head)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06", *containers.COMPRESSIONS)) or head[257:262] == b"ustar":
            try:
                yield from self._archive(source, head)
            except DAMAGE as error:
                raise FileError(name, f"the archive cannot be unpacked: {error}") from None
        else:
            yield from _records(source)

    def _archive(self, source: Source, head: bytes) -> Iterator[Reading]:
        name, file = source.name, source.file
        if self.depth >= _DEEPEST_ARCHIVE:
            raise FileError(name, f"archives within archives, more than {_DEEPEST_ARCHIVE} deep")
        budget = self.budget or Budget(name, self.limits)
        inner = replace(self, budget=budget, depth=self.depth + 1)
        file.seek(0)
        if head.startswith(b"PK") and head[257:262] != b"ustar":
            with zipfile.ZipFile(file) as archive:
                members = containers.zip_members(archive, budget)
                if containers.is_workbook(archive):
                    yield from workbook.read(source)
                elif containers.is_document(archive):
                    raise _not_records(name)
                else:
                    yield from inner.members(members, name)
        elif opener := next(
            (opener for mark, opener in containers.COMPRESSIONS.items() if head.startswith(mark)), None
        ):
            with containers.unpacked(partial(opener, file), budget) as plain:
                yield from inner.file(plain, name)
        else:
            with tarfile.open(fileobj=file, mode="r:") as tar:
                yield from inner.members(containers.tar_members(tar, budget), name)


def _is_attachment(path: str, submissions: set[str]) -> bool:
    beginnings = (path[: found.start() + 1] for found in re.finditer(r"_[^_/]+/", path))
    return not _SUBMISSION.fullmatch(path) and not submissions.isdisjoint(beginnings)


def _not_records(name: str) -> NoRecords:
    kind = media_label(media_type_of(name))
    return NoRecords(
        name, f"this is {f'a document ({kind})' if kind else 'binary data'}, not a file of metadata records"
    )


def _decoded(source: Source) -> Source:
    """The source with its encoding and first text. Raises NoRecords if it is not text."""
    head = source.head
    if b"%PDF-" in head[:32]:
        raise NoRecords(source.name, "this is a PDF, not a file of metadata records")
    is_wide = head[:2] in (b"\xff\xfe", b"\xfe\xff") or min(head[:2], default=0) <= 3
    if not is_wide and len(head.translate(None, bytes(range(9)))) < 0.99 * len(head) - 2:
        raise _not_records(source.name)
    encoding = detect(source.file, source.name)
    start = next(chunks(source.file, encoding)).lstrip("\ufeff \t\r\n")
    if not start:
        raise NoRecords(source.name, "the file is empty")
    if start[:2048].count("\0") > 20:
        raise _not_records(source.name)
    return replace(source, encoding=encoding, start=start.replace("\r\n", "\n").replace("\r", "\n"))


def _records(source: Source) -> Iterator[Reading]:
    syntax = next((each for each in SYNTAXES if each.binary and each.claims(source)), None)
    if syntax is None:
        refuse_foreign(source)
        source = _decoded(source)
        syntax = next(each for each in SYNTAXES if not each.binary and each.claims(source))
    yield from syntax.read(source)
    if source.encoding.warning:
        yield Notice(source.name, source.encoding.warning)
