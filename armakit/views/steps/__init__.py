"""Worked solutions for any model of classroom size, as one would write them on paper.

Each function returns the working. A notebook shows it typeset, and ``print`` gives plain text.
Results are the library's own, rounded only for display, so redoing a line from the rounded numbers
may change its last figure.
"""

from .autocorrelation import acf
from .factoring import reduce, roots
from .partial import pacf
from .prediction import forecast
from .weights import pi, psi

__all__ = ["acf", "forecast", "pacf", "pi", "psi", "reduce", "roots"]
