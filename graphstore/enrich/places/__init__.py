"""Places named in a record, found with an offline gazetteer."""
