"""Internal: clustering in which a series belongs to every cluster to some degree."""
