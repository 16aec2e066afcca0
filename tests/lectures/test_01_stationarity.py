"""The formulas of lecture 1, against the library."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz

import armakit as ak


def covariances(model, n):
    """Cov(x_s, x_t) for a start from rest, from the path that each unit shock drives."""
    responses = np.array([model.filter(shock) for shock in np.eye(n)])
    return model.sigma2 * responses.T @ responses


@pytest.mark.parametrize("terms", [1, 2, 3, 7])
def test_a_moving_sum_has_the_autocovariance_of_its_shared_shocks(terms):
    m, shared = ak.ARMA(ma=[1] * (terms - 1), sigma2=2), np.maximum(terms - np.arange(9), 0)
    assert_allclose(m.acovf(8), 2 * shared, atol=1e-12)
    assert_allclose(m.acf(8), shared / terms, atol=1e-12)
    assert_allclose(covariances(m, 20)[11:, 11:], toeplitz(2 * shared))


@pytest.mark.parametrize("sigma2", [1, 2.5])
def test_a_random_walk_has_the_covariance_of_the_earlier_time(sigma2):
    walk, t = ak.ARMA(ar=[1], sigma2=sigma2), np.arange(1, 9)
    assert_allclose(covariances(walk, 8), sigma2 * np.minimum.outer(t, t))
    assert not walk.is_stationary


@pytest.mark.parametrize("sign", [1, -1])
def test_the_switching_sign_moves_the_covariance_and_not_the_variance(sign):
    assert_allclose(ak.ARMA(ma=[sign, 1], sigma2=1 / 3).acovf(1), [1, 2 * sign / 3])


def test_products_of_neighbouring_normals_are_white_but_their_squares_are_not():
    z = np.random.default_rng(0).standard_normal(1_000_000)
    w = z[1:] * z[:-1]
    assert_allclose(ak.sample_acovf(w, 3), [1, 0, 0, 0], atol=0.015)
    assert_allclose(ak.sample_acf(w**2, 2), [1, 1 / 4, 0], atol=0.02)


@pytest.mark.parametrize("ma", [[1, 1], [-0.5], [0.3, -0.8]])
def test_the_best_correction_from_the_last_error_is_its_autocorrelation(ma):
    errors = ak.ARMA(ma=ma, sigma2=2)
    rho, corrected = errors.acf(1)[1], errors.forecast([1.0], 1)
    assert corrected.mean[0] == pytest.approx(rho)
    assert corrected.se[0] ** 2 == pytest.approx(errors.variance * (1 - rho**2))
