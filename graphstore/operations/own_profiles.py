"""The user's own profiles, by name: those that the ledger holds, and the files in the catalogue's `profiles/`."""

import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from graphstore.operations.workspace import Workspace
from graphstore.storage.ledger import Ledger, records, sources
from graphstore.storage.transaction import storage_errors
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import Profile, builtin, builtin_names, load_profile, parse_profile
from ontology.errors import InputError

_FOLDER = "profiles"


def _files(workspace: Workspace) -> dict[str, Path]:
    return {path.stem: path for path in (workspace.directory / _FOLDER).glob("*.toml")}


def _stored(workspace: Workspace) -> Mapping[str, str]:
    return workspace.snapshot().profiles if workspace.has_ledger else {}


def own_names(workspace: Workspace) -> list[str]:
    return sorted({*_stored(workspace), *_files(workspace)})


def named(workspace: Workspace, name: str) -> Profile:
    """A name is only ever looked up, and never taken for a path."""
    if path := _files(workspace).get(name):
        return load_profile(str(path))
    if text := _stored(workspace).get(name):
        return parse_profile(text)
    if name not in builtin_names():
        raise InputError(f"there is no profile named {name}")
    return builtin(name)


def of_source(workspace: Workspace, ledger: Ledger, source: str) -> list[Profile]:
    """Those given for a source, the latest last. The desk's file of corrections to it may have been edited since."""
    given, path = sources.profiles(ledger, source), _files(workspace).get(name_for(source))
    if path and records.has_source(ledger, source):
        saved = load_profile(str(path))
        if not sources.has_profile(ledger, source, saved):
            given.append(saved)
    return given


def name_for(source: str) -> str:
    """The name of the profile that holds the corrections to a source."""
    return (re.sub(r"[\W_]+", "-", source).strip("-")[:60] or "source") + "-columns"


def corrected(base: Profile, name: str, targets: Mapping[str, str]) -> Profile:
    """`base` under a name of the user's, with a target for each of some fields."""
    source: dict[str, Any] = {"extends": base.name} if base.builtin else tomllib.loads(base.text)
    changed = {exact_key(field) for field in targets}
    rules = {field: rule for field, rule in source.pop("fields", {}).items() if exact_key(field) not in changed}
    head, body = _pairs({"name": name} | source | {"name": name}), _pairs(rules | dict(targets))
    return parse_profile("\n".join([*head, "", "[fields]", *body, ""]))


def _pairs(table: Mapping[str, object]) -> list[str]:
    return [f"{key if re.fullmatch('[a-z_]+', key) else _toml(key)} = {_toml(value)}" for key, value in table.items()]


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def save(workspace: Workspace, profile: Profile) -> Path:
    path = workspace.directory / _FOLDER / f"{profile.name}.toml"
    with storage_errors(workspace.directory):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".new").write_text(profile.text, encoding="utf-8")
        path.with_suffix(".new").replace(path)
    return path
