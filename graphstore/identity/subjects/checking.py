"""Keywords against the catalogue's own keyword files, for `tessera validate`."""

from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz, process

from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.subjects.thesaurus import Thesaurus
from mappings.model.record import Record, Text
from mappings.profiles.profile import Profile
from mappings.validation import Finding
from ontology.reasons import because
from ontology.text import key

_CLOSE = 80  # per cent


class KeywordCheck:
    def __init__(self, entries: Sequence[AuthorityEntry]) -> None:
        self._thesaurus = Thesaurus(entries)
        listed = self._thesaurus.entries.items()
        self._entry_of = {key(text.value): name for name, entry in listed for text in entry.variants + entry.preferred}
        self._forms = list(self._entry_of)

    def __call__(self, record: Record, profile: Profile) -> Iterator[Finding]:
        """Under any profile a variant is reported. A keyword that no file has is, where the profile controls them."""
        rules = [rule for rule in profile.fields if rule.target in ("subject", "keywords")]
        rule = max(rules, key=lambda rule: rule.controlled, default=None)
        field = rule.name if rule and rule.controlled else "keywords"
        for term in record.subjects:
            if term.scheme not in ("", "other"):
                continue  # a heading answers to its own list
            text = Text(term.label, term.lang)
            if name := self._thesaurus.find(text, term.uri):
                preferred = self._thesaurus.entries[name].preferred
                if all(term.label.casefold() != form.value.casefold() for form in preferred):
                    remedy = because("write", self._preferred(name, text))
                    yield Finding("warning", because("variant-keyword"), remedy, field, term.label)
            elif rule and rule.controlled:
                close = process.extractOne(key(term.label), self._forms, scorer=fuzz.ratio, score_cutoff=_CLOSE)
                meant = self._preferred(self._entry_of[close[0]], text) if close else ""
                remedy = because("write-or-add", meant) if meant else because("choose-or-add")
                yield Finding("warning", because("unlisted-keyword"), remedy, field, term.label)

    def _preferred(self, name: str, text: Text) -> str:
        """The form in the keyword's language, else the one that is most like it."""
        forms = self._thesaurus.entries[name].preferred
        return max(forms, key=lambda f: (f.lang[:2] == text.lang[:2], fuzz.ratio(key(f.value), key(text.value)))).value
