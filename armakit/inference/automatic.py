"""The Box-Jenkins cycle, run by the computer. Each step returns its choice and its reason."""

from __future__ import annotations

import numpy as np

from ..arguments import Floats, SeriesLike, as_count
from ..series.index import how_read, season
from .box_cox import BoxCox, as_box_cox
from .diagnostics import default_lags
from .evidence import kpss_statistic, seasonal_strength, spread_against_level
from .fit_notes import ON_CIRCLE
from .fitting import fit_to, has_constant
from .observations import Observations, observe
from .order import MAX_REACH, Order
from .problem import bridged, values_needed
from .regressors import Regressors
from .result import Fit
from .sample import sample_acf
from .search import Search, doubt
from .summary import Reasons

STRONG_SEASON = 0.6  # the share of the variance about the trend
KPSS_5_PERCENT = 0.463
SLOW_DECAY = 0.9  # a lag-1 autocorrelation above this hints at a unit root
SURE_GROWTH = 5  # the standard errors from zero at which a drift in a logarithm is believed
LONG_SEASON = 60  # beyond this, a seasonal term takes seconds to fit
SMALL_ORDERS = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
LARGER_ORDERS = [(3, 0), (2, 1), (1, 2), (0, 3), (4, 0), (2, 2), (5, 0)]


def auto(
    y: SeriesLike,
    period: int | None = None,
    regressors: Regressors = None,
    transform: str | float | None = "auto",
    progress: bool = True,
) -> Fit:
    """Choose a transformation, the differences, the constant and the orders, and return that fit.

    The fit's ``reasons`` give the evidence for each choice, the runners-up, and whether the
    residuals pass. Read them: rules that serve most series well can serve yours badly.

    Parameters
    ----------
    y, regressors
        As for `fit`. Every regressor is kept.
    period
        The steps in a season, or 1 for none. By default it comes from the dates.
    transform
        ``"auto"`` to have it chosen, or else as for `fit`.
    progress
        Whether to count the fits on screen once they have taken two seconds.

    Examples
    --------
    >>> import armakit as ak
    >>> f = auto(ak.load("air_passengers"))
    >>> f.transform, f.order, f.seasonal
    ('log', (0, 1, 1), (0, 1, 1, 12))
    """
    data = observe(y, regressors)
    fit_to(data, Order(0, 0, 0), constant=True)  # refuses, with the cause, what nothing can fit
    period, why_period = choose_period(data, period)
    box_cox, why_transform = choose_transformation(data, period, transform)
    best, reasons = go_round(data.transformed(box_cox), period, progress)
    if transform == "auto" and best.transform == "log" and "drift" in best.params:
        strength = abs(best.params["drift"] / best.stderr["drift"])
        if strength < SURE_GROWTH:
            why_transform = (
                "A square root (λ = 0.5). The spread grows with the level, so a logarithm was "
                "tried first. Its best model had a drift, which is compound growth for ever. So "
                f"strong a claim needs {SURE_GROWTH} standard errors, and had {strength:.1f}."
            )
            best, reasons = go_round(data.transformed(BoxCox(0.5)), period, progress)
    best.reasons = Reasons(filter(None, [why_period, why_transform, *reasons]))
    return best


def go_round(data: Observations, period: int, progress: bool) -> tuple[Fit, list[str]]:
    """Difference, identify, estimate and check, and go back if the check fails."""
    D, why_seasonal = choose_seasonal_difference(data, period)
    search, why_difference = identify(data, Order(0, 0, 0, D=D, s=period), progress)
    if not D and _asks_for_a_seasonal_difference(search.best):
        why_seasonal = (
            "A seasonal difference (D = 1). The seasonal pattern is not strong, but without one "
            f"the best model, {search.best._summary.name}, has a seasonal AR root by the unit "
            f"circle, and {doubt(search.best)}."
        )
        search, why_difference = identify(data, Order(0, 0, 0, D=1, s=period), progress)
    if second_round := residuals_fail(search.best):
        try_orders(search, search.best._order, LARGER_ORDERS, [search.best.constant])

    reasons = [why_seasonal, why_difference, search.why_orders(), search.why_constant()]
    return search.best, [*reasons, _check(search.best, second_round)]


