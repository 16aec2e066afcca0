"""The course's figures, in one style.

Each function takes ``ax=`` to draw into axes of your own, and returns its axes. Wherever a model
and a series can share a figure, give either or both: the model is blue and the data are orange.
"""

from .basic import curves, histogram, scatter, stems
from .correlation import acf, acf_pacf, pacf
from .diagram import influence
from .fitted import diagnostics, forecast, likelihood
from .models import overview, roots, spectrum, weights
from .paths import paths, series
from .style import panels

__all__ = [
    "acf",
    "acf_pacf",
    "curves",
    "diagnostics",
    "forecast",
    "histogram",
    "influence",
    "likelihood",
    "overview",
    "pacf",
    "panels",
    "paths",
    "roots",
    "scatter",
    "series",
    "spectrum",
    "stems",
    "weights",
]
