"""Whether a work is a survey: by its flag, or by what it calls itself."""

import re
from collections.abc import Iterator
from functools import cache

from graphstore.enrich.lists import merged
from graphstore.enrich.model import Evidence
from mappings.model.record import Record
from ontology.reasons import Reason, because
from ontology.text import fold, key

_KINDS = {"comparative": because("called-comparative"), "survey": because("called-survey")}
_STUDY = because("called-study")
_ACCENTED = "àáâãçèéêíóôõúüάέήίόύώϊϋΐΰςὰὲὴὶὸὺὼῆῶἐἔ"
_REACH = 28  # characters either side in which a phrase that holds the word can lie


def find_survey(record: Record) -> Evidence | None:
    """The strongest evidence: the flag, then titles, then keywords, then abstracts."""
    if record.survey is not None:
        return Evidence("TCD:Survey", "true", because("flagged-survey")) if record.survey else None
    fields = {
        "title": [text.value for text in record.titles + record.alternative_titles],
        "keywords": [term.label for term in record.subjects],
        "abstract": [text.value for text in record.abstracts],
    }
    for field, texts in fields.items():
        if found := _words().strongest(" ; ".join(texts), in_prose=field == "abstract"):
            return Evidence(field, *found)
    return None


def survey_kind(evidence: Evidence) -> str:
    """Which of comparative, study and survey it is. A work that is flagged is a survey."""
    return next((name for name, why in (*_KINDS.items(), ("study", _STUDY)) if why == evidence.reason), "survey")


class _Words:
    def __init__(self) -> None:
        self._rules = {key(form): _STUDY for name in ("study", "plural") for form in merged("surveys", name)}
        self._rules |= {key(form): rule for name, rule in _KINDS.items() for form in merged("surveys", name)}
        self._vague = {form for form, rule in self._rules.items() if rule == _STUDY} | set(
            map(key, merged("surveys", "vague"))
        )
        self._stems = list(dict.fromkeys(merged("surveys", "stems")))
        self._order = [*_KINDS.values(), _STUDY]
        self._plural = {key(form) for form in merged("surveys", "plural")}
        self._before = tuple(f" {key(word)}" for word in merged("surveys", "before"))
        self._after = tuple(f"{key(word)} " for word in merged("surveys", "after"))
        self._never = [f" {key(phrase)} " for phrase in merged("surveys", "never")]
        forms = sorted(self._rules, key=lambda form: (-len(form), form))
        self._pattern = re.compile(rf"[\W_]({'|'.join(map(_any_accent, forms))})\b")

    def strongest(self, text: str, *, in_prose: bool) -> tuple[str, Reason] | None:
        """The words as written and their rule. Any abstract says "study", so prose must name the method."""
        padded = f" {text}"
        lower = padded.replace("İ", "I").lower()  # the one letter whose lower case is longer
        matches = sorted(self._matches(lower), key=lambda match: self._order.index(self._rules[key(match[1])]))
        found = next(
            (
                match
                for match in matches
                if self._counts(lower, match) and not (in_prose and key(match[1]) in self._vague)
            ),
            None,
        )
        return (padded[found.start(1) : found.end()], self._rules[key(found[1])]) if found else None

    def _matches(self, text: str) -> Iterator[re.Match[str]]:
        """Finding the stems first is several times faster than running the pattern over all the text."""
        for stem in self._stems:
            at = text.find(stem)
            while at >= 0:
                for match in self._pattern.finditer(text, max(0, at - _REACH), at + _REACH):
                    if match.start() <= at < match.end():
                        yield match
                at = text.find(stem, at + 1)

    def _counts(self, text: str, match: re.Match[str]) -> bool:
        form = key(match[1])
        before = " " + key(text[max(0, match.start() - _REACH) : match.start()].rpartition(";")[2])
        after = key(text[match.end() : match.end() + _REACH].partition(";")[0]) + " "
        around = f"{before} {form} {after}"
        if any(form in phrase and phrase in around for phrase in self._never):
            return False
        return form not in self._plural or before.endswith(self._before) or after.startswith(self._after)


def _any_accent(form: str) -> str:
    letters = (letter + "".join(c for c in _ACCENTED if fold(c) == letter) for letter in form)
    return "".join(r"\s+" if group == " " else f"[{group}]" for group in letters)


_words = cache(_Words)
