"""Which source a file is a later export of, and under which of that source's profiles it is to be read."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from graphstore.operations.fingerprinting import Verdict, likeness, verdict
from graphstore.operations.staging import Row, Staging
from graphstore.pipeline.profiles import profile_for
from graphstore.storage.ledger import Ledger, fingerprints, records, sources, withholding
from graphstore.storage.ledger.fingerprints import Held
from mappings.model.targets import MARKS
from mappings.normalise.entries import sorted_fields
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import Profile
from ontology.errors import InputError, TesseraError

_OWN = ("local", "global")  # the kinds of id that a source gave
_SAMPLE = 30  # stored records, whose fields stand for those of their source
#: A profile that gives a field one of these keeps something from readers.
_GUARDS = (*sources.HIDING_TARGETS, *MARKS, "embargo", "lease_end", "access", "embargo_end")


class SourceInDoubt(InputError):
    """Nothing was written. `sources` are those that the file may be an export of."""

    def __init__(self, message: str, sources: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.sources = sources


class Choice(NamedTuple):
    source: str
    profile: Profile | None  # None lets each record's own be detected


@dataclass
class _Evidence:
    """How the rows of a file compare with the records of one source."""

    verdicts: Counter[Verdict] = field(default_factory=Counter)  # of rows that have a record's id, or its content
    by_id: int = 0  # of the same ones, those that have an id or link
    by_own_id: int = 0  # those that have an id
    moved: int = 0  # rows that are records of another id
    hidden: int = 0  # rows that are withheld and public in the source, or the reverse
    profiles: Counter[str] = field(default_factory=Counter)  # of the same records, by name
    keys: list[str] = field(default_factory=list)  # some of them

    @property
    def same(self) -> int:
        return self.verdicts[Verdict.SAME]

    def add(self, row: Row, held: Held, found: Verdict | None) -> None:
        """With no verdict, the row is that record under another id."""
        if found is None:
            self.moved += 1
        else:
            self.verdicts[found] += 1
        if found == Verdict.SAME:
            self.by_id += row.fingerprint.id == held.fingerprint.id and row.fingerprint.id_kind != "none"
            self.by_own_id += row.fingerprint.id == held.fingerprint.id and row.fingerprint.id_kind in _OWN
            self.profiles[held.profile.partition("@")[0]] += 1
            self.keys += [held.key] * (bool(held.profile) and len(self.keys) < _SAMPLE)
        if found is None or found >= Verdict.LIKELY:
            self.hidden += bool(held.profile) if row.withheld else held.withheld not in ("", withholding.REMOVED)


def _evidence(ledger: Ledger, groups: Iterable[list[Row]], only: str | None) -> dict[str, _Evidence]:
    found: dict[str, _Evidence] = defaultdict(_Evidence)
    for group in groups:
        row, own = group[0], group[0].fingerprint
        best: dict[str, tuple[Verdict, Held]] = {}
        for held in fingerprints.sharing(ledger, "id", own.id, only):
            judged = max(verdict(one.fingerprint, held.fingerprint) for one in group)
            if held.source not in best or judged > best[held.source][0]:
                best[held.source] = judged, held
        for judged, held in best.values():
            found[held.source].add(row, held, judged)
        settled = {source for source, (judged, _) in best.items() if judged >= Verdict.LIKELY}
        alike = [*fingerprints.sharing(ledger, "title", own.title, only)]
        for held in (*alike, *fingerprints.sharing(ledger, "author", own.author, only)):
            if held.source not in settled and likeness(own, held.fingerprint):
                settled.add(held.source)
                has_ids = own.id_kind in _OWN and held.fingerprint.id_kind in _OWN
                found[held.source].add(row, held, None if has_ids else Verdict.SAME)
    return found


class Recogniser:
    """For the records that a staging holds under one provisional name, read with `given` or else as detected."""

    def __init__(
        self,
        ledger: Ledger,
        staging: Staging,
        name: str,
        given: Profile | None,
        profiles_of: Callable[[str], list[Profile]],
        trial: Callable[[Profile], Staging],
    ) -> None:
        """`trial` stages the first of the same records under another profile."""
        self._ledger, self._staging, self._name, self._given = ledger, staging, name, given
        self._profiles_of, self._trial = profiles_of, trial
        self._fields = set(staging.fields[name])
        self._count = staging.count(name)
        self._texts = dict(ledger.files("profile"))

    def within(self, source: str) -> Choice:
        """Where the source is known."""
        if self._given or not self._profiles_of(source):
            return Choice(source, self._given)
        return self._choice(source, self._weigh(source)[source])

    def recognise(self) -> Choice:
        """Raises SourceInDoubt unless the records are plainly those of one source, or of none."""
        evidence, name = self._weigh(None), self._name
        sure = sorted(source for source, found in evidence.items() if self._is_sure(source, found))
        # A source that was removed counts only where no other does.
        sure = [source for source in sure if records.count_live(self._ledger, source)] or sure
        if name in sure and not any(evidence[other].hidden for other in sure if other != name):
            sure = [name]
        if len(sure) == 1:
            return self._choice(sure[0], evidence[sure[0]])
        if sure:
            raise self._doubt(sure, f"holds the records of each of the sources {', '.join(sure)}")
        own = evidence[name].verdicts
        if others := own[Verdict.DIFFERENT] + own[Verdict.UNCLEAR]:
            raise self._doubt([name], f"has the name of a source, and gives {others:,} of its ids to other records")
        is_known = records.has_source(self._ledger, name)
        for source in sorted({*evidence, *sources.with_profiles(self._ledger)} - {name}):
            if reason := self._suspicion(source, evidence[source], is_known):
                raise self._doubt([source], f"may be an export of the source {source}: {reason}")
        return self._choice(name, evidence[name])

    def _doubt(self, candidates: list[str], problem: str) -> SourceInDoubt:
        return SourceInDoubt(
            f'{self._name} {problem}. Nothing was written: give --source "{candidates[0]}" to update that source, or '
            "--source and a new name to keep these records apart",
            tuple(candidates),
        )

    def _weigh(self, only: str | None) -> dict[str, _Evidence]:
        """A source's own profile may find ids and titles that nothing else finds, so it is tried too."""
        ledger = self._ledger
        evidence = _evidence(ledger, self._staging.rows(self._name), only)
        for source in [only] if only else sources.with_profiles(ledger):
            for profile in self._latest(source):
                if not self._given and not profile.builtin and (not self._count or self._stated(profile)):
                    with self._trial(profile) as tried:
                        found = _evidence(ledger, tried.rows(self._name), source)[source]
                        if found.same > evidence[source].same:
                            evidence[source] = found
                            self._fields |= tried.fields[self._name]
                            self._count = max(self._count, tried.count(self._name))
        return evidence

    def _latest(self, source: str) -> list[Profile]:
        """The latest version of each of a source's profiles, the latest first."""
        found: dict[str, Profile] = {}
        for profile in reversed(self._profiles_of(source)):
            found.setdefault(profile.name, profile)
        return list(found.values())

    def _stated(self, profile: Profile) -> bool:
        return any(profile.states(name) or profile.states_part_of(name) for name in self._fields)

    def _is_most(self, source: str, count: int) -> bool:
        return 2 * count > min(self._count, records.count_held(self._ledger, source))

    def _is_sure(self, source: str, found: _Evidence) -> bool:
        verdicts = found.verdicts
        if not found.same or 10 * verdicts[Verdict.DIFFERENT] > found.same or verdicts[Verdict.UNCLEAR] > found.same:
            return False
        if source == self._name:
            return True
        # Two libraries may hold a few theses in common, and then the same links, but not the same numbers.
        return bool(found.by_own_id or self._is_most(source, found.same)) and self._is_alike(source, found.keys)

    def _suspicion(self, source: str, found: _Evidence, is_known: bool) -> str:
        """Why a source that the file is not surely an export of cannot be ruled out; "" if it can."""
        if found.hidden:
            return f"{found.hidden:,} of its records are withheld in one and public in the other"
        if is_known:
            return ""
        if found.by_id and self._is_most(source, found.by_id):
            return f"it has {found.by_id:,} of that source's records, with other fields or beside other ids"
        likely, clashes = found.verdicts[Verdict.LIKELY], found.verdicts[Verdict.DIFFERENT]
        shared = found.same or self._is_most(source, likely + found.moved * bool(clashes))
        guarded = self._guarded(source)
        if not (shared or guarded) or not self._is_alike(source, found.keys):
            return ""
        if guarded:
            return f"it has the same fields, and that source's profile keeps something from readers by {guarded}"
        return "it has the same fields, and some of that source's records"

    def _guarded(self, source: str) -> str:
        """A field of the file by which the source keeps something from readers, unless the given profile names it."""
        own = {exact_key(name) for name in self._fields}
        for profile in self._profiles_of(source):
            for rule in profile.fields:
                key = exact_key(rule.name)
                is_there = key in own or any(key.startswith(name + ".") for name in own)
                is_settled = self._given is not None and self._given.states(rule.name)
                if is_there and rule.target in _GUARDS and profile.states(rule.name) and not is_settled:
                    return rule.name
        return ""

    def _is_alike(self, source: str, keys: list[str]) -> bool:
        """Whether the file has most of the usual fields of some stored records, or else of any of the source's."""
        if self._staging.is_all_withheld(self._name):
            return True
        samples = (
            [keys] if keys else [held[:_SAMPLE] for held in records.keys_by_profile(self._ledger, source).values()]
        )
        return not samples or any(map(self._has_fields_of, samples))

    def _has_fields_of(self, keys: list[str]) -> bool:
        met: Counter[str] = Counter()
        for part in (records.parts(self._ledger, key)[0] for key in keys):
            with suppress(TesseraError):
                profile = profile_for(part.profile, self._texts.get(part.profile), ())
                met.update({exact_key(one.name) for one in sorted_fields(part.received(), profile).fields})
        usual = {name for name, count in met.items() if 2 * count >= len(keys)}
        return 2 * len(usual.intersection(map(exact_key, self._fields))) > len(usual)

    def _choice(self, source: str, found: _Evidence) -> Choice:
        """A source may have files of several kinds, each with its profile."""
        kept = self._latest(source)
        if self._given or not kept:
            return Choice(source, self._given)
        held = records.keys_by_profile(self._ledger, source)

        def fit(profile: Profile) -> tuple[int, bool]:
            keys = next((keys for name, keys in held.items() if name.partition("@")[0] == profile.name), [])
            is_for_it = not self._count or self._stated(profile) or (bool(keys) and self._has_fields_of(keys[:_SAMPLE]))
            return found.profiles[profile.name], is_for_it

        best = max(kept, key=fit)
        return Choice(source, best if any(fit(best)) else None)
