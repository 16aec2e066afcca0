"""The formulas of lecture 14, against the library."""

import numpy as np
import pytest
from pytest import approx

import armakit as ak

LAKE = ak.load("lake_huron")


@pytest.mark.parametrize("order", [(1, 0, 0), (2, 0, 0), (1, 0, 1)])
def test_the_likelihood_from_one_step_errors_and_what_follows_from_it(order):
    x = LAKE.to_numpy()[:40]
    fit, n, size = ak.fit(x, order), 40, sum(order) + 2
    ahead = [fit.model.forecast(x[:t], 1) for t in range(1, n)]
    e = x - np.r_[fit.model.mean, [each.mean[0] for each in ahead]]
    k = np.r_[fit.model.variance, [each.se[0] ** 2 for each in ahead]] / fit.sigma2
    ell = -np.sum(np.log(2 * np.pi * fit.sigma2 * k) + e**2 / (fit.sigma2 * k)) / 2
    assert (fit.loglik, fit.sigma2) == approx((ell, np.mean(e**2 / k)))
    assert fit.residuals == approx(e / np.sqrt(k))
    aic = -2 * ell + 2 * size
    criteria = aic, aic + 2 * size * (size + 1) / (n - size - 1), -2 * ell + size * np.log(n)
    assert (fit.aic, fit.aicc, fit.bic) == approx(criteria)
    r = ak.sample_acf(fit.residuals, 6)[1:]
    assert fit.ljung_box(6).statistic == approx(n * (n + 2) * np.sum(r**2 / (n - np.arange(1, 7))))


def test_the_figures_that_only_the_prose_gives():
    assert ak.fit(np.log(LAKE), (2, 0, 0)).aic == approx(-1032, abs=0.5)
    assert ak.fit(LAKE, (1, 0, 0)).ljung_box(10).pvalue == approx(0.16, abs=0.005)
