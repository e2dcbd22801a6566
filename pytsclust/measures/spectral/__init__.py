"""Internal: measures in the frequency domain."""
