"""One spelling of a keyword, heading or class, shared by the records that use it."""

from typing import Literal

from graphstore.identity.model import Mention

#: A record gives a `term`; a term or an authority file `implies` its broader ones; a scheme's table gives a
#: class its `caption`; prose gives a `definition`.
Origin = Literal["term", "implied", "caption", "definition"]


class SubjectMention(Mention, frozen=True, array_like=True):
    label: str = ""
    lang: str = ""
    spelling: str = ""  # see forms.Forms; a class has none, for only its place in its scheme identifies it
    lemmas: tuple[str, ...] = ()  # those that differ from `spelling`
    languages: tuple[str, ...] = ()
    origin: Origin = "term"
    odd_word: str = ""  # its longest word that is not a common one: a slip, or a technical term
    near: tuple[str, ...] = ()  # blocks in which to look for what that word is a slip for
    broader: tuple[str, ...] = ()  # mention keys
    scheme: str = ""
    code: str = ""
    uri: str = ""
    ids: tuple[tuple[str, str], ...] = ()  # (scheme or namespace, identifier)
    short: str = ""  # an abbreviation that it defines, as a spelling
    anchored: bool = False  # a definition in a record that has the abbreviation as a keyword
    under: str = ""  # the lemma of the step before it in a "::" path
    entry: str = ""  # the authority entry that it is a form of
    caption: str = ""  # for a class that came as a code alone

    @property
    def lemma(self) -> str:
        return self.lemmas[0] if self.lemmas else self.spelling
