"""Internal: k-medoids clustering."""
