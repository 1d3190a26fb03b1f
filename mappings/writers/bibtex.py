"""BibTeX entries, in UTF-8. The fields that classic BibTeX ignores follow biblatex."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from urllib.parse import quote

from mappings.model.record import Body, Person, Record
from mappings.writers import facts
from mappings.writers.genres import exact_type, genre
from ontology.codes import load_table
from ontology.languages import language_name
from ontology.names import parse_name
from ontology.names.spelling import romanise

# Each of these forms is right in LaTeX and is also read by Zotero, which knows few of LaTeX's named commands.
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"${character}$" for character in "<>|"}
    | {"~": r"\~{}", "^": r"\^{}", "\\": r"$\backslash$"}
)
#: Between dollars, as Pandoc tells maths from prices.
_MATHS = re.compile(r"\$(?=\S)([\w\\{}^+=<>|/*().,:;'\[\] !-]{1,200})(?<=[^\s\\])\$(?![0-9])", re.ASCII)
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=[`!?])(?=`)|(?<=')(?=')")  # TeX would print -- as a dash
_VENUES = {"article": "journal", "inproceedings": "booktitle", "incollection": "booktitle", "misc": "howpublished"}


def escaped(text: str) -> str:
    """Maths stays maths, if it uses only commands that print."""
    text = " ".join(text.split())
    maths = [found.span() for found in _MATHS.finditer(text) if _is_harmless(found[1])]
    ends = [0, *(end for span in maths for end in span), len(text)]
    pieces = [text[start:end] for start, end in pairwise(ends)]
    written = "".join(piece if n % 2 else _as_text(piece) for n, piece in enumerate(pieces))
    # Zotero takes a dollar for the start of maths, even after a backslash, unless another follows at once.
    return re.sub(r"(?<!backslash)\\\$(?=.*\$)", r"\\$${}$", written)


def _is_harmless(maths: str) -> bool:
    commands = set(re.findall(r"\\([A-Za-z]+|.)", maths))
    return (
        _is_balanced(maths) and "^^" not in maths and commands.issubset(load_table("tex", "mappings")["maths"].split())
    )


def _is_balanced(text: str) -> bool:
    depths = [0, *accumulate((character == "{") - (character == "}") for character in text)]
    return min(depths) == depths[-1] == 0


def _as_text(text: str) -> str:
    written = _LIGATURE.sub("{}", text.translate(_ESCAPES))
    # BibTeX counts braces even after a backslash.
    return (
        written
        if _is_balanced(text)
        else written.replace(r"\{", r"\textbraceleft{}").replace(r"\}", r"\textbraceright{}")
    )


def entries(works: Iterable[tuple[Record, str]]) -> Iterator[str]:
    """An entry for each record and its IRI. No two have the same key."""
    taken: dict[str, int] = {}
    for record, iri in works:
        stem = _key(record)
        taken[stem] = count = taken.get(stem, 0) + 1
        key = stem if count == 1 else f"{stem}-{count}"  # no stem holds a hyphen
        fields = "".join(f"  {name} = {{{value}}},\n" for name, value in _fields(record, iri).items() if value)
        yield f"@{genre(record).bibtex}{{{key},\n{fields}}}\n\n"


def _key(record: Record) -> str:
    """Surname, year and the first long word of the title, in ASCII."""
    creators = facts.agents(record, "author") or facts.agents(record, "editor")
    name = "".join(parse_name(a.name).family if isinstance(a, Person) else a.name for a in creators[:1])
    words = re.findall(r"[a-z0-9]+", romanise(facts.title(record)[:120]))
    word = next((word for word in words if len(word) > 3), "".join(words[:1]))
    return f"{re.sub(r'[^a-z]', '', romanise(name))[:20] or 'anon'}{record.year or ''}{word[:20]}"


def _name(agent: Person | Body) -> str:
    if isinstance(agent, Body):
        return f"{{{escaped(agent.name)}}}"
    name = parse_name(agent.name)
    parts = (escaped(part) for part in (name.family, name.suffix, name.given) if part)
    # Braces keep a comma or an "and" from parting the name, and a lone surname of two words whole.
    return ", ".join(
        f"{{{part}}}" if re.search(r"(?i),|\band\b", part) or (" " in part and not name.given) else part
        for part in parts
    )


def _verbatim(address: str) -> str:
    return re.sub(r"[{}\\\s]", lambda found: quote(found[0]), address)


def _fields(record: Record, iri: str) -> dict[str, str]:
    kind, title = genre(record), escaped(facts.title(record))
    publisher = "; ".join(facts.names(record, "publisher"))
    if facts.is_thesis(record):
        source = {"school": facts.school(record), "type": kind.words}
    elif kind.bibtex == "techreport":
        source = {"institution": publisher or facts.school(record)}
    else:
        source = {"publisher": publisher}
    texts = source | {
        _VENUES.get(kind.bibtex, "series"): record.venue,
        "entrysubtype": exact_type(record),
        "address": record.publication_place or record.defence_place,
        "pagetotal": str(record.pages or ""),
        "language": ", ".join(language_name(tag.partition("-")[0]) for tag in record.languages),
        "isbn": facts.isbn(record),
        "abstract": "".join(text.value for text in record.abstracts[:1]),
    }
    return {
        **{role: " and ".join(map(_name, facts.agents(record, role))) for role in ("author", "editor", "translator")},
        # The inner braces keep styles from lowering the capitals of names and acronyms.
        "title": f"{{{title}}}" if title else "",
        "year": str(record.year or ""),
        **{name: escaped(text) for name, text in texts.items()},
        "keywords": "; ".join(f"{{{escaped(one)}}}" if "," in one else escaped(one) for one in facts.keywords(record)),
        "doi": _verbatim(facts.doi(record)),
        "url": _verbatim(facts.link(record, iri)),
    }
