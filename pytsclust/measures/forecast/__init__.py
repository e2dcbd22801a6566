"""Internal: measures that compare forecasts."""
