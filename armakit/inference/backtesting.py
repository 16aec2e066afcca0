"""Rolling-origin evaluation: forecast the past as if it were still to come."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arguments import Floats, SeriesLike, as_count
from ..notation.tables import Shown, table, to_precision_of
from ..status_line import counted
from ..theory.forecasting import MAX_STEPS
from .box_cox import as_box_cox
from .fitting import fit_to, has_constant
from .observations import observe
from .order import as_order
from .problem import values_needed
from .regressors import Regressors

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Shown):
    """Forecast errors from many origins. It displays as a table of root mean squared errors.

    Attributes
    ----------
    errors
        Actual less forecast, as a DataFrame. It has a row for each origin (the last date that the
        forecast knew) and step ahead, and the columns ``model``, ``naive`` and, if there is a
        period, ``seasonal naive``.
    coverage
        For each step ahead, the share of the model's intervals that held the actual value.
    level
        The share that should have.
    """

    errors: pd.DataFrame
    coverage: pd.Series
    level: float
    _name: str

    @property
    def rmse(self) -> pd.DataFrame:
        """Root mean squared errors: a row for each step ahead and a column for each method."""
        return (self.errors**2).groupby("step").mean() ** 0.5

    @property
    def mae(self) -> pd.DataFrame:
        """Mean absolute errors, laid out like `rmse`."""
        return self.errors.abs().groupby("step").mean()

    def _describe(self, markdown: bool) -> str:
        rmse, origins = self.rmse, self.errors.index.unique("origin")
        unit = min(rmse.to_numpy()[rmse > 0], default=1.0)
        rows = [["step", *rmse.columns, f"inside {100 * self.level:g}% interval"]]
        for step, row in rmse.iterrows():
            shown = [to_precision_of(value, unit) for value in row]
            rows.append([str(step), *shown, f"{self.coverage[step]:.0%}"])
        first, last = origins[[0, -1]].astype(str)
        span = f"{len(origins)} origins, {first} to {last}" if first != last else f"origin {first}"
        return f"Root mean squared errors of {self._name} from {span}\n\n{table(rows, markdown)}"


def backtest(
    y: SeriesLike,
    order: Sequence[int],
    seasonal: Sequence[int] | None = None,
    constant: bool | None = None,
    *,
    steps: int = 1,
    origins: int | None = None,
    period: int | None = None,
    level: float = 0.95,
    progress: bool = True,
    regressors: Regressors = None,
    transform: str | float | None = None,
) -> Backtest:
    """Refit the model to the data up to each origin, and compare its forecasts with naive ones.

    The naive forecast is the last value seen, and the seasonal naive one is the last value seen in
    the same season. No forecast uses a value of y after its origin. All methods are scored on the
    same values, and a missing value is not scored.

    Parameters
    ----------
    y, order, seasonal, constant, regressors, transform
        As for `fit`. The errors are those of the mean forecast, on y's own scale. Each forecast is
        told the regressors' true future, which flatters it if they would have had to be forecast.
    steps
        How far ahead to forecast from each origin.
    origins
        How many consecutive origins, the last being `steps` before the end. By default a quarter of
        the length, and at most 40.
    period
        The length of a season for the seasonal naive forecast. By default it is s in `seasonal`.
    level
        Of the prediction intervals whose coverage is counted.
    progress
        Whether to count the fits on screen once they have taken two seconds.

    Examples
    --------
    >>> import armakit as ak
    >>> result = backtest(ak.load("lake_huron"), (2, 0, 0), steps=2, origins=10)
    >>> result.rmse.shape, result.errors.index[0] == (1961, 1)
    ((2, 2), True)
    """
    import pandas as pd

    checked, data = as_order(order, seasonal), observe(y, regressors, as_box_cox(transform))
    values, steps = np.asarray(data.y), as_count(steps, "steps", 1, MAX_STEPS)
    constant = has_constant(checked, constant)
    period = checked.s if period is None else as_count(period, "period", 2)
    periods = {"naive": 1} | ({"seasonal naive": period} if period > 1 else {})

    needed = max(values_needed(checked, constant + len(data.names)), period)
    room = int(np.count_nonzero(np.cumsum(~np.isnan(values[:-steps])) >= needed))
    default = max(1, min(40, len(values) // 4, room))
    origins = default if origins is None else as_count(origins, "origins", 1)
    if origins > room:
        raise ValueError(
            f"The first fit needs {needed} values and the last forecast {steps} more, so this "
            f"series has room for {room} origins, not {origins}. Ask for fewer origins or steps, "
            "or choose a smaller order."
        )

    ends = range(len(values) - steps - origins + 1, len(values) - steps + 1)
    labels = getattr(data.y, "index", pd.RangeIndex(1, len(values) + 1))
    blocks = []
    for end in counted(ends, "origins", progress):
        past, actual = values[:end], values[end : end + steps]
        try:
            known = fit_to(data.head(end), checked, constant, progress=progress)
        except ValueError as error:
            raise ValueError(
                f"The values up to the origin {labels[end - 1]} cannot be fitted, so ask for fewer "
                f"origins or change the model. {error}"
            ) from None
        ahead = data.regressors[:, end : end + steps].T if data.names else None
        forecast = known.forecast(steps, level, ahead)
        guesses = [forecast.mean, *(_last_seen(past, lag, steps) for lag in periods.values())]
        inside = (forecast.lower <= actual) & (actual <= forecast.upper)
        blocks.append(np.column_stack([*(actual - guess for guess in guesses), inside]))

    levels = {"origin": labels[ends[0] - 1 : ends[-1]], "step": range(1, steps + 1)}
    index = pd.MultiIndex.from_product(list(levels.values()), names=list(levels))
    errors = pd.DataFrame(np.vstack(blocks), index, ["model", *periods, "inside"]).dropna()
    if errors.empty:
        raise ValueError("Every value to be forecast is missing. Ask for more origins.")
    coverage = errors.pop("inside").groupby("step").mean().rename(None)
    return Backtest(errors, coverage, float(level), str(checked))


def _last_seen(past: Floats, period: int, steps: int) -> Floats:
    """Repeat, for each step ahead, the latest value present in its season."""
    seasons = (past[(len(past) + h) % period :: period] for h in range(min(period, steps)))
    latest = [next((v for v in season[::-1] if not np.isnan(v)), np.nan) for season in seasons]
    return np.resize(latest, steps)
