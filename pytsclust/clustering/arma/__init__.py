"""Internal: mixtures of ARMA models."""
