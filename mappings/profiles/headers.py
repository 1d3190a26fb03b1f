"""Field names as people write them: `dc:Title`, `AUTOR(ES)`, `Resumo em Inglês`, `advisor_2`."""

import re
from functools import lru_cache

from ontology.codes import WordList, parse_boolean
from ontology.languages import named_language, parse_language
from ontology.text import words

_FILLERS = WordList("words", "header_fillers", "mappings")
_NOISE, _SHORT, _PRIVATE = (WordList("headers", name, "mappings") for name in ("noise", "abbreviations", "private"))
_ROLES = WordList("words", "roles", "mappings")
_ACCESS = WordList("access", "fields", "mappings")
_QUALIFIED_AGENT = re.compile(r"(?i)(?:^|\.)(?:contributor|creator)\.([^.]+)(?:\.([^.]+))?$")
_ABOUT_AGENT = re.compile(r"(?i)id$|orcid|lattes|ur[il]|affil|dep|inst|role|type|title|degree|date|link|note|rank")
_ENDINGS = re.compile(r"(?<=\w) ?(?:\((?:s|es|a|as|o|ες|εις|ων)\)|/(?:a|as|es|s|ουσα|τρια|ες|είς)\b)", re.I)
_CHOICE = re.compile(r"(?<=\W)(\w+) ?(?:/| or ) ?(\w+)\W*$")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_BRACKETED = re.compile(r"(.*?)\s*\[([^\[\]]*)\]\s*", re.DOTALL)
_CODES = frozenset({"en", "eng", "es", "spa", "pt", "por", "el", "gr", "gre", "ell", "fr", "fre", "ger", "deu"})

#: The prefix that profiles use for each well-known namespace, whatever prefix a file declares.
NAMESPACES = {
    "http://purl.org/dc/elements/1.1/": "dc",
    "http://purl.org/dc/terms/": "dcterms",
    "http://seab.lib.ntua.gr/schemas/heal/": "heal",
    "http://seab.lib.ntua.gr/standards/heal/": "heal",
    "http://oai.base-search.net/base_dc/": "base",
    "http://www.europeana.eu/schemas/edm/": "edm",
    "http://purl.org/ontology/bibo/": "bibo",
    "http://xmlns.com/foaf/0.1/": "foaf",
    "http://schema.org/": "schema",
    "https://schema.org/": "schema",
    "http://umbel.org/umbel#": "umbel",
    "http://id.loc.gov/vocabulary/relators/": "rel",
    "http://iflastandards.info/ns/isbd/elements/": "isbd",
    "http://www.rdaregistry.info/Elements/m/#": "rdam",
    "http://www.rdaregistry.info/Elements/u/#": "rdau",
    "http://rdaregistry.info/Elements/m/": "rdam",
    "http://rdaregistry.info/Elements/u/": "rdau",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#": "rdf",
    "http://www.w3.org/2000/01/rdf-schema#": "rdfs",
    "http://www.w3.org/2002/07/owl#": "owl",
    "http://www.w3.org/2004/02/skos/core#": "skos",
}


def exact_key(name: str) -> str:
    """A name without its case, accents and punctuation: `dc:title` is `DC.Title`."""
    found = ".".join(words(short_name(name)))
    return "*" * name.startswith("*") + found + "*" * name.endswith("*")


def short_name(iri: str) -> str:
    """`dcterms.issued` for the IRI of that property; any other text unchanged."""
    cut = max(iri.rfind("#"), iri.rfind("/")) + 1
    prefix = NAMESPACES.get(iri[:cut])
    return f"{prefix}.{iri[cut:]}" if prefix else iri


def split_tag(header: str) -> tuple[str, str]:
    """`dc.title[en_US]` as a name and a language."""
    found = _BRACKETED.fullmatch(header)
    return (found[1], found[2]) if found and found[1] else (header, "")


def _singular(word: str) -> str:
    if len(word) < 4:
        return word
    word = re.sub(r"(?<=[a-z])ies$", "y", re.sub(r"oes$", "ao", word))
    return word.removesuffix("s").removesuffix("e")


@lru_cache(maxsize=8192)
def loose_key(name: str) -> tuple[str, str]:
    """The words of a header that carry its meaning, in no order and without plurals; and any language it names."""
    found = [re.sub(r"[0-9]+$", "", word) for word in header_words(name)]
    found = [word for word in found if word]
    language = ""
    if len(found) > 1:
        if found[-1] in _CODES:
            language = parse_language(found.pop())
        elif named := next((word for word in found if named_language(word)), ""):
            language = named_language(named)
            found.remove(named)
    return " ".join(sorted({_singular(word) for word in found if not _FILLERS.exact(word)})), language


def header_words(name: str) -> list[str]:
    """The folded words of a name, however it joins them: `nomePrograma`, `NM_PROGRAMA`. Without a closing "Y/N"."""
    if (choice := _CHOICE.search(name)) and {*map(parse_boolean, choice.groups())} == {True, False}:
        name = name[: choice.start()]
    return words(_CAMEL.sub(" ", _ENDINGS.sub("", name)))


def bare_key(name: str) -> tuple[str, str]:
    """As `loose_key`, with abbreviations spelt out and without the words that only say how a value is stored."""
    found = (word.rstrip("0123456789") for word in header_words(name))
    return loose_key(" ".join(_SHORT.exact(word) or word for word in found if word and not _NOISE.exact(word)))


def is_private(name: str, only_qualifier: bool = False) -> bool:
    """Whether a field's name says that it holds personal details or the staff's own notes."""
    name = name.rpartition(".")[2] if only_qualifier else name
    return bool(_PRIVATE.find(" ".join(word.rstrip("0123456789") for word in header_words(name))))


def access_target(name: str) -> str:
    """`embargo` or `access`, where a name's words say that its field is about one; else ""."""
    target = _ACCESS.find(" ".join(header_words(name)))
    if target in ("embargo", "other"):
        return target * (target == "embargo")
    return "access" * (_ACCESS.exact(" ".join(header_words(name.rpartition(".")[2]))) == "access")


def role_target(name: str) -> str:
    """The role that a name's qualifier states, as in `local.contributor.secondSupervisor`, or its one word; else ""."""
    found = _QUALIFIED_AGENT.search(name)
    said = found[1] if found else name if len(bare_key(name)[0].split()) == 1 and "." not in name else ""
    if found and found[2] and (_ABOUT_AGENT.search(found[2]) or not _ROLES.find(" ".join(header_words(found[2])))):
        return ""  # `advisor.ThesisDirector` is an advisor, and `advisor.orcid` is not
    if len(said.encode()) < 5 or _ABOUT_AGENT.search(said.lower().replace("editor", "")):
        return ""
    spelt = " ".join(word.rstrip("0123456789") for word in header_words(said))
    role = _ROLES.find(spelt) or _ROLES.find(spelt.removesuffix("s"))
    if not found:  # "authority" and "editorial" only begin as roles do
        return role if role in ("advisor", "co-advisor", "committee") else ""
    return "institution" if role == "grantor" else role
