"""The explorers, from code. Numbers are read back from the SVG that the browser is sent."""

import gc
import re
import tracemalloc
from itertools import product
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acf, arma_impulse_response, arma_pacf
from statsmodels.tsa.stattools import acf, pacf

import armakit as ak

no_warnings = pytest.mark.filterwarnings("error")
SWITCH = ["ψ weights", "π weights", "Spectrum", "Forecast"]


class Seen:
    """The picture now on an explorer's screen, measured against its own tick labels."""

    def __init__(self, board):
        assert not re.search(r"\b(nan|inf)", board._screen.value)
        self.root = ElementTree.fromstring(board._screen.value)

    def find(self, panel, name):
        return self.root.findall(f"g[@data-name='{panel}']/*[@data-name='{name}']")

    def text(self, panel, name):
        return " ".join("".join(mark.itertext()) for mark in self.find(panel, name))

    def scale(self, panel, axis):
        ticks = self.find(panel, axis)
        values = [float(tick.text.replace("−", "-")) for tick in ticks]
        return np.poly1d(np.polyfit([float(tick.get(axis)) for tick in ticks], values, 1))

    def points(self, panel, name):
        moves = " ".join(mark.get("d") for mark in self.find(panel, name))
        x, y = np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", moves), float).T
        return self.scale(panel, "x")(x), self.scale(panel, "y")(y)

    def heights(self, panel, name):
        return self.points(panel, name)[1][1::2]


def assert_drawn(drawn, expected):
    """Positions are sent to a tenth of a pixel, and a panel is 127 pixels high."""
    assert_allclose(drawn, expected, atol=0.006 * max(1, np.abs(expected).max()))


def assert_true_to(explorer, ar, ma):
    seen, phi, theta = Seen(explorer), np.r_[1, np.negative(ar)], np.r_[1, ma]
    cancels = len(ma) and ar[0] == -ma[0]
    if cancels:
        phi = theta = np.ones(1)
    roots = np.roots(np.trim_zeros(phi, "b")[::-1])
    unit_root, causal = any(abs(abs(roots) - 1) < 1e-6), all(abs(roots) > 1 + 1e-6)
    verdict = seen.text("heading", "verdict").lower()
    assert ("unit root" in verdict, "not causal" in verdict) == (unit_root, not causal)
    assert ("not invertible" in verdict) == (len(theta) > 1 and abs(theta[1]) >= 1)
    assert ("common factor" in verdict) == bool(cancels and ar[0])

    path = seen.points("Path", "path")[1]
    x = lfilter(theta, phi, explorer._noise[: len(path)])
    assert_drawn(path, x)
    assert_drawn(seen.heights("ACF", "sample"), acf(x, nlags=20)[1:])
    if causal:
        assert len(path) == 200
        assert_drawn(seen.heights("PACF", "sample"), pacf(x, 20, method="ldb")[1:])
        assert_drawn(seen.heights("ψ weights", "weights"), arma_impulse_response(phi, theta, 21))
    else:
        assert "no ψ weights" in seen.text("ψ weights", "reason")
    if unit_root:
        assert "no true ACF" in seen.text("ACF", "reason") and not seen.find("ACF", "true")
        return
    twin = np.atleast_1d(np.poly([z if abs(z) < 1 else 1 / z for z in roots])).real
    assert_drawn(seen.heights("ACF", "true"), arma_acf(twin, theta, 21)[1:])
    if causal and len(ma):
        assert_drawn(seen.heights("PACF", "true"), arma_pacf(twin, theta, 21)[1:])


def move(explorer, *values):
    for slider, value in zip(explorer.controls.values(), values, strict=True):
        slider.value = value


@no_warnings
def test_ar1_is_right_at_every_step_of_its_slider():
    explorer = ak.explore.ar1()
    slider = explorer.controls["phi"]
    assert (slider.min, slider.max, slider.step, slider.continuous_update) == (-2, 2, 0.01, True)
    for phi in np.arange(-200, 201) / 100:
        move(explorer, phi)
        assert_true_to(explorer, [phi], [])


@pytest.mark.parametrize(
    ("make", "names", "reach"),
    [("ar2", ["phi1", "phi2"], (2.5, 1.5)), ("arma11", ["phi", "theta"], (1.5, 2))],
)
@no_warnings
def test_two_sliders_are_right_over_their_whole_plane(make, names, reach):
    explorer = getattr(ak.explore, make)()
    assert {name: s.max for name, s in explorer.controls.items()} == dict(
        zip(names, reach, strict=True)
    )
    grid = list(product(*(np.arange(-r, r + 0.1, 0.5) for r in reach)))
    elsewhere = (np.random.default_rng(0).uniform(-1, 1, (60, 2)) * reach).round(2).tolist()
    for a, b in [*grid, *elsewhere, (0.7, 0.3), (0.99, -0.99), (-1.01, 0.01), (1, -0.25)]:
        move(explorer, a, b)
        assert_true_to(explorer, *(([a, b], []) if make == "ar2" else ([a], [b])))
        x, y = Seen(explorer).points("Map", "point")
        assert_allclose([x[0], y[0]], [a, b], atol=0.01)


