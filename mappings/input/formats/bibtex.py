"""BibTeX and biblatex. A record's payload is its entry, after the @string definitions that it uses."""

import logging
import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import Any

from mappings.input.format import FileFormat
from mappings.input.formats.references import begins_with, kind_of_work, received
from mappings.input.lines import blocks
from mappings.input.source import Source
from mappings.model.errors import NoRecords
from mappings.model.fields import Field, Parsed
from mappings.model.received import Reading
from mappings.profiles.profile import Profile
from ontology.codes import parse_degree
from ontology.errors import InputError

_OPENING = r"@\s*([A-Za-z]+)\s*[{(]"
_ENTRY = r"^\s*@(?:(?i:string|preamble|comment)\s*[{(]|[A-Za-z]+\s*[{(][^,\n=]*,\s*[\w-]+\s*=)"
_NEXT_ON_LINE = re.compile(r"(?<=\})[ ,]*(?=@[A-Za-z]+\{[^,\s{}]*,\s*[\w-]+\s*=)")
_PIECE = r'(?:"[^"]*"|\{[^{}]*\}|[\w-]++)'
_VERBATIM = frozenset({"url", "doi", "file", "pdf", "eprint"})
_NAMES = frozenset({"author", "editor", "translator", "advisor", "adviser", "supervisor", "collaborator"})
_ESCAPED = {"textbackslash": "\\", "textbraceleft": "{", "textbraceright": "}", "textasciitilde": "~"}
_ESCAPED |= {"textasciicircum": "^", "textless": "<", "textgreater": ">", "textbar": "|"}


def _entries(source: Source) -> Iterator[tuple[str, str]]:
    strings: dict[str, str] = {}
    count = 0
    for position, block in blocks(source, lambda line, _: re.match(r"\s*" + _OPENING, line)):
        for text in _NEXT_ON_LINE.split(block.lstrip()):
            depths = accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", text))
            source.limits.check_nesting(max(depths, default=0), source.name, position)
            kind = re.findall(_OPENING, text)[0].lower()
            if kind == "string" and (name := re.search(r"[{(]\s*([^\s=]+)", text)):
                strings[name[1].lower()] = text
            elif kind not in ("comment", "preamble"):
                used = dict.fromkeys(word.lower() for word in re.findall(r"[=#]\s*([^\s\"{},#]+)", text))
                count += 1
                yield position, "\n".join([*(strings[word] for word in used if word in strings), text])
    if not count:
        raise NoRecords(source.name, "BibTeX with no entries")


def _read(source: Source) -> Iterator[Reading]:
    return received(source, "bibtex", "bibtex", _entries(source))


@cache
def _decoder() -> Any:
    from pylatexenc import latex2text

    known = latex2text.get_default_latex_context_db()
    macros = [latex2text.MacroTextSpec(name, lambda _, text=text: text) for name, text in _ESCAPED.items()]
    known.add_context_category("escapes", macros=macros, prepend=True)
    return latex2text.LatexNodes2Text(known)


def _plain(text: str) -> str:
    """LaTeX as the text that it prints."""
    if not re.search(r"[\\$~]|--|``|''", text):
        return re.sub("[{}]", "", text)
    # A sign alone in maths, and an accent on nothing, stand for themselves.
    text = re.sub(r"(?<!\\)\$(?:([<>|])|\{\})\$", r"\1", text)
    text = text.replace(r"\~{}", r"\textasciitilde{}").replace(r"\^{}", r"\textasciicircum{}")
    # Exports often leave these unescaped, and LaTeX would drop the rest of the line.
    text = re.sub(r"(?<!\\)([%&#])", r"\\\1", text)
    if len(re.findall(r"(?<!\\)\$", text)) % 2 or re.search(r"(?<!\\)\$ ?[0-9][^$\\^_]* \S*\$ ?[0-9]", text):
        text = re.sub(r"(?<!\\)\$", r"\\$", text)
    return str(_decoder().latex_to_text(text))


