"""Internal: the dissimilarity measures, a folder a family and a file a measure."""
