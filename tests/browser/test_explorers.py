"""The explorers and the drill, in JupyterLab on a laptop's screen."""

import io

import nbformat
import numpy as np
import pytest
from lab import PATIENCE, Tab
from PIL import Image
from playwright.sync_api import expect
from pointing import CLASHES, centre, drag, grip, part, place

from armakit import material

WAIT = {"timeout": PATIENCE * 1000}
CELLS = ["ar1()", "ar2()", "arma11()", "drill(seed=1)"]


@pytest.fixture(scope="module")
def laptop(browser, server, lab_folder):
    cells = [f"({call.partition('(')[0]} := ak.explore.{call})" for call in CELLS]
    sources = ["import armakit as ak", *cells, "# scratch"]
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(source) for source in sources],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )
    nbformat.write(notebook, lab_folder / "explorers.ipynb")
    tab = Tab(browser, server, 1366, 768)
    tab.command("filebrowser:activate")
    tab.open("explorers.ipynb")
    tab.run_all()
    yield tab
    tab.close()


def board(tab, call):
    found = tab.cell(call).locator(".ak-explorer")
    expect(found.locator(".ak-panel").first).to_be_visible(**WAIT)
    return found


@pytest.mark.parametrize("call", CELLS)
def test_it_fits_beside_the_file_browser_with_no_text_clipped(laptop, call):
    expect(laptop.page.locator("#filebrowser")).to_be_visible()
    found = board(laptop, call)
    box, window = found.bounding_box(), laptop.notebook.bounding_box()
    assert box["height"] <= window["height"]
    assert box["x"] + box["width"] <= window["x"] + window["width"]
    assert found.evaluate(CLASHES) == []


@pytest.mark.parametrize(
    ("call", "moved"),
    [("ar1()", ["0.71"]), ("ar2()", ["1.51", "0.74"]), ("arma11()", ["0.91", "0.51"])],
)
def test_an_arrow_key_moves_each_slider_and_redraws(laptop, call, moved):
    found = board(laptop, call)
    for handle, value in zip(found.locator(".noUi-handle").all(), moved, strict=True):
        before = part(found, "path").get_attribute("d")
        handle.press("ArrowRight")
        expect(part(found, "lead")).to_contain_text(value, **WAIT)
        assert part(found, "path").get_attribute("d") != before


@pytest.mark.parametrize("pause", [15, 30, 50])
def test_a_held_key_loses_no_step_to_the_kernel_s_echoes(laptop, pause):
    found = board(laptop, "ar2()")
    found.locator("select").first.select_option(index=3)  # φ₁ = 0
    readout = found.locator(".widget-readout").first
    expect(readout).to_have_text("0.00", **WAIT)
    found.locator(".noUi-handle").first.focus()
    for _ in range(40):
        laptop.page.keyboard.press("ArrowRight", delay=pause)
    laptop.page.wait_for_timeout(300)
    assert readout.inner_text() == "0.40"


def ask_the_kernel(tab, expression):
    """Print the expression in the scratch cell, and return that cell's output."""
    scratch = tab.cell("# scratch")
    tab.run(scratch, f"print({expression})  # scratch")
    return scratch.locator(".jp-OutputArea")


def test_the_picture_follows_a_slider_while_the_kernel_is_busy(laptop):
    found = board(laptop, "ar1()")
    output = ask_the_kernel(laptop, "'busy', flush=True); import time; time.sleep(600")
    expect(output).to_contain_text("busy", **WAIT)
    try:
        found.scroll_into_view_if_needed()
        handle = found.locator(".noUi-handle")
        drag(handle, [found.bounding_box()["x"], centre(handle)[1]])
        expect(part(found, "lead")).to_contain_text("−2 x", **WAIT)
    finally:
        laptop.command("notebook:interrupt-kernel")
    expect(output).to_contain_text("KeyboardInterrupt", **WAIT)


