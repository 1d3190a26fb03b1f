"""Records and their resolved mentions to nodes, a *unit* at a time.

No triple belongs to two units, so a write can replace the units that changed and leave the rest.
"""
