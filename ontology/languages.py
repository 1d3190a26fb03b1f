"""Language tags from codes, locales and names."""

import re
from collections import Counter
from functools import cache, lru_cache

from ontology.codes import WordList, load_table
from ontology.text import key

_NAMES = WordList("languages", "names")
_TAG = re.compile(r"([A-Za-z]{2,3})(?:-([A-Za-z]{4}))?(?:-([A-Za-z]{2}|[0-9]{3}))?(?:-[A-Za-z0-9-]*)?")
_WORD_LANGUAGE = re.compile(
    r"(?i)^(?:idioma|l[ií]ngua|lengua|langue|bahasa|język|tiếng) | (?:language|γλώσσα|sprache|jazyk|язык)$"
)
_WITHDRAWN = ("in", "iw", "ji", "jw", "mo")
_NO_LANGUAGE = {"und", "mul", "mis", "zxx", "nan"}


@lru_cache(maxsize=2048)
def parse_language(text: str) -> str:
    """A valid BCP 47 tag for `en_NZ`, `ger`, `Español` or an id.loc.gov or Lexvo URI; else ""."""
    text = text.strip()
    if text.startswith("http"):
        text = text.rstrip("/").rpartition("/")[2]
    if text == "ALE":  # MTD-BR's own example, for alemão
        return "de"
    if named := _NAMES.exact(text):
        return named
    if named := _NAMES.exact(_WORD_LANGUAGE.sub("", text)):
        return named
    found = _TAG.fullmatch(text.replace("_", "-"))
    if not found:
        head = re.split(r"[(,/]", text)[0]
        named = _in_any_language().get(_bare(text), "") if 1 < len(text) < 40 else ""
        return named or (parse_language(head) if head != text and len(head) > 1 else "")
    if found[1].lower() in _NO_LANGUAGE:
        return ""
    import langcodes

    for tag in ("-".join(filter(None, found.groups())), found[1]):
        if langcodes.tag_is_valid(tag):
            return langcodes.standardize_tag(tag)
    return ""


def _bare(name: str) -> str:
    return key(_WORD_LANGUAGE.sub("", name))


@cache
def _in_any_language() -> dict[str, str]:
    """Each language by its names in Unicode's locale data. Its own name wins, and then the commoner meaning."""
    import icu

    tags = [tag for tag in icu.Locale.getISOLanguages() if len(tag) == 2 and tag not in _WITHDRAWN]
    locales = {tag: icu.Locale(tag) for tag in (*tags, "zh_Hant", "sr_Latn")}
    votes: dict[str, Counter[str]] = {}
    for reader in load_table("languages")["names"]["en"].keys() & locales.keys() | {"zh_Hant", "sr_Latn"}:
        for tag in tags:
            votes.setdefault(_bare(locales[tag].getDisplayLanguage(locales[reader])), Counter())[tag] += 1
    own = {_bare(locales[tag].getDisplayLanguage(locales[tag])): tag for tag in tags}
    return {name: max(sorted(found), key=found.__getitem__) for name, found in votes.items()} | own


def named_language(text: str) -> str:
    """The tag of a language's name, but not of its code: `de` and `por` are also ordinary words."""
    return _NAMES.exact(text) if len(text) > 4 else ""


def coded_language(word: str) -> str:
    """The tag of a listed language, from its code in a field's name. `id`, `no` and `tel` mean other things there."""
    tag = parse_language(word) if len(word) < 4 and word not in ("id", "no", "is", "tel", "cat", "ind") else ""
    return tag if tag in load_table("languages")["names"]["en"] else ""


def language_name(tag: str) -> str:
    """The English name, as in `Portuguese (BR)`; the tag itself for a language that is not listed."""
    language, _, rest = tag.partition("-")
    names: str = load_table("languages")["names"]["en"].get(language, "")
    return names.split(",")[0] + (f" ({rest})" if rest else "") if names else tag
