"""The ARMA model and its mathematics, in NumPy and SciPy only."""
