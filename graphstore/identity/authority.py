"""Authority files: SKOS in any common RDF syntax, or a table of preferred and variant forms."""

import gzip
import io
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import PurePath
from sys import intern
from typing import Any, NamedTuple
from xml.parsers import expat

from graphstore.identity.descriptions import AuthorityEntry
from mappings.input.encoding import stored_text
from mappings.input.syntaxes.csv import table_rows
from mappings.model.cleaning import clean
from mappings.model.record import Text
from ontology.errors import InputError
from ontology.identifiers import authority_iri, orcid
from ontology.languages import parse_language
from ontology.text import digest, key

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_SKOS_XL = "http://www.w3.org/2008/05/skos-xl#"
_TYPE, _LABEL = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", "http://www.w3.org/2000/01/rdf-schema#label"
_DEPRECATED, _DCTERMS = "http://www.w3.org/2002/07/owl#deprecated", "http://purl.org/dc/terms/"
_LABELS = ("prefLabel", "altLabel", "hiddenLabel")
_WORDED = {_LABEL, _SKOS + "notation", _SKOS + "example", _SKOS_XL + "literalForm", *(_SKOS + one for one in _LABELS)}
_LINKS = {_TYPE, _DEPRECATED, _DCTERMS + "isReplacedBy", _DCTERMS + "replaces", *(_SKOS_XL + one for one in _LABELS)}
_LINKS |= {_SKOS + "broader", _SKOS + "narrower", _SKOS + "related"}
_BASE = "http://authority.invalid/"  # resolves relative IRIs, which identify nothing outside their file
_SYNTAXES = {
    ".ttl": "ttl",
    ".n3": "ttl",
    ".nt": "nt",
    ".rdf": "rdf",
    ".xml": "rdf",
    ".jsonld": "jsonld",
    ".json": "jsonld",
}
_TURTLE = re.compile(r"(?:\s*#.*\n)*\s*(?:@prefix|@base|(?i:prefix)\s+\S*:|(?i:base)\s*<|<\S*>\s+(?:<|a\s)|_:\w+\s+<)")
_ANNIF_ROW = re.compile(r"<[^<>\s]+>\t[^\t\n<\"]")  # Turtle would go on with a predicate
_HEADINGS = {
    "preferred": r"(skos )?pref(erred)? ?(label|form|term|name)?|authori[sz]ed( \w+)?|canonical( \w+)?|use"
    r"|(\w+ )?(preferid[oa]|preferente|autorizad[oa])|vorzugs\w+|(προτιμωμεν|καθιερωμεν)\w+( \w+)?",
    "variant": r"(skos )?(alt|hidden) ?labels?|vari[ae]n?te?[sn]?( (forms?|terms?|names?|spellings?))?|alias(es)?|uf"
    r"|alternat\w+( \w+)?|s[iy]non[iy]m\w*|used? for|non ?preferred( \w+)?|παραλλαγ\w+|συνωνυμ\w+",
    # These could as well be the first keyword of a file with no header.
    "term": r"term|termo|termino|keyword|label|name|nome|nombre|subject|heading|descriptor|concept|οροσ",
    "uri": r"ur[il]|iri|id|identifier|orcid|ror|same ?as",
    "broader": r"(skos )?broader( terms?)?|bt|parent|termo geral|termino general|oberbegriff|ευρυτεροσ( οροσ)?",
    "code": r"(skos )?notation|code|codigo|κωδικοσ",
    "example": r"(skos )?examples?|ejemplos?|exemplos?|παραδειγμα(τα)?",
    "language": r"lang(uage)?|idioma|sprache|γλωσσα",
}
_TAGGED = re.compile(r"(.+?)\s*[@\[(_.:]([A-Za-z]{2,3}(?:[-_][A-Za-z]{2,4})?)[\])]?")
_SEVERAL = re.compile(r"[|;\n]")
_DEEPEST = 100  # the JSON-LD parser recurses
_PREAMBLE = 6  # rows among which a header is looked for
_LARGEST = 2**30  # bytes, once unpacked

Row = tuple[int, list[str]]


class _Column(NamedTuple):
    role: str  # a key of _HEADINGS, or "" for a column of notes
    lang: str = ""


def read_authority(name: str, data: bytes) -> list[AuthorityEntry]:
    entries = merge_entries(read_entries(name, data)).values()
    return sorted(entries, key=lambda entry: (entry.preferred[0].value, entry.preferred[0].lang, entry.uri))


