"""Measures that slide one series along the other."""