def test_a_drag_moves_the_sliders_and_the_model_and_code_moves_the_picture(laptop):
    found = board(laptop, "arma11()")
    found.scroll_into_view_if_needed()
    readouts = found.locator(".widget-readout")
    drag(grip(found, "Coefficients"), place(part(found, "The (φ, θ) square"), -0.5, 1.5))
    expect(readouts).to_have_text(["−0.50", "1.50"], **WAIT)
    for key in ("ArrowUp", "ArrowUp", "ArrowDown"):  # JupyterLab would take these for itself
        laptop.page.keyboard.press(key)
    expect(readouts).to_have_text(["−0.50", "1.51"], **WAIT)
    drag(grip(found, "MA root"), place(part(found, "Roots"), -0.1, 0), "touch")
    expect(readouts).to_have_text(["−0.50", "5.00"], **WAIT)

    # The browser sends a slider's next value only when the kernel has dealt with the last.
    expected = "x_t = -0.5 x_{t-1} + w_t + 5 w_{t-1}"
    for turn in range(20):
        output = ask_the_kernel(laptop, f"'turn {turn}:', arma11.model")
        expect(output).to_contain_text(f"turn {turn}:", **WAIT)
        if expected in output.inner_text():
            break
    assert expected in output.inner_text()
    ask_the_kernel(laptop, "setattr(arma11.controls['phi'], 'value', 0.25)")
    expect(part(found, "lead")).to_have_text("xt = 0.25 xt−1 + wt + 5 wt−1", **WAIT)


def test_a_preset_and_the_switch_work_by_keyboard(laptop):
    found = board(laptop, "ar2()")
    presets = found.locator("select").first
    presets.press("End")
    expect(part(found, "lead")).to_contain_text("2.5", **WAIT)
    presets.press("ArrowUp")
    expect(part(found, "verdict")).to_contain_text("Unit root", **WAIT)
    found.get_by_role("button", name="Spectrum").press("Space")
    expect(part(found, "Spectrum")).to_contain_text("no spectrum", **WAIT)
    assert found.evaluate(CLASHES) == []


def test_the_drill_takes_a_guess_by_keyboard_and_keeps_score(laptop):
    found = board(laptop, "drill(seed=1)")
    found.get_by_role("button", name="White noise", exact=True).press("Space")
    expect(part(found, "verdict")).to_have_text("No: it is AR(1)", **WAIT)
    expect(found).to_contain_text("Score: 0 of 1")
    assert found.evaluate(CLASHES) == []
    found.get_by_role("button", name="Next series").press("Enter")
    expect(part(found, "lead")).to_contain_text("Which model", **WAIT)


def test_running_a_cell_again_leaves_no_more_widgets_than_before(laptop):
    scratch, counts = laptop.cell("# scratch"), []
    for round in ("first", "second"):
        laptop.run(laptop.cell("arma11()"))
        count = "len(ipywidgets.widgets.widget._instances)"
        laptop.run(scratch, f"import ipywidgets; print({round!r}, {count})  # scratch")
        expect(scratch.locator(".jp-OutputArea")).to_contain_text(round, **WAIT)
        counts.append(int(scratch.locator(".jp-OutputArea").inner_text().split()[-1]))
    assert counts[0] == counts[1] > 0
    board(laptop, "arma11()")


def test_in_the_dark_theme_the_text_is_light_on_dark(laptop):
    found = board(laptop, "ar2()")
    laptop.command("apputils:change-theme", theme="JupyterLab Dark")
    try:
        laptop.page.locator('body[data-jp-theme-light="false"]').wait_for(state="attached")
        laptop.page.locator("#jupyterlab-splash").wait_for(state="detached")
        grey = np.asarray(Image.open(io.BytesIO(part(found, "lead").screenshot())).convert("L"))
        assert np.median(grey) < 50 and grey.max() > 200
    finally:
        laptop.command("apputils:change-theme", theme="JupyterLab Light")


def test_a_lecture_that_was_not_run_shows_a_still(tab, lab_folder):
    lecture = material.root() / "lectures" / "03_ar1.ipynb"
    (lab_folder / "unrun.ipynb").write_bytes(lecture.read_bytes())
    tab.open("unrun.ipynb", kernel=False)
    output = tab.cell("explore.ar1(").locator(".jp-OutputArea")
    assert output.locator("img").evaluate("image => image.naturalWidth") >= 1800
    assert "widget" not in output.inner_text()
