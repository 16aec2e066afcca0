"""Closed forms, against statsmodels' recursions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.arima_process import ArmaProcess

import armakit as ak

ROOTS = [2, -1.25, 1.1, -3, 1 + 0.5j, 1.5j, -0.4 + 1.2j]


@pytest.mark.parametrize("seed", range(40))
def test_the_formula_equals_the_recursion_for_distinct_repeated_and_complex_roots(seed):
    rng = np.random.default_rng(seed)
    roots = list(rng.choice(ROOTS, rng.integers(1, 4)))
    roots += [z.conjugate() for z in roots if z.imag]
    ar, ma = ak.ARMA.from_roots(roots).ar, rng.uniform(0.1, 1, rng.integers(5))
    theirs, model = ArmaProcess(np.r_[1, -ar], np.r_[1, ma]), ak.ARMA(ar, ma)
    for kind, values in ("psi", theirs.arma2ma(60)), ("acf", theirs.acf(60)):
        formula = model.closed_form(kind)
        assert formula.start == max(0, len(ma) + 1 - len(ar))
        assert_allclose(formula(range(60)), values, atol=1e-6 * np.abs(values).max())


@pytest.mark.parametrize(
    ("model", "kind", "text"),
    [
        (ak.ARMA([1.6, -0.64]), "psi", "ψ_j = (1 + j) × 0.8^j,  j ≥ 0"),
        (ak.ARMA([0.9], [0.5]), "psi", "ψ_j = 1.4 × 0.9^{j-1},  j ≥ 1"),
        (ak.ARMA([1.5, -0.75]), "acf", "ρ(h) = 1.03 × 0.866^h cos(πh/6 - 0.2426),  h ≥ 0"),
    ],
)
def test_the_formula_is_real_and_says_where_it_starts(model, kind, text):
    assert repr(model.closed_form(kind)).splitlines()[-1] == text


def test_negative_lags_follow_the_definitions():
    model = ak.ARMA([0.5])
    assert model.closed_form("acf")(-2) == pytest.approx(0.25)
    assert model.closed_form("psi")(-2) == 0
