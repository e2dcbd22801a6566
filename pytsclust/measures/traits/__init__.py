"""The measure that compares features with names."""
