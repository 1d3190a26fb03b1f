"""Writing triples as Turtle, N-Triples, compact JSON-LD and RDF/XML, whole or in pieces.

Oxigraph writes the first two. Its JSON-LD is expanded, and its RDF/XML is not well formed for a property whose IRI
ends in no XML name, so those two are written here.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import msgspec
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, Triple, serialize

from mappings.writers.turtle import PREFIX_LINES
from ontology.errors import QueryError
from ontology.terms import PREFIXES, expand, shorten

Statement = Quad | Triple

_TYPE, _STRING, _INTEGER, _BOOLEAN = map(expand, ("rdf:type", "xsd:string", "xsd:integer", "xsd:boolean"))
_BATCH = 1000  # no other thread runs while a batch is read from the store


class Syntax(NamedTuple):
    name: str
    media_type: str
    suffix: str
    body: Callable[[list[Any]], bytes]
    head: bytes = b""
    between: bytes = b""
    tail: bytes = b""


def serialise(triples: Iterable[Statement], format: str) -> bytes:
    """One document. `format` is ttl, nt, jsonld or rdfxml."""
    syntax = SYNTAXES[format]
    return syntax.head + syntax.body(list(triples)) + syntax.tail


def stream(triples: Iterable[Statement], format: str) -> Iterator[bytes]:
    """One document in pieces, in constant memory. A store's iterator must be read by the thread that made it."""
    syntax, source, lead = SYNTAXES[format], iter(triples), b""
    yield syntax.head
    while batch := list(islice(source, _BATCH)):
        yield lead + syntax.body(batch)
        lead = syntax.between
    yield syntax.tail


def _n_triples(triples: list[Any]) -> bytes:
    return serialize(triples, format=RdfFormat.N_TRIPLES) or b""


def _turtle(triples: list[Any]) -> bytes:
    written = serialize(triples, format=RdfFormat.TURTLE, prefixes=PREFIXES) or b""
    return written.split(b"\n", len(PREFIXES))[-1]  # the prefixes stand once, in the head


def _by_subject(triples: list[Statement]) -> dict[Any, list[Statement]]:
    groups: dict[Any, list[Statement]] = {}
    for triple in triples:
        groups.setdefault(triple.subject, []).append(triple)
    return groups


def _unwritable(syntax: str) -> QueryError:
    return QueryError(f"a triple term cannot be written as {syntax}; ask for Turtle or N-Triples")


# JSON-LD


def _json_ld(triples: list[Statement]) -> bytes:
    lines = []
    for subject, own in _by_subject(triples).items():
        values: dict[str, list[object]] = {}
        for _, predicate, term, *_ in own:
            if predicate.value == _TYPE and isinstance(term, NamedNode):
                values.setdefault("@type", []).append(_compact(term.value))
            else:
                values.setdefault(_compact(predicate.value), []).append(_json_value(term))
        node = {"@id": _json_id(subject)} | {
            name: values[name][0] if len(values[name]) == 1 else values[name] for name in sorted(values)
        }
        # An IRI such as <org:x> would be taken for a prefixed name, unless the node sets that prefix aside.
        iris = (getattr(term, "datatype", term) for triple in own for term in triple)
        if schemes := PREFIXES.keys() & {iri.value.partition(":")[0] for iri in iris if isinstance(iri, NamedNode)}:
            lines.append(_without_prefixes(subject, own, schemes))
        else:
            lines.append(msgspec.json.encode(node))
    return b",\n".join(lines)


def _without_prefixes(subject: object, own: list[Statement], schemes: set[str]) -> bytes:
    node: dict[str, Any] = {"@context": dict.fromkeys(sorted(schemes)), "@id": _json_id(subject)}
    for triple in own:
        node.setdefault(triple.predicate.value, []).append(_json_value(triple.object, str))
    return msgspec.json.encode(node)


@lru_cache(maxsize=2048)
def _compact(iri: str) -> str:
    return iri if (short := shorten(iri)).endswith(":") else short


def _json_id(term: object) -> str:
    if isinstance(term, NamedNode | BlankNode):
        return term.value if isinstance(term, NamedNode) else str(term)
    raise _unwritable("JSON-LD")


