"""The model as data: terms, shapes, code lists and value types."""
