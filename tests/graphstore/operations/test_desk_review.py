"""Decisions that are stored at once and published later."""

import shutil

import pytest

from graphstore import Catalog, StorageError
from graphstore.storage import folders
from tests.support import triples


def test_a_decision_is_stored_during_another_write_and_published_by_the_next(demo_copy):
    review, pair = demo_copy.desk.review, demo_copy.review()[0]
    with demo_copy.writing():
        review.undo(review.decide("different", pair.a, pair.b))
        ticket = review.decide("same", pair.a, pair.b)
        assert review.decide("same", pair.a, pair.b) == ticket
        assert (review.unpublished(), review.queue().first == pair, demo_copy.decisions()) == (1, False, [])
    inbox, kept = demo_copy.directory / "inbox", demo_copy.directory.parent / "kept"
    shutil.copytree(inbox, kept)
    Catalog(demo_copy.directory).init(name="Any other write")
    assert demo_copy.snapshot().locate(pair.a).path == demo_copy.snapshot().locate(pair.b).path
    assert [(one.ticket, one.published) for one in review.decisions()] == [(ticket, True)]
    assert (review.unpublished(), list(inbox.iterdir())) == (0, [])

    # As after a crash between the ledger's commit and the files' removal.
    shutil.copytree(kept, inbox, dirs_exist_ok=True)
    review.publish()
    assert [ruling.verdict for ruling in demo_copy.decisions()] == ["same"]

    review.undo(ticket)
    review.refresh()
    assert (review.unpublished(), review.queue().first) == (1, pair)
    assert [side.path for side in review.sides(pair)] == [pair.a, pair.b]
    # The two are still one entity in the snapshot, and a new answer must be about them as they were.
    again = review.decide("different", pair.a, pair.b)
    (old, new) = demo_copy.decisions()[0], review.decisions()[0].decision
    assert (new.one.keys, new.other.keys) == (old.one.keys, old.other.keys)
    review.undo(again)
    review.publish()
    assert demo_copy.review()[0] == pair
    patched = triples(demo_copy, timestamps=False)
    demo_copy.rebuild()
    assert triples(demo_copy, timestamps=False) == patched


def test_a_damaged_decision_is_named_and_stops_the_write(demo_copy):
    pair = demo_copy.review()[0]
    demo_copy.desk.review.decide("same", pair.a, pair.b)
    (file,) = (demo_copy.directory / "inbox").iterdir()
    file.write_bytes(b"{")
    before = folders.current(demo_copy.directory)
    with pytest.raises(StorageError, match=f"{file.name} is damaged"):
        demo_copy.desk.review.publish()
    assert folders.current(demo_copy.directory) == before
