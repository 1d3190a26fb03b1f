"""Nodes as Turtle. All text from a record passes through here, and stays text.

The change feed's checksums, which ledgers keep, are hashes of this text. Laying it out otherwise would announce every
entity as updated.
"""

from collections.abc import Iterable
from json.encoder import encode_basestring  # JSON's escapes are Turtle's

from mappings.model.nodes import Literal, Node, Term
from ontology.terms import PREFIXES

PREFIX_LINES = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in PREFIXES.items())
_BETWEEN = ",\n"


def prologue(base: str) -> str:
    return f"@base <{base}> .\n{PREFIX_LINES}"


def write_term(term: Term) -> str:
    if isinstance(term, str):
        return f"<{term}>"
    if not isinstance(term, Literal):
        return str(term) if isinstance(term, int) else term.value
    quoted = encode_basestring(term.value)
    return f"{quoted}@{term.lang}" if term.lang else f"{quoted}^^{term.datatype}" if term.datatype else quoted


def write_node(node: Node) -> str:
    """Without the full stop."""
    statements = [
        f"{property} {write_term(terms[0]) if len(terms) == 1 else _BETWEEN.join(map(write_term, terms))}"
        for property, terms in node.statements
    ]
    return f"<{node.path}> " + ";\n".join(statements)


def write_nodes(nodes: Iterable[Node]) -> str:
    return "".join([f"{write_node(node)} .\n" for node in nodes])
