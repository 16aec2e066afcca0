// An explorer: its row of tools, and its picture. The sliders alone hold the coefficients.
import { gaussianNoise, Model } from "./arithmetic.js";
import { showBoard } from "./picture.js";
import { correlations, LAGS, path, SWITCHED } from "./charts.js";
import { MAPS, roots } from "./planes.js";
import { update } from "./updating.js";
import { equation, verdict } from "./words.js";

const LENGTHS = [50, 100, 200, 500, 1000];

/**
 * Show the explorer that `family` describes, and return the function that lets go of the sliders.
 * A slider is an ipywidgets model, or anything with its get, set, save_changes, on and off.
 */
export function showExplorer(parent, family, sliders) {
  // JupyterLab would take ↑ and ↓ for moving between cells.
  parent.addEventListener("keydown", (press) => /Arrow/.test(press.key) && press.stopPropagation());
  const presets = Object.values(family.presets);
  const [preset, length, renew, ...switches] = addTools(parent, Object.keys(family.presets));
  length.value = 200;
  let [noise, shown, isStale] = [family.noise, switches[0], false];

  // A slider's steps add up to such numbers as 0.9999999999999998.
  const values = () => sliders.map((slider) => +slider.get("value").toFixed(12));

  /** Set the sliders, each long enough and fine enough for its value. */
  function move(to, keepsScale) {
    sliders.forEach((slider, k) => {
      const [value, usual] = [to[k], family.reach[k]];
      const needed = Math.abs(value) <= usual ? usual : Math.ceil(Math.abs(value));
      const max = keepsScale ? slider.get("max") : needed;
      const decimals = value === +value.toFixed(2) ? 2 : 3;
      const step = 1 / 10 ** decimals;
      slider.set({ min: -max, max, step, readout_format: `.${decimals}f`, value });
      slider.save_changes();
    });
    redraw();
  }

  const redraw = showBoard(parent, () => {
    isStale = false;
    const now = values();
    update(preset, { selectedIndex: 1 + presets.findIndex((example) => `${example}` === `${now}`) });
    for (const button of switches) update(button, { ariaPressed: `${button === shown}` });
    const reach = sliders.map((slider) => slider.get("max"));
    return pictureOf(family, now, reach, noise.slice(0, +length.value), shown.textContent);
  }, move);

  /** Changes that come together are drawn once, without waiting for the next frame. */
  function refresh() {
    if (!isStale) queueMicrotask(() => isStale && redraw());
    isStale = true;
  }

  preset.onchange = () => move(presets[preset.selectedIndex - 1] ?? values());
  length.onchange = redraw;
  renew.onclick = () => {
    noise = gaussianNoise(noise.length);
    redraw();
  };
  for (const button of switches) {
    button.onclick = () => {
      shown = button;
      redraw();
    };
  }
  sliders.forEach((slider) => slider.on("change", refresh));
  return () => sliders.forEach((slider) => slider.off("change", refresh));
}

function addTools(parent, examples) {
  const tools = parent.appendChild(document.createElement("div"));
  tools.className = "ak-tools";
  tools.innerHTML = `
    <select title="Examples from the lectures, with their sections">
      ${["Choose an example…", ...examples].map((name) => `<option>${name}</option>`).join("")}
    </select>
    <select title="The length of the path">
      ${LENGTHS.map((n) => `<option value="${n}">n = ${n}</option>`).join("")}
    </select>
    <button>New noise</button>
    <span>${Object.keys(SWITCHED).map((name) => `<button>${name}</button>`).join("")}</span>`;
  return tools.querySelectorAll("select, button");
}

export function pictureOf({ key, coefficients, outline }, values, reach, noise, shown) {
  const { phi1, phi2, theta } = Object.fromEntries(coefficients.map((c, k) => [c, values[k]]));
  const written = new Model(phi1, phi2, theta);
  const model = written.cancels ? new Model() : written;
  const x = model.path(noise);
  const note = x.length === noise.length ? "started at 0" : `explodes: first ${x.length} steps`;
  const correlogram = (name) => (panel) => {
    const caveat = model.hasUnitRoot
      ? `A unit root: not stationary, so there is no true ${name}.`
      : model.isExplosive && "Bars: the stationary solution, which is not the path above.";
    correlations(panel, name, x, !model.hasUnitRoot && model[name.toLowerCase()](LAGS), caveat);
  };
  const panels = [
    { draw: (panel) => path(panel, x, "Path", note), share: MAPS[key] ? 1 / 3 : 2 / 3 },
    { draw: (panel) => SWITCHED[shown](panel, shown, model, x) },
    { draw: (panel) => roots(panel, written, coefficients) },
    { draw: correlogram("ACF") },
    { draw: correlogram("PACF") },
  ];
  if (MAPS[key]) panels.unshift({ draw: (panel) => MAPS[key](panel, outline, values, reach) });
  const [words, explanation] = verdict(written);
  const colour = model === written && model.isCausal && model.isInvertible ? "model" : "alert";
  return { equation: equation(written), verdict: words, colour, explanation, panels };
}
