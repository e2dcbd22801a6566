"""Internal: the hierarchical spectral merger and its test."""
