"""A seeded model of the literature in which many people bear one name. All its records are constructed."""

import random
from collections import Counter

from graphstore.identity.persons import PersonMatcher
from mappings.model.record import Credit, Person, Record
from mappings.normalise.bodies import named_body
from tests.graphstore.identity.resolving import resolve

FAMILY = ["Wang", "Li", "Zhang", "Liu", "Chen", "Yang", "Huang", "Zhao", "Wu", "Zhou", "Xu", "Sun", "Ma", "Zhu", "Hu"]
FAMILY += ["Guo", "He", "Lin", "Gao", "Luo", "Zheng", "Liang", "Xie", "Tang", "Han", "Cao", "Deng", "Feng", "Peng"]
GIVEN = ["wei", "jun", "li", "ming", "jing", "yan", "xiao", "hong", "ping", "yong", "hui", "jian", "lei", "qiang"]
GIVEN += ["fang", "dong", "xin", "yu", "hua", "bin", "tao", "gang", "feng", "ying", "mei", "zhi", "guo", "chun", "hai"]
TOWNS = [f"{a}{b}" for a in ("North", "South", "East", "West", "High") for b in ("mere", "ford", "wick", "dale")]
FIELDS = ["Computer Science", "Chemistry", "Physics", "Medicine", "Mathematics", "Materials Science"]


def often(rng, values):
    return rng.choices(values, [1 / (n + 1) for n in range(len(values))])[0]


def stranger(rng):
    given = often(rng, GIVEN) + often(rng, GIVEN) * (rng.random() < 0.6)
    return f"{often(rng, FAMILY)}, {given.title()}"


def papers(rng, name, people):
    """Each with the number of its author, who has a department, a team and some venues."""
    for person in range(people):
        field = often(rng, FIELDS)
        at = named_body(f"Department of {field}, {often(rng, TOWNS)} University", "other")
        team = [stranger(rng) for _ in range(8)]
        for _ in range(1 + int(rng.paretovariate(1.0) * 2) % 40):
            others = {*(often(rng, team) for _ in range(3)), *(stranger(rng) for _ in range(2))} - {name}
            author = Person(name, affiliations=(at,) * (rng.random() < 0.6))
            credits = [Credit("author", one) for one in (author, *map(Person, sorted(others)))]
            yield person, Record("", credits=tuple(credits), venue=f"Journal {often(rng, range(12))} of {field}")


def scores(name, people, seed):
    """The precision and recall of the pairs that are joined."""
    matcher, written = PersonMatcher(), list(papers(random.Random(seed), name, people))
    mentions = [matcher.mentions(str(at), one)[one.credits[0].agent] for at, (_, one) in enumerate(written)]
    groups = resolve(matcher, mentions).groups
    found = [(at, written[int(key.partition("/")[0])][0]) for at, group in enumerate(groups) for key in group]

    def pairs(values):
        return sum(n * (n - 1) // 2 for n in Counter(values).values())

    return pairs(found) / max(pairs(at for at, _ in found), 1), pairs(found) / pairs(person for _, person in found)
