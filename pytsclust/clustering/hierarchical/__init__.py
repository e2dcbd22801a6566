"""Internal: hierarchical clustering of a distance matrix."""
