"""Internal: measures of how a series depends on its own past."""
