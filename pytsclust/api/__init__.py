"""Internal: the R-named functions. Import them from `pytsclust`."""
