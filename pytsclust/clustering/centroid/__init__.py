"""Internal: clustering around computed centres."""
