"""Internal: the `pytsclust` command."""
