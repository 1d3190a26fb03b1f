"""The profile under which a record is mapped."""

from dataclasses import replace
from functools import lru_cache

from graphstore.storage.ledger.sources import HIDING_TARGETS
from mappings.profiles.headers import exact_key
from mappings.profiles.profile import Profile, builtin, parse_profile
from mappings.profiles.rules import field_rule


@lru_cache(maxsize=256)
def profile_for(name: str, text: bytes | None, private: tuple[str, ...]) -> Profile:
    """The user's profile of this text, else the built-in one of this name, with its source's private fields hidden."""
    profile = parse_profile(text.decode()) if text else builtin(name)
    if not (shown := hidden_besides(profile, private)):
        return profile
    rules = tuple(field_rule(field, {"target": "private"}, None) for field in shown)
    return replace(profile, fields=profile.fields + rules, stated=profile.stated.union(map(exact_key, shown)))


def hidden_besides(profile: Profile | None, private: tuple[str, ...]) -> tuple[str, ...]:
    """Those of a source's private fields that a profile does not hide by itself."""
    rules = {field: profile.own_rule(field) for field in private if profile and profile.states(field)}
    return tuple(field for field in private if not (rule := rules.get(field)) or rule.target not in HIDING_TARGETS)
