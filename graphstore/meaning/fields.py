"""Each work's field of knowledge: the one that its class states, else the one that its text and department point to."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from graphstore.meaning import ford
from graphstore.meaning.corpus import Array, tally_pairs
from graphstore.meaning.documents import Document
from graphstore.meaning.placements import Assigned
from graphstore.meaning.space import Geometry

_SOFTNESS = 0.09  # of the greatest likeness among a field's examples: several near ones count for more than one
_CERTAINTY = 0.022  # a likeness greater by this makes a field e times as likely
_WORDS, _DEPARTMENT = 0.13, 0.05  # the weights of what like works say
_NAME = 0.5  # and of the department's name
_STATED = 3  # a classed work says so many times more of its words than one whose field is inferred
_MARGIN = 0.03  # by which the likeliest field must lead the next
_FEWEST_WORDS = 2


class Cues(NamedTuple):
    """What points to each field."""

    examples: Array  # the places of `ford.examples`
    by_root: Array  # how much each root of the vocabulary speaks for each field
    usual: Array  # each field's share of the works
    departments: dict[str, Array]  # what each adds to the score of each field


@cache
def _fields() -> tuple[list[str], Array]:
    """Those that can be inferred, and where the examples of each begin."""
    codes, starts = np.unique(ford.examples()[0], return_index=True)
    return codes.tolist(), starts


def _likeness(cosines: Array) -> Array:
    scores: Array = _SOFTNESS * np.log(np.add.reduceat(np.exp(cosines / _SOFTNESS), _fields()[1], axis=1))
    return scores


def _shares(scores: Array) -> Array:
    odds = np.exp((scores - scores.max(1, keepdims=True)) / _CERTAINTY)
    shares: Array = odds / odds.sum(1, keepdims=True)
    return shares


def _agreed(holding: Any, votes: Array) -> Array:
    """The sum of the votes of the works that hold each column, less what any one of them could give alone."""
    agreed: Array = np.maximum(holding.T @ votes - np.sqrt(holding.T @ votes**2), 0)
    return agreed


def _against(votes: Array, usual: Array) -> Array:
    """Log-odds of each field, from votes for it."""
    shares = (votes + 0.02 * usual) / (votes.sum(1, keepdims=True) + 0.02)
    odds: Array = np.log(shares + 0.003) - 0.7 * np.log(usual + 0.003)
    return odds


def learn_fields(documents: Sequence[Document], wording: Any, geometry: Geometry) -> Cues:
    codes, examples = _fields()[0], geometry.phrases(ford.examples()[1])[1]
    names = dict(sorted({(one.id, one.name) for document in documents for one in document.departments}))
    number = {id: at for at, id in enumerate(names)}
    pairs = [(work, number[one.id]) for work, document in enumerate(documents) for one in document.departments]
    within = tally_pairs(pairs, (len(documents), len(names)))
    by_name = _NAME * _likeness(geometry.phrases(list(names.values()))[1] @ examples.T)
    votes = _shares(_likeness(geometry.uncentred @ examples.T) + within @ by_name)
    for work, document in enumerate(documents):
        if decided := [codes.index(code) for code in ford.stated(document.classes)[0] if code in codes]:
            votes[work] = 0
            votes[work, decided] = _STATED / len(decided)
    usual, held = (votes.sum(0) + 0.01) / (votes.sum() + 0.01 * len(codes)), (wording > 0).astype(np.float32)
    by_root = _agreed(held, votes) / (held.sum(0)[:, None] + 2)
    agreed = _agreed(within, votes)
    by_works = _DEPARTMENT * _against(agreed + 2 * usual, usual)
    return Cues(examples, by_root.astype(np.float16), usual, dict(zip(names, by_name + by_works, strict=True)))


def assign(
    documents: Sequence[Document], wording: Any, vectors: Array | None, cues: Cues | None
) -> list[list[Assigned]]:
    """Without `cues`, only stated classes count."""
    codes, phrases = _fields()[0], ford.examples()
    if cues and vectors is not None:
        cosines = vectors @ cues.examples.T
        scores = _likeness(cosines) + _WORDS * _against(wording @ cues.by_root.astype(np.float32), cues.usual)
    assigned: list[list[Assigned]] = []
    for work, document in enumerate(documents):
        decided, allowed = ford.stated(document.classes)
        found = [Assigned(code, "classification", term.label or term.code) for code, term in decided.items()]
        texts = (*document.titles, *document.abstracts, *(keyword.text for keyword in document.keywords))
        if cues and not found and sum(len(text.value[:200].split()) for text in texts) >= _FEWEST_WORDS:
            row = scores[work] + sum(cues.departments.get(one.id, 0) for one in document.departments[:1])
            open_to = [at for at, code in enumerate(codes) if not allowed or code in allowed or code[0] in allowed]
            best, *others = sorted(open_to, key=lambda at: -row[at])
            if not others or row[best] - row[others[0]] >= _MARGIN:
                own = [at for at, code in enumerate(phrases[0]) if code == codes[best]]
                found = [Assigned(codes[best], "meaning", phrases[1][own[int(cosines[work, own].argmax())]])]
        if not found and len({code[0] for code in allowed}) == 1:
            code, term = next(iter(allowed.items()))
            found = [Assigned(code[0], "classification", term.label or term.code)]
        assigned.append(found)
    return assigned
