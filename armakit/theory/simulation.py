"""Paths of an ARMA process, from rest or from its stationary law."""

from __future__ import annotations

from decimal import Decimal, localcontext
from typing import Any

import numpy as np

from .autocovariance import PRECISE, precise_autocovariances
from .inputs import Floats, require_finite
from .levinson import durbin_levinson


def generator(seed: Any) -> np.random.Generator:
    """Return NumPy's generator for `seed`."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(
            f"seed must be a whole number from 0 up, a NumPy generator or None, not {seed!r:.60}."
        ) from None


def from_rest(phi: Floats, theta: Floats, noise: Floats) -> Floats:
    """Run φ(B)x_t = θ(B)w_t along the last axis, with x and w zero before the start."""
    from scipy.signal import lfilter

    return lfilter(theta, phi, noise)


def expand(top: Floats, bottom: Floats, n: int) -> Floats:
    """Return the coefficients of z⁰, …, zⁿ in top(z)/bottom(z): the response to one unit shock."""
    shock = np.zeros(n + 1)
    if len(bottom) == 1:
        shock[: len(top)] = top[: n + 1]
        return shock
    shock[0] = 1
    return require_finite(from_rest(bottom, top, shock), "The weights", "Check the coefficients.")


def stationary(phi: Floats, theta: Floats, noise: Floats, rng: np.random.Generator) -> Floats:
    """Run a causal model on rows of unit noise, after a past drawn from the stationary law.

    Write x_t = θ(B)u_t with φ(B)u_t = w_t. The last max(p, q) values of u before the start are all
    that the future needs of the past, so there is no burn-in.
    """
    from scipy.linalg import hankel
    from scipy.signal import lfilter

    size = max(len(phi), len(theta)) - 1
    if size == 0:
        return noise
    past = _draw_past(phi, rng.standard_normal((len(noise), size)))
    # The filter's state i is Σ_k (θ_{i+k} φ(B) − φ_{i+k} θ(B)) u_{1−k}, in which every u from
    # before that past cancels. The weights that remain are the polynomials' Bézout matrix.
    a, b = (np.pad(c, (0, size + 1 - len(c))) for c in (phi, theta))
    weights = hankel(b[1:]) @ _shifts(a[:-1]) - hankel(a[1:]) @ _shifts(b[:-1])
    return lfilter(b, a, noise, zi=past[:, ::-1] @ weights.T)[0]


def _shifts(coefficients: Floats) -> Floats:
    """Return the matrix that applies a lag polynomial to a vector held newest first."""
    from scipy.linalg import toeplitz

    return np.triu(toeplitz(coefficients))


def _draw_past(phi: Floats, shocks: Floats) -> Floats:
    """Draw consecutive values of φ(B)u_t = w_t, each given those before it."""
    p = len(phi) - 1
    with localcontext(PRECISE):
        last = durbin_levinson(precise_autocovariances(phi, np.ones(1), p))
        spreads = [float(Decimal(v).sqrt()) for v in last.variances]
    past, ar = np.empty_like(shocks), np.zeros(0)
    for t in range(shocks.shape[1]):
        if 0 < t <= p:
            k = float(last.pacf[t])
            ar = np.append(ar - k * ar[::-1], k)
        past[:, t] = past[:, t - len(ar) : t] @ ar[::-1] + spreads[min(t, p)] * shocks[:, t]
    return past
