"""A view file: a CONSTRUCT query under `#+ key: value` comments."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from msgspec.structs import asdict

from graphstore.settings import GRAPH_SETTINGS, Settings
from ontology.errors import InputError, QueryError
from ontology.vocabularies import Vocabulary, vocabularies

_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,63}", re.IGNORECASE | re.ASCII)
_HEADER = re.compile(r"^\s*#\+\s*([^:\s]*)\s*:?(.*)$", re.MULTILINE)
_KEYS = ("title", "description", "reads", "min-size", "tallies", "rule", "field", "evidence", "empty")
_NO_MATCH = "No work matches its query."
#: Standard SPARQL that does nothing. The engine puts the changed works in its place.
EACH_WORK = re.compile(r"VALUES\s+\?work\s*\{\s*UNDEF\s*\}", re.IGNORECASE)
_NAMED_VIEW = re.compile(r"""tsr:view\s+["']([\w-]+)["']""")
_SEARCH = re.compile(r"[:#]search(?:About)?\b")
_COLLECTION_TERM = re.compile(r"[:#](?:member|parent|view|size)\b|[:/]Collection\b")


@dataclass(frozen=True)
class View:
    name: str
    text: str
    title: str
    description: str = ""
    reads: tuple[str, ...] = ()
    min_size: str = "1"  # a number, or the name of a setting
    tallies: bool = False
    rule: str = ""  # why a work is a member, in a few words
    field: str = ""
    evidence: str = ""  # the property whose evidence explains a membership
    builtin: bool = False
    empty: str = _NO_MATCH  # why it holds no works, when it holds none

    @property
    def per_work(self) -> bool:
        return bool(EACH_WORK.search(_query(self.text))) and "membersFrom" not in self.text and not self.searches

    @property
    def searches(self) -> bool:
        """Whether it may use the search index. A new work can then change what a search finds among the others."""
        return not self.builtin and bool(_SEARCH.search(_query(self.text)))

    @property
    def reads_collections(self) -> bool:
        """Whether its WHERE clause may match collections, those of its own last run among them."""
        return bool(self.reads or _COLLECTION_TERM.search(_query(self.text).partition("}")[2]))

    def least(self, settings: Settings) -> int:
        return int(self.min_size if self.min_size.isdecimal() else getattr(settings, self.min_size))


def _query(text: str) -> str:
    return "\n".join(line for line in text.splitlines() if not line.lstrip().startswith("#"))


def parse_view(name: str, text: str, *, builtin: bool = False) -> View:
    if not _NAME.fullmatch(name):
        raise InputError(f'"{name}" cannot name a view: use up to 64 letters, digits, - and _')
    header: dict[str, str] = {}
    for key, value in _HEADER.findall(text):
        header[key.lower()] = f"{header.get(key.lower(), '')} {value.strip()}".strip()
    size = header.get("min-size", "1")
    if not size.isdecimal() and size not in GRAPH_SETTINGS:
        raise QueryError(f'view {name}: min-size must be a number or the name of a setting, not "{size}"')
    reads = dict.fromkeys([*header.get("reads", "").replace(",", " ").split(), *_NAMED_VIEW.findall(_query(text))])
    return View(
        name,
        text,
        header.get("title") or name,
        header.get("description", ""),
        tuple(reads),
        size,
        header.get("tallies", "no").lower() in ("yes", "true"),
        header.get("rule", ""),
        header.get("field", ""),
        header.get("evidence", ""),
        builtin,
        header.get("empty") or _NO_MATCH,
    )


def unknown_keys(text: str) -> list[str]:
    return [key for key, _ in _HEADER.findall(text) if key.lower() not in _KEYS]


@cache
def builtin_views() -> Mapping[str, View]:
    files = sorted((Path(__file__).parent / "builtin").glob("*.rq"))
    texts = {path.stem: path.read_text(encoding="utf-8") for path in files}
    texts |= {name: _vocabulary_view(vocabulary) for name, vocabulary in vocabularies().items() if name not in texts}
    return {name: parse_view(name, texts[name], builtin=True) for name in sorted(texts)}


def _vocabulary_view(vocabulary: Vocabulary) -> str:
    values = {"title": vocabulary.title, "description": vocabulary.description, "rule": vocabulary.wording.rule}
    values |= asdict(vocabulary.terms)
    text = (Path(__file__).parent / "vocabulary.rq").read_text(encoding="utf-8")
    return re.sub(r"\{(\w+)\}", lambda name: " ".join(values[name[1]].split()), text)


def all_views(files: Iterable[tuple[str, bytes]], schemes: Iterable[Vocabulary]) -> dict[str, View]:
    """The built-in views and the user's. A user's view keeps its name if a later release ships one of that name."""
    own = {scheme.name: parse_view(scheme.name, _vocabulary_view(scheme), builtin=True) for scheme in schemes}
    return {**builtin_views(), **own, **{name: parse_view(name, data.decode()) for name, data in files}}


def rounds(views: Mapping[str, View]) -> list[list[View]]:
    """The views in groups, each of which reads only earlier ones."""
    needs = {name: set(view.reads) for name, view in views.items()}
    for name, view in views.items():
        if missing := set(view.reads) - views.keys():
            raise QueryError(f"view {name} reads {min(missing)}, and there is no such view")
        if not view.builtin and name not in builtin_views():
            # A view of the user's may read more than it declares, so it waits for all that cannot read it.
            needs[name] |= {other for other in views if other in builtin_views() or views[other].builtin}
            if view.reads_collections:
                needs[name] |= {other for other, v in views.items() if not v.builtin and not v.reads_collections}
    sorter = TopologicalSorter(needs)
    try:
        sorter.prepare()
    except CycleError as error:
        raise QueryError(f"views read each other in a cycle: {' > '.join(reversed(error.args[1]))}") from None
    found = []
    while ready := sorter.get_ready():
        found.append([views[name] for name in sorted(ready)])
        sorter.done(*ready)
    return found
