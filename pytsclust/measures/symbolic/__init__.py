"""Internal: measures on symbols, patterns and compressed text."""
