"""Full-text search and facets over works, and finding other entities by name. Both are tantivy indexes."""