def read_entries(name: str, data: bytes) -> list[AuthorityEntry]:
    """One for each row or concept of a file. Its content tells its syntax where its name does not."""
    text = _decode(name, data)
    start, suffix = text.lstrip()[:1], PurePath(name.lower().removesuffix(".gz")).suffix
    syntax = "ttl" if _TURTLE.match(text[:20_000]) else _SYNTAXES.get(suffix)
    if syntax != "ttl" and start in ("<", "{", "[") and (syntax or suffix not in (".csv", ".tsv")):
        syntax = syntax if syntax == "nt" else "rdf" if start == "<" else "jsonld"
    if suffix not in _SYNTAXES and _ANNIF_ROW.match(text.lstrip()):
        syntax, read = None, _read_annif(name, text)
    else:
        read = _read_skos(name, text, syntax) if syntax else _read_table(name, text)
    if not (entries := [entry for entry in read if entry.preferred]):
        wanted = "concept with a skos:prefLabel" if syntax else "row with a preferred form"
        raise InputError(f"{name}: holds no {wanted}")
    return entries


def _decode(name: str, data: bytes) -> str:
    if data.startswith(b"\x1f\x8b"):
        data = _unpacked(name, data)
    text = stored_text(data).lstrip("\ufeff")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")) or text[:2048].count("\0") > 8:
        raise InputError(f"{name}: not a text file; save it as CSV or as SKOS")
    return re.sub(r"(?m)^```\w*\s*?$", "", text.rstrip("\x1a\0"))


