"""Internal: reading and writing files. Import the readers from `pytsclust`."""
