"""What the curator's desk asks of a catalogue, beyond the public API. It is reached as `Catalog.desk`."""

from functools import partial

from graphstore.operations import correcting, returning
from graphstore.operations.desk.collecting import Collecting
from graphstore.operations.desk.deposit import Deposit
from graphstore.operations.desk.finding import Finder
from graphstore.operations.desk.intake import Intake
from graphstore.operations.desk.review import Review
from graphstore.operations.desk.worklists import Worklists
from graphstore.operations.harvest import harvest
from graphstore.operations.workspace import Workspace


class Tasks:
    def __init__(self, workspace: Workspace) -> None:
        self.intake, self.review, self.finder = Intake(workspace), Review(workspace), Finder(workspace)
        self.collecting, self.deposit = Collecting(workspace), Deposit(workspace)
        self.worklists = Worklists(workspace, self.review)
        self.preview, self.harvest = partial(correcting.preview, workspace), partial(harvest, workspace)
        self.for_dspace, self.changes = partial(returning.for_dspace, workspace), partial(returning.export, workspace)
        self._workspace = workspace

    @property
    def has_catalogue(self) -> bool:
        return self._workspace.has_ledger
