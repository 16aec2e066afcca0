"""Facts that hold for every model, tried on seeded random ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from statsmodels.tsa.arima_process import arma_acovf

import armakit as ak

pytestmark = pytest.mark.parametrize("seed", range(40))


def random_roots(rng, both_sides):
    roots = []
    for _ in range(rng.integers(3)):
        size = rng.uniform(1.2, 3) ** (rng.choice([-1, 1]) if both_sides else 1)
        z = size * np.exp(1j * rng.uniform(0.2, 2.9))
        kinds = [[size], [-size], [size, size], [z, z.conjugate()], [z, z.conjugate()] * 2]
        roots += kinds[rng.integers(5)]
    return roots


def random_model(seed, both_sides=False):
    rng = np.random.default_rng(seed)
    roots = random_roots(rng, both_sides), random_roots(rng, both_sides)
    return ak.ARMA.from_roots(*roots, sigma2=rng.uniform(0.1, 5), mean=rng.normal())


def test_psi_and_pi_invert_each_other(seed):
    m = random_model(seed)
    assert_allclose(np.convolve(m.psi(30), m.pi(30))[:31], np.eye(31)[0], atol=1e-8)


def test_twins_share_their_autocovariances(seed):
    m = random_model(seed, both_sides=True)
    twin = m.causal().invertible()
    assert twin.is_causal and twin.is_invertible and twin.mean == m.mean
    assert_allclose(twin.acovf(12), m.acovf(12), atol=1e-9 * m.variance)


def test_the_spectrum_is_the_fourier_transform_of_the_autocovariances(seed):
    m = random_model(seed, both_sides=True)
    gamma = np.fft.ifft(m.spectrum(np.fft.fftfreq(1024))).real
    assert_allclose(m.acovf(12), gamma[:13], atol=1e-9 * gamma[0])
    assert m.long_run_variance == pytest.approx(gamma.sum(), abs=1e-9 * gamma[0])


def test_statsmodels_agrees_where_it_is_defined(seed):
    m = random_model(seed)
    process = m.to_statsmodels()
    expected = arma_acovf(process.ar, process.ma, 151, m.sigma2)
    assert_allclose(m.acovf(150), expected, atol=1e-7 * expected[0])
    assert_allclose(m.pacf(6), process.pacf(7), atol=1e-5)
    assert_allclose(m.psi(20), process.arma2ma(21), atol=1e-9)
    assert_allclose(m.pi(20), process.arma2ar(21), atol=1e-9)
    assert ak.ARMA.from_statsmodels(process) == ak.ARMA(m.ar, m.ma)


def test_a_common_factor_cancels(seed):
    m = random_model(seed)
    extra = random_roots(np.random.default_rng([seed, 1]), both_sides=True)
    reduced = ak.ARMA.from_roots([*m.ar_roots, *extra], [*m.ma_roots, *extra]).reduced()
    assert reduced.order == m.order
    assert_allclose([*reduced.ar, *reduced.ma], [*m.ar, *m.ma], atol=1e-7)


def test_a_path_is_stationary_from_its_first_value(seed):
    m, count = random_model(seed), 20_000
    x = m.simulate(6, seed=seed, paths=count) - m.mean
    process = m.to_statsmodels()
    gamma = arma_acovf(process.ar, process.ma, 6, m.sigma2)
    five_errors = 5 * gamma[0] * np.sqrt(2 / count)
    assert_allclose(x.T @ x / count, toeplitz(gamma), atol=five_errors)
