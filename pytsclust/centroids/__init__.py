"""Internal: the ways to sum up a cluster of series by one series."""
