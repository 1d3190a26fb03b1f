"""Query parameters and Accept-Language. A bad parameter raises a QueryError that names it."""

import re
from collections.abc import Collection

from starlette.requests import Request

from api.translation import reader
from api.web.wording import tr
from graphstore.search.syntax import LONGEST
from ontology.errors import QueryError

_TAG = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{1,8}){0,4}")
_WEIGHTED = re.compile(rf"\s*({_TAG.pattern})\s*(?:;\s*q=([01](?:\.[0-9]*)?))?\s*")
_MOST_VALUES = 30
_MOST_LANGUAGES = 8


def texts(request: Request, name: str) -> list[str]:
    """Every distinct value. An empty one, as a form sends for an empty box, is none."""
    values = list(dict.fromkeys(filter(None, map(str.strip, request.query_params.getlist(name)))))
    if len(values) > _MOST_VALUES:
        raise QueryError(tr("The parameter “{name}” may be given at most {most} times.", name=name, most=_MOST_VALUES))
    if any(len(value) > LONGEST for value in values):
        most = reader.number(LONGEST)
        raise QueryError(tr("The parameter “{name}” may hold at most {most} characters.", name=name, most=most))
    return values


def text(request: Request, name: str) -> str:
    return "".join(texts(request, name)[-1:])


def number(request: Request, name: str, least: int = 0) -> int | None:
    value = text(request, name)
    if value and not (re.fullmatch(r"[0-9]{1,9}", value) and int(value) >= least):
        fault = tr("The parameter “{name}” must be a whole number from {least} up, not “{value}”.")
        raise QueryError(fault.format(name=name, least=least, value=value))
    return int(value) if value else None


def choices(request: Request, name: str, options: Collection[str]) -> list[str]:
    values = texts(request, name)
    if wrong := [value for value in values if value not in options]:
        fault = tr("The parameter “{name}” must be one of {options}, not “{value}”.")
        raise QueryError(fault.format(name=name, options=", ".join(options), value=wrong[0]))
    return values


def choice(request: Request, name: str, options: Collection[str]) -> str:
    return "".join(choices(request, name, options)[-1:])


def check_language(request: Request) -> None:
    if (value := text(request, "lang")) and not _TAG.fullmatch(value):
        fault = tr("The parameter “lang” must be a language tag such as el or pt-BR, not “{value}”.", value=value)
        raise QueryError(fault)


def chosen_language(request: Request) -> str:
    """Never raises, because the page that reports a bad `lang` needs it too."""
    value = request.query_params.get("lang", "").strip()
    return value if _TAG.fullmatch(value) else ""


def languages(request: Request) -> list[str]:
    """The reader's languages, best first: the `lang` parameter, else Accept-Language by weight."""
    offered = (_WEIGHTED.fullmatch(part) for part in request.headers.get("accept-language", "").split(","))
    weighted = [(found[1], float(found[2] or 1)) for found in offered if found]
    accepted = [tag for tag, weight in sorted(weighted, key=lambda pair: -pair[1]) if weight > 0]
    return [chosen] if (chosen := chosen_language(request)) else accepted[:_MOST_LANGUAGES]
