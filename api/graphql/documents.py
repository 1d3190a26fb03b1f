"""A query's text as a parsed, measured and validated document. The work is done once for each text."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from graphql import (
    DocumentNode,
    FieldNode,
    FragmentDefinitionNode,
    FragmentSpreadNode,
    GraphQLError,
    GraphQLSyntaxError,
    InlineFragmentNode,
    OperationDefinitionNode,
    SelectionSetNode,
    parse,
    validate,
)

from api.graphql.schema import CORE_SCHEMA
from graphstore.settings import Settings
from ontology.errors import LimitError

# Validation costs far more per token than parsing does, so a text of the largest size may not be all tokens.
_TOKENS_PER_KB = 20
_LONGEST_CACHED = 8192
_REPETITIVE = "the query repeats its fields too often to be validated"


class Shape(NamedTuple):
    """A selection with its fragments written out."""

    depth: int = 0
    aliases: int = 0


class Document:
    def __init__(self, text: str, most_tokens: int) -> None:
        self.node: DocumentNode = parse(text, max_tokens=most_tokens, allow_empty_selection_sets=False)
        definitions = self.node.definitions
        self._fragments = {d.name.value: d for d in definitions if isinstance(d, FragmentDefinitionNode)}
        self._measured: dict[str, Shape] = {}
        shapes = [self._measure(d.selection_set) for d in definitions if isinstance(d, OperationDefinitionNode)]
        self.shape = Shape(max((s.depth for s in shapes), default=0), sum(s.aliases for s in shapes))

    @cached_property
    def errors(self) -> list[GraphQLError]:
        errors = validate(CORE_SCHEMA, self.node, max_errors=20)
        # graphql-core gives up, without saying why, on too many fields that it must compare with each other.
        return [GraphQLError(_REPETITIVE) if error.message == "Validation aborted." else error for error in errors]

    def _measure(self, selections: SelectionSetNode | None) -> Shape:
        depth = aliases = 0
        for selection in selections.selections if selections else ():
            shape = Shape()
            if isinstance(selection, FieldNode):
                inner = self._measure(selection.selection_set)
                # Validation bounds introspection, which must work however low the setting is.
                levels = 1 if selection.name.value in ("__schema", "__type") else inner.depth + 1
                shape = Shape(levels, inner.aliases + (selection.alias is not None))
            elif isinstance(selection, InlineFragmentNode):
                shape = self._measure(selection.selection_set)
            elif isinstance(selection, FragmentSpreadNode):
                shape = self._fragment(selection.name.value)
            depth, aliases = max(depth, shape.depth), aliases + shape.aliases
        return Shape(depth, aliases)

    def _fragment(self, name: str) -> Shape:
        if name not in self._measured:
            self._measured[name] = Shape()  # for a cycle or an unknown name, which validation then reports
            if name in self._fragments:
                self._measured[name] = self._measure(self._fragments[name].selection_set)
        return self._measured[name]


_cached = lru_cache(maxsize=256)(Document)


def read_document(text: str, settings: Settings) -> Document:
    """Raises GraphQLSyntaxError or LimitError. Only a document within the limits is worth validating."""
    kb, deepest = settings.max_request_kb, settings.graphql_max_depth
    if len(text) > kb * 1024:
        raise LimitError(f"the query is longer than the {kb} kB that the setting max_request_kb allows")
    too_deep = f"the query is nested deeper than the {deepest} levels that the setting graphql_max_depth allows"
    tokens = max(kb * _TOKENS_PER_KB, 1000)
    try:
        document = (_cached if len(text) <= _LONGEST_CACHED else Document)(text, tokens)
    except RecursionError:
        raise LimitError(too_deep) from None
    except GraphQLSyntaxError as error:
        if "nested too deeply" in error.description:
            raise LimitError(too_deep) from None
        if f"more than {tokens} tokens" in error.description:
            message = f"the query has more than the {tokens} tokens that the setting max_request_kb allows"
            raise LimitError(message) from None
        raise
    if document.shape.depth > deepest:
        raise LimitError(too_deep)
    if document.shape.aliases > (most := settings.graphql_max_aliases):
        raise LimitError(f"the query has more than the {most} aliases that the setting graphql_max_aliases allows")
    return document
