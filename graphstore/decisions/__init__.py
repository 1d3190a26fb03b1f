"""Curators' decisions. A kind is a subclass of Decision that has a verdict."""

import json
from collections.abc import Iterator
from functools import reduce
from operator import or_

import msgspec

from graphstore.decisions import concepts, corrections, kinds
from graphstore.decisions.model import Decision, Referent
from mappings.model.record import Text


def _kinds(base: type[Decision]) -> Iterator[type[Decision]]:
    for kind in base.__subclasses__():
        yield from [kind] * ("verdict" in vars(kind))
        yield from _kinds(kind)


__all__ = ["KINDS", "VERDICTS", "concepts", "corrections", "decode", "from_format_2"]

KINDS = tuple(_kinds(Decision))
#: The kind that makes the decisions of each verdict.
VERDICTS = {kind.verdict: kind for kind in KINDS if kind is not kinds.MergeThemes}
_decoder = msgspec.json.Decoder(reduce(or_, KINDS))


def decode(data: bytes | str) -> Decision:
    decision: Decision = _decoder.decode(data)
    return decision


def from_format_2(kind: str, verdict: str, a: str, b: str, *columns: str) -> Decision:
    """A row of `decisions` in ledger formats 1 and 2, from its kind to its time."""
    a_name, b_name, a_label, b_label, note, time = columns
    if kind == "collections":
        work, collection = Referent("works", a_name, a_label), Referent(kind, b_name, b_label)
        return (kinds.Pin if verdict == "pin" else kinds.Exclude)(work, collection, note=note, time=time)
    one = Referent(kind, a_name, a_label, tuple(json.loads(a)))
    if verdict == "hide":
        return kinds.HideTheme(one, note=note, time=time)
    if verdict == "rename":
        return kinds.RenameTheme(one, Text(*json.loads(b)), b_name, note=note, time=time)
    pair = kinds.MergeThemes if kind == "themes" else kinds.Same if verdict == "same" else kinds.Different
    return pair(one, Referent(kind, b_name, b_label, tuple(json.loads(b))), note=note, time=time)
