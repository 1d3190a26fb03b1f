"""Queries to start from: one file each, under its title. Each runs on any catalogue."""

from pathlib import Path

_TEXTS = (path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.glob("*.graphql")))
EXAMPLES = {title.removeprefix("# "): query for title, _, query in (text.partition("\n") for text in _TEXTS)}
