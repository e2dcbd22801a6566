"""Internal: hierarchical mergers by spectra and by coherence, and the test of the former."""
