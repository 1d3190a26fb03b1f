"""Records to graph. `Catalog` is the Python API."""
