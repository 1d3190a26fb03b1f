"""The last stage: add what this write did to each entity to the change feed.

An entity's checksum is the sum of the hashes of the nodes that speak of it. So any stage may say something of any
entity, a small write adds and subtracts, and a full build that says the same comes to the same sums.
"""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import cache
from hashlib import blake2b
from itertools import chain

import msgspec
import zstandard
from pyoxigraph import Store

from graphstore.pipeline.plan import Plan
from graphstore.snapshot.feed import Activity, Feed, Page
from graphstore.snapshot.graph import Graph
from graphstore.snapshot.locating import Locator
from graphstore.storage import folders
from graphstore.storage.ledger import Ledger, feed, now
from graphstore.storage.tables import Table, encode, open_draft, open_fixed, pack
from graphstore.workers import batched
from mappings.model.nodes import Unit
from ontology.terms import KINDS

PAGE_SIZE = 500
# These are described with the work or person whose id begins theirs, and change with it.
_DEPENDENT = ("contributions", "details")
_FOLLOWED = KINDS.keys() - {"collections"}
_UNKNOWN = 1  # a checksum that no description has


def shares(unit: Unit, written: list[str]) -> Iterator[tuple[str, int]]:
    """For each node, given with its Turtle, the entity that it speaks of and what it adds to that one's checksum."""
    for node, turtle in zip(unit, written, strict=True):
        kind, _, id = (path := node.path).partition("/")
        if kind in _DEPENDENT:
            owner = id.partition("-")[0]
            path = unit[0].path if unit[0].path.endswith(owner) else f"works/{owner}"
        if kind in _FOLLOWED:
            yield path, int.from_bytes(blake2b(turtle.encode(), digest_size=6).digest())


def extend_feed(plan: Plan, ledger: Ledger) -> None:
    """The draft's store must be closed, and its retired paths copied."""
    if plan.full:
        _take_over(plan, ledger)
    last = _last_page(ledger)
    copied = last.number if last and not plan.full else 0
    # A catalogue that is older than its feed has entities that are not new.
    activities = _activities(plan, ledger, all_known=not last and plan.revision > 1)
    time = max(now(), last.time if last else "")
    for some in batched(activities, PAGE_SIZE):
        last = _add_page(ledger, last, time, some)
    last = last or _add_page(ledger, None, time, [])
    with closing(open_draft(plan.table("feed"))) as db:
        pages = ((str(number), page) for number, page in feed.pages(ledger, copied))
        Feed(db, create=True).pages.write(chain(pages, [("last", pack(last))]))
        db.commit()


def _last_page(ledger: Ledger) -> Page | None:
    page = feed.last_page(ledger)
    return msgspec.msgpack.decode(zstandard.decompress(page), type=Page) if page else None


def _add_page(ledger: Ledger, last: Page | None, time: str, activities: list[Activity]) -> Page:
    number, seal, total = (last.number, last.seal, last.total) if last else (0, "", 0)
    seal = blake2b(encode((seal, time, activities)), digest_size=4).hexdigest()
    page = Page(number + 1, seal, time, total + len(activities), activities)
    feed.add_page(ledger, page.number, pack(page))
    return page


def _amounts(plan: Plan) -> Iterator[list[str]]:
    for path in plan.scratch("").glob("*.tally"):
        with path.open(encoding="utf-8") as file:
            yield from map(str.split, file)


def _activities(plan: Plan, ledger: Ledger, *, all_known: bool) -> Iterator[Activity]:
    # The feed must say what the IRI answers, so it asks as the server will. Most writes retire nothing.
    locator: Callable[[], Locator] = cache(lambda: _locator(plan))
    for path, before, after in feed.add_to_checksums(ledger, _amounts(plan), from_zero=plan.full):
        if after:
            yield "Update" if before else "Add" if all_known or before == 0 else "Create", path, ""
        elif (found := locator().locate(path)).status == "moved":
            yield "Deprecate", path, found.path
        else:
            yield "Delete", path, ""


def _locator(plan: Plan) -> Locator:
    graph = Graph(Store.read_only(str(plan.draft / "store")), plan.base, 1000)
    return Locator(graph, open_fixed(plan.table("history")), Table(open_fixed(plan.table("works")), "contents", str))


def _take_over(plan: Plan, ledger: Ledger) -> None:
    """After an older backup is restored, keep the later pages that the last snapshot served.

    The entities that they name are then announced again as the backup has them, so no follower has to start anew.
    """
    if not (snapshot := folders.current(plan.ledger.parent)):
        return
    last, later = _last_page(ledger), []
    # A snapshot that is damaged, or older than the feed, has nothing to give.
    with (
        suppress(sqlite3.Error, KeyError, msgspec.DecodeError, zstandard.ZstdError),
        closing(open_fixed(snapshot / "tables/feed.sqlite")) as db,
    ):
        served = Feed(db)
        if not last or served.page(last.number) == last:
            later = [served.pages[str(n + 1)] for n in range(last.number if last else 0, served.last.number)]
    for page in later:
        feed.add_page(ledger, page.number, pack(page))
        gone = ("Deprecate", "Delete")
        feed.set_checksums(ledger, ((path, 0 if verb in gone else _UNKNOWN) for verb, path, _ in page.activities))
