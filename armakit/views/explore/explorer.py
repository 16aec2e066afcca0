"""The kernel's side of the AR(1), AR(2) and ARMA(1,1) explorers: sliders, a model and a still."""

import json
import math
from typing import NamedTuple

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from ...arguments import as_number
from ...theory.model import ARMA
from .. import plot
from ..plot.style import MODEL, finish
from .base_widget import SCRIPT, STYLE, Board, Bundle, Screen

_SYMBOLS = {"phi": "φ", "phi1": "φ₁", "phi2": "φ₂", "theta": "θ"}
_LARGEST = 10  # the largest starting value
_NOISE = np.random.default_rng(18).standard_normal(1000).round(4)


class Family(NamedTuple):
    """What sets one explorer apart from the others."""

    key: str  # the name of its function
    name: str
    reach: dict[str, float]  # how far each slider goes, either side of zero
    presets: dict[str, tuple[float, ...]]
    outline: tuple[tuple[int, int], ...] = ()  # of the region that is causal and invertible

    def state(self) -> Bundle:
        """Return what the browser needs besides the sliders."""
        return self._asdict() | {
            "coefficients": ["phi1" if name == "phi" else name for name in self.reach],
            "reach": list(self.reach.values()),
            "noise": _NOISE.tolist(),
        }

    def slider(self, name: str, start: object) -> Bundle:
        """Return the settings of a slider that is long enough and fine enough for its start."""
        value = round(as_number(start, name), 3)
        if abs(value) > _LARGEST:
            raise ValueError(
                f"{name} = {value:g} is too far out for a slider. Start between -{_LARGEST} and "
                f"{_LARGEST}, or look at the model with ak.plot.overview."
            )
        reach = self.reach[name] if abs(value) <= self.reach[name] else math.ceil(abs(value))
        decimals = 2 if value == round(value, 2) else 3
        return {
            "description": _SYMBOLS[name],
            "value": value,
            "min": -reach,
            "max": reach,
            "step": 1 / 10**decimals,
            "readout_format": f".{decimals}f",
        }

    def html(self, start: dict[str, float]) -> str:
        """Return the explorer as HTML that runs by itself, with plain sliders."""
        arguments = json.dumps([self.state(), [self.slider(n, start[n]) for n in self.reach]])
        # A module cannot tell where it stands. But modules run in order: it takes the first gap.
        place = 'document.querySelector(".ak-explorer:empty")'
        return (
            f'<style>{STYLE}</style><div class="ak-explorer"></div>'
            f'<script type="module">{SCRIPT}\nmount({place}, ...{arguments});</script>'
        )


class _Slider(widgets.FloatSlider):
    """The browser reports its steps late, so an echo of one from the kernel would undo the next."""

    def trait_metadata(self, traitname: str, key: str, default: object = None) -> object:
        return False if key == "echo_update" else super().trait_metadata(traitname, key, default)


class Explorer(Board):
    """Sliders for the coefficients of a model, over everything that follows from them.

    Attributes
    ----------
    model
        The model that the sliders now give.
    controls
        The sliders, by name. Setting one's ``value`` redraws the picture, and a drag in the
        picture moves them.
    """

    def __init__(self, family: Family, *start: object) -> None:
        self._family = family
        settings = {n: family.slider(n, at) for n, at in zip(family.reach, start, strict=True)}
        look = {"style": {"description_width": "24px"}, "layout": {"flex": "1", "width": "auto"}}
        sliders = {name: _Slider(**each, **look) for name, each in settings.items()}
        for slider in sliders.values():
            slider.tooltip = "Drag, use the ← and → keys, or type over the number"
        screen = Screen(state=family.state(), sliders=[s.model_id for s in sliders.values()])
        super().__init__([[slider] for slider in sliders.values()], sliders, screen)

    @property
    def model(self) -> ARMA:
        """The model that the sliders now give."""
        values = self._values
        theta = values.pop("theta", 0)
        return ARMA(list(values.values()), [theta])

    def __repr__(self) -> str:
        return f"{self._family.name} explorer: {self.model!r}"

    @property
    def _values(self) -> dict[str, float]:
        # A browser's steps add up to such numbers as 0.9999999999999998.
        return {name: round(slider.value, 12) + 0.0 for name, slider in self._controls.items()}

    def _still(self) -> tuple[Figure, Bundle]:
        model, outline = self.model.reduced(), self._family.outline
        (region, path, weights), (roots, acf, pacf) = plot.panels(2, 3, height=5)
        figure = path.figure
        figure.set_figwidth(10)
        x = model.filter(_NOISE[:200])
        x = x[: max(30, np.count_nonzero(np.abs(x) < 1e6))]  # an explosion, while it has a shape
        plot.overview(model, x, ax=[path, roots, acf, pacf])
        roots.clear()
        plot.roots(self.model, title="Roots", ax=roots)
        finish(path, "Path", None, None)
        if model.is_causal:
            plot.weights(model, title="ψ weights", ax=weights)
        else:
            weights.remove()
        if outline:
            region.fill(*np.transpose(outline), color=MODEL, alpha=0.25)
            x = np.linspace(*region.dataLim.intervalx)
            region.plot(x, -x if "theta" in self._controls else -(x**2) / 4, "--", color=MODEL)
            region.plot(*self._values.values(), "ko")
            finish(region, "Causal and invertible", *(_SYMBOLS[name] for name in self._controls))
        else:
            region.remove()
            path.set_subplotspec(path.get_gridspec()[0, :2])
        figure.suptitle(f"${self.model._equation()}$", x=0.01, ha="left")
        titles = ", ".join(ax.get_title("left") for ax in figure.axes)
        figure.set_label(f"{self!r}. Panels: {titles}.")
        return figure, {"armakit": {"explorer": self._family.key, "start": self._values}}
