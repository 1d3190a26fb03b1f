"""What every kind of decision must do, and those that ledger format 2 stored."""

import json

import msgspec
import pytest

from graphstore import decisions
from graphstore.decisions.kinds import MergeThemes, Same
from graphstore.decisions.model import Referent

ONE, OTHER = Referent("persons", "persons/1", "Reis, Ana", ("a",)), Referent("persons", "persons/2", "Reis, A.", ("b",))


@pytest.mark.parametrize("kind", decisions.KINDS)
def test_each_kind_has_a_verdict_and_a_sentence(kind):
    assert kind.verdict in decisions.VERDICTS and "{a}" in kind.sentence


def test_a_decision_is_stored_under_its_kind():
    for made in (Same(ONE, OTHER, note="Asked her"), MergeThemes(ONE, OTHER)):
        assert decisions.decode(msgspec.json.encode(made)) == made


def test_redacting_takes_the_erased_label_and_the_note():
    left = Same(ONE, OTHER, note="Ana Reis said so").redacted(lambda one: one is ONE)
    assert "Ana" not in repr(left) and left.other == OTHER and left.one.keys == ONE.keys


def test_a_decision_that_waited_in_the_inbox_of_format_2_is_applied(demo_copy):
    work = demo_copy.query("SELECT ?w { ?w a frbr:Work FILTER NOT EXISTS { ?w tsr:distinguished true } }").rows[0]["w"]
    id = work.rpartition("/")[2]
    waiting = {"number": 0, "kind": "collections", "verdict": "pin", "a": [id], "b": ["distinguished/"]}
    waiting |= {"a_name": f"works/{id}", "b_name": "collections/distinguished/", "a_label": "", "b_label": ""}
    waiting |= {"note": "A prize", "time": "2026-01-01T00:00:00Z", "undone": False}
    (demo_copy.directory / "inbox").mkdir(exist_ok=True)
    (demo_copy.directory / f"inbox/{1:020}-0.json").write_text(json.dumps(waiting))
    demo_copy.desk.review.publish()
    assert [reason.words for reason in demo_copy.why(work, "distinguished")] == ["A prize"]
