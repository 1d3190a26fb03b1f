"""Coverage that is given as coordinates: DCMI Point and Box, and the looser forms that repositories write."""

import re

from graphstore.enrich.model import Place

_NUMBER = re.compile(r"([A-Za-z]+)\s*[=:]\s*([-+]?\d+(?:[.,]\d+)?)\s*(?=[;,]|$|\s\w+[=:])")
_NAME = re.compile(r"\bname\s*=\s*([^;]*)", re.IGNORECASE)
_PAIR = re.compile(r"(-?\d{1,2}\.\d+)[,; ] ?(-?\d{1,3}\.\d+)")
_LIMIT = re.compile(r"(?:north|south|east|west)limit\s*[=:]\s*[-+\d.]+;?", re.IGNORECASE)
_LONE_DEGREE = re.compile(r"\d{1,3}(?:\.\d+)? ?°?[NSEW]")
_SYNONYMS = {"maxy": "northlimit", "miny": "southlimit", "minx": "westlimit", "maxx": "eastlimit"}


def joined(values: list[str]) -> list[str]:
    """With the limits of a box that come as four values made one, and without degrees that stand alone."""
    limits = [value.rstrip(";") for value in values if _LIMIT.fullmatch(value)]
    boxes = ["; ".join(limits[start : start + 4]) for start in range(0, len(limits), 4)]
    rest = [value for value in values if not (_LIMIT.fullmatch(value) or _LONE_DEGREE.fullmatch(value))]
    return rest + list(filter(corners, boxes))


def parse_geometry(value: str) -> Place | None:
    """A Place without an id; None if the value is no point or box in degrees."""
    name = match[1].strip() if (match := _NAME.search(value)) else ""
    pair = _PAIR.fullmatch(value)
    if point := _degrees(f"north={pair[1]}; east={pair[2]}" if pair else value, "north", "east"):
        return Place("", name or f"{point[0]:g}, {point[1]:g}", latitude=point[0], longitude=point[1])
    if box := corners(value):
        (north, west), (south, east) = box[0], box[-1]
        width = 360 if east - west == 360 else (east - west) % 360  # a box may cross the date line
        longitude = (west + width / 2 + 180) % 360 - 180
        label = name or f"{south:g}, {west:g} to {north:g}, {east:g}"
        return Place("", label, latitude=round((north + south) / 2, 6), longitude=round(longitude, 6), box=value)
    return None


def corners(box: str) -> list[tuple[float, float]]:
    limits = _degrees(box, "northlimit", "southlimit", "westlimit", "eastlimit")
    return [(north, east) for north in limits[:2] for east in limits[2:]]


def _degrees(value: str, *names: str) -> list[float]:
    """All the named numbers, or none."""
    fields = {_SYNONYMS.get(name.lower(), name.lower()): text for name, text in _NUMBER.findall(value)}
    numbers = [float(fields.get(name, "inf").replace(",", ".")) for name in names]
    limits = (90 if name.startswith(("north", "south")) else 180 for name in names)
    return numbers if all(abs(number) <= limit for number, limit in zip(numbers, limits, strict=True)) else []
