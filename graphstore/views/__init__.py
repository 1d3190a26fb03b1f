"""Collections as SPARQL CONSTRUCT views, evaluated at each write and stored with the snapshot."""
