"""Measurements that the docs quote: `speed` and `studies`. Neither is part of the package."""
