"""`auto_cluster`: measures, algorithms and tests, arranged to give one answer."""
