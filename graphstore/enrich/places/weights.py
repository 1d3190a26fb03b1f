"""The points and thresholds by which a name is judged to mean a place.

A name starts with the strength of its cue ("of" 1, "in" 2), gains `For`, loses `Against`, and needs `ENOUGH`.
"""

ENOUGH = 3  # what a famous place earns by its name alone


class For:
    EACH_STEP_OF_FAME = 1.5
    SAME_COUNTRY = 1.0  # as another place of the record, or as the university
    HOME_REGION = 1.5  # the university is in its region
    REGION_NAMED = 2.0  # the record names its region, or a neighbour
    NATIONAL_LANGUAGE = 1.0  # the text is in the language of its country, and of few others
    WORLD_LANGUAGE = 0.5
    GREEK_NAME = 1.0
    ONLY_PLACE = 1.0  # a rare word, and no rival of that name
    ONLY_KNOWN_PLACE = 1.5


class Against:
    PERSONS_NAME = 2.0
    ORDINARY_WORD = 2.0
    WORD_WITH_CAPITAL = 1.0  # an ordinary word, but with a capital that the sentence does not need
    OVERUSED = 2.0
    AMONG_CAPITALS = 1.0  # beside other capitalised words, so perhaps part of a longer name
    FAMOUS_AMONG_CAPITALS = 0.5
    MODIFIER = 0.5  # it stands before a noun
    AMBIGUOUS_KEYWORD = 1.0
    OBSCURE_KEYWORD = 1.0
    OBSCURE_ENGLISH_KEYWORD = 2.0
    COUNTY_UNSAID = 2.0  # the text lacks the word "County"
    EPONYM = 2.0
    OTHER_ACCENTS = 2.0
    WORD_ABROAD = 0.5
    REGION_ABROAD = 1.0


class People:
    """Inhabitants."""

    VILLAGE = 5000
    SMALL_TOWN = 10_000
    TOWN = 20_000
    LARGE_TOWN = 100_000
    CITY = 300_000
    LARGE_CITY = 900_000
    METROPOLIS = 2_000_000


class Zipf:
    """Frequencies of a word, as log10 of its uses in a billion words."""

    IN_USE = 3.3
    FAMILIAR = 4.0
    EVERYDAY = 4.7
    # A place accounts for the use of its name up to about this much over log10 of its population.
    # Wilson, North Carolina, is far too small for the frequency of "Wilson"; Boston is large enough for "Boston".
    OVERUSED = -0.6
    OVERUSED_COUNTRY = -1.2  # "reunião" is a meeting far more often than an island
    GREEK_ALLOWANCE = 1.0  # a small language speaks of its own towns ten times as often
    GERMAN_NOUN = 1.2  # no dictionary tells that "Klang" is a noun
    USUAL_NAME = 0.5  # by which English prefers one name of a town to another
    MORE_ENGLISH = 0.3  # by which English must use a word more, for it to be an English term


class Letters:
    """Lengths of a name."""

    COUNTRY_CODE = 2
    SHORTEST_ALIAS = 4
    DISTINCT = 5
    LONGEST_ACRONYM = 5
    UNMISTAKABLE = 7


class Margin:
    RIVAL = 0.7  # a namesake whose weight is within this of the chosen place's
    ALIKE = 60  # per cent, of an alias and the main name
    MANY_COUNTRIES = 4  # that share a language
