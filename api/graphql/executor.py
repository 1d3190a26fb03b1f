"""graphql-core's executor, held to a budget, and with a short way to fields that are given no arguments."""

import time
from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple

from graphql import Executor, GraphQLField, GraphQLObjectType, GraphQLScalarType, get_nullable_type
from graphql.execution.collect_fields import FieldDetailsList
from graphql.pyutils import Path
from strawberry.schema.schema_converter import GraphQLCoreConverter

from api.graphql.schema import CORE_SCHEMA
from graphstore.settings import Settings

# Several times what a full description of the schema takes.
_FREE_INTROSPECTION = 25_000


class Exhausted(BaseException):
    """The budget is spent. No Exception, or the executor would make one field null and go on with the next."""


class _Direct(NamedTuple):
    field: GraphQLField
    read: Callable[[Any], Any]
    coerce: Callable[[Any], Any] | None  # for a scalar


def _direct(field: GraphQLField) -> _Direct:
    definition, type = field.extensions[GraphQLCoreConverter.DEFINITION_BACKREF], get_nullable_type(field.type)
    read = definition.base_resolver.wrapped_func if definition.base_resolver else attrgetter(definition.python_name)
    return _Direct(field, read, type.coerce_output_value if isinstance(type, GraphQLScalarType) else None)


_DIRECT = {
    (type.name, name): _direct(field)
    for type in CORE_SCHEMA.type_map.values()
    if isinstance(type, GraphQLObjectType) and not type.name.startswith("__")
    for name, field in type.fields.items()
}


class BoundedExecutor(Executor[Any]):
    def limit(self, settings: Settings) -> None:
        self._settings = settings
        self._nodes, self._introspection = settings.graphql_max_nodes, _FREE_INTROSPECTION
        self._characters = settings.graphql_max_result_mb * 2**20
        self._deadline = time.monotonic() + settings.graphql_timeout

    def complete_object_value(self, return_type: GraphQLObjectType, *rest: Any) -> Any:
        if self._introspection and return_type.name.startswith("__"):
            self._introspection -= 1
        elif self._nodes:
            self._nodes -= 1
        else:
            most = self._settings.graphql_max_nodes
            raise Exhausted(f"the answer has more than the {most} objects that the setting graphql_max_nodes allows")
        return super().complete_object_value(return_type, *rest)

    def execute_field(
        self,
        parent_type: GraphQLObjectType,
        source: Any,
        field_details_list: FieldDetailsList,
        path: Path,
        position_context: Any,
    ) -> Any:
        node = field_details_list[0].node
        direct = None if node.arguments else _DIRECT.get((parent_type.name, node.name.value))
        if direct is None:
            value = super().execute_field(parent_type, source, field_details_list, path, position_context)
        else:
            # Converting absent arguments and building an Info would take longer than most fields take to read.
            try:
                value = direct.read(source)
                if direct.coerce and value is not None:
                    value = direct.coerce(value)
                else:
                    nodes = [details.node for details in field_details_list]
                    info = self.build_resolve_info(direct.field, nodes, parent_type, path)
                    value = self.complete_value(
                        direct.field.type, field_details_list, info, path, value, position_context
                    )
            except Exception as error:
                self.handle_field_error(error, direct.field.type, field_details_list, path)
                value = None
        self._spend(len(str(path.key)), value)
        return value

    def handle_field_error(self, raw_error: Exception, *rest: Any) -> None:
        # An error repeats its path, whose aliases may be long.
        self._spend(sum(len(str(key)) for key in rest[-1].as_list()), str(raw_error))
        super().handle_field_error(raw_error, *rest)

    def _spend(self, characters: int, value: object) -> None:
        if isinstance(value, str):
            characters += len(value)
        elif isinstance(value, list) and value and isinstance(value[0], str):
            characters += sum(map(len, value))
        self._characters -= characters
        if self._characters < 0:
            most = self._settings.graphql_max_result_mb
            raise Exhausted(f"the answer is larger than the {most} MB that the setting graphql_max_result_mb allows")
        if time.monotonic() > self._deadline:
            seconds = self._settings.graphql_timeout
            raise Exhausted(f"the query ran longer than the {seconds:g} s that the setting graphql_timeout allows")
