"""The one kind of result that every estimator gives."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..arguments import MAX_ORDER, Floats, SeriesLike, Values, as_count, require_finite
from ..notation.tables import Shown
from ..series.index import following
from ..series.values import like
from ..theory.forecasting import MAX_STEPS, Forecast, normal_quantile, predict
from ..theory.innovations import prediction_errors
from ..theory.likelihood import log_density
from ..theory.model import ARMA
from .fit_notes import Caution, cautions
from .observations import Observations, design, observe
from .order import Order
from .portmanteau import LjungBox, ljung_box
from .problem import Estimate
from .regressors import Regressors, as_table, lined_up
from .summary import Reasons, Summary

if TYPE_CHECKING:
    import pandas as pd


class Fit(Shown):
    """A fitted model, as `fit` returns it. It displays as its equation and a table.

    With a transformation, `fitted` and the forecasts are on y's own scale. Everything else, the
    likelihood included, is of the transformed series.

    Attributes
    ----------
    order, seasonal, constant, transform
        The arguments that give this model in `fit` or `backtest`.
    sigma2
        The estimated variance of the noise.
    converged
        Whether the search ended at a peak.
    reasons
        Why `auto` chose this model, in a sentence or two for each choice.
    """

    def __init__(
        self, data: Observations, order: Order, constant: bool, estimate: Estimate, origin: str
    ) -> None:
        self._data, self._order, self._estimate, self._origin = data, order, estimate, origin
        self._phi, self._theta = order.polynomials(estimate.coefficients)
        self._size = order.size + len(estimate.betas) + 1  # σ² is a parameter too
        self.order, self.seasonal = order[:3], order[3:] if order.is_seasonal else None
        self.constant = constant
        self.transform = "log" if data.box_cox.power == 0 else data.box_cox.power
        self.sigma2, self.converged = estimate.sigma2, estimate.converged
        self.reasons = Reasons()

    @cached_property
    def model(self) -> ARMA:
        """The `ARMA` model of what is left after the regressors and differences, multiplied out."""
        if self._order.reach > MAX_ORDER:
            raise ValueError(
                f"Multiplied out, {self._order} reaches back {self._order.reach} steps, and an "
                f"ARMA may reach {MAX_ORDER}. Use the fit's params, residuals and forecasts."
            )
        return ARMA(0 - self._phi[1:], self._theta[1:], self.sigma2, self._summary.mean)

    @property
    def params(self) -> pd.Series:
        """The estimates: ar1, …, ma1, …, sar1, …, sma1, …, mean or drift, and the regressors'."""
        return self._named([*self._estimate.coefficients, *self._estimate.betas])

    @property
    def stderr(self) -> pd.Series:
        """Their standard errors, from the inverse of the log-likelihood's Hessian."""
        if self._estimate.covariance is None:
            raise ValueError(
                "This fit has no standard errors: the likelihood is flat in some direction, so the "
                "data do not settle every coefficient. Try a smaller order, or more differencing."
            )
        return self._named(np.sqrt(self._estimate.covariance.diagonal()).tolist())

    @cached_property
    def nobs(self) -> int:
        """The number of values in the likelihood: those present, less those differenced away."""
        return int(np.isfinite(self._errors[1]).sum())

    @cached_property
    def loglik(self) -> float:
        """The exact log-likelihood of the differenced series, whichever method gave the fit."""
        errors, variances = self._errors
        used = np.isfinite(variances)
        return log_density(errors[used], variances[used], self.sigma2)

    @property
    def aic(self) -> float:
        """−2 log L + 2k, where k counts the coefficients, any constant and regressors, and σ²."""
        return -2 * self.loglik + 2 * self._size

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1)/(n − k − 1), with n = `nobs`."""
        k, room = self._size, self.nobs - self._size - 1
        return self.aic + 2 * k * (k + 1) / room if room > 0 else math.inf

    @property
    def bic(self) -> float:
        """−2 log L + k log n, with n = `nobs`."""
        return -2 * self.loglik + self._size * math.log(self.nobs)

    @property
    def residuals(self) -> Values:
        """The one-step prediction errors, each scaled to have variance σ², as in R.

        The scaling matters only near the start and after a gap, where less is known. The values
        that start the differencing have no residual, and a gap's is NaN.
        """
        errors, variances = self._errors
        return like(self._data.y, errors / np.sqrt(variances))

    @property
    def fitted(self) -> Values:
        """The one-step predictions of y (medians, if transformed), where there is a residual."""
        data, errors = self._data, self._errors[0]
        return like(data.y, data.box_cox.undo(data.values[-len(errors) :] - errors))

    @property
    def notes(self) -> list[str]:
        """What is wrong or doubtful about the fit, in words. The display shows these too."""
        return [caution.sentence for caution in self._cautions]

    def ljung_box(self, lags: int) -> LjungBox:
        """Test that the residuals are white noise, on lags − (p + q + P + Q) degrees of freedom."""
        return ljung_box(np.asarray(self.residuals), lags, fitted=self._order.size)

    def forecast(self, steps: int, level: float = 0.95, regressors: Regressors = None) -> Forecast:
        """Forecast y itself, with the differences and any transformation undone.

        A fit with regressors needs their values at the times ahead: a table with those dates, or a
        row for each step. These values and the estimates are taken as exact.
        """
        steps, z = as_count(steps, "steps", 1, MAX_STEPS), normal_quantile(level)
        data = self._data
        known = np.hstack([data.regressors, self._ahead(regressors, steps)])
        line = self._estimate.betas @ design(self._order, self.constant, known)
        noise = data.values - line[:-steps]
        centre, variances = predict(self._phi, self._theta, self._order.delta, noise, steps)
        centre, spread = centre + line[-steps:], np.sqrt(variances) * math.sqrt(self.sigma2)

        mean, se = data.box_cox.moments(centre, spread)
        lower, median, upper = (data.box_cox.undo(centre + k * spread) for k in (-z, 0, z))
        way_on = "Forecast fewer steps, or use a milder transformation."
        require_finite([mean, se, upper], "With the transformation undone, the forecast", way_on)
        mean, se, lower, upper, median = following(data.y, mean, se, lower, upper, median)
        return Forecast(mean, se, lower, upper, float(level), median)

    def apply(self, y: SeriesLike, regressors: Regressors = None) -> Fit:
        """Use the same estimates on other data, such as this series with newer values.

        Nothing is estimated again, so the residuals of the new values are true forecast errors.

        >>> import armakit as ak
        >>> nile = ak.load("nile")
        >>> early = ak.fit(nile.loc[:1950], (0, 1, 1))
        >>> early.apply(nile).forecast(1).mean.index.tolist()
        [1971]
        """
        self._require_wanted(regressors)
        data = observe(y, regressors, self._data.box_cox, self._data.names)
        if data.present < len(self._order.delta):
            raise ValueError(
                f"The differences of {self._order} use up {len(self._order.delta) - 1} values, "
                f"and this series has only {data.present}. Give a longer one."
            )
        return Fit(data, self._order, self.constant, self._estimate, "estimated before and applied")

    def _ahead(self, regressors: Regressors, steps: int) -> Floats:
        """Return the regressors at the times of the forecasts."""
        self._require_wanted(regressors)
        if not self._data.names:
            return np.zeros((0, steps))
        (wanted,) = following(self._data.y, np.zeros(steps))
        return lined_up(as_table(regressors, self._data.names), wanted, "the forecast", wanted)

    def _require_wanted(self, regressors: Regressors) -> None:
        if regressors is not None and not self._data.names:
            raise ValueError("This model has no regressors. Pass them to ak.fit first.")

    @cached_property
    def _errors(self) -> tuple[Floats, Floats]:
        """The prediction errors after the start-up values, and their variances over σ².

        Where there is no error it is NaN, and its variance is ∞.
        """
        data, order = self._data, self._order
        noise = data.values - self._estimate.betas @ design(order, self.constant, data.regressors)
        noise = noise[np.isnan(noise).argmin() :]
        level, gaps = noise[0] if order.d + order.D else 0, np.isnan(noise)
        (errors,), variances = prediction_errors(
            self._phi, self._theta, order.delta, noise[None] - level, gaps
        )
        used = np.isfinite(variances) & ~gaps
        start = used.argmax()
        return np.where(used, errors, np.nan)[start:], np.where(used, variances, np.inf)[start:]

    @cached_property
    def _cautions(self) -> list[Caution]:
        return cautions(self._order, self._estimate, self.nobs)

    @property
    def _summary(self) -> Summary:
        return Summary(self._data, self._order, self.constant, self._estimate)

    def _named(self, values: list[float]) -> pd.Series:
        import pandas as pd

        return pd.Series(values, self._summary.names, dtype=float)

    def _describe(self, markdown: bool) -> str:
        criteria = {
            "log-likelihood": self.loglik,
            "AIC": self.aic,
            "AICc": self.aicc,
            "BIC": self.bic,
        }
        return self._summary.describe(self._origin, self.nobs, criteria, self.notes, markdown)
