"""Internal: the measures under the names of Montero's thesis."""