def _json_value(term: object, name: Callable[[str], str] = _compact) -> object:
    if not isinstance(term, Literal):
        return {"@id": _json_id(term)}
    value, datatype = term.value, term.datatype.value
    if term.language:
        return {"@value": value, "@language": term.language}
    if datatype == _STRING:
        return value
    if datatype == _INTEGER and re.fullmatch("0|-?[1-9][0-9]{0,14}", value):
        return int(value)
    if datatype == _BOOLEAN and value in ("true", "false"):
        return value == "true"
    return {"@value": value, "@type": name(datatype)}


# RDF/XML

_LOCAL_NAME = re.compile(r"[A-Za-z_À-ÖØ-öø-ıΑ-ΡΣ-ώА-я][A-Za-z0-9_.À-ÖØ-öø-ıΑ-ΡΣ-ώА-я-]*$")
_SYNTAX_TERMS = {
    f"rdf:{name}"
    for name in ("RDF", "Description", "ID", "about", "parseType", "resource", "nodeID", "datatype", "li", "bagID")
} | {"rdf:aboutEach", "rdf:aboutEachPrefix"}
_SPECIAL = re.compile('[&<>"\x00-\x08\x0b-\x1f\ufffe\uffff]')
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"}


def _escaped(text: str) -> str:
    """XML 1.0 has no way to write most control characters; they become U+FFFD."""
    return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0], "\ufffd"), text)


@lru_cache(maxsize=2048)
def _element(iri: str) -> tuple[str, str] | None:
    """The tag of a property and the declaration that it needs. None where XML has no name for it."""
    local = _LOCAL_NAME.search(iri, max(len(iri) - 200, 1))
    if not local or shorten(iri) in _SYNTAX_TERMS or iri.startswith("http://www.w3.org/2000/xmlns/"):
        return None
    if shorten(iri).partition(":")[2] == local[0] and shorten(iri) != iri:
        return shorten(iri), ""
    return f"ns:{local[0]}", f' xmlns:ns="{_escaped(iri[: local.start()])}"'


def _reference(term: object, attribute: str) -> str:
    if isinstance(term, NamedNode):
        return f'rdf:{attribute}="{_escaped(term.value)}"'
    if isinstance(term, BlankNode):
        return f'rdf:nodeID="b{term.value}"'
    raise _unwritable("RDF/XML")


def _property(tag: str, declaration: str, term: object) -> str:
    if not isinstance(term, Literal):
        return f"    <{tag}{declaration} {_reference(term, 'resource')}/>\n"
    if term.language:
        declaration += f' xml:lang="{term.language}"'
    elif term.datatype.value != _STRING:
        declaration += f" {_reference(term.datatype, 'datatype')}"
    return f"    <{tag}{declaration}>{_escaped(term.value)}</{tag}>\n"


def _rdf_xml(triples: list[Statement]) -> bytes:
    parts, reified = [], []
    for subject, own in _by_subject(triples).items():
        parts.append(f"  <rdf:Description {_reference(subject, 'about')}>\n")
        for triple in own:
            if element := _element(triple.predicate.value):
                parts.append(_property(*element, triple.object))
            else:
                places = (_property(f"rdf:{n}", "", getattr(triple, n)) for n in ("subject", "predicate", "object"))
                reified.append(f"  <rdf:Statement>\n{''.join(places)}  </rdf:Statement>\n")
        parts.append("  </rdf:Description>\n")
    return "".join(parts + reified).encode()


_TURTLE_HEAD = f"{PREFIX_LINES}\n".encode()
_JSON_HEAD = b'{"@context":' + msgspec.json.encode(PREFIXES) + b',\n"@graph":[\n'
_NAMESPACES = "".join(f'\n    xmlns:{name}="{iri}"' for name, iri in PREFIXES.items())
_XML_HEAD = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{_NAMESPACES}>\n'.encode()

#: By format name, in our order of preference.
SYNTAXES = {
    "ttl": Syntax("Turtle", "text/turtle", ".ttl", _turtle, _TURTLE_HEAD),
    "jsonld": Syntax("JSON-LD", "application/ld+json", ".jsonld", _json_ld, _JSON_HEAD, b",\n", b"\n]}\n"),
    "rdfxml": Syntax("RDF/XML", "application/rdf+xml", ".rdf", _rdf_xml, _XML_HEAD, b"", b"</rdf:RDF>\n"),
    "nt": Syntax("N-Triples", "application/n-triples", ".nt", _n_triples),
}
