"""Exact Gaussian maximum likelihood."""

import numpy as np

from ..theory import polynomial
from .optimiser import Surface
from .problem import Estimate, Problem
from .starts import starts


def maximum_likelihood(problem: Problem) -> Estimate:
    """Maximise −(n/2) log S − ½Σ log v_t, where S = Σe_t²/v_t, and then take σ² = S/n.

    The AR side is kept causal. The MA side is left free, since moving a root z to 1/z̄ leaves the
    likelihood as it was; a peak on the unit circle is then as smooth as any other.

    >>> import armakit as ak
    >>> ak.fit([1, 3, 4, 4, 6, 5, 3, 2, 2, 1], (1, 0, 0), method="ml").model.ar.round(2)
    array([0.69])
    """
    surface = Surface(problem, problem.profile, bounded="ar")
    x = surface.highest(starts(problem.differences, problem.order))
    estimate = surface.estimate(np.array(_invertible(problem, x.tolist())))
    coefficients = _invertible(problem, estimate.coefficients)
    if coefficients == estimate.coefficients:
        return estimate
    errors, _, betas, _ = problem.profile(coefficients)
    sigma2 = float(np.mean(errors**2))
    return estimate._replace(coefficients=coefficients, betas=betas, sigma2=sigma2)


def _invertible(problem: Problem, values: list[float]) -> list[float]:
    """Reflect MA roots out of the circle, and put on it those that the data cannot tell from it."""
    ar, ma, sar, sma = problem.order.split(values)
    for part in ma, sma:
        theta = np.array([1.0, *part])
        if not polynomial.is_well_outside(theta):
            roots = np.roots(theta[::-1])
            size = np.abs(roots)
            wanted = np.where(np.abs(size - 1) < 1e-3 / problem.n, 1, np.maximum(size, 1 / size))
            if (wanted != size).any():
                part[: len(roots)] = np.poly(size / wanted / roots).real[1:].tolist()
    return ar + ma + sar + sma
