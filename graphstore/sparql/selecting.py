"""A selection of works, or its breakdown, as SPARQL that an analyst can run and change."""

import json
import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote

from graphstore.search.facets import NUMBERS, Acting, Entity, Facet, Number
from graphstore.search.syntax import parse, written
from graphstore.search.works import Selection
from ontology.codes import ACCESS_CODES
from ontology.terms import COAR_ACCESS, COAR_TYPE, ROLES

_HOLDS = "(^tsr:parent|tsr:membersFrom)*/tsr:member"
_EDITION = "frbr:realization/frbr:embodiment"
_AGENT = {"person": "prov:agent", "body": "prov:agent/org:unitOf*"}
_CLASS = {"person": "frbr:Person", "body": "frbr:CorporateBody"}
#: How the graph leads from a work to a value of each facet. A search by a facet that is not here has no SPARQL.
_PATTERNS = {
    "type": "?work dcterms:type ?value .",
    "department": "?work tsr:department ?value .",
    "faculty": "?work tsr:faculty ?value .",
    "subject": "?work dcterms:subject ?value .",
    "advisor": "?work rel:ths ?value .",
    "place": "?work dcterms:spatial/tsr:within* ?value .",
    "language": '?work frbr:realization/dcterms:language ?tag . BIND(STRBEFORE(CONCAT(?tag, "-"), "-") AS ?value)',
    "degree": "?work tsr:degree ?value .",
    "access": f"?work {_EDITION}/dcterms:accessRights ?value .",
    "material": f"?work {_EDITION}/tsr:materialType ?value .",
    "format": f"?work {_EDITION}/frbr:exemplar/dcterms:format ?value .",
    "source": f"?work {_EDITION}/prov:wasDerivedFrom/tsr:source ?value .",
    "author": "?work dcterms:creator ?value .",
    "person": "?work tsr:contribution/prov:agent ?value . ?value a frbr:Person .",
    "body": f"?work (tsr:contribution/{_AGENT['body']})|({_EDITION}/frbr:exemplar/frbr:owner) ?value . "
    "?value a frbr:CorporateBody .",
    "role": "?work tsr:contribution/prov:hadRole ?value .",
    "work": "?work a frbr:Work . BIND(?work AS ?value)",
    "topic": "?work tsr:topic ?value .",
    "collection": f"?value {_HOLDS} ?work .",
    "year": "?work tsr:year ?value .",
    "pages": "?work frbr:realization/tsr:pages ?value .",
}


class _InexpressibleError(Exception):
    pass


def as_sparql(facets: Mapping[str, Facet], base: str, selection: Selection, by: Sequence[str] = ()) -> str:
    """The SELECT of the works, or of their counts. Empty if it cannot be said in SPARQL."""
    writer = _Writer(facets, base, selection.acting)
    try:
        where = writer.where(selection)
        if "role" in by and (by[1:] or selection.acting != Acting()):
            return ""
        keys = {f"?{name.replace('-', '_')}" * (name != "work") or "?item": writer.pattern(name) for name in by}
    except _InexpressibleError:
        return ""
    if not by:
        lines = [*where, "?work rdfs:label ?title .", "OPTIONAL { ?work tsr:year ?year }"]
        return f"SELECT DISTINCT ?work ?title ?year\nWHERE {{\n{_indented(lines)}}}\nORDER BY DESC(?year) ?title\n"
    lines, shown = where, list(keys)
    for name, (key, pattern) in zip(by, keys.items(), strict=True):
        own = pattern.replace("?value", key)
        if isinstance(facets[name].kind, Entity):
            own += f" {key} rdfs:label {key}_name ."
            shown.append(f"{key}_name")
        lines.append(f"OPTIONAL {{ {own} }}")
    head = f"SELECT {' '.join(shown)} (COUNT(DISTINCT ?work) AS ?works)"
    return f"{head}\nWHERE {{\n{_indented(lines)}}}\nGROUP BY {' '.join(shown)}\nORDER BY DESC(?works)\n"


