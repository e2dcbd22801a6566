"""Spectral clustering: cuts of the graph that links each series to its neighbours."""
