"""Conditional least squares."""

import numpy as np

from ..theory.model import ARMA
from .optimiser import Surface
from .problem import Estimate, Problem, Profile, regress
from .starts import starts


def least_squares(problem: Problem) -> Estimate:
    """Minimise S = Σw_t² over t > p, taking the first p values as given and earlier noise as 0.

    Then σ² = S/(n − p). For an AR(p) this is the ordinary regression of x_t on its last p values.
    The MA side is kept invertible, or the recursion for w_t would explode.

    >>> import armakit as ak
    >>> f = ak.fit([4, 2, 2, 0, 1], (1, 0, 0), constant=False, method="css")
    >>> f.model.ar.round(4)  # (8 + 4)/(16 + 4 + 4)
    array([0.5])
    """
    from scipy.signal import lfilter

    problem.require_complete("css")
    order = problem.order

    def profile(coefficients: list[float]) -> Profile:
        phi, theta = order.polynomials(coefficients)
        filtered = [np.convolve(row, phi, "valid") for row in problem.rows]
        return regress(lfilter([1.0], theta, filtered))

    surface = Surface(problem, profile, bounded="ma")
    if surface.n <= problem.size:
        raise ValueError(
            f"Least squares takes the first {problem.n - surface.n} values as given, which leaves "
            f'too few for {order}. Choose a smaller order, or method="ml".'
        )
    estimate = surface.estimate(surface.highest(starts(problem.differences, order)))
    ar, _, sar, _ = order.split(estimate.coefficients)
    if not (ARMA(ar).is_causal and ARMA(sar).is_causal):
        raise ValueError(
            "Least squares gives a model that is not causal: φ(z) has a root on or inside the unit "
            "circle, so the series may have a unit root or a trend. Difference it, or use "
            'method="ml", which keeps to causal models.'
        )
    return estimate
