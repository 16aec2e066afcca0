"""Maximising a likelihood of the form −(n/2) log Σr_t², and its curvature at the top."""

import math
from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ..arguments import Floats
from .order import from_partials, to_partials
from .problem import Estimate, Problem, Profile

_LARGEST_PARTIAL = 1 - 1e-7
_MOST_CLIMBS = 10
_HOPELESS = 4.0  # a start this far below the first, in log-likelihood, is left alone
_NEWTON_STEPS = 25
_PATIENCE = 300  # a climb is stalled if it trails by this many times the gain of its last two steps


class _Stalled(Exception):
    """A climb that will not catch up with the best so far."""


class Surface:
    """A log-likelihood over coordinates x in which every point is an allowed model.

    Parameters
    ----------
    problem
        The series and the order.
    profile
        From coefficients to prediction errors.
    bounded
        ``"ar"`` or ``"ma"``: the side whose roots must stay outside the unit circle. Its
        coordinates are artanh of its partial autocorrelations; the other's are its coefficients.
    """

    def __init__(
        self, problem: Problem, profile: Callable[[list[float]], Profile], bounded: str
    ) -> None:
        self.order, self.profile = problem.order, profile
        self._say, self._evaluations = problem.say, 0
        self._betas = problem.size - problem.order.size
        self.signs = (1, 0, 1, 0) if bounded == "ar" else (0, -1, 0, -1)
        self.n = problem.n - (0 if bounded == "ar" else self.order.p + self.order.s * self.order.P)

    def coefficients(self, x: Floats) -> list[float]:
        """Return the coefficients at x."""
        result = []
        for part, sign in zip(self.order.split(x.tolist()), self.signs, strict=True):
            if sign and part:
                partials = [_LARGEST_PARTIAL * math.tanh(value) for value in part]
                part = [sign * c for c in from_partials(partials)]
            result += part
        return result

    def coordinates(self, coefficients: Sequence[float]) -> Floats:
        """Return the x of these coefficients."""
        x: list[float] = []
        for part, sign in zip(self.order.split(list(coefficients)), self.signs, strict=True):
            x += map(math.atanh, to_partials([sign * c for c in part])) if sign else part
        return np.array(x)

    def highest(self, starts: list[list[float]]) -> Floats:
        """Climb from the first start and then from the highest others, and return the best end."""
        first, *others = map(self.coordinates, starts)
        top, best = self._climb(first)
        floor = self._height(self._residuals(first)) - _HOPELESS
        heights = np.array([self._height(self._residuals(x)) for x in others])
        for k in np.argsort(-heights, kind="stable")[: _MOST_CLIMBS - 1]:
            if heights[k] > floor:
                height, x = self._climb(others[k], top if self.order.is_seasonal else -math.inf)
                if height > top + 1e-4:  # so that rounding never decides between equal peaks
                    top, best = height, x
        return best

    def estimate(self, x: Floats) -> Estimate:
        """Finish with Newton's method, whose Hessian also gives the standard errors."""
        step_size = min(1e-4, max(0.1 / self.n, 1e-6))  # peaks on the circle are about 1/n wide
        for _ in range(_NEWTON_STEPS):
            top, slopes, hessian = derivatives(self._summary, x, step_size)
            curvatures, axes = np.linalg.eigh(-hessian)
            step = axes @ (slopes[0] @ axes / np.maximum(np.abs(curvatures), 1e-4))
            gain = slopes[0] @ step / 2
            if gain < 1e-7:
                x = x + step
                break
            step /= max(1, np.abs(step).max())
            trials = (x + step / 3**k for k in range(12))
            higher = next((t for t in trials if self._height(self._residuals(t)) > top[0]), None)
            if higher is None:
                break
            x = higher

        coefficients = self.coefficients(x)
        errors, _, betas, weights = self.profile(coefficients)
        sigma2, covariance = float(errors @ errors) / self.n, None
        if (curvatures > 1e-4).all() and (np.linalg.eigvalsh(weights) > 0).all():
            # The chain rule carries the inverse Hessian from x to the coefficients and the betas,
            # and the betas have the variance of a regression besides.
            change = slopes[1:] @ axes
            covariance = change / curvatures @ change.T
            covariance[len(x) :, len(x) :] += sigma2 * np.linalg.inv(weights)
        return Estimate(coefficients, betas, sigma2, covariance, converged=bool(gain < 1e-3))

    def _climb(self, start: Floats, rival: float = -math.inf) -> tuple[float, Floats]:
        """Run Levenberg-Marquardt, in short steps at first so that it keeps to the nearest peak.

        A seasonal likelihood is costly, so there a climb that stalls below its `rival` is given up.
        """
        from scipy.optimize import leastsq

        if not len(start):
            return 0.0, start
        ones = np.ones(len(start))  # MINPACK sizes its steps by the starting point, so make that 1
        shift, step = start - ones, len(start) + 1  # a step takes this many evaluations
        record = [-math.inf] * 2 * step  # the greatest height so far, after each evaluation

        def residuals(u: Floats) -> Floats:
            found = self._residuals(u + shift)
            record.append(max(record[-1], self._height(found)))
            if rival - record[-1] > _PATIENCE * (record[-1] - record[-1 - 2 * step]):
                raise _Stalled
            return found

        steps = {"maxfev": 30 * step, "epsfcn": 1e-14, "factor": 0.2, "diag": ones}
        try:
            u, _, report, *_ = leastsq(
                residuals, ones, full_output=True, ftol=1e-4 / self.n, **steps
            )
        except _Stalled:
            return -math.inf, start
        return self._height(report["fvec"]), u + shift

    def _residuals(self, x: Floats) -> Floats:
        return self._evaluate(self.coefficients(x))[0]

    def _summary(self, x: Floats) -> list[float]:
        coefficients = self.coefficients(x)
        residuals, betas = self._evaluate(coefficients)
        return [self._height(residuals), *coefficients, *betas]

    def _evaluate(self, coefficients: list[float]) -> tuple[Floats, Floats]:
        """Fold the determinant into the errors, which makes the likelihood a sum of squares."""
        self._evaluations += 1
        if self._evaluations % 5 == 0:
            self._say(f"Fitting: {self._evaluations:,} sets of coefficients tried")
        try:
            errors, log_scale, betas, _ = self.profile(coefficients)
        except np.linalg.LinAlgError:
            log_scale = math.inf
        if not log_scale < 100:  # beyond floating point, so make it look very poor
            return np.full(self.n, 1e10), np.zeros(self._betas)
        return errors * math.exp(log_scale), betas

    def _height(self, residuals: Floats) -> float:
        return -self.n / 2 * math.log(residuals.dot(residuals) / self.n + 1e-300)


def derivatives(
    f: Callable[[Floats], list[float]], x: Floats, h: float
) -> tuple[Floats, Floats, Floats]:
    """Return f(x), its Jacobian, and the Hessian of its first value, by central differences.

    >>> _, slopes, hessian = derivatives(lambda x: [x[0] ** 2 * x[1]], np.array([1.0, 3.0]), 1e-4)
    >>> slopes.round(4), hessian[0].round(4)
    (array([[6., 1.]]), array([6., 2.]))
    """
    centre, steps = np.array(f(x)), h * np.eye(len(x))
    up, down = (np.reshape([f(x + s) for s in side], (-1, len(centre))) for side in (steps, -steps))
    bends = up[:, 0] + down[:, 0] - 2 * centre[0]
    hessian = np.diag(bends)
    for i, j in combinations(range(len(x)), 2):
        both = f(x + steps[i] + steps[j])[0] + f(x - steps[i] - steps[j])[0] - 2 * centre[0]
        hessian[i, j] = hessian[j, i] = (both - bends[i] - bends[j]) / 2
    return centre, (up - down).T / (2 * h), hessian / h**2
