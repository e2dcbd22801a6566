"""Internal: measures that let one series run ahead of the other."""
