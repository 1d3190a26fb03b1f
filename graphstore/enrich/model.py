"""What enrichment finds in one record."""

from typing import Literal

from mappings.model.record import Text, Value
from ontology.reasons import Reason


class Evidence(Value, frozen=True, array_like=True):
    """Why something is held to be so."""

    field: str  # "title", "abstract", "keywords", "coverage", "TCD:Survey" ...
    words: str  # as they stand in the record
    reason: Reason | None


class PlaceFound(Value, frozen=True, array_like=True):
    place: str  # a Place's id
    evidence: Evidence


class Place(Value, frozen=True):
    id: str  # opaque, URL-safe and the same in every catalogue and release
    label: str
    names: tuple[Text, ...] = ()  # in other languages, at most one each
    kind: Literal["continent", "country", "region", "town", "other"] = "other"
    geonames: int | None = None
    latitude: float | None = None
    longitude: float | None = None
    within: str = ""  # the id of the next larger Place
    same_as: tuple[str, ...] = ()  # other IRIs, such as TGN's
    box: str = ""  # a DCMI Box, as written


class SectorFound(Value, frozen=True, array_like=True):
    path: tuple[str, ...]  # the sector's name, then perhaps a laboratory's
    evidence: Evidence


class Enrichment(Value, frozen=True):
    places: tuple[PlaceFound, ...] = ()
    described: tuple[Place, ...] = ()  # each Place found, and every Place that holds one
    sectors: tuple[SectorFound, ...] = ()
    survey: Evidence | None = None  # the strongest; its field is "abstract" only where no other field matches
    distinguished: tuple[Evidence, ...] = ()
