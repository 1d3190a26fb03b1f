"""Why Tessera holds something to be so: a code with arguments, which is put into words only where it is shown."""

import re
from collections.abc import Callable

from msgspec import Struct

from ontology.codes import load_table


class Reason(Struct, frozen=True, array_like=True, gc=False):
    code: str  # a key of data/reasons.toml; or "list", of other reasons; or "message", for words that a file gives
    arguments: "tuple[str | Reason, ...]" = ()

    def worded(self, translate: Callable[[str], str] = str) -> str:
        words = [one if isinstance(one, str) else one.worded(translate) for one in self.arguments]
        if self.code == "list":
            return ", ".join(words)
        if self.code == "message":
            return translate(words[0])
        english = load_table("reasons")[self.code]
        return translate(english).format(**dict(zip(re.findall(r"{(\w+)}", english), words, strict=True)))

    def __str__(self) -> str:
        return self.worded()

    def __lt__(self, other: "Reason") -> bool:
        return str(self) < str(other)

    def but(self, objection: "Reason | None") -> "Reason":
        return Reason("but", (self, objection)) if objection else self


def because(code: str, *arguments: object) -> Reason:
    return Reason(code, tuple(one if isinstance(one, Reason) else str(one) for one in arguments))


def all_of(*reasons: Reason | None) -> Reason:
    return Reason("list", tuple(one for one in reasons if one and one != Reason("list")))
