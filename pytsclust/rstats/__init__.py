"""Internal: the numerics of R that the measures rest on, rebuilt."""
