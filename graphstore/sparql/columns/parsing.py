"""From rdflib's parse tree to the algebra, as section 18.2 of SPARQL 1.1 says. Anything unforeseen is declined."""

import itertools
import threading
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from rdflib import RDF, BNode, Literal, URIRef, Variable
from rdflib.plugins.sparql.parser import parseQuery

from graphstore.sparql.columns.algebra import (
    HIDDEN,
    XSD,
    Aggregate,
    Bind,
    Declined,
    Expression,
    Group,
    LeftJoin,
    Minus,
    Path,
    Pattern,
    Query,
    Select,
    Triple,
    Union,
    Values,
    in_scope,
)
from graphstore.sparql.columns.masking import mask

# These give another value at each call, so they cannot be worked out once for equal rows.
_VOLATILE = ("RAND", "NOW", "UUID", "STRUUID", "BNODE")
_LOGICAL = {"ConditionalOrExpression": "||", "ConditionalAndExpression": "&&"}
_UNARY = {"UnaryNot": "!", "UnaryMinus": "-", "UnaryPlus": "+"}
# Two threads at once can leave pyparsing broken for the rest of the process.
_parsing = threading.Lock()


@lru_cache(maxsize=256)
def _tree(shape: str) -> Any:
    try:
        with _parsing:
            return parseQuery(shape)[1]
    except Exception:  # rdflib raises plain exceptions too
        raise Declined("it uses syntax beyond SPARQL 1.1, or is nested deeply") from None


def parse(query: str, base: str) -> Query:
    """For a query that Oxigraph has found well formed."""
    shape, terms, tables, base = mask(query, base)
    tree, translator = _tree(shape), _Translator(terms, tables)
    form = tree.name.removesuffix("Query").upper()
    if form == "DESCRIBE" or tree.datasetClause or (form == "CONSTRUCT" and not tree.template):
        raise Declined("it is a DESCRIBE, names a dataset, or has no template")
    template = tuple(translator.triples(tree.template or ()))
    if any(term.startswith(HIDDEN) for triple in template for term in in_scope(triple)):
        raise Declined("its template has blank nodes")
    select = translator.select(tree)
    if form != "SELECT" and select.keys is not None:
        raise Declined("it groups outside a SELECT")
    return Query(form, select, tuple(triple for triple in template if isinstance(triple, Triple)), base)


def _call(operator: str, arguments: list[Expression], text: str) -> Expression:
    variables = frozenset[str]().union(*(argument.variables for argument in arguments))
    return Expression(operator, tuple(arguments), text, variables, sum((one.tests for one in arguments), ()))


def _conjuncts(expression: Expression) -> Iterator[Expression]:
    if expression.operator == "&&":
        for argument in expression.arguments:
            yield from _conjuncts(argument)
    else:
        yield expression


def _is_plain(pattern: Pattern) -> bool:
    """Whether putting values in for its variables is the same as joining with them."""
    if isinstance(pattern, Union):
        return all(map(_is_plain, pattern.branches))
    if isinstance(pattern, Group):
        return not pattern.filters and all(map(_is_plain, pattern.parts))
    return isinstance(pattern, Triple | Path)