def _unpacked(name: str, data: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(data)) as file:
            plain = file.read(_LARGEST + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: cannot be unpacked: {error}") from None
    if len(plain) > _LARGEST:
        raise InputError(f"{name}: holds over {_LARGEST >> 20:,} MB; keep only its labels and their links")
    return plain


def _statements(name: str, text: str, syntax: str) -> dict[str, dict[str, list[Text]]]:
    """Values by subject and predicate. The parser fetches nothing, so a remote JSON-LD context is an error."""
    from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

    if syntax == "rdf":
        text = _plain_xml(name, text)
    elif syntax == "jsonld" and _depth(text) > _DEEPEST:
        raise InputError(f"{name}: its JSON is nested more than {_DEEPEST} deep")
    found: dict[str, dict[str, list[Text]]] = defaultdict(lambda: defaultdict(list))
    try:
        for quad in parse(text, RdfFormat.from_extension(syntax), base_iri=_BASE):
            if (predicate := intern(quad.predicate.value)) not in _LINKS and predicate not in _WORDED:
                continue
            node, value = quad.subject, quad.object
            if isinstance(node, NamedNode | BlankNode) and isinstance(value, NamedNode | BlankNode | Literal):
                lang = parse_language(value.language or "") if isinstance(value, Literal) else ""
                written = clean(value.value) if isinstance(value, Literal) else intern(value.value)
                found[node.value][predicate].append(Text(written, lang))
    except (SyntaxError, ValueError) as error:
        remedy = "; put the context in the file, for none is fetched" if "remote context" in str(error) else ""
        where = f"{name}, line {line}" if syntax == "rdf" and (line := _malformed_line(text)) else name
        raise InputError(f"{where}: not valid SKOS: {getattr(error, 'msg', error)}{remedy}") from error
    return found


def _malformed_line(xml: str) -> int:
    """The parser of RDF/XML names none. 0 if the XML is well formed."""
    try:
        expat.ParserCreate().Parse(xml, True)
    except expat.ExpatError as error:
        return error.lineno
    return 0


def _depth(json: str) -> int:
    brackets = re.findall(r"[\[\]{}]", re.sub(r'"(?:[^"\\]|\\.)*+"', "", json))
    return max(accumulate(1 if bracket in "[{" else -1 for bracket in brackets), default=0)


def _plain_xml(name: str, text: str) -> str:
    """Ontology editors declare an entity for each namespace; one that holds another, or a file, is refused."""
    if re.search(r"""<!ENTITY\s+(?!\S+\s+(?:"[^"&%]{0,300}"|'[^'&%]{0,300}')\s*>)""", text):
        raise InputError(f"{name}: declares an external or nested XML entity; save it without one")
    return re.sub(r"^\s*<\?xml[^>]*\?>", "", text)


def _read_skos(name: str, text: str, syntax: str) -> Iterator[AuthorityEntry]:
    nodes = _statements(name, text, syntax)

    def labels(node: str, kind: str) -> list[Text]:
        said = nodes.get(node, {})
        found = list(said.get(_SKOS + kind, ()))
        for label in said.get(_SKOS_XL + kind, ()):
            found += nodes.get(label.value, {}).get(_SKOS_XL + "literalForm", ())
        # RDF has no order; English goes first as the language of the interface.
        return sorted((t for t in found if t.value), key=lambda t: (not t.lang.startswith("en"), t.lang, t.value))

    def linked(predicate: str, inverse: str) -> dict[str, set[str]]:
        found = defaultdict(set)
        for node, said in nodes.items():
            for other in said.get(predicate, ()):
                found[node].add(other.value)
            for other in said.get(inverse, ()):
                found[other.value].add(node)
        return dict(found)

    def uris(named: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(node for node in named if ":" in node and not node.startswith(_BASE)))

    broader, related = linked(_SKOS + "broader", _SKOS + "narrower"), linked(_SKOS + "related", _SKOS + "related")
    successors, former = linked(_DCTERMS + "isReplacedBy", _DCTERMS + "replaces"), defaultdict[str, list[str]](list)
    deprecated = {node for node in nodes if any(t.value in ("true", "1") for t in nodes[node].get(_DEPRECATED, ()))}
    deprecated, current = deprecated | successors.keys(), dict[str, str]()
    for node in sorted(deprecated):
        chain = [node]
        while len(next_ones := successors.get(chain[-1], set())) == 1 and min(next_ones) not in chain:
            chain += next_ones
        if chain[-1] not in deprecated and labels(chain[-1], "prefLabel"):
            current[node] = chain[-1]
            former[chain[-1]].append(node)
    for node, said in nodes.items():
        types = {t.value for t in said.get(_TYPE, ())}
        if node not in current and types.isdisjoint((_SKOS + "ConceptScheme", _SKOS + "Collection")):
            wider = {current.get(other, other) for other in broader.get(node, ())} - {node}
            variants = labels(node, "altLabel") + labels(node, "hiddenLabel")
            for old in former.get(node, ()):
                variants += [text for kind in _LABELS for text in labels(old, kind)] or nodes.get(old, {}).get(
                    _LABEL, []
                )
            yield _entry(
                labels(node, "prefLabel"),
                variants,
                "".join(uris([node])),
                sorted((text for other in wider for text in labels(other, "prefLabel")[:1]), key=repr),
                code=min((text.value for text in said.get(_SKOS + "notation", ())), default=""),
                examples=tuple(said.get(_SKOS + "example", ())),
                broader_uris=uris(wider),
                related_uris=uris(related.get(node, ())),
                former_uris=uris(former.get(node, ())),
                deprecated=node in deprecated,
            )


def _read_annif(name: str, text: str) -> Iterator[AuthorityEntry]:
    """Each line has a URI in angle brackets, a label and perhaps a notation, with tabs between."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        uri, label, code, *_ = map(clean, [*line.split("\t"), "", ""])
        if line.strip() and not (label and (uri := _uri(f"{name}, line {number}", uri))):
            raise InputError(f"{name}, line {number}: expected <URI>, a tab and a label")
        yield _entry([Text(label)] if label else [], [], uri, [], code=code)


def _column(heading: str) -> _Column:
    tagged = _TAGGED.fullmatch(heading.strip())
    for text, lang in ((heading, ""), *([(tagged[1], parse_language(tagged[2]))] if tagged else ())):
        plain = key(text).rstrip("0123456789 ")
        if role := next((role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, plain)), ""):
            return _Column(role, lang)
    return _Column("")


def _header(cells: list[str]) -> list[_Column]:
    columns = [_column(cell) for cell in cells]
    roles = {column.role for column in columns} - {""}
    if "preferred" in roles:
        return [_Column("") if column.role == "term" else column for column in columns]
    if "term" in roles and len(roles) > 1:
        return [column._replace(role="preferred") if column.role == "term" else column for column in columns]
    if "variant" in roles and not columns[0].role:
        return [_Column("preferred"), *columns[1:]]
    return []


def _delimiter(text: str) -> str:
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[:20_000]).splitlines() if line.strip()]
    for line in lines[:_PREAMBLE]:
        for delimiter in "\t;,|":
            if delimiter in line and sum(bool(_column(cell).role) for cell in line.split(delimiter)) > 1:
                return delimiter
    # A comma that a space follows is more likely that of "Silva, João".
    counts = {mark[0]: sum(bool(re.search(mark, line)) for line in lines) for mark in ("\t", r",(?! )", ";")}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _rows(name: str, text: str) -> list[Row]:
    stated = re.match(r'"?sep=(.)"?\r?\n', text)
    delimiter = stated[1] if stated else _delimiter(text)
    return [
        (number, cells)
        for number, cells in table_rows(name, text, delimiter)
        if any(map(str.strip, cells)) and not cells[0].startswith("# ") and not (stated and number == 1)
    ]


def _read_table(name: str, text: str) -> Iterator[AuthorityEntry]:
    rows = _rows(name, text)
    columns = [_Column("preferred")]
    for at, (number, cells) in enumerate(rows[:_PREAMBLE]):
        if header := _header(cells):
            unknown = [cell for cell, column in zip(cells, header, strict=True) if cell.strip() and not column.role]
            if unknown and all(column.role in ("", "preferred") for column in header):
                raise InputError(f'{name}, row {number}: column "{unknown[0]}" is not known; name variants "variant"')
            columns, rows = header, rows[at + 1 :]
            break
        if sum(bool(cell.strip()) for cell in cells) > 1 and at > 1:
            break
    for number, cells in rows:
        # Cells beyond the header are further variants.
        filled = zip(columns + [_Column("variant")] * len(cells), cells, strict=False)
        yield _row_entry(f"{name}, row {number}", [(column, cell) for column, cell in filled if clean(cell)])


def _row_entry(where: str, cells: list[tuple[_Column, str]]) -> AuthorityEntry:
    stated = next((clean(cell) for column, cell in cells if column.role == "language"), "")
    lang = parse_language(stated)
    if stated and not lang:
        raise InputError(f'{where}: "{stated}" is not a language')
    values: dict[str, list[Text]] = defaultdict(list)
    for column, cell in cells:
        parts = [cell] if column.role == "preferred" else _SEVERAL.split(cell)
        values[column.role] += [Text(part, column.lang or lang) for part in map(clean, parts) if part]
    if not values["preferred"] and (others := values["variant"] or values["broader"] or values["example"]):
        raise InputError(f'{where}: "{others[0].value}" has no preferred form')
    uris = [_uri(where, text.value) for text in values["uri"]]
    codes = [text.value for text in values["code"] or values["uri"] if text.value not in uris and ":" not in text.value]
    uri, more = next(filter(None, uris), ""), {"code": "".join(codes[:1]), "examples": tuple(values["example"])}
    return _entry(values["preferred"], values["variant"], uri, values["broader"], **more)


def _uri(where: str, text: str) -> str:
    """An `id` column may hold a file's own numbers, which say nothing outside it."""
    text = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    if known := orcid(text) or authority_iri(text):
        return known
    if ":" in text and not re.fullmatch(r"[A-Za-z][\w+.-]*:[^\s<>\"{}|\\^`]+", text):
        raise InputError(f'{where}: "{text}" is not a URI')
    return text if ":" in text else ""


def merge_entries(entries: Iterable[AuthorityEntry]) -> dict[str, AuthorityEntry]:
    """Entries by a stable name. Those with one URI, or with no URI and one preferred form, become one."""
    entries = [entry for entry in entries if entry.preferred]
    uris: dict[str, set[str]] = defaultdict(set)
    for entry in entries:
        for text in entry.preferred if entry.uri else ():
            uris[text.value].add(entry.uri)
    merged: dict[str, list[AuthorityEntry]] = defaultdict(list)
    for entry in entries:
        first = entry.preferred[0]
        uri = entry.uri or (min(uris[first.value]) if len(uris[first.value]) == 1 else "")
        merged[digest(uri) if uri else digest(first.value, first.lang)].append(entry)
    return {name: parts[0] if len(parts) == 1 else _united(parts) for name, parts in merged.items()}


def _united(parts: Sequence[AuthorityEntry]) -> AuthorityEntry:
    return _entry(
        [text for part in parts for text in part.preferred],
        [text for part in parts for text in part.variants],
        max(part.uri for part in parts),
        [text for part in parts for text in part.broader],
        code=max(part.code for part in parts),
        deprecated=all(part.deprecated for part in parts),
        **{
            name: tuple(dict.fromkeys(value for part in parts for value in getattr(part, name)))
            for name in ("examples", "broader_uris", "related_uris", "former_uris")
        },
    )


def _entry(
    preferred: Sequence[Text], variants: Sequence[Text], uri: str, broader: Sequence[Text], **more: Any
) -> AuthorityEntry:
    """A second preferred form in one language becomes a variant."""
    first: dict[str, Text] = {}
    for text in preferred:
        first.setdefault(text.lang, text)
    others = [text for text in dict.fromkeys([*preferred, *variants]) if text != first.get(text.lang)]
    return AuthorityEntry(tuple(first.values()), tuple(others), uri, tuple(dict.fromkeys(broader)), **more)
