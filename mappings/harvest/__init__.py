"""Asking an OAI-PMH provider: `client` is the HTTP side, `provider` the protocol."""

#: A processing instruction in Tessera's own Identify, which no schema objects to. It names the top sets that are
#: derived from the records. ListSets gives those last, and a harvesting Tessera derives its own.
DERIVED_SETS = "tessera-derived-sets"
