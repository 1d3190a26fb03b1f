"""What SPARQL cannot work out, found beforehand and written as triples."""