class _Translator:
    def __init__(self, terms: list[str], tables: dict[str, Values]) -> None:
        self._terms, self._tables, self._numbers = terms, tables, itertools.count()
        self._blanks: dict[BNode, str] = {}
        self._aggregates: list[Aggregate] = []

    def _fresh(self) -> str:
        return f"{HIDDEN}{next(self._numbers)}"

    def _term(self, node: Any) -> str:
        if getattr(node, "name", "") == "literal" and list(node) == ["string"]:
            node = node.string
        if isinstance(node, Variable):
            return f"?{node}"
        if isinstance(node, BNode):
            return self._blanks.setdefault(node, self._fresh())
        if isinstance(node, URIRef) and node == RDF.type:
            return f"<{node}>"
        if isinstance(node, URIRef | Literal) and node.isdigit():
            return self._terms[int(node)]
        raise Declined("it has a list, a negated property, or a term of an unusual form")

    def select(self, tree: Any) -> Select:
        where, outer, self._aggregates = self._group(tree.where), self._aggregates, []
        keys = []
        for key in tree.groupby.condition if tree.groupby else ():
            is_named = getattr(key, "name", "") == "GroupAs"
            expression = self._expression(key.expr if is_named else key)
            if is_named and key.var and not expression.operator and expression.variables:
                raise Declined("it renames a variable in GROUP BY")
            if isinstance(key, Variable):
                keys.append(expression.text)
            elif not expression.operator:
                raise Declined("it groups by a constant or a variable in brackets")
            else:
                keys.append(self._term(key.var) if is_named and key.var else self._fresh())
                where = Group((self._bind(where, keys[-1], expression),))
        projected = tree.projection or ()
        computed = tuple((self._term(one.evar), self._expression(one.expr)) for one in projected if one.evar)
        having = tuple(map(self._expression, tree.having.condition if tree.having else ()))
        ordering = tree.orderby.condition if tree.orderby else ()
        order = tuple((self._expression(one.expr), one.order == "DESC") for one in ordering)
        aggregates, self._aggregates = tuple(self._aggregates), outer
        is_grouped = bool(keys or aggregates)
        if tree.modifier == "REDUCED" or (tree.valuesClause is not None and (is_grouped or having)):
            raise Declined("it has REDUCED, or VALUES after grouping")
        if tree.valuesClause is not None:
            where = Group((where, self._values(tree.valuesClause)))
        named = [self._term(one.var or one.evar) for one in projected]
        variables = named or sorted(name for name in in_scope(where) if not name.startswith(HIDDEN))
        page = dict(tree.limitoffset or {})
        return Select(
            where,
            tuple(variables),
            tuple(keys) if is_grouped else None,
            aggregates,
            having,
            computed,
            order,
            tree.modifier == "DISTINCT",
            int(page.get("offset", 0)),
            int(page["limit"]) if "limit" in page else None,
        )

    def _group(self, tree: Any) -> Group:
        if tree.name == "SubSelect":
            select = self.select(tree)
            if select.order and select.limit is None:
                raise Declined("it may count on the order of a subquery")
            return Group((select,))
        parts: list[Pattern] = []
        filters: list[Expression] = []
        for part in tree.part or ():
            left = Group(tuple(parts))
            match part.name:
                case "TriplesBlock":
                    parts += self.triples(part.triples)
                case "Filter":
                    filters += _conjuncts(self._expression(part.expr))
                case "InlineData":
                    parts.append(self._values(part))
                case "GroupOrUnionGraphPattern":
                    first, *others = map(self._group, part.graph)
                    parts += [Union((first, *others))] if others else [first] if first.filters else first.parts
                case "OptionalGraphPattern":
                    right = self._group(part.graph)
                    if len(right.parts) == 1 and isinstance(right.parts[0], Group):
                        raise Declined("the scope of a FILTER in doubled braces is disputed")
                    parts = [LeftJoin(left, right)]
                case "MinusGraphPattern":
                    parts = [Minus(left, self._group(part.graph))]
                case "Bind":
                    parts = [self._bind(left, self._term(part.var), self._expression(part.expr))]
                case _:
                    raise Declined("it has GRAPH")
        return Group(tuple(parts), tuple(filters))

    def _bind(self, left: Group, variable: str, expression: Expression) -> Bind:
        if variable in in_scope(left):
            raise Declined("it binds a variable twice")
        return Bind(left, variable, expression)

    def _values(self, tree: Any) -> Values:
        if not (table := self._tables.get(f"?{tree.var[0]}" if tree.var else "")):
            raise Declined("it has VALUES of an unusual form")
        return table

    def triples(self, blocks: Any) -> Iterator[Triple | Path]:
        for block in map(list, blocks):
            if len(block) % 3:
                raise Declined("it has triples of an unusual form")
            for subject, path, object in zip(block[::3], block[1::3], block[2::3], strict=True):
                yield from self._path(self._term(subject), path, self._term(object))

    def _path(self, subject: str, path: Any, object: str) -> Iterator[Triple | Path]:
        name = getattr(path, "name", "")
        if name == "PathEltOrInverse":
            yield from self._path(object, path.part, subject)
        elif name == "PathElt" and path.mod:
            yield Path(subject, self._steps(path.part), str(path.mod), object)
        elif name == "PathElt":
            yield from self._path(subject, path.part, object)
        elif name == "PathAlternative" and len(path.part) > 1:
            yield Path(subject, self._steps(path), "", object)
        elif name in ("PathAlternative", "PathSequence"):
            stops = [subject, *(self._fresh() for _ in path.part[1:]), object]
            for start, step, end in zip(stops, path.part, stops[1:], strict=False):
                yield from self._path(start, step, end)
        else:
            yield Triple(subject, self._term(path), object)

    def _steps(self, path: Any) -> tuple[tuple[str, bool], ...]:
        steps = []
        for choice in path.part if getattr(path, "name", "") == "PathAlternative" else [path]:
            step, *more = self._path("from", choice, "to")
            if more or not isinstance(step, Triple):
                raise Declined("it has a path within a path")
            steps.append((step.predicate, step.subject == "to"))
        return tuple(steps)

    def _expression(self, tree: Any) -> Expression:
        if isinstance(tree, str) or tree.name == "literal":
            return Expression.of(self._term(tree))
        name = tree.name
        if name.startswith("Aggregate_"):
            return self._aggregate(tree)
        if name in ("Builtin_EXISTS", "Builtin_NOTEXISTS"):
            group, variable = self._group(tree.graph), self._fresh()
            if not all(map(_is_plain, group.parts)):
                raise Declined("it has more than triples, UNION and FILTER within EXISTS")
            test = Expression.of(variable)._replace(tests=((variable, group),))
            return test if name == "Builtin_EXISTS" else _call("!", [test], f"(!{variable})")
        if name.startswith("Builtin_") or name == "Function":
            function = self._term(tree.iri) if name == "Function" else name.removeprefix("Builtin_").upper()
            if function in _VOLATILE or (name == "Function" and not function.startswith(f"<{XSD}")):
                raise Declined(f"it calls {function}")
            given = [value for key, value in tree.items() if key not in ("iri", "distinct")]
            arguments = [argument for value in given for argument in self._list(value)]
            return _call(function, arguments, f"{function}({', '.join(one.text for one in arguments)})")
        first = self._expression(tree.expr)
        if name in _UNARY:
            return _call(_UNARY[name], [first], f"({_UNARY[name]}({first.text}))")
        if tree.other is None and tree.op is None:
            return first
        others = self._list(tree.other)
        if name == "RelationalExpression" and tree.op in ("IN", "NOT IN"):
            return _call(tree.op, [first, *others], f"({first.text} {tree.op} ({', '.join(o.text for o in others)}))")
        signs = (
            [_LOGICAL[name]] * len(others) if name in _LOGICAL else [tree.op] if isinstance(tree.op, str) else tree.op
        )
        text = "".join(f" {sign} {other.text}" for sign, other in zip(signs, others, strict=True))
        return _call(signs[0], [first, *others], f"({first.text}{text})") if others else first

    def _list(self, tree: Any) -> list[Expression]:
        return [self._expression(one) for one in ([tree] if isinstance(tree, str | dict) else tree)]

    def _aggregate(self, tree: Any) -> Expression:
        function = tree.name.removeprefix("Aggregate_").upper().replace("GROUPCONCAT", "GROUP_CONCAT")
        argument = None if type(tree.vars) is str and tree.vars == "*" else self._expression(tree.vars)
        if tree.distinct and not argument:
            raise Declined("it has COUNT(DISTINCT *)")
        separator = "" if tree.separator is None else self._term(tree.separator)
        made = Aggregate(self._fresh(), function, bool(tree.distinct), argument, separator)
        same = next((one for one in self._aggregates if one[1:] == made[1:]), None)
        if not same:
            self._aggregates.append(made)
        return Expression.of((same or made).variable)