def _names(name: str, text: str) -> Iterator[Field]:
    from bibtexparser.middlewares.names import split_multiple_persons_names

    for written in split_multiple_persons_names(text):
        if re.fullmatch(r"\{(?:[^{}]|\{[^{}]*\})*\}", written) and " " in written:
            yield Field(name, _plain(written), kind="body")
        elif written != "others":
            steps = [step.strip() for step in re.split(r",(?![^{}]*\})", written)]
            if len(steps) == 3:  # Family, Jr., Given
                steps = [steps[0], steps[2], steps[1]]
            yield Field(name, _plain(", ".join(steps)))


def _types(kind: str, stated: str) -> list[Field]:
    """BibTeX has two kinds of thesis. Any other is written as one of them, with words in `type` that say so."""
    words = kind_of_work("bibtex", stated)  # biblatex has keys for them, such as mathesis
    is_other = kind.endswith("thesis") and (parse_degree(words) or (kind == "mastersthesis" and words == "Thesis"))
    return [Field("type", words), Field("entry type", "" if is_other else kind_of_work("bibtex", kind))]


def _parse(payload: bytes, _: Profile) -> Parsed:
    from bibtexparser.entrypoint import parse_string

    for library in ("bibtexparser", "pylatexenc"):  # they would print the entry, private fields too
        logging.getLogger(library).setLevel(logging.CRITICAL)
    parsed = parse_string(payload.decode())
    # An entry that repeats a field, as many do with `keywords`, is set apart but whole.
    entries: list[Any] = [*parsed.entries, *filter(None, (block.ignore_error_block for block in parsed.failed_blocks))]
    if not entries or not hasattr(entries[0], "fields"):
        raise InputError("not a valid BibTeX entry: a brace, quotation mark or comma is missing")
    entry, kind = entries[0], entries[0].entry_type.lower()
    strings = {each.key.lower(): str(each.value) for each in parsed.strings}
    values = [(f.key.lower(), _joined(str(f.value), strings, bool(parsed.entries))) for f in entry.fields]
    given = {name: _plain(text) for name, text in values if name in ("type", "entrysubtype", "year", "month", "day")}
    fields = [
        Field("key", entry.key),
        Field("type", given.get("entrysubtype", "")),
        *_types(kind, given.get("type", "")),
    ]
    for name, text in values:
        if name in _NAMES:
            fields += _names(name, text)
        elif name == "month" and "year" in given:
            numbers = [given["year"], given["month"], *filter(None, [given.get("day")])]
            fields.append(Field("date", ("-" if given["month"].isdigit() else " ").join(numbers)))
        elif name == "institution" and not kind.endswith("thesis"):
            fields.append(Field("publisher", _plain(text)))
        elif name == "pages" and (kind.endswith("thesis") or kind == "book"):
            fields.append(Field("pagetotal", _plain(text)))
        elif name not in ("type", "entrysubtype") and (name != "day" or "month" not in given):
            fields.append(Field(name, re.sub(r"\\(?=[_%&#])", "", text) if name in _VERBATIM else _plain(text)))
    return Parsed(fields, "bibtex")


def _joined(text: str, strings: dict[str, str], is_bare: bool) -> str:
    """A value without its braces. The parser leaves them on an entry that it set apart, and on `"a" # b`."""
    is_joined = re.fullmatch(rf"{_PIECE}(?:\s*#\s*{_PIECE})+", text) and re.search(r'["{]', text)
    if is_bare and not is_joined:
        return text
    pieces = re.findall(_PIECE, text) if is_joined else [text]
    return "".join(piece[1:-1] if piece[:1] in ('"', "{") else strings.get(piece.lower(), piece) for piece in pieces)


FORMATS = (FileFormat("bibtex", lambda source: begins_with(source, _ENTRY), _read, _parse),)
