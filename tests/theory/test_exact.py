"""Awkward models, against values from high-precision arithmetic and closed forms.

awkward_models.json was computed independently of armakit, with 80 digits.
"""

import json
from pathlib import Path

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import armakit as ak

ROWS = json.loads(Path(__file__).with_name("awkward_models.json").read_text(encoding="utf-8"))


def power(factor, times):
    return np.polynomial.polynomial.polypow(factor, times)


def precise_acovf(model, n):
    """Solve for the state's covariance, P = TPT' + RR', which shares no step with the library."""
    size = max(len(model.ar), len(model.ma) + 1)
    T, R = mpmath.zeros(size), mpmath.zeros(size, 1)
    for k, c in enumerate(model.ar):
        T[k, 0] = c
    for k, c in enumerate([1, *model.ma]):
        R[k] = c
    for k in range(size - 1):
        T[k, k + 1] = 1
    P, A = R * R.T, T
    for _ in range(40):  # each pass doubles the number of terms summed
        P, A = P + A * P * A.T, A * A
    gamma = []
    for _ in range(n + 1):
        gamma.append(P[0, 0])
        P = T * P
    return gamma


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_awkward_models_match_80_digit_arithmetic(row):
    m = ak.ARMA(row["ar"], row["ma"], row["sigma2"])
    assert m.is_causal == row["causal"]
    assert_allclose(m.acovf(24), row["acovf"], rtol=0, atol=1e-8 * row["acovf"][0])
    assert_allclose(m.pacf(8), row["pacf"], rtol=0, atol=1e-6)
    if row["causal"]:
        assert_allclose(m.psi(24), row["psi"], rtol=0, atol=1e-8 * max(row["psi"]))


@pytest.mark.parametrize(
    "phi, theta",
    [
        (power([1, -0.999], 3), [1]),
        (power([1, -0.99], 5), [1, 0.5]),
        (power([1, -1.7, 0.998], 2), [1, -0.9]),
        ([1, -0.99999999], [1, -0.9999]),
        ([1, -0.5], power([1, -1], 6)),
        (power([1, 0.9999], 2), power([1, 0.999], 2)),
    ],
)
def test_repeated_roots_near_the_circle_keep_their_digits(phi, theta):
    m = ak.ARMA(-np.array(phi[1:]), theta[1:])
    with mpmath.workdps(80):
        gamma = precise_acovf(m, 150)
        toeplitz = mpmath.matrix([[gamma[abs(i - j)] for i in range(20)] for j in range(20)])
        last = mpmath.lu_solve(toeplitz, mpmath.matrix(gamma[1:21]))[19]
    assert_allclose(m.acovf(150), np.array(gamma, float), rtol=0, atol=1e-11 * float(gamma[0]))
    assert m.pacf(20)[20] == pytest.approx(float(last), abs=1e-9)


@pytest.mark.parametrize("times", [1, 2, 3, 4])
@pytest.mark.parametrize("other", [[1], [1, -0.95], [1, -2], [1, 0.3, 0.7]])
@pytest.mark.parametrize("factor", [[1, -1], [1, 1], [1, -1.2, 1], [1, 0, 0, 0, -1]])
def test_a_root_on_the_circle_is_found_however_often_it_repeats(factor, other, times):
    polynomial = np.convolve(power(factor, times), other)
    m = ak.ARMA(-polynomial[1:], polynomial[1:])
    assert not (m.is_stationary or m.is_causal or m.is_invertible)
    assert np.sum(np.abs(np.abs(m.ar_roots) - 1) <= 1e-9) == times * (len(factor) - 1)
    assert m.reduced().order == (0, 0)


@pytest.mark.parametrize("ar", [[0.7, 0.3], [1.95, -0.95], [1.9999999, -0.9999999], [1 / 3] * 3])
def test_a_unit_root_hidden_by_rounding_has_no_variance(ar):
    with pytest.raises(ValueError, match="not stationary.*on the unit circle.*Difference"):
        _ = ak.ARMA(ar).variance


@pytest.mark.parametrize("gap, times", [(1e-8, 1), (1e-6, 2), (1e-4, 3), (1e-2, 6)])
def test_a_repeated_root_just_off_the_circle_is_on_the_right_side(gap, times):
    assert ak.ARMA.from_roots([1 + gap] * times).is_causal
    inside = ak.ARMA.from_roots([1 - gap] * times)
    assert inside.is_stationary and not inside.is_causal


def test_close_but_distinct_roots_stay_apart():
    assert_allclose(ak.ARMA.from_roots([2, 2.0001, 2, 3]).ar_roots, [2, 2, 2.0001, 3], rtol=1e-6)


def test_a_seasonal_model_has_a_seasonal_twin():
    twin = ak.ARMA([0] * 51 + [2]).causal()
    assert_allclose(twin.ar, [0] * 51 + [0.5], atol=1e-13)
    assert twin.sigma2 == pytest.approx(0.25)


@pytest.mark.parametrize("sigma2", [1e-300, 1e300])
def test_the_scale_of_the_noise_changes_only_the_scale(sigma2):
    m = ak.ARMA([0.9], [0.5], sigma2)
    assert m.variance / sigma2 == pytest.approx(215 / 19)
    assert m.acf(1)[1] == pytest.approx(203 / 215)


def test_extreme_coefficients_give_an_answer_or_a_reason():
    assert_allclose(ak.ARMA(ma=[1e200]).acf(1), [1, 1e-200])
    assert_allclose(ak.ARMA([1e200]).acf(1), [1, 1e-200])
    assert_allclose(ak.ARMA([0.5, 1e-200]).ar_roots, [2, -0.5e200])
    with pytest.raises(ValueError, match="overflow"):
        ak.ARMA(ma=[1e200]).acovf(1)


def test_long_runs_of_lags_follow_the_closed_form():
    h = np.arange(5001)
    expected = np.where(h, 203 / 215 * 0.9 ** (h - 1.0), 1)
    assert_allclose(ak.ARMA([0.9], [0.5]).acf(5000), expected, rtol=1e-10)
