"""Taking a written name apart."""

import re
from functools import cache, lru_cache
from itertools import takewhile
from typing import NamedTuple

from ontology.names.form import EAST_ASIAN, SYLLABLE, form_key
from ontology.names.lexicon import lexicon
from ontology.names.spelling import romanise
from ontology.tones import tones

_QUOTED = re.compile(r'["“«„]([^"“”«»]{1,80})["”»“]')
_COMMAS = str.maketrans({"，": ", ", "،": ","})
# Titles in scripts that have no capitals, where many stand against the name; those of Vietnamese, which before any
# other name are initials; and a doctor or a candidate of some sciences, as in "д.б.н." and "канд. техн. наук".
_HONORIFIC = re.compile(
    r"(?<=\S\S) ?(?:[准副]?教授|博士|先生|교수|박사)$|^(?:(?:ศ|รศ|ผศ|ดร|डॉ|प्रो|[أا]\. ?د|د)\. ?)+|^(?:นางสาว|นาง|นาย)"
    r"|^(?:ד[\"״]ר|פרופ['׳]?) "
    r"|^(?:(?:P?GS|TS|TSKH|Th[Ss])(?:[.,] ?| ))+(?=.*[ăâđêôơưĐ\u1ea0-\u1ef9])"
    r"|\b[дк]\.(?: ?[а-яі-]{1,5}\.){1,2} ?н\.|\b(?:канд\.|кандидат|д-р|доктор) [а-яі.-]+ наук\b"
)
# The same name again, in Latin letters after Chinese, Japanese or Korean ones, or the other way round.
_CJK = "\u3040-\u9fff\uac00-\ud7af"
_SECOND_SCRIPT = re.compile(
    rf"(?<=[a-z])[ /=]+[{_CJK}][{_CJK} ]+$|(?<=[{_CJK}]{{2}})[ /=]+[A-Z][A-Za-z-]+,? [A-Za-z -]+$"
)
_ASIDE = re.compile(r"\(([^()]*)\)|\[[^\[\]]*\]|<[^<>]*>")
_YEAR = r"(?:(?:ca?\.|approximately)\s*)?(1\d{3}|20\d{2})\??"
_DATES = re.compile(
    rf"(?<![\w-])(?:(?P<active>fl\.|active)\s*|(?P<died>d\.|m\.|died|†|[-–])\s*|(?:b\.|n\.|born|\*)\s*)?"
    rf"{_YEAR}(?:\s*[-–—]\s*(?:{_YEAR})?)?(?!\w)"
)
_MARKS = re.compile(r'["“”«»„()\[\]<>*†‡;\u200e\u200f]|\bet\.? al\b\.?')
_DIGIT = re.compile(r"\d")
_INITIALS = re.compile(r"(?:[^\W\d_]\.-?)*[^\W\d_]\.?")
_ABBREVIATION = re.compile(r"[^\W\d_]{2,}[.'’]|PD")
_RUN_ON = re.compile(r"(?<=\w\w\.)(?=\w\w)")
_TWO_SYLLABLES = re.compile(f"{SYLLABLE}-?{SYLLABLE}")
_ANY_SYLLABLE = r"(?:[zcstkpn]h|ts|hs|tr|ngh?|[b-df-hj-np-tv-z])?[aeiouwy]{1,3}(?:ng|nh|ch|[cklmnpt])?"
_SYLLABLES = re.compile(f"{_ANY_SYLLABLE}(?:[- ]{_ANY_SYLLABLE}){{1,3}}")
_KATAKANA = re.compile("[\u30a0-\u30ff]+")  # foreign names, which keep their own order
_GREEK_SURNAME = re.compile(r"(?:akis?|poulos|poulou|idis|idou|iadis|iadou|oglou|atos|iou|ellis)$|^papa...")
_GREEK_ENDING = re.compile(r"(?:[aio]s|ou|[ai])$")
_GREEK = re.compile("[Ά-ώ]")
PATRONYMIC = re.compile(r"(?:vich|vna|ichna)$")
_NON_LATIN = "\u0370"  # where Greek and Cyrillic begin; lists in these scripts often put the surname first
_LONGEST = 300


class Name(NamedTuple):
    family: str  # as written; the whole name if it has one part
    given: str = ""
    suffix: str = ""  # "Jr.", "III"; "Filho" and "Neto" stay in `family`
    birth: int | None = None
    death: int | None = None
    pseudonym: str = ""
    inverted: bool = False  # the source marked the surname with a comma; otherwise the split is a guess
    form: str = ""  # what `compare` takes; "" if the name has no letter or digit

    @property
    def label(self) -> str:
        """The name as "Family, Given", without titles or dates."""
        return ", ".join(part for part in (self.family, self.given, self.suffix) if part)


