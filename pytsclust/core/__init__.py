"""Internal: what every other folder stands on: series, distance matrices, checks and compiling."""
