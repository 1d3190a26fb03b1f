"""JSON and JSON Lines: an array of records, one record, or records within an API's answer."""

import json
import re
from collections.abc import Iterator
from typing import Any

import ijson
import msgspec

from mappings.input.encoding import chunks
from mappings.input.format import FileFormat
from mappings.input.lines import lines
from mappings.input.registry import JSON_FORMATS, json_format, table_profile
from mappings.input.source import Source
from mappings.input.syntaxes import objects, rdf
from mappings.model.errors import FileError, NotUnderstood
from mappings.model.received import Columns, Notice, Reading, Received, Rejection
from ontology.errors import InputError

#: The keys that lead to a value; None stands for any element of an array and "*" for any key.
Path = tuple[str | None, ...]

_OPENING = re.compile(r"""\{\s*["}]|\[\s*[\[{"\]0-9]""")
_SAMPLE_KEYS, _MOST_KEYS = 5000, 50_000
# Python writes NaN for an empty cell, and JSON has no such word.
_NOT_A_NUMBER = re.compile(r'(?<=[^\\]": )NaN(?=\s*[,}])|(?<=[^\\]":)NaN(?=\s*[,}])')


def _events(source: Source, seen: list[int]) -> Iterator[tuple[str, Any]]:
    """Parsing events. `seen[0]` counts the text since the caller last reset it, which bounds one record."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    held = ""
    for piece in chunks(source.file, source.encoding):
        text = held + piece
        cut = text.rfind(",") + 1 if piece and len(text) < 1 << 20 else len(text)
        text, held = text[:cut], text[cut:]
        source.limits.check_record(seen[0], source.name)
        seen[0] += len(piece)
        try:
            if text:
                parser.send((_NOT_A_NUMBER.sub("null", text) if "NaN" in text else text).encode("utf-8", "replace"))
        finally:
            yield from events
        events.clear()
    if held:
        parser.send(held.encode("utf-8", "replace"))
    parser.close()
    yield from events


def _walk(source: Source, wanted: Path | None) -> Iterator[tuple[Path, Any]]:
    """Each value at the wanted path; with none wanted, each key with the path of its object."""
    path: list[str | None] = []
    building: list[Any] = []
    seen = [0]
    for event, value in _events(source, seen):
        if event == "map_key":
            path[-1] = value
            if wanted is None:
                yield tuple(path[:-1]), value
            continue
        if event in ("end_map", "end_array"):
            path.pop()
            if building and (done := building.pop()) is not None and not building:
                seen[0] = 0
                yield tuple(path), done
            continue
        opens = event in ("start_map", "start_array")
        if opens:
            value = {} if event == "start_map" else []
        elif event == "number":
            value = value if isinstance(value, int) else float(value)
        begins = (
            not building
            and wanted is not None
            and len(path) == len(wanted)
            and all(w in ("*", p) for w, p in zip(wanted, path, strict=True))
        )
        if building:
            if path[-1] is None:
                building[-1].append(value)
            else:
                building[-1][path[-1]] = value
        elif begins and not opens:
            yield tuple(path), value
        if opens:
            if building or begins:
                building.append(value)
            path.append(None)
            source.limits.check_nesting(len(path), source.name)


def _records_path(source: Source) -> Path:
    """Where the objects are whose keys say most about a work."""
    profile = source.profile_or("spreadsheet")
    keys: dict[Path, set[str]] = {}
    marks = {each.key for each in JSON_FORMATS if each.key}
    try:
        last = _MOST_KEYS
        for number, (path, key) in enumerate(_walk(source, None)):
            keys.setdefault(path, set()).add(key)
            # A record may list hundreds of files before it comes to its title.
            if last == _MOST_KEYS and (
                key in marks or ((found := profile.match(key)) and found.rule.target == "title")
            ):
                last = number + _SAMPLE_KEYS
            if number >= last:
                break
    except (ijson.JSONError, ValueError):
        if not keys:
            raise
    scores: dict[Path, int] = {}
    for path, names in keys.items():
        targets = {found.rule.target for name in names if (found := profile.match(name))} - {
            "ignore",
            "private",
            "group",
        }
        score = len(targets) + 3 * ("title" in targets) + 9 * ("key" in names and path[-2:] == ("metadata", None))
        score += 30 * bool(marks & names)
        for holder in (("metadata", None), ("metadata",), ("fields",), ("attributes",)):
            if path[-len(holder) :] == holder and (len(holder) == 1 or "key" in names):
                path = path[: -len(holder)]
                break
        scores[path] = scores.get(path, 0) + score
    if source.profile and not any(scores.values()):  # its fields may be paths
        return min(keys, key=lambda path: (None not in path, len(path)), default=())
    if max(scores.values(), default=0) < (1 if source.profile else 3):
        raise NotUnderstood(
            source.name, "JSON with no keys that Tessera knows, such as title or author; map them with --profile"
        )
    most = max(scores.values())
    best = min((path for path in scores if scores[path] == most), key=lambda path: (path[-1:] != (None,), len(path)))
    keyed = [path for path in scores if len(path) == len(best) and path[:-1] == best[:-1] and scores[path] >= 4]
    if best and best[-1] is not None and len(keyed) > 1:
        return (*best[:-1], "*")
    if len(best) == 1 and best[0] and "id" in keys[()] and keys.get(best, marks).isdisjoint({"id", *marks}):
        return ()  # the record's id stands beside its fields
    # Within an array, a record is the whole element, unless that only wraps an API's answer.
    return (
        (None,)
        if best[:1] == (None,) and None not in best[1:] and "_embedded" not in best and scores.get((None,))
        else best
    )


def _depth(value: object) -> int:
    depth, level = 0, [value]
    while level := [
        inner
        for each in level
        if isinstance(each, dict | list)
        for inner in (each.values() if isinstance(each, dict) else each)
    ]:
        depth += 1
    return depth


def _lines(source: Source) -> Iterator[tuple[str, Any]]:
    for number, line in enumerate(lines(source), 1):
        if line.strip():
            try:
                value = json.loads(line, parse_constant=lambda _: None, strict=False)
            except RecursionError:
                source.limits.check_nesting(source.limits.max_nesting + 1, source.name, f"line {number}")
            except ValueError as error:
                value = InputError(f"not valid JSON: {getattr(error, 'msg', error)}")
            source.limits.check_nesting(_depth(value), source.name, f"line {number}")
            yield f"line {number}", value


def _values(source: Source) -> Iterator[tuple[str, Any]]:
    number = 0
    try:
        path = _records_path(source)
        if not path and (
            re.match(r"\s*\{[^\n]*\}[ \r]*\n\s*\S", source.start) or source.name.endswith((".jsonl", ".ndjson"))
        ):
            yield from _lines(source)
            return
        for number, (found, value) in enumerate(_walk(source, path), 1):
            yield (
                f"record {number}",
                {"id": found[-1]} | value if path[-1:] == ("*",) and isinstance(value, dict) else value,
            )
    except (ijson.JSONError, ValueError) as error:
        fault = "not valid JSON: " + re.sub(r"^b['\"]|(?:\\n|\n).*", "", str(error), flags=re.DOTALL)
        if not number:
            raise FileError(source.name, f"{fault}") from None
        yield f"record {number + 1}", InputError(fault + "; the rest of the file was not read")


def _read_objects(source: Source) -> Iterator[Reading]:
    keys: dict[str, None] = {}
    for position, value in _values(source):
        if not isinstance(value, dict):
            yield Rejection(source.name, position, str(value) if isinstance(value, InputError) else "not a JSON object")
            continue
        try:
            payload = msgspec.json.encode(value)
        except (UnicodeEncodeError, OverflowError):  # half of a surrogate pair
            payload = json.dumps(value, ensure_ascii=False).encode("utf-8", "ignore")
        source.limits.check_record(len(payload), source.name, position)
        known = json_format(value)
        profile = source.profile_name(known.profile_of(value) if known else table_profile(value))
        if profile == "spreadsheet" and not (known and known.key) and len(keys) < 200:
            keys |= dict.fromkeys(value)
        yield Received("json", payload, profile, file=source.name, position=position)
    if keys:
        yield Columns(source.name, "keys", tuple(keys), "spreadsheet")


def read(source: Source) -> Iterator[Reading]:
    start = source.start
    is_lines = re.match(r"\{[^\n]*\}[ \r]*\n\s*\{", start)
    if (
        not is_lines and re.search(r'"@(?:context|graph)"|"@id"\s*:.*"https?://[^"]*"\s*:', start[:4096], re.DOTALL)
    ) or (not is_lines and '"@context"' in start):
        try:
            yield from rdf.read_json_ld(source)
            return
        except rdf.RemoteContext:
            yield Notice(
                source.name, "its JSON-LD context is remote and is never fetched; the keys were read as plain JSON"
            )
    yield from _read_objects(source)


SYNTAX = FileFormat("json", lambda source: _OPENING.match(source.start), read, objects.parse)
