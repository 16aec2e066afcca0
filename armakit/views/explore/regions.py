"""Maps of the plane of two coefficients, with the present model as a point."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .scene import Panel


def triangle(panel: Panel, point: Sequence[float], reach: Sequence[float]) -> Panel:
    """Draw the causal triangle of AR(2), and the parabola φ₁² + 4φ₂ = 0 in it."""
    _frame(panel, "Causal triangle", ("φ₁", "φ₂"), reach)
    phi1 = np.linspace(-2, 2, 41)
    panel.area("causal", [-2, 0, 2], [-1, 1, -1], "model", 0.14)
    panel.area("complex", phi1, -(phi1**2) / 4, "model", 0.2)
    panel.line("triangle", [-2, 0, 2, -2], [-1, 1, -1, -1], "model", 1.4)
    phi1 = np.linspace(-1, 1, 41) * min(reach[0], 2 * np.sqrt(reach[1]))
    panel.line("parabola", phi1, -(phi1**2) / 4, "model", 1.2, "dashed")
    if max(reach) < 3:
        panel.label("real", 0, 0.3, "ink")
        panel.label("complex roots", 0, -0.6, "ink")
        panel.label("not causal", -1.6, 0.8, "grey")
    return _mark(panel, point)


def square(panel: Panel, point: Sequence[float], reach: Sequence[float]) -> Panel:
    """Draw the square where ARMA(1,1) is causal and invertible, and the line θ = −φ."""
    high = max(reach)
    _frame(panel, "The (φ, θ) square", ("φ", "θ"), (high * panel.width / panel.height, high))
    corners = [-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]
    panel.area("inside", *corners, "model", 0.18)
    panel.line("square", *corners, "model", 1.4)
    panel.line("cancelling", [-high, high], [high, -high], "alert", 1.4, "dashed")
    panel.label("θ = −φ:", -1.95 * high, 0.62 * high, "alert", "start")
    panel.label("roots cancel", -1.95 * high, 0.4 * high, "alert", "start")
    panel.label("causal and", 1.95 * high, 0.4 * high, "model", "end")
    panel.label("invertible", 1.95 * high, 0.18 * high, "model", "end")
    return _mark(panel, point)


def _frame(panel: Panel, title: str, names: tuple[str, str], reach: Sequence[float]) -> None:
    wide, high = (1.04 * r for r in reach)
    panel.title(title, ("● now", "ink"))
    panel.axes((-wide, wide), (-high, high), names[0])
    panel.line("zero", 0, [-high, high], "grey", 0.7)
    panel.label(names[1], -1.24 * wide, 0, "grey")


def _mark(panel: Panel, point: Sequence[float]) -> Panel:
    panel.dots("point", point[0], point[1], "ink", 9)
    return panel
