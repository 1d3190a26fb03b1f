"""The types of the schema. An entity is a path and the request's loader; each field reads only what it shows."""
