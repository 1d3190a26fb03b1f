"""One alphabet for names, and the rough sound by which spellings and romanisations of a name meet."""

import re
from functools import lru_cache

from ontology.text import fold

_GREEK = dict(
    zip("αβγδεζηθικλμνξοπρστυφχψω", "a v g d e z i th i k l m n x o p r s t y f ch ps o".split(), strict=True)  # noqa: SIM905
)
_CYRILLIC = dict(
    zip(
        "абвгдежзиклмнопрстуфхцчшщъыьэюяієйїўѓќ",
        "a,b,v,g,d,e,zh,z,i,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya,i,ye,i,i,u,g,k".split(","),  # noqa: SIM905
        strict=True,
    )
)
_LETTERS = str.maketrans({**_GREEK, **_CYRILLIC})
# The letter pairs of ELOT 743, the romanisation used in Greek passports.
_GREEK_PAIRS = [
    (re.compile(pattern), latin)
    for pattern, latin in [
        ("ου", "ou"),
        (r"(?<=[αε])υ(?=[θκξπστφχψ]|\b)", "f"),
        ("(?<=[αε])υ", "v"),
        ("γ(?=[γξχ])", "n"),
        (r"\bμπ", "b"),
    ]
]
_SOUNDS = {
    **{"ph": "f", "ck": "k", "c": "k", "h": "", "x": "ks", "y": "i", "w": "v", "z": "s"},
    **{"ae": "a", "oe": "o", "ue": "u", "ou": "u", "ei": "i"},
}
_SOUND = re.compile("ch|" + "|".join(sorted(_SOUNDS, key=len, reverse=True)))
_GREEK_SOUNDS = {"mp": "b", "mb": "b", "v": "b", "nt": "d", "nd": "d", "gk": "g", "ng": "g", "ai": "e", "oi": "i"}
_GREEK_SOUND = re.compile("|".join(_GREEK_SOUNDS))
_GREEK_ENDING = re.compile(r"(?:[aio]s|ou|aki|idi|eli)$")
_DOUBLED = re.compile(r"(.)(?=\1)")


def romanise(text: str) -> str:
    """Folded text, with Greek and Cyrillic letters turned into Latin ones."""
    text = fold(text)
    if text.isascii():
        return text
    for pattern, latin in _GREEK_PAIRS:
        text = pattern.sub(latin, text)
    return text.translate(_LETTERS)


@lru_cache(maxsize=1 << 16)
def sound(word: str) -> str:
    """What is left of a romanised word without the letters that spellings disagree on: Schuetze is Schütze."""
    rough = _SOUND.sub(lambda found: _SOUNDS.get(found[0], ""), word)
    if _GREEK_ENDING.search(word):
        rough = _GREEK_SOUND.sub(lambda found: _GREEK_SOUNDS[found[0]], rough)
    return _DOUBLED.sub("", rough) or word