@lru_cache(maxsize=1 << 15)
def parse_name(text: str) -> Name:
    """Take a person's name apart. Any text is accepted."""
    rest, birth, death = _take_dates(_HONORIFIC.sub("", text[:_LONGEST].replace("Mª", "María").translate(_COMMAS)))
    rest, pseudonym = _SECOND_SCRIPT.sub("", rest), ""
    if quoted := _QUOTED.search(rest):
        without = f"{rest[: quoted.start()]} {rest[quoted.end() :]}"
        if any(map(str.isalpha, without)):
            pseudonym, rest = quoted[1].strip(" ,"), without
    asides = _ASIDE.findall(rest)
    if asides and any(map(str.isalpha, without := _ASIDE.sub(" ", rest))):
        rest = without
    parts, suffix = _parts(_RUN_ON.sub(" ", _MARKS.sub(" ", rest)))
    if not parts:
        return Name(" ".join(text.split()), birth=birth, death=death, form=form_key("", text[:_LONGEST], ""))
    inverted = len(parts) > 1
    generation = [] if inverted else _take_generation(parts[0], keep=2)
    family, given = (parts[0], parts[1]) if inverted else _split(parts[0])
    if inverted:
        given = _without_surname(given, family)
    generation = generation or _take_generation(family, keep=1) or _take_generation(given, keep=1)
    if not (family[-1].isupper() and len(family[-1]) > 1):
        given = [" ".join(f"{c}." for c in word) if _run_of_initials(word) else word for word in given]
    family_text, given_text = _written(family), _written(given)
    mark = lexicon().generations.get(_plain(generation[0] if generation else suffix), "")
    form = form_key(_fuller(given_text, asides), family_text, mark)
    if generation and len(_plain(generation[0])) > 3:
        family_text = _written(family + generation)
    elif generation:
        suffix = generation[0]
    return Name(family_text, given_text, suffix, birth, death, pseudonym, inverted, form)


def is_particle(word: str) -> bool:
    """Whether a word among given names is one such as `van`, `den` or `de`, which gives no initial."""
    plain, known = _plain(word).strip("'"), lexicon()
    return word.islower() and (plain in known.particles or plain in known.minor_particles)


def is_degree(text: str) -> bool:
    """Whether this is a degree such as `M.Sc.` or `S. Pd.`; `M.A.` and `S.T.` may as well be initials."""
    return _plain(text).replace(" ", "") in lexicon().degrees and not text.isupper() and not text[1:].islower()


@lru_cache(maxsize=1 << 16)
def _plain(word: str) -> str:
    return romanise(word).replace(".", "")


def _take_dates(text: str) -> tuple[str, int | None, int | None]:
    found = _DIGIT.search(text) and _DATES.search(text)
    if not found:
        return text, None, None
    if found[0].isdigit() and not text[: found.start()].rstrip().endswith((",", "(")):
        return text, None, None  # "Author 1950" is a name with a number in it
    rest = f"{text[: found.start()]} {text[found.end() :]}"
    first, second = int(found[3]), int(found[4]) if found[4] else None
    if found["active"]:
        return rest, None, None
    return (rest, None, first) if found["died"] else (rest, first, second)


def _is_title(word: str) -> bool:
    plain = _plain(word)
    if plain in lexicon().titles:
        # "MS" and "D.R." are initials.
        return len(plain) > 3 or not (_INITIALS.fullmatch(word) or (word.isupper() and "." not in word))
    if ".-" in word and len(plain) > 4:  # Dr.-Ing.
        return _is_title(word.partition("-")[0])
    return plain in lexicon().dotted_titles and word.endswith(".") and not _INITIALS.fullmatch(word)


def _parts(text: str) -> tuple[list[list[str]], str]:
    """The words between commas, without titles and roles, and a suffix that stood between commas of its own."""
    known = lexicon()
    parts: list[list[str]] = []
    suffix = ""
    for part in _without_ranks(_without_degrees(text.split(","))):
        words = [
            word for word in part.split() if word.strip(".-–:/") and not (len(part.split()) > 2 and is_degree(word))
        ]
        plain = "".join(map(_plain, words))
        if plain == "phd" or (parts and plain in known.generations and (len(plain) > 2 or _is_suffix(words[0]))):
            suffix = suffix if plain == "phd" else words[0]
            continue
        named = len(parts) > 1 or (parts and len(parts[0]) > 1 and len(plain) > 3)
        if named and known.roles.issuperset(map(_plain, words)):
            continue
        kept = [word for word in _past_titles(words) if not _is_title(word) and _plain(word) != "phd"]
        # A lone word before the first comma is a surname, even if it is "Dame" or "Herr".
        if kept := kept or (words if not parts and len(words) == 1 and "." not in part else []):
            parts.append(kept)
    return parts, suffix


