"""How many of the records read have each essential, and what might supply one that most of them lack."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from mappings.model.received import Resemblance


@dataclass
class Tally:
    """Of the records of one source that follow one profile."""

    records: int = 0
    having: Counter[str] = field(default_factory=Counter)
    resembling: Counter[Resemblance] = field(default_factory=Counter)


class Coverage(defaultdict[tuple[str, str], Tally]):
    def __init__(self) -> None:
        super().__init__(Tally)

    def hints(self, own_profile: str) -> Iterator[str]:
        """`own_profile` is the name of the user's profile, if one was given."""
        for (source, profile), tally in self.items():
            hinted = set()
            for found, count in tally.resembling.most_common():
                name, essential, target = found.field, found.essential, found.target
                lacking = tally.records - tally.having[essential]
                if essential not in hinted and lacking * 2 > tally.records and count * 2 > lacking:
                    hinted.add(essential)
                    line = f'{json.dumps(name, ensure_ascii=False)} = "{target}"'
                    where = (
                        f"to the [fields] of the profile {own_profile}"
                        if own_profile
                        else f'under [fields] in a profile that has extends = "{profile}", and give it with --profile'
                    )
                    yield (
                        f"{source}: most records have no {essential}, and the field {name} looks as if it "
                        f"holds that. To map it, add the line  {line}  {where}"
                    )
