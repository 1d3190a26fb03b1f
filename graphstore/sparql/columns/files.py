"""The files of a snapshot's `columns/` folder. A write shares the base with the last snapshot, and copies the delta.

text.npy, offsets.npy   each term as N-Triples, end to end; its place is its id, and 0 stands for no term
hashes.npy              CRC-32 << 32 | id, sorted: the way from a term to its id
pairs.npy               subject << 32 | object, sorted within each property
base.json               a `Base`
added.nt, removed.nt    the delta: triples that the base lacks, and triples that it may have and the graph has not
checksums.json          the CRC-32 of each of these
"""

import zlib
from functools import lru_cache
from pathlib import Path

import msgspec

FOLDER = "columns"
ARRAYS = ("text", "offsets", "hashes", "pairs")
BASE = "base.json"
DELTA = ("added.nt", "removed.nt")
CHECKSUMS = "checksums.json"
_FILES = (*(f"{name}.npy" for name in ARRAYS), BASE, *DELTA)


class Damaged(OSError):
    """A file does not have its checksum."""


class Base(msgspec.Struct):
    properties: dict[str, tuple[int, int]]  # where the pairs of each begin and end
    suffixes: list[str]  # every language tag and datatype, as it follows a literal's closing quote


def exists(folder: Path) -> bool:
    return (folder / BASE).is_file()


def read_base(folder: Path) -> Base:
    return msgspec.json.decode((folder / BASE).read_bytes(), type=Base)


def read_delta(folder: Path) -> tuple[bytes, bytes]:
    added, removed = ((folder / name).read_bytes() for name in DELTA)
    return added, removed


@lru_cache(maxsize=32)
def _checksum(path: Path, *_stamp: int) -> int:
    crc = 0
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            crc = zlib.crc32(chunk, crc)
    return crc


def seal(folder: Path, names: tuple[str, ...] = _FILES) -> None:
    """Note the checksums of the files that have just been written."""
    path = folder / CHECKSUMS
    sums = msgspec.json.decode(path.read_bytes()) if path.exists() else {}
    path.unlink(missing_ok=True)  # it may be a link to the last snapshot's
    path.write_bytes(msgspec.json.encode(sums | {name: _checksum.__wrapped__(folder / name) for name in names}))


def verify(folder: Path) -> tuple[int, ...]:
    """The checksums of a sound copy. A process reads a file again only if it has been written to since."""
    name = CHECKSUMS
    try:
        sums = msgspec.json.decode((folder / name).read_bytes(), type=dict[str, int])
        for name in _FILES:
            facts = (folder / name).stat()
            if _checksum(folder / name, facts.st_ino, facts.st_size, facts.st_mtime_ns) != sums[name]:
                raise ValueError
    except (OSError, ValueError, KeyError, msgspec.DecodeError):
        raise Damaged(f"the columnar copy is corrupt ({name})") from None
    return tuple(sums.values())
