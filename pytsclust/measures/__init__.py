"""Internal: the dissimilarity measures, one module a family, each defined once."""
