"""Asking Oxigraph and the columnar copy the same query, and seeded random queries to ask."""

import random
from collections import Counter, defaultdict

from pyoxigraph import DefaultGraph, Literal, NamedNode, QueryBoolean, QuerySolutions, RdfFormat, Store

from graphstore.sparql.columns.algebra import Declined
from graphstore.sparql.columns.answering import solve
from graphstore.sparql.columns.building import rewrite
from graphstore.sparql.columns.steps import Step
from graphstore.sparql.routing import on_store
from ontology.terms import PREFIXES, expand


def copy_of(store, folder):
    folder.mkdir(parents=True)
    store.dump(folder / "all.nt", RdfFormat.N_TRIPLES, from_graph=DefaultGraph())
    rewrite(folder / "columns", b"", [Step(True, folder / "all.nt")], folder)
    return folder / "columns"


def around_works(store, count, seed):
    """Some works, their collections, and all that these lead to. On a whole catalogue, Oxigraph is too slow."""
    member, part = NamedNode(expand("tsr:member")), Store()
    works = sorted((row[0] for row in store.query("SELECT ?work { ?work a frbr:Work }", prefixes=PREFIXES)), key=str)
    waiting = random.Random(seed).sample(works, count)
    part.extend(quad for work in waiting for quad in store.quads_for_pattern(None, member, work))
    waiting, seen = waiting + [quad.subject for quad in part], set()
    while waiting:
        if isinstance(node := waiting.pop(), NamedNode) and node not in seen:
            seen.add(node)
            quads = [quad for quad in store.quads_for_pattern(node, None, None) if quad.predicate != member]
            part.extend(quads)
            waiting += [quad.object for quad in quads if "/collections/" not in str(quad.object)]
    return part


def plain(result, in_order):
    if isinstance(result, QueryBoolean):
        return bool(result)
    if isinstance(result, QuerySolutions):
        names, rows = [str(name) for name in result.variables], [tuple(map(str, row)) for row in result]
        return names, rows if in_order else Counter(rows)
    return set(map(str, result))


def answers(store, columns, query, base, in_order=False):
    """That of the columns and that of Oxigraph; nothing if the columns decline."""
    try:
        ours = plain(solve(columns, query, base, look_ups=True).result(), in_order)
    except Declined:
        return None
    return ours, plain(on_store(store, query, base), in_order)


_TESTS = """{a} = {b}; {a} != {b}; {a} < {b}; {a} = {c}; {c} = {a}; {a} != {c}; {a} >= {c}; {a} IN ({c}, {d})
{a} NOT IN ({c}, {s}); STR({a}) = {s}; {a} = {s}; {a} != {s}; STR({a}) < STR({b}); STR({a}) > {s}; {a} <= {s}
STR({a}) IN ({s}, "x"); {a} IN ({s}, "x"); {a} NOT IN ({s}); LCASE(STR({a})) = {l}; LCASE({a}) = {l}; BOUND({a})
CONTAINS(LCASE(STR({a})), {p}); CONTAINS({a}, {p}); STRSTARTS(STR({a}), {p}); STRENDS(LCASE({a}), {p})
REGEX({a}, "^[a-m]"); REGEX(STR({a}), "er|^s.*n$", "i"); REGEX({a}, "in"); LANG({a}) = "en"; LANG({a}) != ""
LANGMATCHES(LANG({a}), "en"); isIRI({a}); isLiteral({a}); isNumeric({a}); {a}; {a} > 2; {a} - 1 - 1 < 2015
sameTerm({a}, {b}); DATATYPE({a}) = xsd:string; STRLEN(STR({a})) > 12; LCASE({a}) != LCASE({b})"""
_VALUES = """STR({a}); LCASE({a}); LCASE(STR({a})); LANG({a}); {a} + 1; {a} * 2 / 4; -{a}; STRLEN({a}); {c}; {a}
COALESCE({a}, {b}, 0); IF({t}, {a}, "no"); {t}; CONCAT(STR({a}), "\\t", {s}); SUBSTR(STR({a}), 1, 3); DATATYPE({a})
IRI(REPLACE(STR({a}), "^.*[^a-z]", "")); xsd:integer({a}); FLOOR({a} / 10) * 10; YEAR({a})"""
_AGGREGATES = """COUNT(*); COUNT({a}); COUNT(DISTINCT {a}); MIN({a}); MAX({a}); SUM({a}); AVG({a}); SUM(DISTINCT {a})
MAX(STR({a})); AVG(STRLEN(STR({a}))); STRLEN(GROUP_CONCAT(DISTINCT STR({a}); SEPARATOR=", ")); SUM(IF({t}, 1, 0))
COUNT({a}) * 2 + COUNT(*); isIRI(SAMPLE({a})) || true; COUNT({a} + 1); COUNT(DISTINCT LCASE({a})); COUNT({t})
MIN({a} + 1); SUM(STRLEN({a})); AVG(DISTINCT {a} * 2); isNumeric(SAMPLE({a} + 1))"""


