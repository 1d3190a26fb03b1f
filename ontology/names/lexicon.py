"""The word lists of ontology/data/names, of all languages together, romanised."""

import tomllib
from collections import defaultdict
from functools import cache
from importlib.resources import files

from ontology.names.spelling import romanise


class Lexicon:
    def __init__(self, languages: dict[str, dict[str, str]]) -> None:
        def listed(name: str) -> frozenset[str]:
            return frozenset(romanise(" ".join(lists.get(name, "") for lists in languages.values())).split())

        self.titles = listed("titles")
        self.dotted_titles = listed("dotted_titles")
        self.roles = listed("roles")
        self.particles = listed("particles")
        self.minor_particles = listed("minor_particles")
        self.degrees = listed("degrees")
        self.vietnamese_family = frozenset(languages["east-asian"]["vietnamese_family"].split())
        self.hungarian_given = frozenset(languages["hu"]["given"].split())
        self.generations = dict(pair.split(":") for pair in listed("generations"))
        self.bodies = listed("bodies")
        self.weak_bodies = listed("weak_bodies")
        self.body_endings = tuple(sorted(listed("body_endings")))
        self.function_words = listed("function_words")
        self.syllabic_family = listed("syllabic_family") | self.vietnamese_family
        self.family = listed("family") | self.syllabic_family
        self.spanish_family = frozenset(languages["es"]["family"].split())
        self.trailing_particles = frozenset(languages["pt"]["particles"].split())
        self.given = listed("given")
        self.western_given = frozenset(w for c in ("en", "de", "fr", "es") for w in languages[c]["given"].split())
        # Not "Maria" or "Andreas", which are at home in many countries.
        elsewhere = romanise(" ".join(lists.get("given", "") for code, lists in languages.items() if code != "el"))
        self.greek_given = frozenset(romanise(languages["el"]["given"]).split()) - frozenset(elsewhere.split())
        full_forms = defaultdict(set)
        for forms in listed("forms"):
            for form in forms.split(":"):
                full_forms[form].add(forms.partition(":")[0])
        #: The full given names that a form can stand for, itself included if it is one.
        self.full_forms = {form: frozenset(full) for form, full in full_forms.items()}

    def is_given(self, word: str) -> bool:
        return word in self.given or word in self.full_forms


@cache
def lexicon() -> Lexicon:
    folder = files("ontology") / "data" / "names"
    return Lexicon({f.name.removesuffix(".toml"): tomllib.loads(f.read_text("utf-8")) for f in folder.iterdir()})
