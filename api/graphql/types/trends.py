"""What is rising, falling and new among the works of a list."""

from enum import Enum

import strawberry
from strawberry import Private, field

from api.graphql.loader import Loader
from api.graphql.types.facets import BreakdownKey, key_of
from api.graphql.types.fields import described
from api.graphql.types.values import First, Offset
from graphstore.search.works import Selection


@strawberry.enum(description="How a share of the works changed. What is NEW had no work before.")
class Direction(Enum):
    RISING = "rising"
    FALLING = "falling"
    NEW = "new"


@strawberry.enum(description="Why a list has no trends.")
class NoTrends(Enum):
    UNDATED = strawberry.enum_value("undated", description="No work has a year.")
    ONE_PERIOD = strawberry.enum_value("one-period", description="One of the two periods has no works.")
    INCOMPARABLE = strawberry.enum_value("incomparable", description="No source has like works in both periods.")
    STEADY = strawberry.enum_value("steady", description="Nothing changed by more than chance often gives.")


@strawberry.type(description="A value whose share of the works changed.")
class Trend:
    key: BreakdownKey = field(description="The value.")
    direction: Direction = field(description="How it changed.")
    recent: int = field(description="Its works of the later period.")
    earlier: int = field(description="Its works of the earlier period.")
    growth: float = field(description="Its later share over its earlier one, within each source and language.")
    low: float = field(description="The lower end of the 95% interval of `growth`.")
    high: float = field(description="The upper end.")
    chance: float = field(description="The probability of so great a change in this direction by chance alone.")
    sure: bool = field(description="Whether it survives testing all values at once. If not, it could be chance.")
    only_labels: bool = field(
        description="Whether it is too great for chance, yet titles and abstracts do not show it."
    )


@strawberry.type(description="The later works of a list beside the earlier ones.")
class Trends:
    loader: Private[Loader]
    every: Private[list[Trend]]
    since: int | None = field(description="The first year of the later period.")
    recent: int = field(description="The number of works of the later period.")
    earlier: int = field(description="The number of works before it.")
    why_empty: NoTrends | None = field(description="Why there are no rows; null if there are some.")

    @described("What changed, the surest first. By default it has every row.")
    def rows(self, first: First = None, offset: Offset = 0) -> list[Trend]:
        window = self.loader.window(first, offset)
        rows = self.every[offset : None if first is None else window.stop]
        self.loader.together(row.key.path for row in rows if row.key.path)
        return rows


def trends(loader: Loader, selection: Selection, by: str, since: int | None) -> Trends:
    found = loader.snapshot.trends.of(selection, by, since)
    rows = [
        Trend(
            key=key_of(loader, by, one.value),
            direction=Direction(one.direction),
            recent=one.recent,
            earlier=one.earlier,
            growth=one.growth,
            low=one.low,
            high=one.high,
            chance=one.chance,
            sure=one.sure,
            only_labels=one.only_labels,
        )
        for one in found.trends
    ]
    why = NoTrends(found.empty) if found.empty else None
    return Trends(
        loader=loader, since=found.since, recent=found.recent, earlier=found.earlier, every=rows, why_empty=why
    )
