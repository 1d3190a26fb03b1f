"""Finding a name in the names authority."""

from collections import defaultdict
from collections.abc import Sequence

from graphstore.identity.descriptions import AuthorityEntry
from ontology.names import Name, parse_name
from ontology.names.form import read_form
from ontology.text import digest
from ontology.tones import tones_differ


class NamesAuthority:
    def __init__(self, entries: Sequence[AuthorityEntry]) -> None:
        self.entries: dict[str, AuthorityEntry] = {}
        self._by_uri: dict[str, str] = {}
        self._by_name: dict[str, set[tuple[str, int | None, tuple[str, ...]]]] = defaultdict(set)
        for entry in sorted((e for e in entries if e.preferred), key=repr):
            key = digest(entry.uri or entry.preferred[0].value)
            self.entries.setdefault(key, entry)
            if entry.uri:
                self._by_uri[bare(entry.uri)] = key
            names = [parse_name(text.value) for text in (*entry.preferred, *entry.variants)]
            birth = next((name.birth for name in names if name.birth), None)
            for name in names:
                if name.form:
                    form = read_form(name.form)
                    self._by_name[form.letters].add((key, birth, form.tones))

    def find(self, name: Name, ids: Sequence[str]) -> str:
        """The key of the one entry that has this identifier, or else this name; "" if none or several have."""
        if not self.entries:
            return ""
        for identifier in ids:
            if key := self._by_uri.get(bare(identifier)):
                return key
        if not name.form:
            return ""
        form = read_form(name.form)
        alike = self._by_name.get(form.letters, ())
        listed = [(key, birth) for key, birth, tones in alike if not tones_differ(tones, form.tones)]
        keys = {key for key, birth in listed if not (birth and name.birth) or birth == name.birth}
        if len(keys) > 1 and name.birth:
            keys = {key for key, birth in listed if birth == name.birth}
        return keys.pop() if len(keys) == 1 else ""


def bare(iri: str) -> str:
    """An identifier without what its spellings differ in."""
    return iri.partition("://")[2].removeprefix("www.").rstrip("/") or iri
