"""Three numbers that stand in for a look at the plot, when a model is chosen automatically."""

import numpy as np

from ..arguments import Floats


def spread_against_level(y: Floats, length: int) -> tuple[float, float]:
    """Return b and its standard error in spread ∝ level^b, over stretches of `length` values.

    A logarithm evens out a spread with b = 1, and a square root one with b = ½. Too few stretches
    that vary give no evidence: b = 0, with an infinite error.

    >>> y = np.outer([1, 2, 4, 8, 16], [9, 10, 11]).ravel()
    >>> round(spread_against_level(y, 3)[0], 6)
    1.0
    """
    stretches = y[len(y) % length :].reshape(-1, length)
    stretches = stretches[np.ptp(stretches, axis=1) > 0]
    levels, spreads = np.log(stretches.mean(axis=1)), np.log(stretches.std(axis=1))
    if len(stretches) < 4 or np.ptp(levels) < 1e-6:
        return 0.0, np.inf
    (slope, _), covariance = np.polyfit(levels - levels.mean(), spreads, 1, cov=True)
    return float(slope), float(covariance[0, 0] ** 0.5)


def seasonal_strength(x: Floats, period: int) -> float:
    """Return the share of the variance about the trend that a fixed seasonal pattern explains.

    The trend is a centred moving average over one period. That loses a period of values, so with
    fewer than three it is a straight line. The share is adjusted for the number of seasonal means,
    as an adjusted R² is, so that noise scores about 0.

    >>> round(seasonal_strength(np.arange(20) + np.tile([3, 0, 1, 0], 5), 4), 6)
    1.0
    """
    if len(x) >= 3 * period:
        weights = np.convolve(np.ones(period) / period, [1] if period % 2 else [0.5, 0.5])
        detrended = x[period // 2 : -(period // 2)] - np.convolve(x, weights, "valid")
    else:
        detrended = x - np.arange(len(x)) * np.mean(x[period:] - x[:-period]) / period
    if detrended.std() <= 1e-13 * np.abs(x).max():
        return 0.0
    season = np.arange(len(detrended)) % period
    left = detrended - (np.bincount(season, detrended) / np.bincount(season))[season]
    return max(0.0, float(1 - left.var(ddof=period) / detrended.var(ddof=1)))


def kpss_statistic(x: Floats) -> float:
    """Return ΣS_t²/(n²v), where S_t sums the deviations from the mean up to time t.

    v is the long-run variance, from the first 3√n/13 autocovariances with Bartlett's weights. So
    few lags make the test quick to ask for a difference, which is the safer mistake in forecasting.

    >>> kpss_statistic(np.array([1.0, -1.0, 1.0, -1.0]))
    0.125
    """
    n, deviations = len(x), x - x.mean()
    lags = int(3 * n**0.5 / 13)
    sums = np.convolve(deviations, np.ones(lags + 1))  # whose squares carry just those weights
    variance = sums @ sums / (n * (lags + 1))
    return float(np.sum(deviations.cumsum() ** 2) / (n**2 * variance)) if variance else 0.0
