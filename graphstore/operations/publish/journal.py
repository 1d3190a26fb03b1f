"""What has been sent to one outside graph, in `published/ID/` of the catalogue. It holds no address or password.

state.json     how far publishing has got
VERSION/       the triples last sent, and those being sent: hard links to a snapshot's store, which outlast it
"""

import shutil
from pathlib import Path

import msgspec
from msgspec.structs import replace
from pyoxigraph import Store

from graphstore.operations.publish.target import Fingerprint
from graphstore.storage.folders import sync


class State(msgspec.Struct, frozen=True):
    sent: str = ""  # the version that the outside graph last held whole
    fingerprint: Fingerprint | None = None  # of the outside graph at that time
    shortfall: int = 0  # how many fewer triples it counted than were sent
    refused: frozenset[str] = frozenset()  # a digest of each triple that it would not take
    pending: str = ""  # the version that is on its way
    acknowledged: int = 0  # the changes towards it that the store has taken
    sampled: bool = False  # the store cannot read the whole graph within its limits, so only a sample is checked
    erased: bool = False  # a record was erased, and with it what was sent: the graph is to be cleared and filled again


class Journal:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        try:
            self.state = msgspec.json.decode((folder / "state.json").read_bytes(), type=State)
        except (FileNotFoundError, msgspec.DecodeError):
            self.state = State()

    def store(self, version: str) -> Store:
        try:
            return Store.read_only(str(self._folder / version)) if version else Store()
        except RuntimeError as error:
            raise OSError(str(error)) from None

    def aim_at(self, store: Store, version: str) -> None:
        shutil.rmtree(self._folder / version, ignore_errors=True)
        store.backup(self._folder / version)
        self.save(replace(self.state, pending=version, acknowledged=0))

    def erase(self) -> None:
        """Forget the triples that were sent, though not that the graph is this catalogue's."""
        state = self.state
        if state.sent or state.pending:
            self.save(
                State(fingerprint=None if state.pending else state.fingerprint, sampled=state.sampled, erased=True)
            )
        self._drop_stores()

    def _drop_stores(self) -> None:
        for path in self._folder.iterdir():
            if path.is_dir() and path.name not in (self.state.sent, self.state.pending):
                shutil.rmtree(path)

    def save(self, state: State) -> None:
        """A count of changes that is lost only makes them go again, so only a change of version waits for the disk."""
        turning = (state.sent, state.pending) != (self.state.sent, self.state.pending)
        draft = self._folder / "state.new"
        draft.write_bytes(msgspec.json.encode(state))
        if turning:
            sync(draft)
        draft.replace(self._folder / "state.json")
        self.state = state
        if turning:
            sync(self._folder)
            self._drop_stores()
