"""Internal: measures that compare the values at equal times."""