@pytest.mark.parametrize("make", ["ar1", "ar2", "arma11"])
@no_warnings
def test_every_preset_gives_each_switched_panel_a_picture_or_a_reason(make):
    explorer = getattr(ak.explore, make)()
    for values in explorer._family.presets.values():
        explorer._preset.value = values
        assert tuple(slider.value for slider in explorer.controls.values()) == values
        for name, mark in zip(SWITCH, ["weights", "weights", "spectrum", "forecast"], strict=True):
            explorer._switch.value = name
            seen = Seen(explorer)
            assert bool(seen.find(name, mark)) != bool(seen.find(name, "reason"))


def test_the_roots_period_spectrum_and_forecast_are_the_textbook_ones():
    explorer = ak.explore.ar2(1.5, -0.75)
    assert "period 12.0" in Seen(explorer).text("heading", "verdict")
    x, y = (v.reshape(2, 4).mean(axis=1) for v in Seen(explorer).points("Roots", "AR root"))
    assert_allclose([*x, *sorted(y)], [1, 1, -(3**-0.5), 3**-0.5], atol=0.01)
    explorer._switch.value = "Spectrum"
    freqs, density = Seen(explorer).points("Spectrum", "spectrum")
    assert 1 / freqs[density.argmax()] == pytest.approx(12.433, abs=0.2)

    explorer = ak.explore.ar1(0.9)
    explorer._switch.value = "Forecast"
    last = lfilter([1], [1, -0.9], explorer._noise[:200])[-1]
    assert_allclose(
        Seen(explorer).points("Forecast", "forecast")[1], last * 0.9 ** np.arange(21), atol=0.02
    )


def test_the_noise_changes_only_with_its_button():
    explorer = ak.explore.ar1(0)
    noise = Seen(explorer).points("Path", "path")[1]
    move(explorer, 1)
    assert_allclose(np.diff(Seen(explorer).points("Path", "path")[1]), noise[1:], atol=0.08)
    move(explorer, 0)
    explorer._length.value = 50
    assert_drawn(Seen(explorer).points("Path", "path")[1], noise[:50])
    explorer._again.click()
    assert abs(np.corrcoef(Seen(explorer).points("Path", "path")[1], noise[:50])[0, 1]) < 0.5


def test_a_browser_s_rounding_still_lands_on_the_unit_circle():
    explorer = ak.explore.ar1()
    move(explorer, 0.9999999999999998)
    assert explorer.model == ak.ARMA([1])


def test_a_thousand_moves_and_fifty_explorers_pile_nothing_up():
    figures = plt.get_fignums()
    counts = [(ak.explore.ar1(), len(_instances))[1] for _ in range(50)]
    assert counts[-1] == counts[25]
    explorer = ak.explore.ar1()
    for k in range(1000):
        if k == 800:
            tracemalloc.start()
        move(explorer, (k % 400 - 200) / 100)
    gc.collect()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < 10 * len(explorer._screen.value)  # 200 pictures were drawn meanwhile
    assert (plt.get_fignums(), len(_instances)) == (figures, counts[-1])


@pytest.mark.parametrize("start", [float("nan"), "high", 11])
def test_a_bad_start_is_refused_by_name(start):
    with pytest.raises((TypeError, ValueError), match="phi"):
        ak.explore.ar1(start)


def name(order):
    p, q = order
    return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "White noise"


@pytest.mark.parametrize(("level", "orders"), [(1, 3), (2, 5), (3, 8), (4, 8)])
@no_warnings
def test_the_drill_hides_the_truth_until_the_guess_and_never_runs_out(level, orders):
    game, dealt = ak.explore.drill(level, seed=0), set()
    for turn in range(1, 41):
        model = game.model
        dealt.add(model.order)
        assert model.is_causal and model.is_invertible and not Seen(game).find("ACF", "true")
        assert_drawn(Seen(game).heights("ACF", "sample"), acf(game._series, nlags=20)[1:])
        game.controls[name(model.order)].click()
        game.controls[name(model.order)].click()  # a second guess does not count
        assert game.score == (turn, turn)
        true = arma_acf(np.r_[1, -model.ar], np.r_[1, model.ma], 21)[1:]
        assert_drawn(Seen(game).heights("ACF", "true"), true)
        game.controls["next"].click()
    assert len(dealt) == orders


def test_the_drill_accepts_a_guess_just_when_statsmodels_finds_its_bic_no_worse_by_two():
    game, outcomes = ak.explore.drill(4, seed=3), set()
    while game.score[1] < 14:
        (p, q), before = game.model.order, game.score[0]
        if (p, q) != (2, 0):
            game.controls["AR(2)"].click()
            models = [ARIMA(game._series, order=order) for order in [(2, 0, 0), (p, 0, q)]]
            guess, truth = (m.fit(method_kwargs={"warn_convergence": False}).bic for m in models)
            assert game.score[0] - before == (guess - truth <= 2)
            outcomes.add(game.score[0] - before)
        game.controls["next"].click()
    assert outcomes == {0, 1}
