"""A step's triples as columns of places among its distinct terms. Only those terms are written and parsed."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count
from operator import attrgetter, itemgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyoxigraph import RdfFormat, parse, serialize

from graphstore.sparql.columns.steps import NODES, Step, decode_nodes
from graphstore.sparql.columns.terms import Ids, Strings, as_numpy, buffers, joined, split, strings
from mappings.model.nodes import TYPE, Node, Term
from mappings.writers.turtle import write_term
from ontology.terms import expand

_TYPE = f"<{expand('rdf:type')}>"
_TERMS_AT_ONCE = 100_000
#: A relative IRI that needs no more than the base before it.
_PATH = r"^<[a-z]+/[0-9a-z/-]*>$"


def _of_nodes(nodes: list[Node]) -> tuple[Strings, Ids]:
    # `map` keeps these loops, which run for every triple, out of the interpreter.
    terms: dict[Term, int] = defaultdict(count().__next__)
    names: dict[str, int] = defaultdict(count().__next__)
    by_node = list(map(attrgetter("statements"), nodes))
    statements = list(chain.from_iterable(by_node))
    by_statement = list(map(itemgetter(1), statements))
    subjects = np.fromiter(map(terms.__getitem__, map(attrgetter("path"), nodes)), np.int32)
    objects = np.fromiter(map(terms.__getitem__, chain.from_iterable(by_statement)), np.int32)
    properties = np.fromiter(map(names.__getitem__, map(itemgetter(0), statements)), np.int32) + len(terms)
    sizes = np.fromiter(map(len, by_statement), np.int64)
    columns = subjects.repeat(list(map(len, by_node))).repeat(sizes), properties.repeat(sizes), objects
    return strings([*map(write_term, terms), *names]), np.column_stack(columns)


def _of_n_triples(lines: bytes) -> tuple[Strings, Ids]:
    found = pc.dictionary_encode(split(lines))
    return found.dictionary, as_numpy(found.indices).reshape(-1, 3)


def encoded(step: Step) -> Iterator[tuple[Strings, Ids]]:
    """Some terms as Turtle, and triples as rows of three places among those."""
    for piece in step.pieces():
        yield _of_nodes(decode_nodes(piece)) if step.path.suffix == NODES else _of_n_triples(piece)


def _parsed(head: bytes, terms: Strings) -> Strings:
    lines = buffers(joined("<x:> <x:> ", pc.if_else(pc.equal(terms, TYPE), _TYPE, terms), " .\n"))[0].tobytes()
    found = split(serialize(parse(head + lines, RdfFormat.TURTLE, lenient=True), format=RdfFormat.N_TRIPLES) or b"")
    return found.take(np.arange(len(terms)) * 3 + 2)


def in_full(head: bytes, terms: Strings) -> Strings:
    """Terms of Turtle as N-Triples. `head` has the base and the prefixes."""
    start = _parsed(head, strings(["<x>"]))[0].as_py().removesuffix("x>")
    is_path = pc.match_substring_regex(terms, _PATH)
    others = terms.filter(pc.invert(is_path))
    parsed = [_parsed(head, others[n : n + _TERMS_AT_ONCE]) for n in range(0, len(others), _TERMS_AT_ONCE)]
    paths = pc.binary_replace_slice(terms.filter(is_path), 0, 1, start)
    order = np.argsort(np.argsort(~as_numpy(is_path), kind="stable"))
    return pa.concat_arrays([paths, *parsed]).take(order)