def _indented(lines: Sequence[str]) -> str:
    return "".join(f"  {line}\n" for line in lines)


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Writer:
    def __init__(self, facets: Mapping[str, Facet], base: str, acting: Acting) -> None:
        self._facets, self._base, self._acting, self._variables = facets, base, acting, 0

    def where(self, selection: Selection) -> list[str]:
        texts = [("tsr:search", selection.text), ("tsr:searchAbout", selection.about)]
        texts += [("tsr:search", written(parse(text, name)) or '""') for name, text in selection.fields.items()]
        lines = [f"?work {property} {_string(text)} ." for property, text in texts if text.strip()]
        ranges = [
            (name, ["..".join("" if end is None else str(end) for end in ends)])
            for name, ends in selection.ranges.items()
            if ends != (None, None)
        ]
        lines += [self._having(name, values) for name, values in (*selection.filters, *ranges)]
        lines = lines or ["?work a frbr:Work ."]
        lines += [f"MINUS {{ {self._having(name, values)} }}" for name, values in selection.excluded]
        return lines + [f"MINUS {{ {self._own(self.pattern(name))} }}" for name in selection.missing]

    def pattern(self, name: str) -> str:
        acting = self._acting
        if view := self._facets[name].view:
            own = f"^{re.escape(f'{self._base}collections/{view}/')}[^/]+$".replace("\\-", "-")
            return f"?value tsr:view {_string(view)} ; {_HOLDS} ?work . FILTER REGEX(STR(?value), {_string(own)})"
        if name in _AGENT and acting.roles and acting.kind in ("", name):
            return f"{self._in_roles(name, acting.roles)} ?value a {_CLASS[name]} ."
        if name not in _PATTERNS or (name == "role" and acting.kind):
            raise _InexpressibleError
        return _PATTERNS[name]

    def _in_roles(self, kind: str, roles: Sequence[str]) -> str:
        terms = " ".join(self._terms("role", roles))
        return f"VALUES ?part {{ {terms} }} ?work tsr:contribution [ {_AGENT[kind]} ?value ; prov:hadRole ?part ] ."

    def _having(self, name: str, values: Sequence[str]) -> str:
        if name == "part":
            if any(len(value.split()) != 3 for value in values) or not values:
                raise _InexpressibleError
            kinds, values, roles = (sorted(set(each)) for each in zip(*map(str.split, values), strict=True))
            name, pattern = kinds[0], self._in_roles(kinds[0], roles)
        elif name in self._facets and self._facets[name].view:
            pattern = _PATTERNS["collection"]
        elif not (pattern := _PATTERNS.get(name, "")):
            raise _InexpressibleError
        if name in NUMBERS:
            return self._own(f"{pattern} FILTER({' || '.join(map(_within, values))})")
        terms = self._terms(name, values)
        if "BIND" in pattern:
            return self._own(f"{pattern} FILTER(?value IN ({', '.join(terms)}))")
        if len(terms) == 1:
            return self._own(pattern.replace("?value", terms[0]))
        return self._own(f"VALUES ?value {{ {' '.join(terms)} }} {pattern}")

    def _own(self, pattern: str) -> str:
        """With variables that no other pattern has."""
        self._variables += 1
        return re.sub(r'("(?:\\.|[^"\\])*")|\?(value|tag|part)\b', self._renamed, pattern)

    def _renamed(self, found: re.Match[str]) -> str:
        return found[1] or f"?{found[2]}{self._variables}"

    def _terms(self, name: str, values: Sequence[str]) -> list[str]:
        facet = self._facets[name]
        if name == "role":
            return [ROLES[value] for value in values if value in ROLES]
        if name == "access":
            return [f"<{COAR_ACCESS}{ACCESS_CODES[value]}>" for value in values if value in ACCESS_CODES]
        if isinstance(facet.kind, Entity):
            folders = [f"collections/{facet.view}"] if facet.view else facet.kind.folders
            starts = [f"{self._base}{folder}/" for folder in folders]
        else:
            starts = [COAR_TYPE] if name == "type" else []
        escaped = [re.sub(r'[\x00-\x20<>"{}|^`\\?]', lambda found: quote(found[0]), value) for value in values]
        return [f"<{start}{value}>" for start in starts for value in escaped] or list(map(_string, values))


def _within(value: str) -> str:
    low, high = Number.ends(value)
    if low is not None and low == high:
        return f"?value = {low}"
    return " && ".join(f"?value {sign} {end}" for sign, end in ((">=", low), ("<=", high)) if end is not None) or "true"
