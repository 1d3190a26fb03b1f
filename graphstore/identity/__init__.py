"""Which mentions name one real work, person, body or subject, and why."""
