"""Calls of the R packages that `pytsclust.compat` has twins of, and R's answers to them."""
