"""The Yule-Walker estimator: the method of moments for an autoregression."""

from __future__ import annotations

import numpy as np

from ..theory.levinson import durbin_levinson
from .problem import Estimate, Problem


def yule_walker(problem: Problem) -> Estimate:
    """Solve Γφ = γ in the sample autocovariances (divisor n), and take σ² = γ(0) − φ′γ.

    The mean is the sample mean. Standard errors are the large-sample ones: the variances are the
    diagonal of σ²Γ⁻¹/n, and σ²/(nφ(1)²) for the mean. The estimated model is always causal.

    >>> from .order import Order
    >>> np.round(yule_walker(Problem([1, 2, 3, 4, 5], Order(1, 0, 0), True)).coefficients, 4)
    array([0.4])
    """
    p, n, x = problem.order.p, problem.n, problem.differences
    if problem.order.size > p:
        raise ValueError(
            f"Yule-Walker fits a plain autoregression, and {problem.order} has MA or seasonal "
            'terms. Use method="ml" or "css".'
        )
    problem.require_complete("yule-walker")
    gamma = np.array([x[h:] @ x[: n - h] for h in range(p + 1)]) / n
    _, ar, errors = durbin_levinson(gamma)
    sigma2, lags = float(errors[-1]), np.arange(p)
    variances = np.diag(np.linalg.inv(gamma[abs(lags - lags[:, None])]))
    if problem.constant:
        variances = np.append(variances, 1 / (1 - ar.sum()) ** 2)
    return Estimate(ar.tolist(), 0.0, sigma2, np.sqrt(sigma2 * variances / n))
