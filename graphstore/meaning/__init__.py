"""What works are about: their themes, their concepts in each vocabulary, and their similarity to a query.

`learning.train` makes an `Indexer` from the whole catalogue. It assigns themes and concepts to any work without looking
at the others, which is how a small write indexes its works at once.
"""
