"""Internal: runs a measure over blocks of pairs, on threads or a Dask cluster."""
