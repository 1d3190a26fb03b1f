"""The rules for works and persons on public records and answer keys."""

import csv
from collections import Counter, defaultdict

import pytest

from graphstore.identity.persons import PersonMatcher
from graphstore.identity.works import WorkMatcher
from mappings.input.files import read_path
from mappings.model.limits import Limits
from mappings.model.received import Received
from mappings.normalise.mapping import map_received
from mappings.profiles.profile import builtin
from ontology.text import key
from tests.graphstore.identity.resolving import resolve

pytestmark = pytest.mark.slow


def read(*paths):
    """Records by (source, id), with each path as a source."""
    records = {}
    for path in paths:
        for received in read_path(path, None, Limits()):
            if isinstance(received, Received):
                record = map_received(received, builtin(received.profile)).record
                records[path.name, record.id] = record
    return records


def works(records):
    matcher, listed = WorkMatcher(), list(records.items())
    mentions = [matcher.mention(str(at), source, record) for at, ((source, _), record) in enumerate(listed)]
    return [[listed[int(at)][1] for at in group] for group in resolve(matcher, mentions).groups]


def first_authors(records):
    matcher, mentions, authored = PersonMatcher(), [], {}
    for record in records.values():
        made = matcher.mentions(record.id, record)
        mentions += made.values()
        if author := next((made.get(credit.agent) for credit in record.credits if credit.role == "author"), None):
            authored[author.key] = record
    return [[authored[k] for k in group if k in authored] for group in resolve(matcher, mentions).groups]


def pairs(values):
    return sum(n * (n - 1) // 2 for n in Counter(values).values())


@pytest.mark.parametrize(
    ("case", "precision", "recall"),
    [
        ("works-dblp-acm", 0.98, 0.96),
        ("works-respiratory", 0.98, 0.92),
        ("works-editions", 0.89, 0.96),  # the key lists five works twice, and translations as works of their own
        ("persons-fsu", 0.995, 0.98),
        ("persons-acl", 0.95, 0.80),
        ("persons-bdbcomp", 0.70, 0.90),  # the key splits its most prolific author, whose name is rare, into four
    ],
)
def test_an_answer_key_is_met(shared, case, precision, recall):
    folder = shared / "truth" / case
    with (folder / "key.csv").open(encoding="utf-8", newline="") as file:
        truth = {row["item"]: row["answer"] for row in csv.DictReader(file)}
    records = read(*sorted(folder.glob("records*")))
    groups = works(records) if case.startswith("works") else first_authors(records)
    found = [(at, truth[record.id]) for at, group in enumerate(groups) for record in group]
    assert pairs(found) >= precision * pairs(at for at, _ in found)
    assert pairs(found) >= recall * pairs(truth.values())


def test_the_mods_and_marc_records_of_a_thesis_are_one_work(shared):
    folder = shared / "corpora" / "fsu-etd"
    assert 2215 <= len(works(read(folder / "mods", folder / "marcxml"))) <= 2260


@pytest.mark.long
def test_print_and_online_editions_are_one_work(shared):
    editions = defaultdict(list)
    for at, group in enumerate(works(read(shared / "corpora" / "tib-theses.tar.gz"))):
        for record in group:
            authors = frozenset(credit.agent.name for credit in record.credits if credit.role == "author")
            if record.titles and authors:
                editions[key(record.titles[0].value), authors].append((at, record.carrier))
    both = [held for held in editions.values() if {"print", "electronic"} <= {carrier for _, carrier in held}]
    assert len(both) >= 270
    assert [held for held in both if len({at for at, _ in held}) > 1] == []


def test_near_identical_titles_by_different_students_stay_apart(shared):
    records = read(shared / "corpora" / "spreadsheets" / "ucv.csv")
    assert len(works(records)) == len(records) > 900
