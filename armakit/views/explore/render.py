"""Two ways to show one picture: SVG for the live widget, and a PNG for a stored notebook."""

from __future__ import annotations

import base64
import io
import re
from html import escape
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from PIL import Image

from ..plot.style import COLOURS, GREY, MODEL, SAMPLE
from .scene import HEIGHT, WIDTH, Label, Panel, Shape, typeset

_LIGHT = dict(ink="#212121", grey=GREY, model=MODEL, sample=SAMPLE, ma="#007F5C", alert="#B0306F")
_DARK = dict(
    ink="#EEEEEE", grey="#ADADAD", model=COLOURS[5], sample="#FF9040", ma="#2FCB9F", alert="#F09AC8"
)
_LINES = {"solid": "", "dashed": ' stroke-dasharray="4 3"', "round": ' stroke-linecap="round"'}
_FONTS = {
    "plain": "",
    "bold": ' font-weight="600"',
    "maths": " font-family=\"'STIX Two Text', Cambria, 'Times New Roman', serif\"",
}
_FOOT = 22  # room under a still for the line that says what it is


def _variables(colours: dict[str, str]) -> str:
    return "".join(f"--ak-{role}: {colour};" for role, colour in colours.items())


STYLE = f"""<style>
.ak-explorer {{ {_variables(_LIGHT)} }}
[data-jp-theme-light="false"] .ak-explorer {{ {_variables(_DARK)} }}
.ak-explorer .widget-html-content {{ min-width: 0; }}
.ak-explorer svg {{ display: block; width: 100%; contain: strict; aspect-ratio: {WIDTH}/{HEIGHT}; }}
.ak-explorer .widget-slider .widget-label {{ font-size: 16px; }}
.ak-explorer .widget-dropdown > select {{ appearance: auto; background-image: none; }}
.ak-explorer .noUi-handle {{ background: var(--ak-model) !important; }}
.ak-explorer .widget-toggle-button.mod-active {{ box-shadow: inset 0 -3px var(--ak-model); }}
.ak-explorer :focus-visible {{ outline: 2px solid var(--ak-ink) !important; outline-offset: 0; }}
</style>"""


def svg(picture: list[Panel], alt: str) -> str:
    """Write the picture as SVG, whose colours are the variables that `STYLE` sets."""
    parts = [
        f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(alt)}" '
        'stroke-linejoin="bevel">'
    ]
    for panel in picture:
        marks = (_path(m) if isinstance(m, Shape) else _text(m) for m in panel.marks)
        parts += [f'<g data-name="{panel.name}">', *marks, "</g>"]
    return "".join([*parts, "</svg>"])


def _path(shape: Shape) -> str:
    pieces, vertices, _ = shape.points.shape
    moves = ("M" + "%.1f,%.1f " * vertices) * pieces % tuple(shape.points.ravel().tolist())
    colour = f"var(--ak-{shape.colour})"
    if shape.width:
        paint = f'style="fill:none;stroke:{colour}" stroke-width="{shape.width}"'
        paint += f' stroke-opacity="{shape.opacity}"{_LINES[shape.style]}'
    else:
        paint = f'style="fill:{colour}" fill-opacity="{shape.opacity}"'
    return f'<path data-name="{shape.name}" d="{moves}" {paint}/>'


def _text(label: Label) -> str:
    text = escape(label.text)
    if label.style == "maths":
        text = re.sub("[a-z]", r'<tspan font-style="italic">\g<0></tspan>', typeset(text))
        # Lowered by dy, which every browser knows; the space that follows goes back up.
        lowered = r'<tspan dy="4" font-size="70%">\1\2</tspan><tspan dy="-4"> </tspan>'
        text = re.sub(r"_(?:\{(.*?)\}|(<.*?</tspan>)) ?", lowered, text)
    return (
        f'<text data-name="{label.name}" x="{label.x:.1f}" y="{label.y:.1f}" dy=".35em" '
        f'font-size="{label.size}" text-anchor="{label.anchor}"{_FONTS[label.style]} '
        f'style="fill:var(--ak-{label.colour})">{text}</text>'
    )


def still(picture: list[Panel], alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """Draw the picture as a PNG, and return a notebook's data and metadata for it."""
    # At 72 to the inch a pixel is a point; twice as many dots keep it sharp on a dense screen.
    figure = Figure((WIDTH / 72, (HEIGHT + _FOOT) / 72), dpi=144, facecolor="white")
    figure.set_layout_engine("none")
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT + _FOOT, 0))
    ax.set_axis_off()
    note = "This is a still picture. Run the cell in JupyterLab to use the controls."
    foot = Label(note, WIDTH / 2, HEIGHT + _FOOT / 2, "grey", 11.5, "middle")
    for mark in [*(mark for panel in picture for mark in panel.marks), foot]:
        colour = _LIGHT[mark.colour]
        if isinstance(mark, Label):
            ax.text(
                mark.x, mark.y + 0.35 * mark.size,
                f"${mark.text}$" if mark.style == "maths" else mark.text,
                color=colour, size=mark.size, family="DejaVu Sans", math_fontfamily="stix",
                weight="bold" if mark.style == "bold" else "normal",
                ha={"start": "left", "middle": "center", "end": "right"}[mark.anchor],
            )  # fmt: skip
            continue
        drawn = (LineCollection if mark.width else PolyCollection)(list(mark.points), zorder=1)
        drawn.set(
            color=colour, alpha=mark.opacity, linewidth=mark.width, snap=False,
            capstyle="round" if mark.style == "round" else "butt",
            linestyle="dashed" if mark.style == "dashed" else "solid",
        )  # fmt: skip
        ax.add_collection(drawn, autolim=False)
    dots, size = FigureCanvasAgg(figure).print_to_buffer()
    image, packed = Image.frombytes("RGBA", size, dots).convert("RGB"), io.BytesIO()
    image.quantize(255, Image.Quantize.MAXCOVERAGE).save(packed, "png")
    png = base64.b64encode(packed.getvalue()).decode("ascii")
    return {"image/png": png}, {"image/png": {"width": WIDTH, "alt": alt}}
