"""Fields in whatever shape a system gave them, put into the one shape that profiles describe.

Lists lose their wrappers, `<field name="x">` becomes x, a name in parts becomes one name, and a type or role beside a
value is joined to it. A field that the user's profile reaches into is left as it is.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec.structs import replace

from mappings.model.fields import Field
from mappings.model.targets import DATES, LISTS, PARTS, ROLES
from mappings.normalise.splitnames import joined_columns, role_of, with_whole_name, wrapper
from mappings.profiles.headers import loose_key
from mappings.profiles.profile import Profile
from ontology.languages import parse_language

_LABELS = ("@name", "@key", "name", "key", "@label", "label")
_UNITS = frozenset({"faculty", "department", "programme"})
#: Fields that may hold others in place of a value, as `<degree><level/><grantor/></degree>` does, and what they hold.
_SECTIONS = {
    "degree": _UNITS | DATES | {"degree_level", "degree_title", "discipline", "institution", "grantor"},
    "date": DATES,
    "description": {"abstract", "note", "keywords"},
    "identifier": {"doi", "handle", "isbn", "url"},
    "institution": _UNITS,
    "subject": {"keywords", "class"},
}
_IDENTIFIED = frozenset({"subject", "keywords", "class", "license", "rights", "relation"})
_ORDINAL = re.compile(r"(?i)[0-9]|second|third|other")
#: What is taken from a section of unknown meaning, if the record has it nowhere else.
_CORE = frozenset(
    {"title", "author", "advisor", "co-advisor", "committee", "abstract", "keywords", "subject", "degree"}
    | {"degree_level", "degree_title", "institution", "department", "programme", "defended"}
)


def arranged(fields: list[Field], profile: Profile) -> list[Field]:
    if profile.is_standard and not profile.native:
        return fields
    if any(field.parts and "." not in field.name for field in fields):
        fields = _with_sections(list(_opened(fields, profile)), profile)
    if spare := outranked(tuple([field.name for field in fields]), profile):
        fields = [
            replace(field, passed_over="unknown") if field.name in spare and not field.passed_over else field
            for field in fields
        ]
    return joined_columns(fields, profile)


@lru_cache(maxsize=512)
def outranked(names: tuple[str, ...], profile: Profile) -> frozenset[str]:
    """Beside `Authors`, a column `Author full names` only repeats them."""
    matches = [(name, found) for name in names if (found := profile.match(name))]
    plain = {found.rule.target for _, found in matches if not (found.by_parts or found.language)} & {"author", "title"}
    return frozenset(
        name
        for name, found in matches
        if found.by_parts and found.rule.target in plain and not found.language and not _ORDINAL.search(name)
    )


def _target(name: str, profile: Profile) -> str:
    if wrapper(name) == "person" and not profile.states(name):
        return ""  # MTD-BR has a group of this name
    return found.rule.target if (found := profile.match(name)) and found.rule.target not in PARTS else ""


def _opened(fields: Iterable[Field], profile: Profile) -> Iterator[Field]:
    for field in fields:
        if not field.parts or "." in field.name or profile.states_part_of(field.name):
            yield field
        else:
            yield from _open(field, profile)


def _open(field: Field, profile: Profile) -> Iterator[Field]:
    target = _target(field.name, profile)
    inner = [part for part in field.parts if not part.name.startswith("@")]
    holds_others = bool(inner) and not field.value.strip()
    if target in ("private", "ignore"):
        yield field
    elif labelled := _labelled(field, target):
        yield from _opened(labelled, profile)
    elif holds_others and (target == "group" or (not target and wrapper(field.name) == "record")):
        yield from _opened(field.parts, profile)
    elif holds_others and (day := _date_in_parts(inner)):
        yield replace(field, value=day, parts=())
    elif holds_others and not role_of(field) and (listed := _members(field, inner, target, profile)):
        for part in listed:
            own = _target(part.name, profile) not in ("", "group") and not (target and wrapper(part.name))
            keeps_name = own and (not target or target == "contributor" or target not in LISTS)
            name = part.name if keeps_name else field.name
            yield from _opened([replace(part, name=name, lang=part.lang or field.lang)], profile)
        if len(listed) < len(field.parts):
            others = (part for part in field.parts if part.name not in {member.name for member in listed})
            yield from (replace(part, name=f"{field.name}.{part.name}") for part in others)
    elif target in ROLES or (not target and role_of(field)):
        yield from _agents(field, target, profile)
    elif typed := _typed(field, profile):
        yield typed
    elif holds_others and target in _SECTIONS:
        yield from _section(field, target, profile)
    else:
        field = _with_language(field) if target else field
        yield _with_uri(field) if target in _IDENTIFIED else field


def _with_language(field: Field) -> Field:
    tag = next((p for p in field.parts if p.name in ("lang", "language") and parse_language(p.value)), None)
    if field.lang or tag is None:
        return field
    return replace(field, lang=tag.value, parts=tuple(part for part in field.parts if part is not tag))


def _date_in_parts(inner: list[Field]) -> str:
    numbers = {part.name.lower(): part.value.strip() for part in inner}
    if (
        "year" not in numbers
        or not numbers.keys() <= {"year", "month", "day"}
        or not "".join(numbers.values()).isdigit()
    ):
        return ""
    return "-".join(numbers[name].zfill(2) for name in ("year", "month", "day") if numbers.get(name))


def _with_uri(field: Field) -> Field:
    address = next(
        (p for p in field.parts if p.name.lower() in ("id", "uri", "url") and p.value.startswith("http")), None
    )
    if field.uri or address is None:
        return field
    return replace(field, uri=address.value, parts=tuple(part for part in field.parts if part is not address))


def _labelled(field: Field, target: str) -> list[Field]:
    """`<field name="advisor"><value>A</value></field>` as the field `advisor`."""
    label = next((part for name in _LABELS for part in field.parts if part.name == name and part.value.strip()), None)
    if label is None:
        return []
    rest = [part for part in field.parts if part is not label and not part.name.startswith("@")]
    values = [part for part in rest if wrapper(part.name) == "list"]
    if not (wrapper(field.name) in ("labelled", "list") or field.name in ("fields", "date") or (values and not target)):
        return []
    if not values and not label.name.startswith("@"):
        return []
    name = label.value.strip()
    if not values:
        return [replace(field, name=name, parts=tuple(rest))]
    others = [replace(part, name=f"{name}.{part.name}") for part in rest if part not in values]
    own = [Field(name, field.value)] * bool(field.value.strip())
    return [replace(part, name=name, lang=part.lang or field.lang) for part in values] + own + others


def _members(field: Field, inner: list[Field], target: str, profile: Profile) -> list[Field]:
    """The members of a list. An object that has one such part among others, as `{url, label}` does, is no list."""
    if len(inner) > 1 and all(part.name == inner[0].name for part in inner):
        return inner
    singular = loose_key(field.name)[0]
    listed = [
        part
        for part in inner
        if (wrapper(part.name) == "list" and (part.name != "value" or len(field.parts) == 1))
        or loose_key(part.name)[0] == singular
        or (target and _target(part.name, profile) == target and not wrapper(part.name))
        or (not target and role_of(part))
    ]
    is_list = (
        len(listed) == len(inner) or len(listed) > len({part.name for part in listed}) or any(p.parts for p in listed)
    )
    return listed if is_list else []


def _agents(field: Field, target: str, profile: Profile) -> Iterator[Field]:
    agent = with_whole_name(field)
    if agent.value.strip() or not target:
        yield agent if target else replace(agent, name="contributor") if agent.value.strip() else field
        return
    # <contributors><advisor>..</advisor><examiner>..</examiner></contributors>
    members = [part for part in field.parts if _target(part.name, profile) in ROLES]
    yield from _opened(members, profile)
    yield replace(field, parts=tuple(part for part in field.parts if part not in members)) if members else agent


def _typed(field: Field, profile: Profile) -> Field | None:
    """`<date type="issued">` is the date issued."""
    for part in field.parts:
        if part.name.lower().endswith(("type", "qualifier")) and part.value and len(part.value) < 40:
            alone = _target(field.name, profile) in ("date", "description", "identifier")
            for name in (f"{part.value} {field.name}", *[part.value] * alone):
                if _target(name, profile) not in ("", "group", "id"):
                    rest = [each for each in field.parts if each is not part]
                    own = next((each for each in rest if each.name in (field.name, "value")), None)
                    value = own.value if own and not field.value.strip() else field.value
                    return replace(field, name=name, value=value, parts=tuple(e for e in rest if e.value != value))
    return None


def _section(field: Field, target: str, profile: Profile) -> Iterator[Field]:
    kept = []
    for part in field.parts:
        joined, own = f"{field.name} {part.name}", _target(part.name, profile)
        if _target(joined, profile) not in ("", target, "id") and part.name.lower() != "id":
            yield from _opened([replace(part, name=joined)], profile)
        elif own in _SECTIONS[target]:
            yield from _opened([part], profile)
        else:
            kept.append(part)
    yield _with_uri(replace(field, parts=tuple(kept)))


def _with_sections(fields: list[Field], profile: Profile, depth: int = 3) -> list[Field]:
    """A section of unknown meaning may describe a project or a cited book, so it only fills the record's gaps."""
    present = {_target(field.name, profile) for field in fields}
    result = []
    supplier: dict[str, str] = {}  # the sections of one name may all supply a target
    for field in fields:
        is_section = field.parts and "." not in field.name and profile.match(field.name) is None
        if not is_section or not depth or profile.states_part_of(field.name):
            result.append(field)
            continue
        inside = _with_sections(list(_opened(field.parts, profile)), profile, depth - 1)
        targets = {_target(part.name, profile) for part in inside} - {""}
        if "title" in targets:  # it describes this work, or else another
            wanted = set() if "title" in present or "title" in supplier else targets
        else:
            wanted = (targets if len(targets & _CORE) > 1 else targets & _CORE) - present - {"id"}
            if "author" in wanted and len(wanted - _UNITS - {"institution"}) == 1:
                wanted = {"author"}  # the rest is the author's affiliation
        wanted = {target for target in wanted if supplier.setdefault(target, field.name) == field.name}
        result += [part for part in inside if _target(part.name, profile) in wanted]
        rest = tuple(part for part in inside if _target(part.name, profile) not in wanted)
        result += [replace(field, parts=rest) if wanted else field]
    return result
