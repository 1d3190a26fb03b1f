"""Write schema.graphql again, unless that would break its clients and --force is not given."""

import sys

from graphql import build_schema, find_breaking_changes

from api.graphql.schema import SDL_FILE, sdl

if "--force" not in sys.argv:
    changes = find_breaking_changes(build_schema(SDL_FILE.read_text(encoding="utf-8")), build_schema(sdl()))
    if changes:
        sys.exit("\n".join([*(change.description for change in changes), "These break clients; --force accepts them."]))
SDL_FILE.write_text(sdl(), encoding="utf-8")