def choose_period(data: Observations, given: int | None) -> tuple[int, str]:
    """Take the period from the calendar, if the series is long enough to show a season."""
    period = season(data.y) if given is None else as_count(given, "period", 1)
    calendar = how_read(data.y) if given is None else ""
    source = f"The dates are read as: {calendar}." if calendar else ""
    if period == 1:
        if given is not None:
            return 1, "No season. You gave period=1."
        source = source or "Nothing in the labels of the series suggests one."
        return 1, f"No season. {source} If a pattern repeats every s steps, pass period=s."
    if period > MAX_REACH:
        return 1, (
            f"No season. A period of {period:,} steps is past the limit of {MAX_REACH}. To model "
            "it, pass a few sines and cosines of that period as regressors."
        )
    if data.present < (needed := max(2 * period, 8)):
        return 1, (
            f"No season. It takes {needed} values to judge a period of {period}, and there are "
            f"{data.present}. Any seasonal pattern will be missing from the forecasts."
        )
    return period, f"A period of {period}. {source or 'You gave it.'}"


def choose_transformation(
    data: Observations, period: int, given: str | float | None
) -> tuple[BoxCox, str]:
    """Take logarithms if the spread clearly grows with the level."""
    if not (isinstance(given, str) and given == "auto"):
        box_cox = as_box_cox(given)
        return box_cox, f"Transformation as given. You passed transform={given!r}."
    y = bridged(data.values)
    if y.min() <= 0:
        return BoxCox(), "No transformation. A logarithm needs every value to be positive."
    length = period * -(-4 // period)  # whole seasons, of at least four values
    power, error = spread_against_level(y, length)
    if np.isinf(error):
        return BoxCox(), "No transformation. There is too little to compare spread with level."
    evidence = (
        f"Over stretches of {length} values, the spread goes as the level to the power "
        f"{power:.2f} (standard error {error:.2f}). A logarithm suits a power of 1, and is taken "
        "if the power is two standard errors above 0.5."
    )
    if power > 0.5 + 2 * error:
        return BoxCox(0.0), f"A logarithm. {evidence}"
    return BoxCox(), f"No transformation. {evidence}"


def choose_seasonal_difference(data: Observations, period: int) -> tuple[int, str]:
    """Take a seasonal difference if the seasonal pattern is strong."""
    if period == 1:
        return 0, ""
    strength = seasonal_strength(_noise(data, Order(0, 0, 0)), period)
    evidence = (
        f"The seasonal pattern explains {strength:.0%} of the variance about the trend"
        f"{' and the regressors' if data.names else ''}, and over {STRONG_SEASON:.0%} calls for one"
    )
    if strength <= STRONG_SEASON:
        return 0, f"No seasonal difference (D = 0). {evidence}."
    if obstacle := _obstacle(data, Order(0, 0, 0, D=1, s=period)):
        return 0, f"No seasonal difference (D = 0). {evidence}, but {obstacle}."
    return 1, f"A seasonal difference (D = 1). {evidence}."


def identify(data: Observations, so_far: Order, progress: bool) -> tuple[Search, str]:
    """Settle d, and try the small models."""
    d, why = choose_difference(data, so_far)
    search, start = Search(data, progress), so_far._replace(d=d)
    search.add((start, constant) for constant in _constants(start))
    if start.D and start.s <= LONG_SEASON and _seasonal_parts(search.best):
        start = start._replace(Q=1)  # a seasonal difference nearly always wants a seasonal MA term
    try_orders(search, start, SMALL_ORDERS, _constants(start))
    return search, why


def choose_difference(data: Observations, so_far: Order) -> tuple[int, str]:
    """Take a difference if the KPSS test rejects stationarity, and a second on strong evidence.

    A second difference carries the latest slope on for ever, which seldom forecasts well.
    """
    statistic = kpss_statistic(_noise(data, so_far))
    evidence = (
        f"{'After the seasonal difference, the' if so_far.D else 'The'} KPSS statistic"
        f"{' of the regression errors' if data.names else ''} is {statistic:.2f}, "
        f"{'below' if statistic <= KPSS_5_PERCENT else 'above'} the {KPSS_5_PERCENT} at which the "
        "test rejects stationarity at 5%"
    )
    if statistic <= KPSS_5_PERCENT:
        return 0, f"No ordinary difference (d = 0). {evidence}."
    if obstacle := _obstacle(data, so_far._replace(d=1)):
        return 0, f"No ordinary difference (d = 0). {evidence}, but {obstacle}."
    changes = _noise(data, so_far._replace(d=1))
    if not so_far.D and not _obstacle(data, so_far._replace(d=2)):
        again, r1 = kpss_statistic(changes), sample_acf(changes, 1)[1]
        evidence += (
            f". The differences have a statistic of {again:.2f} and a lag-1 autocorrelation of "
            f"{r1:.2f}, and a second difference needs both a rejection and over {SLOW_DECAY}"
        )
        if again > KPSS_5_PERCENT and r1 > SLOW_DECAY:
            return 2, f"Two ordinary differences (d = 2). {evidence}."
    return 1, f"One ordinary difference (d = 1). {evidence}."


def try_orders(
    search: Search, start: Order, orders: list[tuple[int, int]], constants: list[bool]
) -> None:
    """Try each (p, q), and then other seasonal parts and the other constant beside the best."""
    search.add((start._replace(p=p, q=q), constant) for p, q in orders for constant in constants)
    best = search.best
    search.add((best._order._replace(P=P, Q=Q), best.constant) for P, Q in _seasonal_parts(best))
    search.add((search.best._order, constant) for constant in _constants(start))


def residuals_fail(fit: Fit) -> bool:
    """Tell whether the Ljung-Box test finds autocorrelation left over, at 5%."""
    return fit.ljung_box(default_lags(fit)).pvalue < 0.05


def _constants(order: Order) -> list[bool]:
    """With no difference there is a mean, with one there may be a drift, and with two neither."""
    return [[True], [True, False], [False]][order.d + order.D]


def _seasonal_parts(fit: Fit) -> list[tuple[int, int]]:
    """Return the (P, Q) worth trying: none, unless two seasons are left after differencing."""
    order = fit._order
    if order.s == 1 or fit.nobs < 2 * order.s:
        return []
    if order.s > LONG_SEASON:
        return [(0, 1)] if order.D else [(1, 0)]
    return [(0, 0), (1, 0), (0, 1)] if order.D else [(0, 0), (1, 0), (0, 1), (1, 1)]


def _asks_for_a_seasonal_difference(fit: Fit) -> bool:
    """Tell whether a fit has gone wrong by making 1 − ΦB^s a difference in all but name."""
    phi = fit.params["sar1"] if fit._order.P else 0
    differences = Order(0, 0, 0, D=1, s=fit._order.s)
    return phi > 1 - ON_CIRCLE and bool(doubt(fit)) and not _obstacle(fit._data, differences)


def _noise(data: Observations, differences: Order) -> Floats:
    """Return the differenced series, less what least squares gives to the regressors."""
    values = data.values
    if data.names:
        betas = fit_to(data, differences, has_constant(differences, None))._estimate.betas
        values = values - betas[-len(data.names) :] @ data.regressors
    return np.convolve(bridged(values), differences.delta, "valid")


def _obstacle(data: Observations, differences: Order) -> str:
    """Say why these differences cannot be taken, if they cannot."""
    drift = differences.d + differences.D == 1 and not data.names
    if data.present < values_needed(differences, drift + len(data.names)):
        return "the series is too short for that"
    seasons = np.flatnonzero(~np.isnan(data.values)) % differences.s
    if differences.D and len(set(seasons)) < differences.s:
        return "one of the seasons is always missing"
    try:
        fit_to(data, differences, drift)
    except ValueError:
        return "differencing would leave nothing of the noise" + " or a regressor" * bool(
            data.names
        )
    return ""


def _check(fit: Fit, second_round: bool) -> str:
    lags = default_lags(fit)
    test = f"Over {lags} lags, {fit.ljung_box(lags)}."
    if residuals_fail(fit):
        return (
            f"The residuals still fail, though larger orders were tried. {test} Some pattern is "
            "left, so distrust the intervals. Look at ak.plot.diagnostics(f) for an outlier, a "
            "shift in level or another season, which a regressor could take up."
        )
    again = " Those of the best small model failed, so larger orders were tried." * second_round
    weak = " With so few values, the test would miss almost anything." * (fit.nobs < 30)
    return f"The residuals pass. {test}{again}{weak}"
