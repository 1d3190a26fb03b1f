"""References in APA style, 7th edition, as plain text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from mappings.model.cleaning import without_full_stop
from mappings.model.record import Body, Person, Record
from mappings.writers import facts
from mappings.writers.genres import genre
from ontology.names import is_particle, parse_name

_MOST_AUTHORS = 20
_FIRST_LETTER = re.compile(r"[^\W\d_]")


def apa(record: Record, url: str = "", letter: str = "") -> str:
    """`url` is given where the record has no DOI, handle or address of its own. `letter` follows the year."""
    own, kind = facts.link(record), genre(record)
    publishers = "; ".join(facts.names(record, "publisher"))
    words, source = kind.words, [record.venue, publishers]
    if facts.is_thesis(record):
        school = facts.school(record)
        if record.carrier == "print" and not own:
            words, source = f"Unpublished {words.lower()}", [school]
        else:
            archive = next((c.owner.name for c in record.copies if c.url and isinstance(c.owner, Body)), "")
            words, source = ", ".join(filter(None, (words, school))), [archive if archive != school else ""]
    elif kind.bibtex == "article":
        source = [record.venue]
    elif kind.bibtex in ("incollection", "inproceedings") and record.venue:
        editors = facts.agents(record, "editor") if facts.agents(record, "author") else []
        edited = f"{_listed([_direct(one) for one in editors], ' &')} {_editors(editors)}, " if editors else ""
        source = [f"In {edited}{record.venue}", publishers]

    title = facts.title(record)
    if translators := [_direct(one) for one in facts.agents(record, "translator")]:
        title = f"{title} ({_listed(translators, ' &')}, Trans.)"
    if words:
        title = f"{without_full_stop(title)} [{words}]".lstrip()
    year, creators = f"({record.year or 'n.d.' + '-' * bool(letter)}{letter})", _creators(record)
    title = title or "[Untitled]"
    # A publisher that is also the author is named once.
    parts = [*((creators, year, title) if creators else (title, year)), *(s for s in source if s != creators)]
    return " ".join(filter(None, [*map(_sentence, parts), own or url]))


def reference_list(works: Iterable[tuple[Record, str]]) -> Iterator[str]:
    """Works of the same authors and year get letters, in their order. `works` is gone through twice."""
    alike = Counter((_creators(record), record.year) for record, _ in works)
    seen = Counter[tuple[str, int | None]]()
    for record, url in works:
        seen[cited := (_creators(record), record.year)] += 1
        rounds, letter = divmod(seen[cited] - 1, len(ascii_lowercase))
        yield apa(record, url, ascii_lowercase[letter] * (rounds + 1) if cited[0] and alike[cited] > 1 else "") + "\n"


def _sentence(text: str) -> str:
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."


def _creators(record: Record) -> str:
    if authors := facts.agents(record, "author"):
        groups = all(isinstance(author, Body) for author in authors)
        return _listed([_inverted(author) for author in authors], " &" if groups else ", &")
    editors = facts.agents(record, "editor")
    return f"{_listed([_inverted(editor) for editor in editors], ', &')} {_editors(editors)}" if editors else ""


def _editors(editors: list[Person | Body]) -> str:
    return "(Ed.)" if len(editors) == 1 else "(Eds.)"


def _listed(names: list[str], between_two: str) -> str:
    if len(names) > _MOST_AUTHORS:
        return f"{', '.join(names[: _MOST_AUTHORS - 1])}, . . . {names[-1]}"
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])}{between_two if len(names) == 2 else ', &'} {names[-1]}"


def _initials(given: str) -> str:
    """`Jean-Paul A.B.` gives `J.-P. A. B.`; a particle such as `de` stays a word."""
    written = []
    for word in re.sub(r"\.(?=\w)", ". ", given).split():
        letters = [found[0] for part in word.split("-") if (found := _FIRST_LETTER.search(part))]
        if is_particle(word) or (letters and letters[0].upper() == letters[0].lower()):  # or a script without case
            written.append(word)
        elif letters:
            written.append("-".join(f"{letter.upper()}." for letter in letters))
    return " ".join(written)


def _parts(agent: Person | Body) -> tuple[str, str, str]:
    if isinstance(agent, Body):
        return agent.name, "", ""
    name = parse_name(agent.name)
    return name.family, _initials(name.given), name.suffix


def _inverted(agent: Person | Body) -> str:
    return ", ".join(filter(None, _parts(agent)))


def _direct(agent: Person | Body) -> str:
    family, initials, suffix = _parts(agent)
    return " ".join(filter(None, (initials, family, suffix)))