class RandomQueries:
    """Each is grown along triples of the store, so that most have answers. One that sorts does so by all it selects."""

    def __init__(self, store, seed, most_per_term=40):
        self.random, self.edges = random.Random(seed), defaultdict(list)
        self.triples = sorted(((q.subject, q.predicate, q.object) for q in store), key=str)
        shares = Counter((p, end) for s, p, o in self.triples for end in (s, o))
        for s, p, o in self.triples:
            for near, far, forwards in ((s, o, True), (o, s, False)):
                if shares[p, near] <= most_per_term:  # more would keep Oxigraph busy
                    self.edges[near].append((p, far, forwards))

    def chance(self, share):
        return self.random.random() < share

    def query(self):
        """The text, and whether its rows come in one order."""
        self.examples = {}
        s, p, o = self.random.choice(self.triples)
        first = f"{self.variable(s)} {p} {o if self.chance(0.3) else self.variable(o)} ."
        where = self.group(list(self.examples), 2, first)
        names = list(self.examples)
        if self.chance(0.05):
            return f"ASK {{ {where} }}", False
        if self.chance(0.08):
            a, b = self.random.choices(names, k=2)
            return f"CONSTRUCT {{ {a} <p> {b} ; a <C> . {b} {a} 1 }} {{ {where} }}", False
        text, _, in_order = self.select(where, names)
        return text, in_order

    def select(self, where, names, inner=False):
        chosen = self.random.sample(names, self.random.randint(1, min(3, len(names))))
        head, tail = " ".join(chosen), ""
        if self.chance(0.4):
            keys, made = chosen[: self.random.randint(0, 2)], self.variable(Literal(2))
            head = f"{' '.join(keys)} ({self.filled(_AGGREGATES, names)} AS {made})"
            tail = f"GROUP BY {' '.join(keys)}" if keys else ""
            tail += " HAVING (COUNT(*) > 1)" * self.chance(0.2)
            chosen = [made, *keys]
        elif not inner and self.chance(0.15):
            return f"SELECT * {{ {where} }}", names, False
        if in_order := self.chance(0.4):
            tail += " ORDER BY " + " ".join(f"DESC({name})" if self.chance(0.4) else name for name in chosen)
            if inner or self.chance(0.6):
                tail += f" LIMIT {self.random.randint(0, 12)} OFFSET {self.random.choice([0, 0, 2])}"
        return f"SELECT {'DISTINCT ' * self.chance(0.3)}{head} {{ {where} }} {tail}", chosen, in_order

    def variable(self, example):
        self.examples[name := f"?v{len(self.examples)}"] = example
        return name

    def triple(self, names):
        near = self.random.choice([name for name in names if self.edges[self.examples[name]]] or names)
        if not self.edges[self.examples[near]]:
            return f"{near} <nothing> [] ."
        p, far, forwards = self.random.choice(self.edges[self.examples[near]])
        other = self.random.choice(self.edges[self.examples[near]])[0]
        if self.chance(0.15):
            p = self.random.choice([f"{p}*", f"{p}+", f"{p}?", f"({p}|{other})", f"({p}|^{other})", f"^(^{p})"])
        elif self.chance(0.04) and forwards:
            names.append(p := self.variable(p))
        end = self.random.choice([str(far), "[]", self.random.choice(names), *[None] * 7])
        if end is None:
            names.append(end := self.variable(far))
        return f"{near} {p} {end} ." if forwards else f"{end} {p} {near} ."

    def group(self, names, depth, first=""):
        parts = [first or self.triple(names)]
        for _ in range(self.random.randint(0, 1 + depth)):
            kind = self.random.choice("tttffbv" + "oouemsg" * bool(depth))
            inner = [self.random.choice(names)] if kind in "sg" else names.copy()
            if kind == "t":
                parts.append(self.triple(names))
            elif kind == "f":
                parts.append(f"FILTER({self.test(list(self.examples) if self.chance(0.2) else names)})")
            elif kind == "b":
                value = self.filled(_VALUES, names)
                parts.append(f"BIND({value} AS {self.variable(Literal('a'))})")
            elif kind == "v":
                name = self.random.choice(names)
                others = self.random.choices([self.examples[name], "UNDEF", self.random.choice(self.triples)[2]], k=2)
                parts.append(f"VALUES {name} {{ {self.examples[name]} {others[0]} {others[1]} }}")
            elif kind == "u":
                parts.append(f"{{ {self.group(inner, depth - 1)} }} UNION {{ {self.group(names.copy(), 0)} }}")
            elif kind == "s":
                parts.append(f"{{ {self.select(self.group(inner, 0), inner, inner=True)[0]} }}")
            else:
                word = {"o": "OPTIONAL", "m": "MINUS", "g": "", "e": f"FILTER {'NOT ' * self.chance(0.5)}EXISTS"}[kind]
                parts.append(f"{word} {{ {self.group(inner, depth - 1)} }}")
                names += [name for name in inner if name not in names and kind == "o"]
        return " ".join(parts)

    def test(self, names):
        if self.chance(0.25):
            return f"({self.test(names)}) {self.random.choice(['&&', '||'])} ({self.test(names)})"
        return f"!({self.test(names)})" if self.chance(0.25) else self.filled(_TESTS, names)

    def filled(self, forms, names):
        form = self.random.choice(forms.replace("; SEP", ";SEP").replace("\n", "; ").split("; "))
        a, b = self.random.choices(names, k=2)
        text = self.examples[a].value
        texts = {
            "s": Literal(text),
            "l": Literal(text.lower()),
            "p": Literal(text.lower()[: self.random.randint(0, 3)]),
        }
        test = self.test(names) if "{t}" in form else ""
        return form.format(a=a, b=b, c=self.examples[a], d=self.random.choice(self.triples)[2], t=test, **texts)
