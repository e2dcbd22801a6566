"""Internal: the clustering methods. Import them from `pytsclust`."""
