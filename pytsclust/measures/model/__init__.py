"""Internal: measures that compare fitted models."""
