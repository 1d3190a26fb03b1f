"""Making a collection from a search or a query. What is saved is an ordinary view."""

import re
from itertools import count
from typing import NamedTuple

from graphstore.operations import views
from graphstore.operations.desk.portraits import WorkLine, lines
from graphstore.operations.workspace import Workspace
from graphstore.search.works import Selection
from graphstore.views.definition import View, parse_view
from graphstore.views.listing import Listed, listed
from ontology.errors import InputError
from ontology.names.spelling import romanise

_NAMING = re.compile(r"(?im)^\s*#\+\s*(?:title|description)\b.*\n?")


class Preview(NamedTuple):
    total: int  # works
    works: list[WorkLine]  # the newest
    collections: list[Listed]  # those beneath the root, the largest first


class Collecting:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def own(self) -> list[tuple[View, int, str]]:
        """The user's views, each with its number of works and the error of its last run."""
        snapshot = self._workspace.snapshot()
        roots = [(view, snapshot.collections.get(f"{name}/")) for name, view in snapshot.views.items()]
        errors = snapshot.manifest.view_errors
        return [(view, root.size if root else 0, errors.get(view.name, "")) for view, root in roots if not view.builtin]

    def stored(self, name: str) -> tuple[View, str]:
        """A view of the user's, and its text without the title and description."""
        view = self._workspace.snapshot().views.get(name)
        if not view or view.builtin:
            raise InputError(f"there is no view of yours named {name}")
        return view, _NAMING.sub("", view.text)

    def draft(self, title: str, description: str, query: str, replacing: str = "") -> View:
        """A view that is named after its title, and takes no other view's name unless it is `replacing` that one."""
        stem = "-".join(re.findall("[a-z0-9]+", romanise(title)))[:56].strip("-") or "collection"
        taken = self._workspace.snapshot().views
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = self.stored(replacing)[0].name if replacing else next(name for name in names if name not in taken)
        pasted = parse_view(name, query)
        own_title = pasted.title if pasted.title != name else ""
        given = {"title": title.strip() or own_title, "description": description.strip() or pasted.description}
        header = "".join(f"#+ {word}: {' '.join(text.split())}\n" for word, text in given.items() if text)
        return parse_view(name, header + _NAMING.sub("", query.replace("\r\n", "\n")).strip() + "\n")

    def preview(self, view: View, most_works: int = 10) -> Preview:
        snapshot = self._workspace.snapshot()
        made = views.evaluate(snapshot, view)
        root = made.get(f"{view.name}/")
        ids = list(root.works) if root else []
        newest = snapshot.works.page(Selection("", [("id", ids)]), "newest", most_works).hits
        beneath = [listed(path, one) for path, one in made.items() if one is not root]
        beneath.sort(key=lambda one: (-one.size, one.sort))
        return Preview(len(ids), lines(snapshot, [hit.id for hit in newest]), beneath)

    def save(self, view: View) -> str:
        return views.store_view(self._workspace, view)
