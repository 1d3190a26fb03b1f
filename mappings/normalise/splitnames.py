"""Names that come in parts, within one field or in columns side by side."""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec.structs import replace

from mappings.model.cleaning import clean, is_placeholder
from mappings.model.fields import Field
from mappings.model.targets import ROLES
from mappings.profiles.headers import header_words, is_private
from mappings.profiles.profile import Profile
from ontology.codes import WordList, parse_boolean

_PARTS, _WRAPPERS = (WordList("headers", name, "mappings") for name in ("person_parts", "wrappers"))
_ROLES = WordList("words", "roles", "mappings")
_SHORT_NAME = re.compile(r"[A-Z][a-z]{1,2}|(?:[A-Z]\.? ?){1,3}")  # Na and S. D. only look like placeholders
_NAME_PARTS = ("family", "given", "middle", "suffix")


@lru_cache(maxsize=4096)
def wrapper(name: str) -> str:
    """record, list, person or labelled, for the name of a field that only holds others."""
    return _WRAPPERS.exact(" ".join(header_words(name.rpartition(":")[2])))


@lru_cache(maxsize=4096)
def _part_and_owner(name: str) -> tuple[str, str]:
    """`author1_lname` is the family name of `author1`."""
    found = header_words(name.rpartition(":")[2].replace("surName", "surname").replace("foreName", "forename"))
    parts = [_PARTS.exact(word.rstrip("0123456789")) for word in found]
    named = [part for part in parts if part and part != "name"]
    # "First author surname" has two such words, and "First author" is no part of a name.
    part = "family" if "family" in named else named[-1] if named else "name" if "name" in parts else ""
    if found and found[0] in ("first", "last") and len(named) == 1 and len(found) > 1 and parts[1] != "name":
        part = "name" if "name" in parts else ""
    if found[-1:] == ["type"] and found[0].startswith("contributor"):
        part = parts[-1] = "role"
    number = "".join(re.findall("[0-9]+", name))
    owner = [word for word, own in zip(found, parts, strict=True) if own not in (part, "name") or not own]
    return part, " ".join([word.rstrip("0123456789") for word in owner if word != "is"] + [number]).strip()


def role_of(field: Field) -> str:
    """The words of a role that a field's attribute or part gives."""
    for text in (field.role, *(part.value for part in field.parts if part.name.lower().endswith(("role", "type")))):
        if text and _ROLES.find(text.rpartition("/")[2]):
            return text
    return ""


def whole_name(family: str, given: str = "", middle: str = "", suffix: str = "") -> str:
    family, given, middle, suffix = (
        "" if is_placeholder(text := clean(part)) and not _SHORT_NAME.fullmatch(text) else text
        for part in (family, given, middle, suffix)
    )
    return ", ".join(filter(None, (family, f"{given} {middle}".strip(), suffix if family else "")))


def _unwrapped(parts: tuple[Field, ...]) -> Iterator[Field]:
    for part in parts:
        if wrapper(part.name) == "person" and any(not inner.name.startswith("@") for inner in part.parts):
            yield from _unwrapped(part.parts)
        else:
            yield part


def with_whole_name(field: Field) -> Field:
    """An agent whose value is its name, and whose role is in its place, however deep the parts lay."""
    names: dict[str, str] = {}
    rest: list[Field] = []
    role = field.role
    for part in _unwrapped(field.parts):
        kind, owner = _part_and_owner(part.name)
        plain = part.value.strip() and (not owner or owner in field.name.lower() or owner in ("full", "display"))
        if plain and kind in _NAME_PARTS:
            names[kind] = f"{names.get(kind, '')} {part.value}".strip()
        elif plain and kind == "name" and kind not in names:
            names[kind] = part.value
        elif kind == "affiliation" and not owner:
            rest.append(replace(part, name=kind))
        elif not role and (found := role_of(Field("", parts=(part,)))):
            role = found
        else:
            rest.append(part)
            continue
        rest += (inner for inner in part.parts if kind != "affiliation" and inner.value != role)
    whole = names.pop("name", "")
    if "family" in names and "given" not in names and whole and names["family"] not in whole:
        names["given"], whole = whole, ""
    elif "given" in names and "family" not in names and whole and names["given"] not in whole:
        names["family"], whole = whole, ""
    built = whole_name(*(names.get(part, "") for part in _NAME_PARTS))
    candidates = [built, field.value, whole] if len(names) > 1 else [field.value, whole, built]
    value = next((text for text in candidates if text.strip()), "")
    # A second form of the name is only another spelling of it if it has no word of its own.
    known = set(header_words(value))
    rest += [Field("other name", text) for text in candidates if not known.issuperset(header_words(text))]
    return replace(field, value=value, role=role, parts=tuple(rest), kind=field.kind or "person" * (len(names) > 1))


