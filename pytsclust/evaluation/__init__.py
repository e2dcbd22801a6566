"""Internal: scores of a clustering. Import them from `pytsclust`."""