def _past_titles(words: list[str]) -> list[str]:
    """Abbreviations beside a known title are titles too, in any language: "izv. prof. dr. sc."."""
    run = list(takewhile(lambda word: _is_title(word) or _ABBREVIATION.fullmatch(word) or word.islower(), words))
    if not any(map(_is_title, run)) or len(run) == len(words):  # a name in lower case shows nothing
        return words
    while not (_is_title(run[-1]) or (run[-1].islower() and _ABBREVIATION.fullmatch(run[-1]))):
        run.pop()  # "Dr. Wm. Smith", "Dr. van Dijk"
    return words[len(run) :]


def has_title(text: str) -> bool:
    """Whether a name is written with a title, such as "Prof." or "Dr"."""
    return bool(_HONORIFIC.search(text)) or any(map(_is_title, _RUN_ON.sub(" ", text).replace(",", " ").split()))


def _without_ranks(pieces: list[str]) -> list[str]:
    """A title begins a name in its natural order, so what follows a comma is a rank: "dr hab. Jan Nowak, prof. UAM"."""
    first = pieces[0].split()
    if len(first) < 3 or not _is_title(first[0]) or len([word for word in first if not _is_title(word)]) < 2:
        return pieces
    titled = [piece for piece in pieces[1:] if any(map(_is_title, piece.split()[:1])) and not _has_name(piece)]
    degrees = [piece for piece in pieces[1:] if _is_listed(piece) and (len(pieces) > 2 or len(_plain(piece)) > 3)]
    return [piece for piece in pieces if piece not in titled + degrees]


def _has_name(piece: str) -> bool:
    return any(word.istitle() and len(word) > 2 and not _is_title(word) for word in piece.split())


def _without_degrees(pieces: list[str]) -> list[str]:
    """Beside one degree, initials that the name can spare are another: "Budi Santoso, S.T., M.Kom"."""
    if not any(is_degree(piece.strip()) for piece in pieces[1:]):
        return pieces
    whole = len(pieces[0].split()) > 1 and _INITIALS.fullmatch(pieces[1].strip())
    given = [] if is_degree(pieces[1].strip()) or (whole and _is_listed(pieces[1])) else [pieces[1]]
    return [pieces[0], *given, *(piece for piece in pieces[2:] if not _is_listed(piece))]


def _is_listed(degree: str) -> bool:
    return _plain(degree).replace(" ", "") in lexicon().degrees


def _is_suffix(word: str) -> bool:
    """ "Jr." is a suffix where "J.R." and "JR" are initials."""
    return word == "II" or word == "IV" or not word.isupper() or word in ("JR.", "SR.")


def _take_generation(words: list[str], keep: int) -> list[str]:
    """Remove a last word such as "Jr." or "Filho", if `keep` words stay."""
    if len(words) <= keep or _plain(words[-1]) not in lexicon().generations:
        return []
    return [words.pop()] if len(_plain(words[-1])) > 2 or _is_suffix(words[-1]) or words[0].isupper() else []


def _without_surname(given: list[str], family: list[str]) -> list[str]:
    """A form's field for given names often gets the whole name: "Roig, Ana Ferrer Roig"."""
    surname, rest = list(map(_plain, family)), given[: -len(family)]
    repeated = list(map(_plain, given[-len(family) :])) == surname and len(surname[-1]) > 2
    return rest if rest and repeated and surname[-1] not in lexicon().syllabic_family else given


def _run_of_initials(word: str) -> bool:
    return 1 < len(word) <= 3 and word.isupper() and word.isalpha() and _plain(word) not in lexicon().given


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """The surnames and given names of a name that has no comma."""
    if len(words) == 1:
        return words, []
    known = lexicon()
    plain = [_plain(word) for word in words]
    if at := _leading_surnames(words, plain):
        return words[:at], words[at:]
    at = len(words) - 1
    if at > 2 and words[at - 1] == "y":
        at -= 2
    elif at > 1 and plain[at - 1] in known.spanish_family and (plain[at] in known.spanish_family or at > 2):
        at -= 1
    start = at
    while start > 1 and len(plain[start - 1]) > 1 and plain[start - 1] in known.particles:
        start -= 1
    # Catalogues file "van Dijk" and "de la Cruz" whole, but "da Silva" under Silva.
    if not (start == at - 1 and plain[start] in known.trailing_particles):
        at = start
    return words[at:], words[:at]


