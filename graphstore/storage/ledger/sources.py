"""The profiles that were given for each source, and the fields that they keep from readers."""

from contextlib import suppress

from graphstore.storage.ledger import Ledger
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import FieldRule, Profile, builtin, parse_profile
from ontology.errors import InputError
from ontology.text import digest

HIDING_TARGETS = ("private", "ignore")


def stored_name(profile: Profile) -> str:
    """A user's profile is kept under a digest of its text, so each record is always read as it first was."""
    return profile.name if profile.builtin else f"{profile.name}@{digest(profile.text)}"


def store_profile(ledger: Ledger, profile: Profile) -> None:
    if not profile.builtin:
        ledger.put_file("profile", stored_name(profile), profile.text.encode())


def profiles(ledger: Ledger, source: str) -> list[Profile]:
    """Those given for a source, the latest last."""
    query = """SELECT profile, content FROM source_profiles LEFT JOIN files ON kind = 'profile' AND name = profile
               WHERE source = ? ORDER BY source_profiles.rowid"""
    found = []
    for name, text in ledger.db.execute(query, [source]).fetchall():
        with suppress(InputError):  # a build reports the records of a profile that can no longer be read
            found.append(parse_profile(text.decode()) if text else builtin(name))
    return found


def with_profiles(ledger: Ledger) -> list[str]:
    return [source for (source,) in ledger.db.execute("SELECT DISTINCT source FROM source_profiles ORDER BY 1")]


def has_profile(ledger: Ledger, source: str, profile: Profile) -> bool:
    query = "SELECT 1 FROM source_profiles WHERE source = ? AND profile = ?"
    return ledger.db.execute(query, [source, stored_name(profile)]).fetchone() is not None


def add_profile(ledger: Ledger, source: str, profile: Profile) -> None:
    store_profile(ledger, profile)
    ledger.db.execute("INSERT OR REPLACE INTO source_profiles VALUES (?, ?)", [source, stored_name(profile)])


def stated_rules(given: list[Profile]) -> dict[str, FieldRule]:
    """For each field that any of the profiles names itself, the rule of the last that does."""
    return {exact_key(rule.name): rule for profile in given for rule in profile.fields if profile.states(rule.name)}


def private_fields(given: list[Profile]) -> tuple[str, ...]:
    hidden = (rule for rule in stated_rules(given).values() if rule.target in HIDING_TARGETS)
    return tuple(sorted(name for rule in hidden for name in (rule.name, *rule.also)))
