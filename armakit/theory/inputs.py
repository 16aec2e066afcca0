"""What the library accepts as a number, a count or a series, and its limits."""

from __future__ import annotations

import math
import operator
import sys
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MAX_ORDER = 200
MAX_LAGS = 1_000_000
MAX_PACF_LAGS = 5_000  # the work grows as the square
MAX_SIMULATED = 100_000_000


def as_number(value: Any, name: str) -> float:
    """Return `value` as a finite float."""
    if type(value) is float and math.isfinite(value):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, (float, int, Real, Decimal)):
        raise ValueError(f"{name} must be a real number, such as 0.5, not {value!r:.60}.")
    size: Any = abs(value)
    if size != size or size > sys.float_info.max:
        raise ValueError(f"{name} must be a finite number, not {value!s:.60}.")
    return float(value)


def as_count(value: Any, name: str, least: int = 0, most: int = MAX_LAGS) -> int:
    """Return `value` as a whole number from `least` to `most`."""
    if type(value) is int and least <= value <= most:
        return value
    if isinstance(value, bool) or not hasattr(value, "__index__") or np.ndim(value):
        raise ValueError(f"{name} must be a whole number, such as 10, not {value!r:.60}.")
    count = operator.index(value)
    if count < least:
        raise ValueError(f"{name} must be at least {least}, not {count}.")
    if count > most:
        raise ValueError(f"{name} is {count:,}, past the limit of {most:,}. Ask for fewer.")
    return count


def as_coefficients(values: Any, name: str) -> Floats:
    """Return the coefficients as a read-only array, without trailing zeros."""
    if isinstance(values, (str, bytes, dict, set)):
        raise ValueError(
            f"{name} must be a list of numbers in order of lag, such as [0.5, 0.3], not "
            f"{values!r:.60}. For an equation in text, use ARMA.parse."
        )
    if values is None:
        values = []
    elif not np.iterable(values):
        values = [values]
    elif not hasattr(values, "__len__"):
        values = list(values)
    as_count(len(values), f"The order of {name}", most=MAX_ORDER)
    numbers = [as_number(value, f"Each coefficient in {name}") for value in values]
    while numbers and numbers[-1] == 0:
        numbers.pop()
    coefficients = np.array(numbers, dtype=float)
    coefficients.flags.writeable = False
    return coefficients


def as_series(y: Any, name: str = "The series") -> Floats:
    """Return the values of a list, an array or a pandas Series, with NaN in each gap."""
    if isinstance(y, np.ndarray) and hasattr(y, "mask"):
        y = np.ma.filled(y.astype(float), np.nan)
    try:
        values = np.asarray(y)
    except ValueError:
        raise ValueError(f"{name} must be one flat list of numbers, not lists in a list.") from None
    if values.ndim == 0:
        raise ValueError(
            f"{name} must be a list, an array or a pandas Series of numbers, not {y!r:.60}. "
            "ak.load gives a shipped series and ak.read_series reads a file."
        )
    if values.ndim > 1:
        raise ValueError(
            f"{name} must be one-dimensional, but has shape {values.shape}. "
            "Pick one column or row, such as table['sales'] or paths[0]."
        )
    if values.size == 0:
        raise ValueError(f"{name} is empty. Check the slice or the file that it came from.")
    if values.dtype.kind not in "fiub":
        if values.dtype.kind in "mM":
            raise ValueError(f"{name} holds dates or times. Pass the column of values instead.")
        for value in np.asarray(y, dtype=object):
            if not _is_gap(value):
                as_number(value, f"Each value of {name[0].lower()}{name[1:]}")
        values = np.array([np.nan if _is_gap(value) else float(value) for value in values])
    values = values.astype(float, copy=False)
    if not np.isfinite(values).all():
        if np.isinf(values).any():
            raise ValueError(
                f"{name} is infinite at position {np.isinf(values).argmax()}, as the log of zero "
                "would be. Correct that value, or make it NaN to mark a gap."
            )
        if np.isnan(values).all():
            raise ValueError(f"{name} has only missing values. Check where it came from.")
    return values


def require_variation(values: Floats, wanted: str) -> None:
    """Refuse a series that is constant, or differs only by rounding in its last digit."""
    low, high = float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
    if high - low <= 4 * math.ulp(max(-low, high)):
        raise ValueError(
            f"The series is constant (every value is {high:g}), so it has no {wanted}. "
            "Check that this is the right column, and that it was not differenced too often."
        )


def require_finite(values: Any, what: str, way_on: str = "Rescale to smaller units.") -> Any:
    """Return `values`, unless they have outgrown floating point."""
    if np.count_nonzero(np.isfinite(values)) < np.size(values):
        raise ValueError(f"{what} would overflow: a float ends near 1e308. {way_on}")
    return values


def like(y: Any, values: Floats) -> Any:
    """Label `values` with the last dates of `y`, if `y` is a pandas Series."""
    if not is_pandas(y):
        return values
    return sys.modules["pandas"].Series(values, y.index[len(y) - len(values) :], name=y.name)


def is_pandas(y: Any) -> bool:
    """Tell whether `y` is a pandas Series, without importing pandas."""
    return "pandas" in sys.modules and isinstance(y, sys.modules["pandas"].Series)


def _is_gap(value: Any) -> bool:
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    return value is None or value is missing or (isinstance(value, float) and math.isnan(value))
