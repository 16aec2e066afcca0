"""Autocovariances of a causal model, exactly: a small linear system, then a recursion.

Taking covariances of the model's equation with x_{t−h} gives, with θ₀ = 1 and σ² = 1,

    γ(h) − Σ_k φ_k γ(|h − k|) = Σ_{j ≥ h} θ_j ψ_{j−h}.

The equations for h = 0, …, p hold only γ(0), …, γ(p); each later one gives the next γ(h).
Roots near the circle make the system so ill-conditioned that floats give nonsense, so there the
same steps run in `decimal` arithmetic.
"""

from collections.abc import Callable
from contextlib import suppress
from decimal import Context, Decimal, localcontext
from operator import mul
from typing import TypeVar

import numpy as np

from ..arguments import Floats
from .levinson import durbin_levinson
from .polynomial import is_well_outside

_N = TypeVar("_N", float, Decimal)

PRECISE = Context(prec=120)
_LOOP_LAGS = 100  # up to here a plain loop is as quick as SciPy's filter, and spares its import


def autocovariances(phi: Floats, theta: Floats, n: int) -> Floats:
    """Return γ(0), …, γ(n) of φ(B)x_t = θ(B)w_t with unit noise variance."""
    if not is_well_outside(phi):
        with localcontext(PRECISE):
            return precise_autocovariances(phi, theta, n).astype(float)
    looped = min(n, max(_LOOP_LAGS, len(phi), len(theta)))
    gamma = np.array(_solve((-phi[1:]).tolist(), theta.tolist(), looped, np.linalg.solve))
    if looped == n:
        return gamma + 0
    from scipy.signal import lfilter

    # φ(B)γ(h) is zero from here on, so filtering its first values by 1/φ(B) continues γ.
    start = np.zeros(n + 1)
    start[: looped + 1] = np.convolve(phi, gamma)[: looped + 1]
    start[max(len(phi), len(theta)) :] = 0
    return lfilter([1.0], phi, start)


def precise_autocovariances(phi: Floats, theta: Floats, n: int) -> np.ndarray:
    """Return the same as an array of Decimals. Call it under ``localcontext(PRECISE)``."""
    ar, ma = [Decimal(-c) for c in phi[1:]], [Decimal(c) for c in theta]
    return np.array([Decimal(value) for value in _solve(ar, ma, n, _eliminate)])


def partial_autocorrelations(phi: Floats, theta: Floats, n: int) -> Floats:
    """Return φ_hh for h = 0, …, n, in floats where they can be trusted and else in Decimals."""
    lags = min(n, len(phi) - 1) if len(theta) == 1 else n  # beyond lag p, AR(p) has exact zeros
    with suppress(ValueError):
        pacf, ar, v = durbin_levinson(autocovariances(phi, theta, lags))
        if v[0] / v[-1] * (1 + np.abs(ar).sum()) ** 2 < 1e6:  # bounds the growth of rounding errors
            return np.concatenate([pacf + 0, np.zeros(n - lags)])
    with localcontext(PRECISE):
        pacf = durbin_levinson(precise_autocovariances(phi, theta, lags)).pacf
    return np.concatenate([pacf.astype(float), np.zeros(n - lags)])


def _solve(ar: list[_N], theta: list[_N], n: int, solver: Callable[..., np.ndarray]) -> list[_N]:
    """Work in whatever kind of number the coefficients are."""
    p, q = len(ar), len(theta) - 1
    psi: list[_N] = []
    for j in range(q + 1):
        psi.append(theta[j] + sum(map(mul, ar, reversed(psi))))
    right = [sum(map(mul, theta[h:], psi)) for h in range(q + 1)] + [0] * max(p, n)

    system: list[list] = [[int(h == lag) for lag in range(p + 1)] for h in range(p + 1)]
    for h in range(p + 1):
        for k, coefficient in enumerate(ar, start=1):
            system[h][abs(h - k)] -= coefficient
    gamma = solver(system, right[: p + 1]).tolist()

    for h in range(p + 1, n + 1):
        gamma.append(right[h] + sum(map(mul, ar, reversed(gamma))))
    return gamma[: n + 1]


def _eliminate(system: list[list[Decimal]], right: list[Decimal]) -> np.ndarray:
    """Gauss-Jordan elimination with row exchanges, in Decimals."""
    rows = np.column_stack([np.array(system, dtype=object), np.array(right)]) * Decimal(1)
    for k in range(len(rows)):
        pivot = k + np.argmax(np.abs(rows[k:, k]))
        rows[[k, pivot]] = rows[[pivot, k]]
        row = rows[k, k:] / rows[k, k]
        rows[:, k:] -= np.outer(rows[:, k], row)
        rows[k, k:] = row
    return rows[:, -1]
