"""Internal: the plots. Import them from `pytsclust`."""