@lru_cache(maxsize=4096)
def column_part(name: str, profile: Profile) -> tuple[str, str] | None:
    """For a column about a person: which part it holds, and whose. The column of the whole name holds "whole"."""
    part, owner = _part_and_owner(name)
    found = profile.match(name)
    if profile.states(name) or is_private(name) or name.startswith("@") or (not part and "." in name):
        return None
    if found and not found.by_parts and found.rule.target in ROLES and part not in _NAME_PARTS:
        return "whole", owner
    if not part or (found and not found.by_parts and not found.rule.target.endswith(".id")):
        return ("whole", owner) if found and found.rule.target in ROLES else None
    if not owner.strip("0123456789 "):
        return part, f"author {owner}".strip()
    whose = profile.match(owner)
    return (part, owner) if whose and whose.rule.target in ROLES else None


def joined_columns(fields: list[Field], profile: Profile) -> list[Field]:
    """Columns such as `author1_fname`, `author1_lname` and `author1_role` as one field for each person."""
    columns = [
        (n, found) for n, field in enumerate(fields) if not field.parts and (found := column_part(field.name, profile))
    ]
    if all(part in ("whole", "orcid") for _, (part, _) in columns):
        return fields
    people: dict[str, dict[str, list[int]]] = {}
    for n, (part, owner) in columns:
        if not fields[n].passed_over:
            people.setdefault(owner, {}).setdefault(part, []).append(n)
    replaced: dict[int, list[Field]] = {}
    for owner, places in people.items():
        if "family" in places and "given" not in places and "name" in places:
            places["given"] = places.pop("name")
        elif "given" in places and "family" not in places:
            # Beside `Prénom`, `Nom` is the family name, unless it holds the given name too.
            other = "name" if "name" in places else "whole"
            given = set(header_words(fields[places["given"][0]].value))
            if other in places and given.isdisjoint(header_words(fields[places[other][0]].value)):
                places["family"] = places.pop(other)
            elif other in places:
                places["whole"] = places.pop(other)
        if "whole" in places:
            places = {part: at for part, at in places.items() if part in ("whole", "role", "affiliation")}
        places.pop("name", None)
        if joined := _persons(owner, {part: [fields[n] for n in at] for part, at in places.items()}):
            used = sorted(n for at in places.values() for n in at)
            replaced |= {n: [] for n in used} | {used[0]: joined}
    return [each for n, field in enumerate(fields) for each in replaced.get(n, [field])]


def _persons(owner: str, columns: dict[str, list[Field]]) -> list[Field]:
    """One person for each value of the columns; none if their lists do not pair."""
    lists = {
        part: [text for cell in cells for text in re.split(r"[;|]", cell.value)] for part, cells in columns.items()
    }
    count = max(len(lists.get(part, ())) for part in ("whole", "family", "given"))
    if count == 1:
        lists = {part: ["; ".join(values)] for part, values in lists.items()}
    if not count or any(len(values) != count for values in lists.values()):
        return []
    if list(lists) == ["whole"] and _part_and_owner(columns["whole"][0].name) != ("name", ""):
        return []
    persons = []
    for values in zip(*lists.values(), strict=True):
        own = dict(zip(lists, values, strict=True))
        details = tuple(Field(part, own[part]) for part in ("affiliation", "orcid") if part in own)
        if "whole" in own:
            whole = columns["whole"][0]
            name = owner if _part_and_owner(whole.name) == ("name", "") else whole.name
            persons.append(replace(whole, name=name, value=own["whole"], role=own.get("role", ""), parts=details))
            continue
        is_body = parse_boolean(own.get("corporate", ""))
        details += tuple(Field("corporate", own["corporate"]) for _ in own.keys() & {"corporate"} if is_body is None)
        name = whole_name(*(own.get(part, "") for part in _NAME_PARTS))
        kind = "body" if is_body else "person" if "family" in own and "given" in own else ""
        persons.append(Field(owner, name, role=own.get("role", ""), parts=details, kind=kind))
    return persons