def _leading_surnames(words: list[str], plain: list[str]) -> int:
    """How many words are surnames, where they evidently come first; else 0."""
    known = lexicon()
    capitals = all(map(str.isupper, words))

    def before(is_given: list[bool]) -> int:
        at = len(words)
        while at and is_given[at - 1]:
            at -= 1
        return at if at < len(words) else 0

    if EAST_ASIAN.fullmatch("".join(words)):
        return int(not _KATAKANA.fullmatch(words[0]))
    if not capitals and _is_short_surname(words[-1], plain[0]):  # Amadou BA
        return 0
    if not capitals and _is_short_surname(words[0], plain[-1]):
        return 1
    if words[-1].isupper() and len(plain[0]) > 1:  # Ziegler T. R., Ziegler TR
        at = before([bool(_INITIALS.fullmatch(w)) or (not capitals and _run_of_initials(w)) for w in words])
        if at:
            return at
    if not capitals and words[0].isupper() and len(words[0]) > 3 and "." not in words[0]:  # DUPONT Marie
        return before([not word.isupper() or len(word) < 3 for word in words])
    if len(words) == 3 and words[0][0] >= _NON_LATIN and PATRONYMIC.search(plain[2]):
        return 0 if PATRONYMIC.search(plain[1]) else 1
    if len(plain[0]) == 1 or known.is_given(plain[0]):
        return 0
    if _is_syllabic(words, plain) or (plain[0] in known.family and plain[-1] in known.hungarian_given):
        return 1
    if _GREEK_SURNAME.search(plain[0]) and not _GREEK_SURNAME.search(plain[-1]):
        return 1
    if plain[-1] in known.family:
        return 0
    if _GREEK_ENDING.search(plain[0]) and plain[-1] in known.greek_given:  # Markatos Ioannis
        return 1
    if len(words) == 2 and _GREEK.match(words[0]):
        return int(_in_greek(words[0]) <= _in_greek(words[1]))
    if len(words) == 2 and plain[0] in known.syllabic_family and _TWO_SYLLABLES.fullmatch(plain[1]):
        return 1
    if capitals or plain[0] in known.family or words[0][0] >= _NON_LATIN:
        return before([known.is_given(word) for word in plain])
    return 0


def _is_short_surname(word: str, other: str) -> bool:
    """Whether two or three capitals are a surname rather than initials, by the word at the name's other end."""
    known, plain = lexicon(), _plain(word)
    if not _run_of_initials(word) or other in known.family or len(other) < 2:
        return False
    if plain in known.syllabic_family:
        return known.is_given(other) or bool(re.fullmatch(f"{SYLLABLE}(?:-?{SYLLABLE})?", other))
    return (plain in known.family and len(plain) == 3) or (
        known.is_given(other) and bool(re.fullmatch(_ANY_SYLLABLE, plain))
    )


def _is_syllabic(words: list[str], plain: list[str]) -> bool:
    """A Vietnamese, Korean or Chinese name in its own order: Trần Văn Hùng, Kim Min-su."""
    known = lexicon()
    if plain[0] not in known.syllabic_family:
        return False
    if plain[0] in known.vietnamese_family and (tones(" ".join(words)) or plain[1] in ("thi", "van")):
        # Most surnames are given names too, but the commonest hardly are.
        western = plain[-1] in ("nguyen", "tran", "pham") and words[-1].lower() not in ("nguyên", "trân")
        return (not western or plain[0] == "nguyen") and all(
            re.fullmatch(f"qu.*|gi.*|{_ANY_SYLLABLE}", w) for w in plain
        )
    ends_in_surname = plain[-1] in known.family and plain[0] != "nguyen"
    return (
        not ends_in_surname and bool(_SYLLABLES.fullmatch(" ".join(plain[1:]))) and not any(map(known.is_given, plain))
    )


def _in_greek(word: str) -> float:
    """How often Greek uses a word. Given names are few, so nearly any is used more than nearly any surname."""
    return _greek_words().get(_plain(word), 0.0)


@cache
def _greek_words() -> dict[str, float]:
    import wordfreq

    return {romanise(word): use for word, use in reversed(wordfreq.get_frequency_dict("el", "small").items())}


def _written(words: list[str]) -> str:
    """Join words, dropping the full stop that ends a heading but not that of an initial."""
    text = " ".join(words).rstrip(":/")
    last = text.rpartition(" ")[2]
    return text[:-1] if last.endswith(".") and len(last) > 3 and last.count(".") == 1 and "-" not in last[-3:] else text


def _fuller(given: str, asides: list[str]) -> str:
    """The given names with initials filled in from brackets, as in "D. Gregory (Douglas Gregory)"."""
    if not asides:
        return given
    words = given.replace(".", ". ").split()
    spelt = asides[0].split()
    if not all(any(_plain(full).startswith(_plain(word)) for word in words) for full in spelt[:1]):
        return given
    for at, word in enumerate(words):
        full = next((full for full in spelt if _plain(full).startswith(_plain(word))), None)
        if full and not full.isupper():
            words[at] = full
            spelt = spelt[spelt.index(full) + 1 :]
    return " ".join(words)
