"""The entries of keyword authority files, found by any of their forms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from graphstore.identity.authority import merge_entries
from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.subjects import greek
from graphstore.identity.subjects.forms import forms, meaning
from graphstore.identity.subjects.languages import false_friends
from mappings.model.record import Text


def _keys(text: Text) -> Iterator[tuple[int, str]]:
    """Keys from the strictest to the loosest, so that a file can tell `Polish` from `polish`."""
    yield 0, text.value
    yield 1, text.value.casefold()
    found = forms(text.value, text.lang)
    yield 2, found.spelling
    for lemma in found.lemmas:
        yield 3, lemma


def _are_other_words(a: Text, b: Text) -> bool:
    """An entry for `año` does not take in `ano`, nor one for `νόμος` take in `νομός`."""
    languages = forms(b.value, b.lang).languages
    ours, theirs = meaning(a.value, languages), meaning(b.value, languages)
    if ours and theirs and ours != theirs:
        return True
    return languages == ("el",) and not greek.may_be_one(greek.readings(a.value), greek.readings(b.value))


class Thesaurus:
    def __init__(self, entries: Sequence[AuthorityEntry]) -> None:
        self.entries = merge_entries(entries)
        self._by_uri = {uri: name for name, one in self.entries.items() for uri in (one.uri, *one.former_uris) if uri}
        self._by_form: dict[tuple[int, str], list[tuple[str, Text, bool]]] = defaultdict(list)
        for name, entry in self.entries.items():
            for text in entry.preferred + entry.variants:
                for key in _keys(text):
                    self._by_form[key].append((name, text, text in entry.preferred))

    def find(self, text: Text, uri: str = "") -> str:
        """The name of the one entry that a keyword is a form of, or ""."""
        if not self.entries or uri in self._by_uri:
            return self._by_uri.get(uri, "")
        code = text.lang.partition("-")[0]
        for key in _keys(text):
            ranked: dict[tuple[bool, bool], set[str]] = defaultdict(set)
            for name, listed, preferred in self._by_form.get(key, ()):
                if key[0] and _are_other_words(text, listed):
                    continue
                lang = listed.lang.partition("-")[0]
                foreign = bool(code and lang and code != lang)
                if not foreign or (key[0] < 3 and key[1].casefold() not in false_friends()):
                    ranked[foreign, not preferred].add(name)
            if ranked:
                names = ranked[min(ranked)]
                return names.pop() if len(names) == 1 else ""
        return ""
